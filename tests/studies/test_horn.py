import numpy as np
import pandas as pd
import pytest

from globopt_lib.studies.horn import errors_by_h, table_4_1, table_rastrigin, table_slopes
from globopt_lib.studies.horn.tables import mean_errors
from tests.studies.recompute import assert_recomputes


@pytest.mark.parametrize(
    ("name", "tasks"),
    [
        ("horn-values", [0, 2, 6, 11]),
        ("horn-versions", [5, 110, 170, 400]),
        ("horn-banach-mazur", [0]),
        ("horn-wiener", [83]),
        ("horn-wiener-h", []),  # its tasks are those of horn-wiener, and as slow
    ],
)
def test_shipped_results_recompute(name, tasks):
    assert_recomputes(name, tasks)


def test_table_4_1_supports_horns_advice():
    ours = table_4_1().map(lambda cell: int(cell.split()[0]))
    assert (ours.idxmin() == "F2").all() and ours.loc["F2"].idxmin() == "h = 3"


def test_rastrigins_printed_values_appear_at_half_the_budgets():
    table = table_rastrigin().drop(columns="his is our best for").astype(float)
    assert np.allclose(table.Horn, table["ours at n/2"], rtol=0, atol=2e-8)
    assert (table["ours at n"] < table.Horn - 1e-5).all()


def test_slopes_of_known_power_laws_and_of_horns_table():
    lines = [
        {"task": t, "h": h, "n": n, "error": 5 * n**-h} for t in (0, 1) for h in (1, 2) for n in (10, 100)
    ]
    assert table_slopes(pd.DataFrame(lines)).slope.tolist() == ["-1.00 ± 0.00", "-2.00 ± 0.00", "-1.93"]


def test_the_two_wiener_studies_agree_at_h_3():
    new, old = errors_by_h().loc[3], mean_errors(0.49)
    assert (abs(new["mean"] - old["mean"]) < 4 * np.hypot(new["standard error"], old["standard error"])).all()
