"""The explorers of notebook 05, part 4."""

from .active_set import ActiveSet
from .manifold_path import ManifoldPath
from .penalty import Penalty
from .predictors import Predictors

__all__ = ["ActiveSet", "ManifoldPath", "Penalty", "Predictors"]
