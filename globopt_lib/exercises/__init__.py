"""The exercises' checks, and the fold around their solutions. Each notebook has a module, such as `cohen`."""

from .folding import solution

__all__ = ["solution"]
