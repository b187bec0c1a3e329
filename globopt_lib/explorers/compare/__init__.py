"""The explorers of notebook 06."""

from .oscillation import OscillationFit
from .profiles import Profiles
from .side_by_side import SideBySide

__all__ = ["OscillationFit", "Profiles", "SideBySide"]
