"""Finds every violation of a roster, and prices it."""

from collections.abc import Iterable, Iterator

from nsp_dsl.check import cells, cycles, endings, fairness, staffing, totals
from nsp_dsl.check.lines import Miss, RosterLine, is_hard, known_lines
from nsp_dsl.check.personal import personal_misses
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster, Score, Violation


def score(ward: Ward, roster: Roster) -> Score:
    """Judge a roster that has one of the ward's codes for every nurse and day."""
    lines = known_lines(ward, roster)
    found = [
        *cells.shifts_while_absent(ward, roster, lines),
        *cells.unrequested_shifts(ward, lines),
        *cells.wrong_posts(ward, lines),
    ]
    found += _all_misses(ward, roster, lines, ward.rules)
    return Score(tuple(_priced(ward, rule, miss) for rule, miss in found))


def score_rules(ward: Ward, roster: Roster, chosen: Iterable[rules.Rule]) -> Score:
    """Judge a roster by these rules alone."""
    found = _all_misses(ward, roster, known_lines(ward, roster), chosen)
    return Score(tuple(_priced(ward, rule, miss) for rule, miss in found))


def _all_misses(
    ward: Ward, roster: Roster, lines: dict[str, RosterLine], chosen: Iterable[rules.Rule]
) -> Iterator[tuple[rules.Rule, Miss]]:
    for rule in chosen:
        for miss in _misses(ward, roster, [lines[name] for name in rule.nurses], rule):
            yield rule, miss


def _misses(
    ward: Ward, roster: Roster, lines: list[RosterLine], rule: rules.Rule
) -> Iterator[Miss]:
    """Find one rule's misses. `lines` are those of the rule's nurses."""
    days = rule.days
    match statement := rule.statement:
        case rules.Staff() if statement.during:
            return staffing.misses_by_clock(ward, lines, rule, statement)
        case rules.Staff():
            return staffing.misses_by_shift(ward, roster, rule, statement)
        case rules.Balance():
            return fairness.balance_misses(ward, lines, days, statement)
        case rules.Average():
            return fairness.average_misses(ward, lines, days, statement)
        case rules.Total():
            return totals.total_misses(ward, lines, days, statement)
        case rules.Together():
            return staffing.together_misses(ward, roster, rule, statement)
        case rules.Conditional():
            return staffing.conditional_misses(ward, roster, rule, statement)
        case rules.Consecutive() | rules.Interval() if ward.period.is_cyclic:
            return cycles.run_misses(ward, roster, rule, statement)
        case rules.WeekendRuns() if ward.period.is_cyclic:
            return cycles.weekend_run_misses(ward, roster, rule, statement)
        case rules.After(one_for_one=True) if ward.period.is_cyclic:
            return cycles.unserved_triggers(ward, roster, rule, statement)
        case rules.Ending():
            return endings.dead_ends(ward, lines)
        case _:
            return personal_misses(ward, lines, days, statement)


def _priced(ward: Ward, rule: rules.Rule, miss: Miss) -> Violation:
    """Turn a miss into a violation. It is hard beyond `up to`, and a hard one has no cost."""
    hard, cost = is_hard(rule, miss), 0
    if rule.soft and not hard:
        cost = rule.soft.price(miss.earlier + miss.amount) - rule.soft.price(miss.earlier)
    return Violation(
        rule=rule,
        nurses=miss.nurses,
        days=tuple(map(ward.period.date_of, miss.days)),
        found=miss.found,
        amount=miss.amount,
        hard=hard,
        cost=cost,
        short=miss.short,
        times=miss.times,
        earlier=miss.earlier,
    )
