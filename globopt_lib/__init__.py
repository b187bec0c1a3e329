"""Global optimization methods from five texts, with SciPy's calling conventions."""

from .core.scipy_adapter import scipy_method
from .diffusion import diffusion_search
from .diffusion.pareto import pareto_search
from .dyadic import dyadic_search, few_variables_search, universal_dyadic_search
from .hilbert import hilbert_search
from .hybrid import minimize
from .polling import direct_search
from .problems import Problem
from .trisection import trisection_search, universal_trisection_search

__all__ = [
    "Problem",
    "diffusion_search",
    "direct_search",
    "dyadic_search",
    "few_variables_search",
    "hilbert_search",
    "minimize",
    "pareto_search",
    "scipy_method",
    "trisection_search",
    "universal_dyadic_search",
    "universal_trisection_search",
]
