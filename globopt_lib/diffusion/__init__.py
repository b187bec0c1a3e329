"""Schäffler's randomized curve of steepest descent, dX = −∇f(X) dt + ε dB."""
