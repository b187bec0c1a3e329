"""Cohen, DeVore, Petrova, Wojtaszczyk, *Finding the minimum of a function* (2013): search by halving."""

from .bounds import cost_bound_core, cost_bound_univ
from .examples import Plateau, power_bowl
from .few_variables import few_variables_search
from .interpolation import interpolation_scheme
from .known import dyadic_search
from .partitions import separating_partitions
from .universal import universal_dyadic_search

__all__ = [
    "Plateau",
    "cost_bound_core",
    "cost_bound_univ",
    "dyadic_search",
    "few_variables_search",
    "interpolation_scheme",
    "power_bowl",
    "separating_partitions",
    "universal_dyadic_search",
]
