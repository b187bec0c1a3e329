"""What the book reports, and the changes to its settings that make each problem work."""

from typing import Any

from ...problems.schaffler import PROBLEMS

# f(x_s) and the number of gradients, as printed in our copy. Problems 9 and 10 report function values,
# 2n to a gradient and one for each point of the path. Each is one run, and each ends at the global minimum.
PRINTED_F_S = {2: 0.1, 3: 0.27, 4: 20.7, 5: 31.6, 6: 40.8, 7: 54.2, 8: 66.4, 9: 3.8565, 10: 302.7}
PRINTED_F_S |= {13: 0.467, 14: 130}
PRINTED_GRADIENTS = {2: 1246, 3: 6160, 9: (144_781 - 301) // 160, 10: (422_681 - 1001) // 140}

# Chosen on other seeds than those of the study.
CHANGES: dict[int, dict[str, Any]] = {
    1: {"h_max": 1 / 64},
    2: {"polish": 5},
    3: {"scheme": "explicit", "delta": 1, "eps": 4, "maxiter": 30_000, "polish": 40},
    **{number: {"polish": 40} for number in range(4, 9)},
    9: {"eps": 3, "maxiter": 3000, "polish": 5},
    10: {"maxiter": 3000, "polish": 20},
    11: {"c": (1, 100, 10_000)},
    12: {"eps": 4, "maxiter": 400},
    13: {"scheme": "explicit", "delta": 0.3, "maxiter": 150},
    14: {"polish": 10},
    15: {"h_max": 1 / 64},
    16: {"h_max": 1 / 64},
}

# diffusion_search(**problem.arguments | WORKING[number]) uses the problem's own derivatives.
WORKING: dict[int, dict[str, Any]] = {
    number: {key: value for key, value in PROBLEMS[number].book.items() if value is not None}
    | ({"scheme": "explicit"} if "hess" in PROBLEMS[number].book else {})
    | changes
    for number, changes in CHANGES.items()
}
