"""Rewrites a ward's rules so that they allow the excused violations, and no others.

A rule with an excuse is cut into pieces: by nurse, by end of its band, and by day or window. The
piece in which the violation lies is its *site*. There the rule becomes `soft 0 up to` the size of
the violation, and everywhere else it stays as it was. Every piece keeps the rule's text and place.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from nsp_dsl.change.excuses import Excuse, Runs, allowance
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Band, Rule, Soft, Statement, overhang
from nsp_dsl.ward.weekends import days_at_fault
from nsp_dsl.ward.windows import Window

_SUMS = rules.Count | rules.Total
_BANDED = _SUMS | rules.Average | rules.Staff
_NEVER_AGAIN = 10**6  # as a window's step, in days


def eased(rule: Rule, excuses: Sequence[Excuse], ward: Ward) -> Iterator[Rule]:
    """Cut a rule into pieces that allow these violations of it."""
    if not excuses:
        yield rule
        return
    priority, elsewhere = min(ward.priorities), rule
    if rule.soft:  # its price is kept whole, and only its hard limit is cut up
        yield replace(rule, soft=replace(rule.soft, up_to=None))
        elsewhere = replace(rule, soft=Soft(0, rule.soft.up_to, priority=priority))
    yield from _outside_sites(elsewhere, excuses, ward)
    if not isinstance(rule.statement, rules.Balance):  # whose spread will grow with the cover
        for excuse in excuses:
            size = excuse.violation.earlier + excuse.violation.amount
            yield replace(_site(rule, excuse, ward), soft=Soft(0, size, priority=priority))


def prices(excuses: Sequence[Excuse], ward: Ward, least: Soft) -> Iterator[Rule]:
    """Make rules that charge for each excused violation that stands, and is not written off.

    A shortfall costs `least`, and any other violation more than all of them together. The price
    does not depend on the size, so no change is made just to come nearer.
    """
    sites: dict[Rule, Excuse] = {}
    for excuse in excuses:
        if not excuse.is_written_off:
            sites[_priced_site(excuse, excuses, ward)] = excuse
    shortfalls = sum(excuse.is_shortfall for excuse in sites.values())
    for site, excuse in sites.items():
        weight = least.weight if excuse.is_shortfall else least.weight * (shortfalls + 1)
        yield _charged_once(site, replace(least, weight=weight, curve="once"))


def _charged_once(site: Rule, price: Soft) -> Rule:
    """Price what lies beyond the rule's own allowance.

    Runs and windows are priced in steps, which cannot combine `once` with free units. So for those
    the limit is moved instead.
    """
    statement, free = site.statement, allowance(site)
    if free and isinstance(statement, Runs) and statement.longest is not None:
        statement, free = replace(statement, longest=statement.longest + free), 0
    elif free and isinstance(statement, _SUMS):
        low, high, margin = statement.band.low, statement.band.high, free * statement.unit
        band = Band(None if low is None else low - margin, None if high is None else high + margin)
        statement, free = replace(statement, band=band), 0
    return replace(site, statement=statement, soft=replace(price, free=free))


def _priced_site(excuse: Excuse, excuses: Sequence[Excuse], ward: Ward) -> Rule:
    rule = excuse.violation.rule
    if isinstance(rule.statement, rules.Balance):
        same_rule = (other for other in excuses if other.violation.rule is rule)
        return _without(rule, [other.nurse for other in same_rule if other.is_written_off])
    return _site(rule, excuse, ward)


def _site(rule: Rule, excuse: Excuse, ward: Ward) -> Rule:
    """Narrow a rule to the one place where the excused violation lies."""
    violation = excuse.violation
    statement = _one_end(rule.statement, violation.short)
    if isinstance(statement, rules.Personal):
        rule = replace(rule, nurses=violation.nurses)
    days = [ward.period.day_of(when) for when in violation.days]
    match statement:
        case rules.Count(window=window) | rules.Total(window=window) if window:
            statement = replace(statement, window=_only(window, days[0], len(days)))
            return replace(rule, statement=statement)
        case rules.Count() | rules.Total() | rules.Average() | rules.Ending():
            return replace(rule, statement=statement)
        case rules.Together(shifts):
            statement = rules.Together(shifts, ((violation.nurses[0], violation.nurses[1:]),))
            days = days[:1]
        case rules.WeekendRuns():
            margin = 0 if violation.short else 7 * allowance(violation.rule)
            at_fault = days_at_fault(statement, days, violation.short)
            days = list(
                range(min(at_fault[0] - margin, ward.period.length), at_fault[-1] + margin + 1)
            )
        case rules.Consecutive(cut_at_edges=True) if violation.short:
            days = [days[-1], days[0] + int(violation.found)]
        case rules.Consecutive() | rules.Interval() if violation.short:
            # The day that ends the run. After the period, any day up to the booked one may.
            end = days[0] + int(violation.found)
            days = list(range(min(end, ward.period.length), end + 1))
        case rules.Consecutive(longest=longest) | rules.Interval(longest=longest):
            # Without a margin, the pieces on either side would each give the allowance again.
            margin = allowance(violation.rule)
            days = list(range(days[longest or 0] - margin, days[-1] + margin + 1))
        case _:
            days = days[:1]
    return replace(rule, statement=statement, days=tuple(day for day in rule.days if day in days))


def _outside_sites(rule: Rule, excuses: Sequence[Excuse], ward: Ward) -> Iterator[Rule]:
    """Cut a rule into pieces that hold everywhere but at the excuses' sites."""
    statement = rule.statement
    if isinstance(statement, rules.Balance):
        yield _without(rule, [excuse.nurse for excuse in excuses])
    elif isinstance(statement, rules.Together):
        yield from _other_pairs(rule, statement, excuses, ward)
    elif isinstance(statement, rules.Personal):
        names = dict.fromkeys(excuse.nurse for excuse in excuses)
        yield _without(rule, names)
        for name in names:
            hers = [excuse for excuse in excuses if excuse.nurse == name]
            yield from _other_places(replace(rule, nurses=(name,)), hers, ward)
    else:
        yield from _other_places(rule, excuses, ward)


