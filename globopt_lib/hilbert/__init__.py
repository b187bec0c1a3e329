"""Lera and Sergeyev's methods AG, AGI, AL and ALI, and the Hilbert curve along which they search."""

from .bounds import holder_constant, lower_bound
from .curve import HilbertCurve
from .search import hilbert_search

__all__ = ["HilbertCurve", "hilbert_search", "holder_constant", "lower_bound"]
