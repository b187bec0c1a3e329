"""Algorithm 2.1 as the paper writes it: every iteration sorts the trials and recomputes every interval."""

import numpy as np


def trials(trial, N, variant, r, n, *, eps=0.0, delta=1e-6, xi=1e-8, gamma="rooted"):
    """The first n trial points, whether local improvement chose each, and h^k at each step.

    `trial(x)` returns the point to record and its value.
    """
    points, values = map(list, zip(trial(0.0), trial(1.0), strict=True))
    local, history = [False, False], []
    flag, right_next = False, True
    while len(points) < n:
        order = np.argsort(points)
        x, z = np.array(points)[order], np.array(values)[order]
        dx, dz = np.diff(x), np.diff(z)
        m = abs(dz) / dx ** (1 / N)  # (3.3)
        history.append(m.max())
        if "G" in variant:
            h = np.full(len(m), max(xi, m.max()))  # (3.1)
        else:
            padded = np.r_[0, m, 0]
            lambdas = np.max([padded[:-2], m, padded[2:]], axis=0)  # (3.5)
            gammas = m.max() * (dx ** (1 / N) if gamma == "rooted" else dx) / (dx ** (1 / N)).max()  # (3.6)
            h = np.maximum(np.maximum(lambdas, gammas), xi)  # (3.4)
        y = (x[1:] + x[:-1]) / 2 - dz / (2 * r * h * dx ** ((1 - N) / N))  # (2.5)
        M = np.minimum(z[:-1] - r * h * (y - x[:-1]) ** (1 / N), z[1:] - r * h * (x[1:] - y) ** (1 / N))
        t, improving = int(M.argmin()), False  # (3.7)
        if "I" in variant and flag:
            imin = int(np.searchsorted(x, points[np.argmin(values)]))
            sides = [imin, imin - 1] if right_next else [imin - 1, imin]
            if sides := [i for i in sides if 0 <= i < len(dx) and dx[i] > delta]:  # (3.8)
                t, improving, right_next = sides[0], True, sides[0] != imin
        flag = not flag
        if dx[t] ** (1 / N) <= eps:  # (2.7)
            break
        point, value = trial(y[t])
        points.append(point)
        values.append(value)
        local.append(improving)
    return np.array(points), np.array(local), np.array(history)
