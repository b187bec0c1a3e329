"""The explorers of notebook 03."""

from .characteristics import OperatingCharacteristics
from .chosen_points import ChosenPoints
from .curve import Curve
from .gkls_landscape import GKLSLandscape
from .guarantees import Guarantees
from .one_step import OneStep

__all__ = ["ChosenPoints", "Curve", "GKLSLandscape", "Guarantees", "OneStep", "OperatingCharacteristics"]
