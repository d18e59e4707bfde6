"""Finds the hard violations that an absence itself makes, and that a repair may therefore leave.

The absence is written into the posted roster, with nothing else changed, and the checker says what
is then broken. Staffing is left out, since others can work the shift.

An absence may also be in the posted roster already, after an earlier repair. What she would have
worked is then lost, so a violation is put down to it if working those days could have avoided it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from nsp_dsl.change.absences import Absence, Cell, counts_only_leave, is_given
from nsp_dsl.change.remainder import certain_misses
from nsp_dsl.change.trial import with_cells
from nsp_dsl.change.worsening import is_same_place
from nsp_dsl.check import counts
from nsp_dsl.check.lines import Miss, RosterLine, known_lines
from nsp_dsl.check.score import score
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.rules import Rule

Runs = rules.Consecutive | rules.Interval | rules.WeekendRuns
Totals = rules.Count | rules.Balance | rules.Average | rules.Total
Lines = dict[str, RosterLine]


@dataclass(frozen=True)
class Excuse:
    """A hard violation that may stand, and get no larger, on account of one nurse's absence."""

    violation: Violation
    nurse: str
    absences: tuple[Absence, ...]  # hers, that account for it
    is_written_off: bool = False  # it stands even if a repair could mend it

    @property
    def is_shortfall(self) -> bool:
        """Tell whether it is about how much she works, and not about the order of her shifts."""
        statement = self.violation.rule.statement
        is_long_run = isinstance(statement, Runs) and not self.violation.short
        return is_long_run or isinstance(statement, Totals)

    @property
    def is_hers_to_make_up(self) -> bool:
        """Tell whether it is a shortfall that only her own work can mend, unlike an average."""
        statement = self.violation.rule.statement
        return self.is_shortfall and not isinstance(statement, rules.Average | rules.Total)

    def accounts_for(self, violation: Violation) -> bool:
        """Tell whether a violation in another roster is this one, or a part of it."""
        own = self.violation
        if isinstance(own.rule.statement, rules.Balance):
            return violation.rule is own.rule and self.nurse in violation.nurses
        return is_same_place(own, violation) and violation.amount <= own.amount


def excuses(
    ward: Ward, posted: Roster, first: int, absences: Sequence[Absence], make_up: int
) -> list[Excuse]:
    """Find what the absences break, in a roster that may change from day `first` on.

    A shortfall is written off if it comes from an absence of more than `make_up` missed shifts.
    """
    if not absences:
        return []
    roster = _RosterWithAbsences(ward, posted, first, absences)
    found = latest = list(roster.excuses())
    # A shift may be unable to stand without the one that was missed, as a night's second half is.
    # She may lose that too, so her shortfalls are given room for it.
    while stranded := roster.stranded_shifts(latest):
        roster.strike_out(stranded)
        latest = list(roster.excuses())
        for new in latest:
            if new.is_shortfall and not any(_includes(old, new) for old in found):
                found = [*(old for old in found if not _includes(new, old)), new]
    return [replace(excuse, is_written_off=_is_too_much(excuse, make_up)) for excuse in found]


def _is_too_much(excuse: Excuse, make_up: int) -> bool:
    is_long = any(absence.missed > make_up for absence in excuse.absences)
    return is_long and excuse.is_hers_to_make_up


def _includes(one: Excuse, other: Excuse) -> bool:
    is_no_smaller = one.violation.amount >= other.violation.amount
    return (
        one.nurse == other.nurse and is_same_place(one.violation, other.violation) and is_no_smaller
    )


def with_absences(posted: Roster, absences: Sequence[Absence]) -> Roster:
    """Write the absences into the roster, and change nothing else."""
    codes = {
        (absence.nurse, day): absence.days[day].code
        for absence in absences
        for day in absence.new_days
    }
    return with_cells(posted, codes)


