"""The course's five families and `minimize` beside SciPy's global optimizers, on equal budgets."""

from .experiments import STUDIES as STUDIES
from .tables import table_solved
from .yours import with_your_method

__all__ = ["table_solved", "with_your_method"]
