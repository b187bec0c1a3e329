"""Test functions with their known minima."""

from .classic import CLASSIC
from .problem import Problem

__all__ = ["CLASSIC", "Problem"]
