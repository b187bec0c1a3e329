"""Test functions with their known minima."""

from .classic import CLASSIC
from .convex import CONVEX
from .multiobjective import MULTIOBJECTIVE
from .problem import Problem

__all__ = ["CLASSIC", "CONVEX", "MULTIOBJECTIVE", "Problem"]
