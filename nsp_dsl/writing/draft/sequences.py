"""The order of shifts that a roster kept: the lengths of runs, and what never follows what."""

from collections.abc import Iterable, Iterator

from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.spelling import quote
from nsp_dsl.writing.draft.codes import Codes
from nsp_dsl.writing.draft.nights import Nights
from nsp_dsl.writing.draft.past import WEEK, PastRoster

_ENOUGH_RUNS = 10  # to take the longest for a limit
_ENOUGH_CHANCES = 3  # times that a succession would have come by chance


def either(codes: Iterable[str]) -> str:
    return "|".join(map(quote, codes))


def sequence_rules(past: PastRoster, codes: Codes, nights: Nights) -> Iterator[str]:
    if nights.end:
        night, end = either(nights.shifts), quote(nights.end)
        repeats = max(past.runs(nights.shifts)) > 1
        yield f"after {night} require {f'{night}|{end}' if repeats else end} soft 200"
        yield f"forbid (not {f'({night})' if nights.shifts[1:] else night}) {end} soft 200"
    yield from _never_following(past, codes, nights)
    yield from _longest_runs(past, codes, nights)


def _never_following(past: PastRoster, codes: Codes, nights: Nights) -> Iterator[str]:
    """Forbid each succession that chance would have brought, but that all but never came."""
    cells = past.uses.total()
    choices = [code for code in (*codes.regular, OFF) if code != nights.end]
    for first in codes.regular:
        if nights.end and first in nights.shifts:
            continue
        chances = {then: past.uses[first] * past.uses[then] / cells for then in choices}
        # A shift that only ever comes alone may lead into another, as a long day does a night.
        is_lone = max(past.runs([first])) == 1
        never = [
            then
            for then in choices
            if then != first
            and (then != OFF or is_lone)
            and chances[then] >= _ENOUGH_CHANCES
            and past.successions[first, then] <= chances[then] / 20
        ]
        if never:
            following = f"({either(never)})" if never[1:] else either(never)
            yield f"forbid {quote(first)} {following} soft 50"


def _longest_runs(past: PastRoster, codes: Codes, nights: Nights) -> Iterator[str]:
    """Limit the runs of work, and those of each shift that were shorter still."""
    longest = max(past.runs(codes.work))
    # A week's roster cuts most runs short.
    if len(past.dates) < 2 * WEEK:
        longest = max(longest, 5)
    yield f"consecutive work at most {longest} soft 20"
    for code in codes.regular:
        runs = past.runs([code])
        is_tied = nights.end and code in nights.with_end and max(runs) == 1
        if len(runs) >= _ENOUGH_RUNS and max(runs) < longest and not is_tied:
            yield f"consecutive {quote(code)} at most {max(runs)} soft 20"
