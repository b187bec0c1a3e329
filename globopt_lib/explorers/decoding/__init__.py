"""The explorers of decoding, in notebook 05."""

from .error_rates import ErrorRates
from .one_check import OneCheck
from .one_word import OneWord

__all__ = ["ErrorRates", "OneCheck", "OneWord"]
