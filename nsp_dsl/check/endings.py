"""Checks whether a nurse can go on after the period, under her own hard rules.

It is a depth-first search for one way to fill the next days. A node holds a state of each rule's
monitor, and nodes that have failed are remembered.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf

from nsp_dsl.check.lines import Miss, RosterLine
from nsp_dsl.check.monitors import Monitor, State
from nsp_dsl.check.personal import OnOneLine, personal_misses
from nsp_dsl.ward.continuation import continuation
from nsp_dsl.ward.model import OFF, Nurse, Ward
from nsp_dsl.ward.rules import Assign

Cells = dict[int, str]
_SHOWN_DAYS = 7  # of an ending, at most


class LookAhead:
    """Searches the `days` days after a ward's period.

    A search gives up after `most_nodes` failed nodes, and then takes it that she can go on.
    """

    def __init__(self, ward: Ward, days: int, most_nodes: float = inf) -> None:
        self._edge, self._most_nodes = ward.period.length, most_nodes
        self._ward = longer = continuation(ward, days)
        self.monitors: dict[str, list[Monitor]] = defaultdict(list)  # by nurse
        self._requested: set[tuple[str, int, str]] = set()  # a nurse, a day and a shift
        for rule in longer.rules:
            monitor = Monitor(longer, rule)
            named = rule.statement.named if isinstance(rule.statement, Assign) else ()
            for name in rule.nurses:
                self.monitors[name].append(monitor)
                self._requested.update((name, day, code) for day in rule.days for code in named)

    def can_go_on(self, nurse: Nurse, cells: Cells, monitors: Sequence[Monitor]) -> bool:
        """Tell whether some later days keep these rules after `cells`, which end the period."""
        period = self._ward.period
        stop = min(period.length, period.day_of(nurse.last) + 1)
        failed: set[tuple[State, ...]] = set()

        def search(states: tuple[State, ...], day: int) -> bool:
            if day >= stop or len(failed) > self._most_nodes:
                return True
            if states in failed:
                return False
            for code in self._choices(nurse.name, day):
                following = _all_states(state.after(code) for state in states)
                if following is not None and search(following, day + 1):
                    return True
            failed.add(states)
            return False

        states = _all_states(monitor.start(nurse, cells, self._edge) for monitor in monitors)
        return states is not None and search(states, self._edge)

    def _choices(self, name: str, day: int) -> Iterator[str]:
        """A day off comes first, as it most often leads on."""
        yield OFF
        for code in self._ward.codes[:-1]:
            cell = self._ward.contents[code]
            if cell.post and cell.post.holders is not None and name not in cell.post.holders:
                continue
            if all(
                (not shift.on_request or (name, day, shift.code) in self._requested)
                and (not shift.needs_post or cell.post_on(shift))
                for shift in cell.shifts
            ):
                yield code

    def is_stuck(self, nurse: Nurse) -> bool:
        """Tell whether she cannot go on whatever her ending is."""
        return not self.can_go_on(nurse, {}, self.monitors[nurse.name])

    def obstacles(self, nurse: Nurse, cells: Cells, monitors: Sequence[Monitor]) -> list[Monitor]:
        """Shrink rules under which she cannot go on to a minimal such set."""
        kept = list(monitors)
        for monitor in reversed(monitors):
            others = [other for other in kept if other is not monitor]
            if not self.can_go_on(nurse, cells, others):
                kept = others
        return kept

    def ending(self, nurse: Nurse, cells: Cells, monitors: Sequence[Monitor]) -> tuple[int, ...]:
        """Find the fewest last days that are a dead end under these rules, up to a week of them."""
        days = tuple(cells)[-_SHOWN_DAYS:]
        for first in reversed(range(len(days))):
            if not self.can_go_on(nurse, {day: cells[day] for day in days[first:]}, monitors):
                return days[first:]
        return days


def _all_states(states: Iterator[State | None]) -> tuple[State, ...] | None:
    """Gather the states, but stop at the first rule that is broken."""
    found = []
    for state in states:
        if state is None:
            return None
        found.append(state)
    return tuple(found)


def stays_on(ward: Ward, nurse: Nurse) -> bool:
    """Tell whether she is on the staff both on the period's last day and on the next."""
    return nurse.first <= ward.period.end < nurse.last


_latest: list[tuple[Ward, LookAhead]] = []


def look_ahead(ward: Ward) -> LookAhead:
    """Return the search over the ward's horizon.

    The latest is kept, since many rosters are scored, for a ward or for copies with other rules.
    """
    for known, search in _latest[:]:
        is_alike = (known.period, known.shifts) == (ward.period, ward.shifts)
        if known.outlook is ward.outlook and is_alike:
            return search
    search = LookAhead(ward, ward.outlook.horizon)
    _latest[:] = [(ward, search)]
    return search


def still_kept(ward: Ward, line: RosterLine) -> list[Monitor]:
    """Select her monitors, but for those of rules that her ending is reported to break already."""

    def is_reported(monitor: Monitor) -> bool:
        """A relaxed ward has made the rule soft, so any miss will do."""
        return any(
            any(personal_misses(ward, [line], rule.days, rule.statement))
            for rule in ward.rules
            if rule.span == monitor.rule.span and line.name in rule.nurses
            if isinstance(rule.statement, OnOneLine)
        )

    return [
        monitor
        for monitor in look_ahead(ward).monitors[line.name]
        if monitor.start(line.nurse, line, line.edge) or not is_reported(monitor)
    ]


def dead_ends(ward: Ward, lines: list[RosterLine]) -> Iterator[Miss]:
    """Find the lines from whose ending the nurse cannot go on."""
    search = look_ahead(ward)
    for line in lines:
        monitors = search.monitors[line.name]
        if stays_on(ward, line.nurse) and not search.can_go_on(line.nurse, line, monitors):
            yield Miss((line.name,), search.ending(line.nurse, line, monitors), 1, 1)
