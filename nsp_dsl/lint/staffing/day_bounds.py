"""Bounds how few and how many nurses of a group can have some shifts on one day, and says why.

These are counting arguments. Minimums that share no cell add up, and so do maximums. Choosing the
ones that add up to most is weighted set packing. Any packing gives a true bound, so the search for
the best one may be cut short.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

from nsp_dsl.ward.rules import Rule, Shifts

_MOST_PACKED = 100
_EXACT_UP_TO = 20  # more limits than this are packed greedily


class Region(NamedTuple):
    """Some nurses on some shifts, such as the seniors on D or E."""

    nurses: int  # a set of bits, in the ward's order of nurses
    shifts: Shifts

    def nurse_by_nurse(self) -> Iterator["Region"]:
        """Split the region into one for each of its nurses."""
        bits = (1 << index for index in range(self.nurses.bit_length()))
        return (Region(bit, self.shifts) for bit in bits if bit & self.nurses)


class Reason(NamedTuple):
    """One term of a bound: a number of nurses in a region.

    With a rule, it is that rule's minimum or maximum. With none, it counts the nurses who can or
    must be there, and is negative if they are taken off a minimum.
    """

    number: int
    region: Region
    rule: Rule | None = None
    successions: tuple[Rule, ...] = ()  # the rules by which it follows from the days before


class Bound(NamedTuple):
    """A least or a most number of nurses, with the terms that add up to it."""

    number: int
    reasons: tuple[Reason, ...]


class Day:
    """One day's staffing limits and available nurses. Its answers are cached."""

    def __init__(self, can_have: dict[str, int], demands: list[Reason], caps: list[Reason]) -> None:
        """`can_have` gives, for each code, the nurses who can have it."""
        self._can_have, self.demands, self.caps = can_have, demands, caps
        self.every = frozenset(can_have)
        self._who_can: dict[Shifts, int] = {}
        self._most: dict[Region, Bound] = {}
        self._least: dict[Region, Bound] = {}

    def without(self, limits: Iterable[Reason]) -> "Day":
        """Return the day with these of its limits set aside."""
        aside = set(map(id, limits))  # rules are slow to hash
        if not aside:
            return self
        demands, caps = (
            [limit for limit in own if id(limit) not in aside] for own in (self.demands, self.caps)
        )
        return Day(self._can_have, demands, caps)

    def barring(self, barred: Iterable[Region]) -> "Day":
        """Return the day on which these nurses cannot have these shifts either."""
        can_have = dict(self._can_have)
        for nurses, shifts in barred:
            for code in shifts:
                can_have[code] &= ~nurses
        return Day(can_have, self.demands, self.caps)

    def who_can(self, shifts: Shifts) -> int:
        """Return the nurses who can have at least one of these shifts."""
        if shifts not in self._who_can:
            nurses = 0
            for code in shifts:
                nurses |= self._can_have[code]
            self._who_can[shifts] = nurses
        return self._who_can[shifts]

    def least(self, region: Region) -> Bound:
        """Bound from below how many nurses are in the region."""
        if region not in self._least:
            self._least[region] = self._find_least(region)
        return self._least[region]

    def most(self, region: Region) -> Bound:
        """Bound from above how many nurses are in the region."""
        if region not in self._most:
            self._most[region] = self._find_most(region)
        return self._most[region]

    def _find_least(self, region: Region) -> Bound:
        """Try several sets of demands, each with the nurses who can be nowhere else."""
        demands = list(self._demands_within(region))
        forced = region.nurses & ~self.who_can(self.every - region.shifts)
        choices = [_disjoint_bounds(demands), *self._overlapping_pairs(demands, region)]
        if forced and demands:  # the forced nurses alone may be more than the demands
            choices.insert(0, [])
        bounds = (self._with_forced(chosen, forced, region) for chosen in choices)
        return max(bounds, key=lambda bound: bound.number)

    def _demands_within(self, region: Region) -> Iterator[Bound]:
        """Yield each demand on the region's shifts, less what other nurses can do for it."""
        for demand in self.demands:
            nurses, shifts = demand.region
            if not (shifts <= region.shifts and nurses & region.nurses):
                continue
            outsiders = nurses & ~region.nurses & self.who_can(shifts)
            count = outsiders.bit_count()
            if count < demand.number:
                relief = (Reason(-count, Region(outsiders, shifts)),) if count else ()
                yield Bound(demand.number - count, (demand, *relief))

    def _with_forced(self, chosen: list[Bound], forced: int, region: Region) -> Bound:
        """Add up the chosen demands, and those of the `forced` nurses who can meet none of them."""
        reasons = [reason for bound in chosen for reason in bound.reasons]
        for reason in reasons:
            if reason.number > 0:
                forced &= ~(reason.region.nurses & self.who_can(reason.region.shifts))
        if forced:
            reasons.append(Reason(forced.bit_count(), Region(forced, region.shifts)))
        return _total(reasons)

    def _overlapping_pairs(self, demands: list[Bound], region: Region) -> Iterator[list[Bound]]:
        """Apply inclusion-exclusion: two groups' demands, less the nurses who can meet both."""
        same_shifts = [bound for bound in demands if _main_region(bound).shifts == region.shifts]
        for one, other in combinations(same_shifts, 2):
            first, second = _main_region(one).nurses, _main_region(other).nurses
            shared = first & second & region.nurses
            is_nested = (first & second) in (first, second)
            if shared and not is_nested:
                able = shared & self.who_can(region.shifts)
                count = able.bit_count()
                if count < min(one.number, other.number):
                    yield [one, other, _total([Reason(-count, Region(able, region.shifts))])]

    def _find_most(self, region: Region) -> Bound:
        """Take the lower of the bound on all the shifts together, and the sum of each one's."""
        together = self._most_under_caps(region)
        if len(region.shifts) < 2:
            return together
        by_shift = [
            self.most(Region(region.nurses, frozenset({code}))) for code in sorted(region.shifts)
        ]
        if sum(bound.number for bound in by_shift) >= together.number:
            return together
        reasons = (reason for bound in by_shift for reason in bound.reasons)
        return _total([reason for reason in reasons if reason.number or reason.rule])

    def _most_under_caps(self, region: Region) -> Bound:
        """Add up some caps on separate groups, and the able nurses whom none of them covers."""
        able = region.nurses & self.who_can(region.shifts)
        # A cap lowers the bound by as many nurses as it covers beyond its number.
        savings = [
            Bound((able & cap.region.nurses).bit_count() - cap.number, (cap,))
            for cap in self.caps
            if region.shifts <= cap.region.shifts and able & cap.region.nurses
        ]
        chosen = _disjoint_bounds([saving for saving in savings if saving.number > 0])
        reasons = [saving.reasons[0] for saving in chosen]
        for cap in reasons:
            able &= ~cap.region.nurses
        if able or not reasons:
            reasons.append(Reason(able.bit_count(), Region(able, region.shifts)))
        return _total(reasons)


