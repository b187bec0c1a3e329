import gc
import os
import re

import pytest

from globopt_lib.explorers.explorer import Explorer

# The tests run in several processes, and threads of linear algebra would only fight over the same cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# With 4,000 tests in memory, each full collection of garbage is dear.
gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def explorers_raise(monkeypatch):
    monkeypatch.setattr(Explorer, "raise_errors", True)


# The dearest tests, which `make test` leaves to `make test-all` so that CI stays within its time.
# Each has a quicker relative that always runs; nbval runs every notebook, for one.
THOROUGH = re.compile(
    r"test_notebook_runs_and_its_sliders_redraw\[0[1-6]"
    r"|test_web_app_is_a_book_with_sliders"
    r"|test_dropped_page_views_end_and_an_open_page_survives\[20"
    r"|test_every_control_at_both_ends_and_every_option\[others"
    r"|test_every_control_at_both_ends_and_every_option\[.*\.(OneWord|Predictors|ManifoldPath|ActiveSet)\]"
    r"|test_the_users_own_problem\[others"
    r"|test_solved_on_8_of_10_seeds_along_feasible_paths\[1[256]"
    r"|test_thirty_dimensions_and_huge_depths_fit_in_two_gigabytes"
    r"|test_a_fresh_run_of_AG_is_like_table_2"
    r"|test_problems_in_many_variables\[(2|10)\]|test_problem_1_is_solved_at_the_defaults\[semi"
    r"|test_completion_finds_the_pieces_that|test_problem_18s_arc_is_near|test_only_the_books_predictor_has"
    r"|test_a_study_waits_for_a_worker_and_resumes"
    r"|test_installed_copy_works_outside_the_checkout\[git"
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if THOROUGH.match(item.name):
            item.add_marker("thorough")
