"""The rules that take the place of one that a fix breaks.

An exception splits the rule: it stays as it was for the other nurses or days, and is eased or left
out for these. A rule that is loosened just gets another number.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from nsp_dsl.ward import rules
from nsp_dsl.ward.cycles import is_endless, place_of
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Fix, Violation
from nsp_dsl.ward.spelling import quoted, spell_names
from nsp_dsl.ward.weekends import days_at_fault
from nsp_dsl.writing.amend.bands import eased_limits
from nsp_dsl.writing.amend.line import RuleLine, spell_dates

_BY_NURSE_AND_DAY = (
    rules.Assign,
    rules.Avoid,
    rules.Forbid,
    rules.After,
    rules.Rest,
    rules.Consecutive,
    rules.WeekendRuns,
    rules.Interval,
    rules.Together,
)


def replacement(line: RuleLine, violations: Sequence[Violation], fix: Fix) -> list[str]:
    """`violations` are those of `fix` that break the rule on this line."""
    rule = violations[0].rule
    if rule.span in fix.loosened or isinstance(
        rule.statement, rules.Balance | rules.Average | rules.Total
    ):
        limits = eased_limits(line, violations, fix.roster)
        return [line.rewritten(limit=limit) for limit in limits]
    if isinstance(rule.statement, rules.Staff | rules.Conditional):
        return _except_on_days(line, violations)
    # The rule may have been split already, by a `soften` for some nurses.
    everyone = {name for each in line.ward.rules if each.span == rule.span for name in each.nurses}
    by_nurse: dict[str, list[Violation]] = defaultdict(list)
    for violation in violations:
        lines = [name for name, _ in _places_at_fault(violation, line.ward) if name in everyone]
        for name in dict.fromkeys(lines or violation.nurses[:1]):
            by_nurse[name].append(violation)
    others = [] if everyone <= set(by_nurse) else [line.nurses_without(list(by_nurse))]
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, own in by_nurse.items():
        for days_and_limit in _for_one_nurse(line, name, own):
            alike[days_and_limit].append(name)
    return [line.rewritten(nurses) for nurses in others] + [
        line.rewritten("" if set(names) == everyone else spell_names(names), days, limit)
        for (days, limit), names in alike.items()
    ]


def softening(violations: Sequence[Violation], ward: Ward) -> str:
    """A pack cannot be edited, so its rule is made soft, above every wish of the ward."""
    rule = violations[0].rule
    names = dict.fromkeys(violation.nurses[0] for violation in violations if violation.nurses)
    whom = f" for {spell_names(names)}" if isinstance(rule.statement, rules.Personal) else ""
    return f"soften {quoted(rule.label)}{whom} priority {ward.priorities[0] + 1}"


def _except_on_days(line: RuleLine, violations: Sequence[Violation]) -> list[str]:
    by_day: dict[date, list[Violation]] = defaultdict(list)
    for violation in violations:
        by_day[violation.days[0]].append(violation)
    alike: dict[str, list[date]] = defaultdict(list)
    if isinstance(violations[0].rule.statement, rules.Staff):
        for when, own in by_day.items():
            for limit in eased_limits(line, own):
                alike[limit].append(when)
    others = line.days_without(by_day)
    return ([] if others is None else [line.rewritten(days=others)]) + [
        line.rewritten(days=spell_dates(dates), limit=limit) for limit, dates in alike.items()
    ]


def _for_one_nurse(
    line: RuleLine, name: str, violations: Sequence[Violation]
) -> list[tuple[str, str]]:
    """The days and the limit of each rule that she gets in place of this one."""
    statement = violations[0].rule.statement
    if _takes_exceptions_by_day(statement):
        places = (place for found in violations for place in _places_at_fault(found, line.ward))
        days = line.days_without({when for whose, when in places if whose == name})
        return [] if days is None else [(days, "")]
    if isinstance(statement, rules.Count | rules.LongRest):
        return [("", limit) for limit in eased_limits(line, violations)]
    return []


def _takes_exceptions_by_day(statement: rules.Statement) -> bool:
    is_by_weekend = isinstance(statement, rules.Count) and statement.measure.endswith(" weekends")
    return is_by_weekend or isinstance(statement, _BY_NURSE_AND_DAY)


def _places_at_fault(violation: Violation, ward: Ward) -> list[tuple[str, date]]:
    """The lines and days to except. In a cyclic ward, those of other turns are the period's own."""
    statement, name, period = violation.rule.statement, violation.nurses[0], ward.period
    if not _takes_exceptions_by_day(statement):
        return []
    places = []
    for day in map(period.day_of, _picked_by_on(violation, ward)):
        line, same_day = place_of(ward, name, day)
        if isinstance(statement, rules.WeekendRuns):  # a weekend is in the line where it starts
            line, _ = place_of(ward, name, day - (period.weekday(day) - statement.weekday) % 7)
        elif not isinstance(statement, rules.Consecutive | rules.Interval):
            line = name
        places.append((line, period.date_of(same_day)))
    return places


def _picked_by_on(violation: Violation, ward: Ward) -> Sequence[date]:
    """The days without which a rule's `on` would not see this violation."""
    statement, period = violation.rule.statement, ward.period
    start, end = (date.min, date.max) if period.is_cyclic else (period.start, period.end)
    if isinstance(statement, rules.Count) or is_endless(ward, violation):
        return violation.days  # any one of them picks it, even outside the period
    if isinstance(statement, rules.WeekendRuns):
        run = [when.toordinal() for when in violation.days]
        at_fault = map(date.fromordinal, days_at_fault(statement, run, violation.short))
        return [when for when in at_fault if start <= when <= end]
    if isinstance(statement, rules.Avoid):
        return [violation.days[0] - timedelta(statement.offset)]
    if not isinstance(statement, rules.Consecutive | rules.Interval):
        return violation.days[:1]
    if violation.short and isinstance(statement, rules.Consecutive) and statement.cut_at_edges:
        after = violation.days[0] + timedelta(int(violation.found))
        last = min(ward.period.end, ward.nurse_named[violation.nurses[0]].last)
        return [after if after <= last else after - timedelta(1)]
    if violation.short:  # the day that ends the run
        return [violation.days[0] + timedelta(int(violation.found))]
    soft = violation.rule.soft
    allowed = (statement.longest or 0) + ((soft.up_to or 0) if soft else 0)
    return [when for when in violation.days[allowed:] if when >= start]
