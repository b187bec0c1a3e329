"""Horn's Tables 4.1, 4.2, 5.1 and 5.2, and the point counts of Figures 4.2 and 4.3."""

from .experiments import STUDIES as STUDIES
from .tables import (
    errors_by_h,
    table_4_1,
    table_4_2,
    table_5_1,
    table_5_2,
    table_counts,
    table_rastrigin,
    table_slopes,
)

__all__ = [
    "errors_by_h",
    "table_4_1",
    "table_4_2",
    "table_5_1",
    "table_5_2",
    "table_counts",
    "table_rastrigin",
    "table_slopes",
]
