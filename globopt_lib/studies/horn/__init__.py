"""Horn's Tables 4.1, 4.2, 5.1 and 5.2, and the point counts of Figures 4.2 and 4.3."""

from .experiments import STUDIES as STUDIES
from .tables import table_4_1, table_4_2, table_5_1, table_5_2, table_counts

__all__ = ["table_4_1", "table_4_2", "table_5_1", "table_5_2", "table_counts"]
