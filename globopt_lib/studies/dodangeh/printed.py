"""Dodangeh's figures, as printed in our copy."""

# The numbers of each set's two tables: its functions, and its results. Set s has problems 3s − 2 to 3s.
TABLES = {
    1: ("6.1", "6.3"),
    2: ("6.2", "6.4"),
    3: ("6.5", "6.7"),
    4: ("6.6", "6.8"),
    5: ("6.9", "6.11"),
    6: ("6.10", "6.12"),
    7: ("6.13", "6.14"),
}

# By problem and polling order: iterations, successful iterations and evaluations, as means of ten runs.
COUNTS = {
    1: {"dynamic": (1773, 1759, 1960), "random": (1557, 1543, 7007), "cyclic": (1557, 1543, 12330)},
    2: {"dynamic": (2750, 2736, 2941), "random": (1860, 1846, 8356), "cyclic": (1780, 1767, 14113)},
    3: {"dynamic": (5282, 5267, 5477), "random": (3683, 3668, 16590), "cyclic": (3683, 3668, 29339)},
    4: {"dynamic": (29, 20, 136), "random": (26, 17, 135), "cyclic": (25, 16, 127)},
    5: {"dynamic": (63, 53, 162), "random": (31, 22, 150), "cyclic": (26, 17, 143)},
    6: {"dynamic": (260, 249, 361), "random": (53, 43, 237), "cyclic": (58, 47, 323)},
    7: {"dynamic": (36, 23, 202), "random": (36, 23, 181), "cyclic": (35, 22, 164)},
    8: {"dynamic": (104, 89, 301), "random": (60, 44, 299), "cyclic": (60, 45, 352)},
    9: {"dynamic": (6864, 6846, 7094), "random": (2218, 2200, 10056), "cyclic": (2218, 2199, 17595)},
    10: {"dynamic": (43, 30, 234), "random": (38, 25, 197), "cyclic": (42, 29, 182)},
    11: {"dynamic": (712, 696, 1267), "random": (480, 465, 2139), "cyclic": (484, 469, 3400)},
    12: {
        "dynamic": (61505, 61486, 65378),
        "random": (40591, 40574, 182064),
        "cyclic": (40593, 40576, 321389),
    },
    13: {"dynamic": (99, 85, 477), "random": (98, 84, 404), "cyclic": (110, 96, 362)},
    14: {"dynamic": (727, 711, 2530), "random": (570, 554, 2162), "cyclic": (574, 558, 2419)},
    15: {"dynamic": (6623, 6606, 17070), "random": (4533, 4516, 17845), "cyclic": (4538, 4521, 25411)},
    16: {"dynamic": (52, 39, 275), "random": (50, 36, 236), "cyclic": (54, 41, 222)},
    17: {"dynamic": (180, 165, 683), "random": (172, 158, 733), "cyclic": (139, 125, 643)},
    18: {"dynamic": (1033, 1016, 2740), "random": (728, 712, 3009), "cyclic": (727, 712, 4165)},
    19: {"dynamic": (40, 27, 232), "random": (40, 27, 194), "cyclic": (40, 27, 167)},
    20: {"dynamic": (49, 35, 275), "random": (47, 33, 226), "cyclic": (48, 34, 189)},
    21: {"dynamic": (59, 43, 311), "random": (56, 40, 264), "cyclic": (59, 43, 234)},
}

# By problem: μ, where the function is strongly convex, and ν. Both are eigenvalues of Hessians at the starts.
CONSTANTS = {
    1: (None, 1.948e03),
    2: (None, 1.948e03),
    3: (None, 1.948e03),
    4: (None, 1.539e-01),
    5: (None, 1.452e01),
    6: (None, 1.538e04),
    7: (None, 6.828e00),
    8: (None, 2.028e02),
    9: (None, 2.000e04),
    10: (7.639e-01, 5.236e00),
    11: (1.803e-02, 2.218e01),
    12: (1.980e-04, 2.020e02),
    13: (2.412e-01, 7.064e00),
    14: (3.399e-02, 8.586e00),
    15: (2.704e-03, 1.335e01),
    16: (5.049e-01, 6.307e04),
    17: (1.188e-01, 6.307e04),
    18: (1.944e-02, 6.307e04),
    19: (2.719e00, 4.164e04),
    20: (4.839e00, 5.226e06),
    21: (9.938e00, 5.972e09),
}
