"""Horn, *Global optimization with unknown Lipschitz constant* (2005): search by trisecting cubes."""

from .banach_mazur import BANACH_MAZUR
from .baselines import grid_search, random_search
from .bounds import (
    cost_bound_S,
    cost_bound_Z,
    error_bound_S,
    error_bound_Z,
    lower_bound_adaptive,
    lower_bound_nonadaptive,
    lower_bound_randomized,
)
from .brownian import BrownianPath, local_error, minimize_path
from .known import trisection_search
from .level_sets import EXAMPLES, level_set_measure
from .universal import universal_trisection_search

__all__ = [
    "BANACH_MAZUR",
    "EXAMPLES",
    "BrownianPath",
    "cost_bound_S",
    "cost_bound_Z",
    "error_bound_S",
    "error_bound_Z",
    "grid_search",
    "level_set_measure",
    "local_error",
    "lower_bound_adaptive",
    "lower_bound_nonadaptive",
    "lower_bound_randomized",
    "minimize_path",
    "random_search",
    "trisection_search",
    "universal_trisection_search",
]
