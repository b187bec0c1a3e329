"""Random smooth functions whose derivatives have known bounds."""

import numpy as np
from scipy.ndimage import minimum_filter
from scipy.optimize import minimize


class Waves:
    """A sum of three plane waves on a box with unequal sides."""

    def __init__(self, seed, d):
        rng = np.random.default_rng([seed, d])
        self.a, self.phase = rng.uniform(0.2, 1, 3), rng.uniform(0, 2 * np.pi, 3)
        self.w = rng.uniform(-9, 9, (3, d)) / d
        self.lower, self.widths = rng.uniform(-2, 2, d), rng.uniform(0.5, 2, d)
        self.bounds = np.c_[self.lower, self.lower + self.widths]

    def __call__(self, x):
        return np.cos(x.T @ self.w.T + self.phase) @ self.a

    def gradient(self, x):
        return -(self.a * np.sin(self.w @ x + self.phase)) @ self.w

    def M(self, r):
        return float(self.a @ np.linalg.norm(self.w, 2 if r == 1 else np.inf, axis=1) ** r)

    def minimum(self):
        """The minimum, and a minimizer in the unit cube, by SciPy from every local minimum of a grid."""
        d = len(self.lower)
        sample = self.lower + self.widths * np.indices([41] * d).reshape(d, -1).T / 40
        values = self(sample.T).reshape([41] * d)
        starts = sample[(values == minimum_filter(values, 3)).ravel()]
        given = {"jac": self.gradient, "bounds": self.bounds, "options": {"ftol": 1e-16, "gtol": 1e-12}}
        best = min((minimize(self, x0, **given) for x0 in starts), key=lambda run: run.fun)
        return best.fun, (best.x - self.lower) / self.widths
