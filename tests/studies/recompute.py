"""Checking the shipped results of a study against a fresh run of some of its tasks."""

import pandas as pd

from globopt_lib.studies import load_study
from globopt_lib.studies.store import plain
from globopt_lib.studies.study import find_study


def assert_recomputes(name, indices, rtol=1e-7, atol=1e-9):
    study, shipped = find_study(name), load_study(name)
    parameters = study.parameters({})
    tasks = study.tasks(**parameters)
    assert shipped.attrs["parameters"] == plain(parameters), f"out of date; run: make study NAME={name}"
    assert shipped.task.nunique() == len(tasks)
    for index in indices:
        fresh = pd.DataFrame(study.rows(index, tasks[index], shipped.attrs["seed"]))
        stored = shipped[shipped.task == index].reset_index(drop=True)[fresh.columns]
        pd.testing.assert_frame_equal(fresh, stored, check_dtype=False, rtol=rtol, atol=atol)
