"""The GKLS test functions of Gaviano, Kvasov, Lera and Sergeyev (ACM TOMS Algorithm 829, 2003)."""

from .function import GKLS
from .generator import GKLS_CLASSES, gkls_function, gkls_problem

__all__ = ["GKLS", "GKLS_CLASSES", "gkls_function", "gkls_problem"]
