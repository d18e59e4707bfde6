"""Puts nurses whose counts are alike into one band, so that a draft needs few rules."""

from collections.abc import Mapping
from math import ceil, floor
from statistics import fmean
from typing import NamedTuple

from nsp_dsl.writing.draft.staffing import Range

_TOLERANCE = 2  # how far a nurse's band may reach from her count
_WIDTH = 2  # from a band's low end to its high end
_MOST_OFF_CENTRE = 0.75  # further than this, nearly all of a group must be at one end of its band


class Group(NamedTuple):
    band: Range
    nurses: list[str]


def fitting_bands(expected: float, had: int | None, days: int) -> list[Range]:
    """List the bands that suit a nurse who should have about `expected` in a period of `days`.

    They also stay near what she `had`, unless the period's length makes that impossible.
    """
    expected = round(min(expected, days), 6)
    is_comparable = had is not None and abs(expected - had) <= _TOLERANCE
    counts = (expected, had or 0) if is_comparable else (expected,)
    least = max(0, ceil(max(counts) - _TOLERANCE))
    most = min(days, floor(min(counts) + _TOLERANCE))
    width = min(_WIDTH, most - least)
    bands = (Range(low, low + width) for low in range(least, most - width + 1))
    return [band for band in bands if band.low <= round(expected) <= band.high]


def in_whole_blocks(bands: list[Range], block: int) -> list[Range]:
    """Keep the bands that leave most choice. With nights in pairs, 3..5 can only be 4."""

    def choices(band: Range) -> int:
        return sum(count % block == 0 for count in range(band.low, band.high + 1))

    return [band for band in bands if choices(band) == max(map(choices, bands))]


def like_groups(expected: Mapping[str, float], bands: Mapping[str, list[Range]]) -> list[Group]:
    """Give each nurse one of her bands, by greedy set cover. The lowest band comes first."""

    def merit(group: Group) -> tuple[bool, int, float]:
        off_centre = abs(fmean(expected[name] for name in group.nurses) - fmean(group.band))
        return off_centre <= _MOST_OFF_CENTRE, len(group.nurses), -off_centre

    groups, waiting = [], list(expected)
    while waiting:
        choices = sorted({band for name in waiting for band in bands[name]})
        best = max(
            (Group(band, [name for name in waiting if band in bands[name]]) for band in choices),
            key=merit,
        )
        groups.append(best)
        waiting = [name for name in waiting if name not in best.nurses]
    return sorted(groups)