def _other_places(rule: Rule, excuses: Sequence[Excuse], ward: Ward) -> Iterator[Rule]:
    """Leave the sites' days or windows out of each end of the rule."""
    for statement in _ends(rule.statement):
        sites = [
            _site(rule, excuse, ward)
            for excuse in excuses
            if _one_end(rule.statement, excuse.violation.short) == statement
        ]
        if not sites:
            yield replace(rule, statement=statement)
        elif isinstance(statement, _SUMS) and (window := statement.window):
            for days in window.ranges(ward.period, overhang(statement.parts)):
                one = replace(statement, window=_only(window, days.start + window.lead, len(days)))
                if all(site.statement != one for site in sites):
                    yield replace(rule, statement=one)
        elif not isinstance(statement, _SUMS | rules.Average | rules.Ending):
            excused = {day for site in sites for day in site.days}
            other_days = tuple(day for day in rule.days if day not in excused)
            yield replace(rule, statement=statement, days=other_days)


def _other_pairs(
    rule: Rule, together: rules.Together, excuses: Sequence[Excuse], ward: Ward
) -> Iterator[Rule]:
    alone: dict[int, set[str]] = {}
    for violation in (excuse.violation for excuse in excuses):
        alone.setdefault(ward.period.day_of(violation.days[0]), set()).add(violation.nurses[0])
    yield replace(rule, days=tuple(day for day in rule.days if day not in alone))
    for day, names in alone.items():
        pairs = tuple(pair for pair in together.partners if pair[0] not in names)
        yield replace(rule, statement=replace(together, partners=pairs), days=(day,))


def _ends(statement: Statement) -> list[Statement]:
    """Split a statement that has a lower and an upper limit into one for each."""
    if isinstance(statement, _BANDED):
        limits = {True: statement.band.low, False: statement.band.high}
    elif isinstance(statement, Runs):
        limits = {True: statement.shortest or None, False: statement.longest}
    else:
        return [statement]
    return [_one_end(statement, is_lower) for is_lower in limits if limits[is_lower] is not None]


def _one_end(statement: Statement, is_lower: bool) -> Statement:
    if isinstance(statement, _BANDED):
        low, high = statement.band.low, statement.band.high
        return replace(statement, band=Band(low, None) if is_lower else Band(None, high))
    if isinstance(statement, Runs):
        return replace(statement, longest=None) if is_lower else replace(statement, shortest=0)
    return statement


def _only(window: Window, start: int, length: int) -> Window:
    return Window(length, _NEVER_AGAIN, start, window.lead)


def _without(rule: Rule, names: Iterable[str]) -> Rule:
    left_out = set(names)
    return replace(rule, nurses=tuple(name for name in rule.nurses if name not in left_out))
