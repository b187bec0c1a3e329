"""The explorers of notebook 00."""

from .basins import Basins
from .dimension import Dimension
from .gallery import picture_index

__all__ = ["Basins", "Dimension", "picture_index"]
