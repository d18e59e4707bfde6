"""How long it will take to write and print rosters."""

import time
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from nsp_dsl.ward.model import Ward


class Cost(NamedTuple):
    """In seconds."""

    once: float  # to import its library
    a_ward: float
    a_nurse: float
    a_cell: float


# About one and a half times what tests/benchmarks/outputs.py measures.
COSTS = {
    "grid": Cost(0, 0.01, 0, 1.2e-6),
    ".json": Cost(0, 0.005, 0, 2e-7),
    ".csv": Cost(0, 0.005, 0, 3e-7),
    ".roster": Cost(0, 0.005, 0, 1e-6),
    ".xml": Cost(0, 0.005, 0, 1e-6),
    ".txt": Cost(0, 0.02, 0, 1e-6),
    ".html": Cost(0.06, 0.01, 0, 1.5e-6),
    ".xlsx": Cost(0.08, 0.02, 1e-4, 2e-5),
    ".ics": Cost(0.02, 0, 0.0015, 2.5e-5),
}
PROBE_SECONDS = 0.03  # what `probe` took on the machine that gave these costs
_WORTH_A_PROBE = 0.4  # seconds
_MOST_SLOWDOWN = 3  # so that a hiccup in so short a probe does not take the search's time


def output_seconds(wards: Sequence[Ward], outputs: Sequence[str]) -> float:
    """For one roster of each ward, in each of the `outputs`, which are keys of `COSTS`."""
    known = [output for output in outputs if output in COSTS]  # the rest are refused elsewhere
    nurses, cells = sum(len(ward.nurses) for ward in wards), sum(map(cell_count, wards))
    seconds = sum(COSTS[output].once for output in set(known))
    for cost in map(COSTS.__getitem__, known):
        seconds += cost.a_ward * len(wards) + cost.a_nurse * nurses + cost.a_cell * cells
    if seconds < _WORTH_A_PROBE:
        return seconds
    return seconds * min(max(1, probe() / PROBE_SECONDS), _MOST_SLOWDOWN)


def cell_count(ward: Ward) -> int:
    """With the totals of each code, by nurse and by day."""
    codes = len(ward.codes)
    return (len(ward.nurses) + codes) * (ward.period.length + codes)


@cache
def probe() -> float:
    """The seconds that a fixed piece of work takes, which tells a slow or busy machine."""
    started = time.perf_counter()
    for row in range(1000):
        "".join([f"<td id='{row}-{column}'>" for column in range(200)])
    return time.perf_counter() - started
