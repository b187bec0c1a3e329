"""Test functions with their known minima."""

from .classic import CLASSIC
from .convex import CONVEX
from .problem import Problem

__all__ = ["CLASSIC", "CONVEX", "Problem"]
