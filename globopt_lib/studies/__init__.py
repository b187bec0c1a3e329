"""The sources' tables and experiments, recomputed. Run one with `globopt study NAME` or `run_study`."""

from .runner import run_study
from .store import StudyError, load_study
from .study import list_studies

__all__ = ["StudyError", "list_studies", "load_study", "run_study"]
