"""Lera and Sergeyev's Table 2 and operating characteristics, and the measurement behind our defaults."""

from .experiments import STUDIES as STUDIES
from .tables import operating_characteristics, table_2, table_defaults, table_quoted

__all__ = ["operating_characteristics", "table_2", "table_defaults", "table_quoted"]
