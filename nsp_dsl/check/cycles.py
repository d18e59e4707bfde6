"""Checks the statements that a cyclic ward must judge around a whole ring.

Other rules look only so far along a line, and read it unrolled into the turns before and after.
But a run can fill the ring, and days in lieu can be owed all the way round it.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from nsp_dsl.check.lines import Miss
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Rule


class _Ring(NamedTuple):
    """Some lines, end to end. A position counts days from the start of the first."""

    names: tuple[str, ...]
    codes: list[str]

    @property
    def line_length(self) -> int:
        return len(self.codes) // len(self.names)

    def code(self, position: int) -> str:
        return self.codes[position % len(self.codes)]

    def positions(self, rule: Rule, days: Iterable[int]) -> list[int]:
        """Find these days in the lines of the rule's nurses."""
        days, lines = sorted(days), (at for at, n in enumerate(self.names) if n in rule.nurses)
        return [line * self.line_length + day for line in lines for day in days]

    def miss(self, fault: int, shown: Sequence[int], found: int, amount: int, short: bool) -> Miss:
        """Give a miss to the nurse whose line holds position `fault`, and date it as she does.

        Where lines do not rotate, any turn will do, so it is the one in which the miss starts.
        """
        line = (fault if self.names[1:] else shown[0]) // self.line_length
        days = tuple(position - line * self.line_length for position in shown)
        return Miss((self.names[line % len(self.names)],), days, found, amount, short)


class _BadRun(NamedTuple):
    places: range
    fault: int  # the first place too many, or the one that ends the run too soon
    amount: int
    short: bool = False


def _rings(ward: Ward, roster: Roster, rule: Rule) -> Iterator[_Ring]:
    for names in [ward.rotation] if ward.rotation else [(name,) for name in rule.nurses]:
        yield _Ring(names, [code for name in names for code in roster[name]])


def run_misses(
    ward: Ward, roster: Roster, rule: Rule, runs: rules.Consecutive | rules.Interval
) -> Iterator[Miss]:
    shifts = runs.shifts if isinstance(runs, rules.Consecutive) else ward.every - runs.shifts
    for ring in _rings(ward, roster, rule):
        is_inside, chosen = [code in shifts for code in ring.codes], ring.positions(rule, rule.days)
        for run in _bad_runs(is_inside, set(chosen), runs.shortest, runs.longest):
            yield ring.miss(run.fault, run.places, len(run.places), run.amount, run.short)


def weekend_run_misses(
    ward: Ward, roster: Roster, rule: Rule, runs: rules.WeekendRuns
) -> Iterator[Miss]:
    """A weekend belongs to the line in which it starts."""
    first, length = (runs.weekday - ward.period.weekday(0)) % 7, ward.period.length
    steps = range(len(runs.steps))
    starts = [
        start
        for start in range(first, length, 7)
        if any((start + step) % length in rule.days for step in steps)
    ]
    for ring in _rings(ward, roster, rule):
        is_had = [
            any(ring.code(day) in shifts for day, shifts in enumerate(runs.steps, start))
            for start in range(first, len(ring.codes), 7)
        ]
        chosen = {start // 7 for start in ring.positions(rule, starts)}
        for run in _bad_runs(is_had, chosen, runs.shortest, runs.longest):
            days = [first + 7 * weekend + step for weekend in run.places for step in steps]
            yield ring.miss(first + 7 * run.fault, days, len(run.places), run.amount, run.short)


def _bad_runs(
    is_inside: list[bool], chosen: set[int], shortest: int, longest: int | None
) -> Iterator[_BadRun]:
    """Find the runs on a circle that grow too long, or are cut too short, at a chosen place."""
    size = len(is_inside)
    if all(is_inside):  # it never began, so every place is one too many
        if longest is not None and chosen:
            yield _BadRun(range(min(chosen), min(chosen) + size), min(chosen), len(chosen))
        return
    for start in range(size):
        if not is_inside[start] or is_inside[start - 1]:
            continue
        stop = next(at for at in range(start, start + size) if not is_inside[at % size])
        run = range(start, stop)
        too_many = [] if longest is None else [at for at in run[longest:] if at % size in chosen]
        if too_many:
            yield _BadRun(run, too_many[0], len(too_many))
        if len(run) < shortest and stop % size in chosen:
            yield _BadRun(run, stop, shortest - len(run), short=True)


def unserved_triggers(ward: Ward, roster: Roster, rule: Rule, after: rules.After) -> Iterator[Miss]:
    """Find the triggers that a maximum matching leaves without a day in lieu.

    No trigger is the oldest on a ring, so serving them in order would not do.
    """
    for ring in _rings(ward, roster, rule):
        size, served = len(ring.codes), dict[int, int]()
        fitting = {
            day
            for day, code in enumerate(ring.codes)
            if code in after.required.pattern[0] and after.required.is_on(day % ring.line_length)
        }
        options = {
            trigger: [
                day % size
                for day in range(trigger + 1, trigger + 1 + min(after.within, size))
                if day % size in fitting
            ]
            for trigger in ring.positions(rule, rule.days)
            if ring.codes[trigger] in after.trigger[0]
        }
        for trigger in options:
            if not _serve(trigger, options, served):
                yield ring.miss(trigger, range(trigger, trigger + after.within + 1), 1, 1, False)


def _serve(new: int, options: dict[int, list[int]], served: dict[int, int]) -> bool:
    """Give a trigger a day along an augmenting path. `served` has the trigger of each day."""
    # By day: the trigger that would take it, and the day that it would then give up.
    wanted_by: dict[int, tuple[int, int | None]] = {}
    waiting: list[tuple[int, int | None]] = [(new, None)]
    while waiting:
        trigger, held = waiting.pop()
        for day in options[trigger]:
            if day in wanted_by:
                continue
            wanted_by[day] = trigger, held
            if day in served:
                waiting.append((served[day], day))
                continue
            freed: int | None = day
            while freed is not None:
                taker, given_up = wanted_by[freed]
                served[freed], freed = taker, given_up
            return True
    return False
