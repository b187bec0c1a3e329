"""The explorers of notebook 04."""

from .beside_gradient import BesideGradient
from .complexity import Complexity
from .cosine import CosineMeasure
from .dimension import Dimension
from .error_rates import ErrorRates
from .gradient_rates import GradientRates
from .level_set import WideningLevelSet
from .poll import Poll
from .sphere import SphereCaps

__all__ = [
    "BesideGradient",
    "Complexity",
    "CosineMeasure",
    "Dimension",
    "ErrorRates",
    "GradientRates",
    "Poll",
    "SphereCaps",
    "WideningLevelSet",
]
