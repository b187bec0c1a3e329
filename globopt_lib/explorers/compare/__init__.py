"""The explorers of notebook 06."""

from .anatomy import Anatomy
from .every_constant import EveryConstant
from .oscillation import OscillationFit
from .profiles import Profiles
from .side_by_side import SideBySide

__all__ = ["Anatomy", "EveryConstant", "OscillationFit", "Profiles", "SideBySide"]
