"""Dodangeh's Tables 6.1 to 6.14, and the cost of direct search against the dimension."""

from .experiments import STUDIES as STUDIES
from .tables import table_constants, table_dynamic, table_evaluations, table_of_set

__all__ = ["table_constants", "table_dynamic", "table_evaluations", "table_of_set"]
