import os

import pytest

from globopt_lib.explorers.explorer import Explorer

# The tests run in two processes, and threads of linear algebra would only fight over the same cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def explorers_raise(monkeypatch):
    monkeypatch.setattr(Explorer, "raise_errors", True)
