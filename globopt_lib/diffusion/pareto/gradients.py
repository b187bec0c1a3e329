"""The gradients of all the objectives: the user's own, or central differences."""

import numpy as np

from ...core.types import Array
from ...core.vector_oracle import VectorOracle
from ..derivatives import Derivatives

_ROWS = "It gets one point, and gives a row for each objective and a column for each variable."


class Gradients(Derivatives):
    """`gradient(x)` has shape (d, l), with one gradient to a column. func must have been called before."""

    oracle: VectorOracle

    def gradient(self, x: Array) -> Array:
        self.njev += 1
        if self.jac is not None:
            return self._call("jac", self.jac, x, (self.oracle.l or 1, len(x)), _ROWS).T
        gamma = self.gamma * np.maximum(1, abs(x))[:, None]
        steps = np.diag(gamma[:, 0])
        ahead, behind = self.oracle.batch(np.concatenate([x + steps, x - steps])).reshape(2, len(x), -1)
        G = (ahead - behind) / (2 * gamma)
        if not np.isfinite(G).all():  # at the edge of the region where f has values, take the side with them
            here = self.oracle(x)
            for side in ((ahead - here) / gamma, (here - behind) / gamma, 0):
                G = np.where(np.isfinite(G), G, side)
        return G
