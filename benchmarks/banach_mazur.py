"""2,000,000 vectorized evaluations by Z, beside the objective alone on the same points."""

import numpy as np

from globopt_lib import universal_trisection_search
from globopt_lib.trisection import BANACH_MAZUR

from .measure import header, in_fresh_process, megabytes, row, seconds


def measured() -> tuple[float, float, float]:
    func, runs = BANACH_MAZUR.func, []
    options = {"maxfun": 2_000_000, "vectorized": True}
    total = seconds(lambda: runs.append(universal_trisection_search(func, BANACH_MAZUR.bounds, **options)), 1)
    peak = megabytes("VmHWM")
    batches = np.array_split(runs[0].xs, 2_000_000 // (3**6 - 1))
    return total, seconds(lambda: [func(batch.T.copy()) for batch in batches], 1), peak


def main() -> None:
    total, alone, peak = in_fresh_process(measured)
    header("Z", "objective alone", "ratio", "peak memory of the process")
    row(f"{total:.1f} s", f"{alone:.1f} s", f"{total / alone:.1f}", f"{peak:.0f} MB")
