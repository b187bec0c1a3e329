import pytest

from globopt_lib.studies.horn import table_4_1
from tests.studies.recompute import assert_recomputes


@pytest.mark.parametrize(
    ("name", "tasks"),
    [
        ("horn-values", [0, 2, 6, 11]),
        ("horn-versions", [5, 110, 170, 400]),
        ("horn-banach-mazur", [0]),
        ("horn-wiener", [83]),
    ],
)
def test_shipped_results_recompute(name, tasks):
    assert_recomputes(name, tasks)


def test_table_4_1_supports_horns_advice():
    ours = table_4_1().map(lambda cell: int(cell.split()[0]))
    assert (ours.idxmin() == "F2").all() and ours.loc["F2"].idxmin() == "h = 3"
