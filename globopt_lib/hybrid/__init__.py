"""The course's ideas, combined: cover the box to find the valleys, and descend each valley once.

To read it, start at schedule.py. The global half is cover.py and hops.py. The local half is descent.py, with
model.py, step.py and stretch.py. valleys.py joins the two, and minima.py lists what they find.
huge.py can wait: it changes nothing in a box of ordinary size.
"""

from .ingredients import INGREDIENTS
from .model import Model
from .search import PARTS, dissect, minimize

__all__ = ["INGREDIENTS", "PARTS", "Model", "dissect", "minimize"]