def _total(reasons: list[Reason]) -> Bound:
    return Bound(sum(reason.number for reason in reasons), tuple(reasons))


def _main_region(bound: Bound) -> Region:
    """Return the region of the rule that a bound was made from."""
    return bound.reasons[0].region


def _disjoint_bounds(bounds: list[Bound]) -> list[Bound]:
    """Choose bounds whose rules share no cell, with as large a total as can be found quickly."""
    if len(bounds) < 2:
        return bounds
    bounds = sorted(bounds, key=lambda bound: -bound.number)[:_MOST_PACKED]
    items = tuple((bound.number, _main_region(bound)) for bound in bounds)
    return [bounds[index] for index in _pack(items)]


@lru_cache(maxsize=4096)  # most days have the same limits
def _pack(items: tuple[tuple[int, Region], ...]) -> tuple[int, ...]:
    """Solve weighted set packing, heaviest item first, and return the indices of those chosen.

    Each connected set of clashing items is solved by itself, by trying its first item in and out.
    """

    def clash(one: int, other: int) -> bool:
        (_, first), (_, second) = items[one], items[other]
        return bool(first.nurses & second.nurses and first.shifts & second.shifts)

    def weight(chosen: list[int]) -> int:
        return sum(items[index][0] for index in chosen)

    def best(left: list[int]) -> list[int]:
        if not left:
            return []
        first, *rest = left
        connected = [first]
        for index in connected:  # a breadth-first search: the list grows as it is read
            connected += [other for other in rest if other not in connected and clash(index, other)]
        if len(connected) < len(left):
            unconnected = [index for index in rest if index not in connected]
            return best(sorted(connected)) + best(unconnected)
        with_first = [first, *best([index for index in rest if not clash(first, index)])]
        if len(left) > _EXACT_UP_TO or not rest:
            return with_first
        return max(with_first, best(rest), key=weight)

    return tuple(sorted(best(list(range(len(items))))))
