"""The explorers of notebook 04."""

from .beside_gradient import BesideGradient
from .complexity import Complexity
from .convexity import Convexity
from .cosine import CosineMeasure
from .dimension import Dimension
from .error_rates import ErrorRates
from .gradient_rates import GradientRates
from .level_set import WideningLevelSet
from .one_over_k import OneOverK
from .one_slice import OneSlice
from .poll import Poll
from .printed_counts import PrintedCounts
from .sphere import SphereCaps

__all__ = [
    "BesideGradient",
    "Complexity",
    "Convexity",
    "CosineMeasure",
    "Dimension",
    "ErrorRates",
    "GradientRates",
    "OneOverK",
    "OneSlice",
    "Poll",
    "PrintedCounts",
    "SphereCaps",
    "WideningLevelSet",
]
