"""The notebooks' sliders and pictures. Each notebook has a package here, such as `horn`."""

from .display import show_source, show_table

__all__ = ["show_source", "show_table"]
