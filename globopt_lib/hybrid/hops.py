"""Look around the record for a lower valley that is too narrow for the cover to find soon."""

import math

import numpy as np

from .valleys import Valleys


def hop_at_random(valleys: Valleys) -> None:
    """Polish the best of a few random points, at a random distance from the record."""
    points, rng, d = valleys.points, valleys.setup.rng, valleys.points.d
    radius = 10 ** rng.uniform(-2, -0.7)
    shape = valleys.shape if rng.random() < 0.5 else np.eye(d)
    steps = radius / math.sqrt(d) * rng.standard_normal((2 * d, d)) @ shape.T
    tried = points.evaluate_all(points.U[points.best] + steps, "hop")
    valleys.polish(points.lowest(tried), radius / 2, shape)


def hop_along_axes(valleys: Valleys) -> None:
    """Scan the box along each axis through the record. It pays where the variables act nearly apart."""
    points, rng, old = valleys.points, valleys.setup.rng, valleys.points.best
    for axis in rng.permutation(np.eye(points.d)):
        foot = points.U[points.best] * (1 - axis)
        tried = points.evaluate_all(foot + np.outer(np.arange(8) + rng.random(), axis) / 8, "hop")
        for h in (1 / 16, 1 / 32, 1 / 64):
            tried += points.evaluate_all(points.U[points.lowest(tried)] + np.outer([h, -h], axis), "hop")
    if points.best != old:
        valleys.polish(points.best, 0.02)


HOPS = (hop_along_axes, hop_at_random, hop_at_random)  # taken in turn
