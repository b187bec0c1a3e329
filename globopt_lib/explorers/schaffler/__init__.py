"""The explorers of notebook 05, parts 1 to 3."""

from .cloud import Cloud
from .complementarity import ComplementarityPath
from .density import Density
from .generator import CongruentialGenerator
from .hitting_time import HittingTime
from .random_path import RandomPath
from .steepest_descent import SteepestDescent
from .step_control import StepControl

__all__ = [
    "Cloud",
    "ComplementarityPath",
    "CongruentialGenerator",
    "Density",
    "HittingTime",
    "RandomPath",
    "SteepestDescent",
    "StepControl",
]
