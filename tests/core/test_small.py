"""The shortcuts for small arrays, against NumPy."""

import numpy as np
import pytest

from globopt_lib.core.small import identity, max_norm


def test_max_norm_is_numpys_also_with_nan_and_any_layout():
    rng = np.random.default_rng(0)
    for _ in range(200):
        A = rng.choice([-3.0, 0.0, 1.0, 2.0, -np.inf, np.nan], (2, 3), p=[0.2] * 4 + [0.1] * 2)
        for v in (A, A.T, A[0]):
            np.testing.assert_equal(max_norm(v), abs(v).max())


def test_the_shared_identity_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        identity(2)[0, 1] = 1
