"""Section 6.2: the vector v that takes the place of the gradient when there are several objectives."""

import numpy as np
from numpy.typing import ArrayLike

from ...core.small import max_norm
from ...core.types import Array


def least_norm_point(gradients: ArrayLike) -> Array:
    """The shortest vector v in the convex hull of the rows of `gradients`.

    Every row g has g · v >= v · v. So either v = 0, or a short step along −v lowers all the objectives.

    Examples
    --------
    >>> least_norm_point([[2, 0], [0, 2], [3, 3]])
    array([1., 1.])
    """
    G = np.asarray(gradients, dtype=float)
    if G.ndim != 2 or G.size == 0:
        raise ValueError(f"gradients must have a row for each objective; got shape {G.shape}.")
    scale = max_norm(G)
    if not 0 < scale < np.inf:
        return np.full(G.shape[1], 0.0 if scale == 0 else np.nan)
    return scale * (_on_segment if len(G) == 2 else wolfe)(G / scale)


def _on_segment(G: Array) -> Array:
    """Two objectives, the common case, need no iteration."""
    z = _plane_weights(G)
    if z[0] <= 0 or z[1] <= 0:
        return G[z.argmax()]
    v = z.dot(G)
    above_rounding = abs(v) > 1e-14 * z.dot(abs(G))
    return v if np.count_nonzero(above_rounding) else 0 * v


def wolfe(G: Array) -> Array:
    """Wolfe's method: while some gradient g has g · v < v · v, moving towards it shortens v."""
    face, z = G[[np.einsum("ij,ij->i", G, G).argmin()]], np.ones(1)
    v = face[0]
    while True:
        g = G[(G @ v).argmin()]
        if g @ v >= (1 - 1e-12) * (v @ v):
            return v
        face, z = _nearest_face(np.concatenate([face, g[None]]), np.append(z, 0))
        shorter = z @ face
        if (abs(shorter) <= 1e-14 * (z @ abs(face))).all():  # all that is left is rounding
            return 0 * v
        if not shorter @ shorter < v @ v:
            return v
        v = shorter


def _nearest_face(face: Array, z: Array) -> tuple[Array, Array]:
    """Move the weights z towards the shortest vector of the face's plane, and drop those that reach 0."""
    while (target := _plane_weights(face)).min() < 0:
        falling = np.flatnonzero(target < 0)
        times = z[falling] / (z - target)[falling]
        kept = np.arange(len(z)) != falling[times.argmin()]
        face, z = face[kept], np.maximum(z + times.min() * (target - z), 0)[kept]
    return face, target


def _plane_weights(face: Array) -> Array:
    """The weights, with sum 1 and of any sign, that combine the rows to the shortest vector."""
    if len(face) == 1:
        return np.ones(1)
    if len(face) == 2:  # the common case has a formula, which keeps a tiny weight accurate too
        edge = face[1] - face[0]
        square = edge.dot(edge)
        return np.array([face[1].dot(edge) / square, -face[0].dot(edge) / square] if square else [1.0, 0.0])
    rest = np.linalg.lstsq((face[1:] - face[0]).T, -face[0], rcond=None)[0]
    return np.append(1 - rest.sum(), rest)
