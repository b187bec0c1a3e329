import pandas as pd

from globopt_lib.studies.schaffler import table_constrained, table_unconstrained
from tests.studies.recompute import assert_recomputes


def test_shipped_results_recompute():
    # Paths that contract, so that differences in the last bit do not grow.
    assert_recomputes("schaffler-problems", [0, 1, 80], rtol=1e-4)


def test_what_notebook_05_says_of_the_tables():
    solved = pd.concat([table_unconstrained(), table_constrained()]).solved.map(lambda cell: int(cell[:-3]))
    assert list(solved.index) == list(range(1, 17)) and solved["changed"].min() >= 7
    assert list(solved.index[solved["as printed"] > 4]) == [2, 11]
    assert list(solved.index[solved["local only"] > 2]) == [11, 12, 14, 15]
