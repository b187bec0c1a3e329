"""Section 6 of Cohen, DeVore, Petrova and Wojtaszczyk: CORE(1, M) on Rastrigin's function."""

from .tables import table_counts, table_uniform

__all__ = ["table_counts", "table_uniform"]
