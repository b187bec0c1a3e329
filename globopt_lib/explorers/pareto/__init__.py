"""The explorers of several objectives, in notebook 05."""

from .common_descent import CommonDescent
from .front import ParetoFront

__all__ = ["CommonDescent", "ParetoFront"]
