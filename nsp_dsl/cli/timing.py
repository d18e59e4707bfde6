"""`--time-limit` bounds the whole command.

Until the search starts, the command runs under `run_until`, which stops it at the limit. The search
then keeps the time itself, and ends early by as long as the outputs will take.
"""

import time
from argparse import Namespace
from collections.abc import Sequence
from math import inf

from nsp_dsl.cli.output_time import output_seconds
from nsp_dsl.deadline import GRACE_SECONDS
from nsp_dsl.ward.model import Ward

_EXIT_SECONDS = 0.25  # to end the solvers, say the last words and leave
_OVERRUN = 0.6  # seconds of the reserve that a short limit may pass by, to leave time for a search


def reading_deadline(arguments: Namespace) -> float:
    if "time_limit" not in arguments or arguments.command == "bench":  # whose limit is for each run
        return inf
    # Even the shortest limit reads a small ward, so that its mistakes are told.
    return time.monotonic() + max(GRACE_SECONDS, _seconds_unused(arguments) - _EXIT_SECONDS)


def seconds_left(arguments: Namespace, *wards: Ward) -> float:
    """For the search of these wards."""
    reserve = _EXIT_SECONDS + seconds_for_outputs(arguments, wards)
    reserve = max(min(reserve, arguments.time_limit / 4), reserve - _OVERRUN)
    return max(0, _seconds_unused(arguments) - reserve)


def seconds_for_outputs(arguments: Namespace, wards: Sequence[Ward]) -> float:
    if arguments.command == "explain":  # it shows no roster
        return 0
    suffixes = [path.suffix.lower() for path in getattr(arguments, "output", ())]
    shown = ".json" if arguments.json else "grid"
    rosters = [ward for ward in wards for _ in range(getattr(arguments, "alternatives", 1))]
    own_sheet = getattr(arguments, "own_sheet", None)
    filling: float = own_sheet.seconds if own_sheet else 0
    return output_seconds(rosters, [shown, *suffixes]) + filling


def _seconds_unused(arguments: Namespace) -> float:
    seconds: float = arguments.time_limit - (time.monotonic() - arguments.started)
    return seconds
