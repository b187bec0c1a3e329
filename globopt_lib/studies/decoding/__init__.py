"""Schäffler's Figures 4.1 to 4.12: bit error rates and SNR₂."""

from .experiments import STUDIES as STUDIES
from .tables import error_rates, second_snrs, table_errors, table_failures, table_ordered, table_two_stage

__all__ = ["error_rates", "second_snrs", "table_errors", "table_failures", "table_ordered", "table_two_stage"]
