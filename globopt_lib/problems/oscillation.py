"""Fitting y = e^(−λt)·(a·cos ωt + b·sin ωt) to noisy measurements."""

import numpy as np

from ..core.types import Array, Seed

__all__ = ["fitted", "measure", "misfit", "residuals"]

TIMES = np.linspace(0, 10, 120)
TRUTH = (7.3, 0.25)  # ω and λ of the simulated instrument
BOUNDS = [(0.5, 20.0), (0.0, 1.0)]


def measure(noise: float = 0.15, rng: Seed = 0) -> Array:
    """Simulated readings at TIMES, with normal errors of this standard deviation."""
    omega, decay = TRUTH
    errors = noise * np.random.default_rng(rng).standard_normal(len(TIMES))
    return np.exp(-decay * TIMES) * np.cos(omega * TIMES + 0.8) + errors


def fitted(x: Array, y: Array) -> Array:
    """The best curve with x = (ω, λ). It is linear in a and b, so least squares gives those exactly."""
    omega, decay = x
    waves = np.exp(-decay * TIMES) * [np.cos(omega * TIMES), np.sin(omega * TIMES)]
    return np.linalg.solve(waves @ waves.T, waves @ y) @ waves


def residuals(x: Array, y: Array) -> Array:
    return y - fitted(x, y)


def misfit(x: Array, y: Array) -> float:
    return float(np.sum(residuals(x, y) ** 2))
