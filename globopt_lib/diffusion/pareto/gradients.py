"""The gradients of all the objectives: the user's own, or central differences."""

import math

import numpy as np

from ...core.box import Box
from ...core.small import identity
from ...core.types import Array
from ...core.vector_oracle import VectorOracle
from ..derivatives import Derivatives

_ROWS = "It gets one point, and gives a row for each objective and a column for each variable."


class Gradients(Derivatives):
    """`gradient(x)` has shape (d, l), with one gradient to a column. func must have been called before."""

    oracle: VectorOracle

    def gradient(self, x: Array) -> Array:
        self.njev += 1
        if self.jac is None:
            return self._central(x)
        return self._call("jac", self.jac, x, (self.oracle.l or 1, len(x)), _ROWS).T

    def one_sided(self, x: Array, f: Array, box: Box, width: Array, noise: float) -> Array:
        """The rows of the free variables by forward differences, which halve the cost of a local solve.

        `noise` is the rounding in the values f, relative to their change over `width`. Where it forces
        a long step, the backward difference joins in to cancel the error of that step.
        """
        self.njev += 1
        rough = math.sqrt(noise) > self.gamma
        step = np.maximum(
            (noise ** (1 / 3) if rough else self.gamma) * width, 4 * np.spacing(abs(x[box.free]))
        )
        step = np.where((x[box.free] + step > box.upper[box.free]) & (not rough), -step, step)
        G = self._quotients(x, f, box, step)
        if rough or not np.isfinite(G).all():
            back = self._quotients(x, f, box, -step)
            G = np.where(np.isfinite(G + back), (G + back) / 2, np.where(np.isfinite(G), G, back))
        return G

    def _quotients(self, x: Array, f: Array, box: Box, step: Array) -> Array:
        points = np.clip(x + identity(len(x))[box.free] * step[:, None], box.lower, box.upper)
        taken = (points - x).sum(axis=1, keepdims=True)
        return (np.ascontiguousarray(self.oracle.batch(points)) - f) / np.where(taken, taken, np.nan)
