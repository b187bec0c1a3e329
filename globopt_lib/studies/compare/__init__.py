"""The course's five families beside SciPy's global optimizers, on equal budgets."""

from .experiments import STUDIES as STUDIES
from .tables import table_solved

__all__ = ["table_solved"]