class _RosterWithAbsences:
    """The posted roster with the absences written in, and nobody called to cover."""

    def __init__(self, ward: Ward, posted: Roster, first: int, absences: Sequence[Absence]) -> None:
        self._ward, self._first, self._absences = ward, first, absences
        self._absent_days: dict[str, set[int]] = {}
        self._new_days: dict[str, set[int]] = {}
        for absence in absences:
            self._absent_days.setdefault(absence.nurse, set()).update(absence.days)
            if absence.new_days:
                self._new_days.setdefault(absence.nurse, set()).update(absence.new_days)
        self._struck: set[Cell] = set()
        self._roster = with_absences(posted, absences)
        self._lines, self._posted_lines = known_lines(ward, self._roster), known_lines(ward, posted)

    def strike_out(self, cells: set[Cell]) -> None:
        self._struck |= cells
        self._roster = with_cells(self._roster, dict.fromkeys(cells, OFF))
        self._lines = known_lines(self._ward, self._roster)

    def excuses(self) -> Iterator[Excuse]:
        ward = self._ward
        own_rules = {rule.key for rule in ward.rules if not is_given(rule)}
        violations = [
            found
            for found in score(ward, self._roster).violations
            if found.hard and found.rule.key in own_rules
        ]
        for violation in violations:
            # Where several nurses are away, a new absence is the likelier cause.
            names = sorted(_concerned(violation), key=lambda name: name not in self._new_days)
            for name in filter(self._absent_days.__contains__, names):
                if days := self._days_to_blame(violation, name):
                    yield self._excuse(violation, name, days)
                    break
        for rule in ward.rules:
            if isinstance(rule.statement, rules.Balance) and rule.key in own_rules:
                yield from self._left_out_of_balance(rule, violations)

    def stranded_shifts(self, found: list[Excuse]) -> set[Cell]:
        """Find the open shifts next to a new absence that are part of a broken sequence."""
        stranded = set()
        for excuse in found:
            name, statement = excuse.nurse, excuse.violation.rule.statement
            is_sequence = isinstance(statement, Runs | rules.Forbid | rules.After)
            if is_sequence and not excuse.is_shortfall and name in self._new_days:
                away = self._time_away(name)
                for day in self._days_of(excuse.violation):
                    if day >= self._first and day not in away and {day - 1, day + 1} & away:
                        stranded.add((name, day))
        return {(name, day) for name, day in stranded if day in self._ward.period.days}

    def _excuse(self, violation: Violation, name: str, days: set[int]) -> Excuse:
        hers = (absence for absence in self._absences if absence.nurse == name)
        return Excuse(violation, name, tuple(found for found in hers if days & found.days.keys()))

    def _days_to_blame(self, violation: Violation, name: str) -> set[int]:
        """Find the days of her absence that account for a violation. There may be none."""
        absent, days = self._absent_days[name], self._days_of(violation)
        match violation.rule.statement:
            case rules.Count() | rules.Average() | rules.Total():
                return self._days_missing_from_total(violation, name)
            case rules.WeekendRuns():
                beside = {day + step for day in days for step in (-7, 7) if violation.short}
                return self._absence_touching(days | beside, name)
            case rules.Consecutive() | rules.Interval() if violation.short:
                return self._absence_touching({min(days) - 1, *days, max(days) + 1}, name)
            case rules.Consecutive() | rules.Interval() | rules.Forbid() | rules.After():
                return self._absence_touching(days, name)
            case rules.Ending():  # which shows only the last days, though earlier ones may count
                return self._new_days.get(name) or absent & days
            case rules.Assign() | rules.Avoid() | rules.Together():
                return absent & days
            case rules.Conditional(_, consequence) if consequence.nurses == (name,):
                return absent & days
            case rules.Staff(parts) if counts_only_leave(violation, self._ward):
                codes = rules.shifts_in(parts)
                return {day for day in absent & days if self._roster[name][day] in codes}
            case _:  # other staffing needs cover, time off shortens no rest, and `balance` is apart
                return set()

    def _absence_touching(self, days: set[int], name: str) -> set[int]:
        if any((name, day) in self._struck for day in days):
            return self._new_days[name]
        return self._absent_days[name] & days

    def _days_missing_from_total(self, violation: Violation, name: str) -> set[int]:
        def units(changed_lines: Lines) -> int:
            misses = self._misses(violation.rule, names, changed_lines)
            return sum(miss.earlier + miss.amount for miss in misses if is_the_same(miss))

        def is_the_same(miss: Miss) -> bool:
            return miss.short == violation.short and (not window or set(miss.days) == window)

        statement, names = violation.rule.statement, _concerned(violation)
        is_windowed = isinstance(statement, rules.Count | rules.Total) and statement.window
        window = self._days_of(violation) if is_windowed else set()
        now, as_posted, days = units({}), units({name: self._posted_lines[name]}), set()
        if as_posted < now:
            days |= self._new_days[name]
        settled = units({other: self._lines[other].past(self._first) for other in names})
        absent = filter(self._absent_days.__contains__, names)
        at_best = units({other: self._without_time_away(other) for other in absent})
        allowed = allowance(violation.rule)
        if min(now, as_posted) > max(at_best, allowed) and at_best <= max(settled, allowed):
            days |= self._absent_days[name]  # it was broken before, by an earlier absence
        return days & window or days

    def _left_out_of_balance(self, rule: Rule, violations: list[Violation]) -> Iterator[Excuse]:
        """Excuse each nurse whose absence has moved her sum.

        The rule may hold so far, and break only when the nurse who covers gains what she has lost.
        """
        if rule.soft and rule.soft.up_to is None:
            return
        none_yet = Violation(rule, rule.nurses, (), found=0, amount=0, hard=True, cost=0)
        violation = next((found for found in violations if found.rule is rule), none_yet)
        blamed: dict[str, set[int]] = {}
        while outlier := self._absent_outlier(rule, [n for n in rule.nurses if n not in blamed]):
            blamed[outlier] = self._absent_days[outlier]
        for name in filter(self._new_days.__contains__, rule.nurses):
            if self._sum(rule, self._lines[name]) != self._sum(rule, self._posted_lines[name]):
                blamed.setdefault(name, self._new_days[name])
        for name, days in blamed.items():
            yield self._excuse(violation, name, days)

    def _absent_outlier(self, rule: Rule, names: Sequence[str]) -> str | None:
        """Find a nurse whose earlier absence has put her out of balance in the posted roster."""

        def too_far_apart(names: Sequence[str], changed_lines: Lines) -> tuple[str, ...]:
            misses = self._misses(rule, names, self._posted_lines | changed_lines)
            return next((miss.nurses for miss in misses if miss.amount > allowance(rule)), ())

        pair = too_far_apart(names, {})
        for name in filter(self._absent_days.__contains__, pair):
            if not too_far_apart(pair, {name: self._without_time_away(name)}):
                return name
        return None

    def _misses(self, rule: Rule, names: Sequence[str], changed_lines: Lines) -> Iterator[Miss]:
        """Check a rule on totals for these nurses, some of whose lines are replaced."""
        lines = [changed_lines.get(name, self._lines[name]) for name in names]
        return certain_misses(self._ward, rule, lines)

    def _sum(self, rule: Rule, line: RosterLine) -> rules.Number:
        assert isinstance(rule.statement, rules.Balance)
        parts = counts.in_period(self._ward, rule.statement.parts)
        return counts.Totals(self._ward, line, parts, rule.days).certain

    def _time_away(self, name: str) -> set[int]:
        """Find her absent days, and the free days that adjoin them. Those may have been shifts."""
        line, work, away = self._roster[name], self._ward.work, set()
        for is_free, group in groupby(range(len(line)), lambda day: line[day] not in work):
            stretch = set(group)
            if is_free and stretch & self._absent_days[name]:
                away |= stretch
        return away

    def _without_time_away(self, name: str) -> RosterLine:
        """Make her time away unknown, so that the checker assumes whatever suits."""
        line, away = self._lines[name], self._time_away(name)
        cells = {day: line[day] for day in line if day not in away}
        return RosterLine(self._ward, line.nurse, cells)

    def _days_of(self, violation: Violation) -> set[int]:
        return set(map(self._ward.period.day_of, violation.days))


def _concerned(violation: Violation) -> tuple[str, ...]:
    """Name the nurses who bear on a violation. One may have dropped out of an average."""
    is_average = isinstance(violation.rule.statement, rules.Average)
    return violation.rule.nurses if is_average else violation.nurses


def allowance(rule: Rule) -> int:
    """Return how many units a violation may have before it is hard, for a rule with a hard part."""
    return (rule.soft.up_to or 0) if rule.soft else 0
