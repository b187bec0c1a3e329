"""Global optimization methods from five texts, with SciPy's calling conventions."""

from .core.scipy_adapter import scipy_method
from .problems import Problem
from .trisection import trisection_search, universal_trisection_search

__all__ = ["Problem", "scipy_method", "trisection_search", "universal_trisection_search"]
