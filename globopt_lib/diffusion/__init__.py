"""Schäffler's randomized curve of steepest descent, dX = −∇f(X) dt + ε dB."""

from .search import diffusion_search

__all__ = ["diffusion_search"]
