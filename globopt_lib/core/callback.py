"""Calling the user's callback in the way that its parameters ask for."""

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult, OptimizeWarning

from . import checks

_CONVENTION = (
    "Raised in the callback. It gets the point if its parameter is named xk, "
    "and otherwise a result with the fields x and fun."
)


class Reporter:
    """Shows each iteration to a callback."""

    def __init__(self, callback: Callable[..., Any]) -> None:
        self.callback = checks.function("callback", callback)
        names = checks.parameters(callback)
        self.wants_point = names[:1] == ["xk"]
        self.by_keyword = names == ["intermediate_result"] and not checks.takes(callback, 1)
        self.warned = False

    def __call__(self, result: OptimizeResult) -> None:
        try:
            answer = self._show(result)
        except Exception as error:
            error.add_note(_CONVENTION)
            raise
        # True stops some of SciPy's methods. It cannot here, since a progress bar's `update` returns it too.
        if (answer is True or answer is np.True_) and not self.warned:
            self.warned = True
            words = "The callback returned True, which does not stop the run. Raise StopIteration to stop."
            warnings.warn(words, OptimizeWarning, stacklevel=2)

    def _show(self, result: OptimizeResult) -> Any:
        if self.wants_point:
            try:
                return self.callback(result.x)
            except AttributeError as error:
                if error.obj is not result.x or error.name not in result:
                    raise
                self.wants_point = False  # it reads xk.fun, so it was written for the result
        return self.callback(intermediate_result=result) if self.by_keyword else self.callback(result)
