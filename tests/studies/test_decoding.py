import numpy as np
import pandas as pd
import pytest
from scipy.stats import binom, norm

from globopt_lib.diffusion import decoding
from globopt_lib.studies import load_study
from globopt_lib.studies.decoding import (
    error_rates,
    second_snrs,
    table_errors,
    table_failures,
    table_ordered,
    table_two_stage,
)
from globopt_lib.studies.decoding.experiments import _count, _moments
from globopt_lib.studies.study import find_study
from tests.studies.recompute import assert_recomputes

EXACT = ["rounding", "BM", "ML", "BM, then BM", "BM, guessed", "BM, lost", "best start"]


@pytest.mark.parametrize(
    ("name", "index"),
    [("decoding-errors", 2), ("decoding-errors", 19), ("decoding-two-stage", 0), ("decoding-ordered", 0)],
)
def test_shipped_results_recompute(name, index):
    """The words are the same on any machine. The paths are chaotic, so their counts agree only roughly."""
    assert_recomputes(name, [])
    study, shipped = find_study(name), load_study(name)
    fresh = pd.DataFrame(study.rows(index, study.tasks()[index], shipped.attrs["seed"])).set_index("decoder")
    stored = shipped[shipped.task == index].set_index("decoder")
    allowed = np.where(stored.index.isin(EXACT), 0, 2.5 * np.sqrt(stored.squares))
    assert list(fresh.index) == list(stored.index)
    assert (abs(fresh.wrong_bits - stored.wrong_bits) <= allowed).all()


@pytest.mark.parametrize("code", decoding.CODES.values(), ids=decoding.CODES)
def test_shipped_rows_for_no_decoding_agree_with_theory(code):
    rates, gains = error_rates(code.name).loc["rounding"], second_snrs(code.name).loc["rounding"]
    p = norm.sf(np.sqrt(2 * code.k / code.n * 10 ** (rates.index / 10)))
    assert (abs(rates.rate - p) < 4 * np.sqrt(p / (code.k * rates.words))).all()
    assert (abs(gains.snr2 - gains.index) < 2 * gains.error).all()


def test_intervals_cover_the_truth_although_errors_come_in_bursts():
    rng, u, rows = np.random.default_rng(0), np.ones((500, 21)), []
    for trial in range(300):
        wrong = np.arange(21) < (rng.random(500) < 0.02)[:, None] * rng.integers(1, 8, (500, 1))
        x = 1 + 0.4 * rng.normal(size=u.shape) + 0.3 * rng.normal(size=(500, 1))
        labels = {"code": "BCH(31,21)", "decoder": "any", "snr": trial, "words": 500, "missed": 0}
        rows.append(labels | _count(1 - 2 * wrong, u) | _moments(x))
    rates, gains = (
        error_rates("BCH(31,21)", pd.DataFrame(rows)),
        second_snrs("BCH(31,21)", pd.DataFrame(rows)),
    )
    assert 0.93 < ((rates.low < 0.02 * 4 / 21) & (rates.high > 0.02 * 4 / 21)).mean() < 1
    assert 0.91 < (abs(gains.snr2 - 10 * np.log10(31 / 42 / 0.25)) < gains.error).mean() < 0.99


@pytest.mark.parametrize("code", ["Hamming(7,4)", "BCH(31,21)"])
def test_global_decoding_lies_between_ml_and_bm_at_4_db(code):
    rates = error_rates(code).xs(4, level="snr")
    assert rates.low["ML"] < rates.rate["global"] and rates.high["global"] < rates.low["BM"]


def test_tables_name_their_command_and_all_codes():
    assert list(table_errors().index) == list(decoding.CODES)
    assert table_two_stage().attrs["command"] == "globopt study decoding-two-stage"


@pytest.mark.parametrize("code", decoding.CODES.values(), ids=decoding.CODES)
def test_the_wrong_words_of_bm_are_those_with_more_than_t_errors(code):
    rates = error_rates(code.name, load_study("decoding-ordered")).xs(4, level="snr")
    p = binom.sf(code.t, code.n, norm.sf(np.sqrt(2 * code.k / code.n * 10**0.4)))
    words, failures = rates.words["BM"], rates.failures["BM"]
    assert abs(rates.wrong_words["BM, lost"] - p * words) < 4 * np.sqrt(p * words)
    assert rates.wrong_bits["BM, lost"] >= code.k * failures and (failures == 0) == (code.n == 7)


def test_the_tables_of_failures_and_of_our_addition():
    failures, ordered = table_failures(), table_ordered()
    assert list(failures.index) == list(ordered.index) == list(decoding.CODES)
    assert failures["no decision"]["Hamming(7,4)"] == "0.0%"  # the code is perfect
    assert ordered.attrs["command"] == "globopt study decoding-ordered"
