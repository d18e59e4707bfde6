"""The first pass of lowering: rules to tallies.

The tallies that it gives have this form:

- A roster keeps a rule's hard part exactly when it can keep the hard parts of the rule's tallies.
  The least that they then cost is the rule's penalty. Only `balance`, `one for one` and
  `forbid dead ends` leave the solver any choice in that, through their `Free` bits.
- In a cyclic ward, a run that another hard rule forbids may cost less than the checker says.
- Every weight and limit is an integer.
- Every cell lies in the period or in its nurse's history. Unknown days are already resolved, in
  the roster's favour, and so are the booked days after the period. Where lines rotate, a
  nurse's own rule also has cells in the lines beside hers.
- A tally's origin names its rule, unless the tally only orders `Free` bits.
"""

from collections.abc import Iterable, Iterator
from typing import assert_never

from nsp_dsl.lowering import endings, fairness, lieu, patterns, rests, staffing, sums, totals
from nsp_dsl.lowering.cycles import folded
from nsp_dsl.lowering.runs import lower_runs
from nsp_dsl.lowering.tally import Tally
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.lowering.weekend_runs import lower_weekend_runs
from nsp_dsl.ward import rules
from nsp_dsl.ward.cycles import longest_valid_run
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Rule


def tallies(ward: Ward, chosen: Iterable[Rule] | None = None) -> Iterator[Tally]:
    """Lower the `chosen` rules, or else all of the ward's."""
    lowerer = Lowerer(ward)
    for rule in ward.rules if chosen is None else chosen:
        yield from lowerer.for_rule(rule)


class Lowerer:
    """Lowers one ward's rules on demand, working out each nurse's timeline only once."""

    def __init__(self, ward: Ward) -> None:
        self._ward = ward
        self.timelines = {nurse.name: Timeline(ward, nurse) for nurse in ward.nurses}

    def for_rule(self, rule: Rule) -> Iterator[Tally]:
        """Lower a rule for all of its nurses."""
        return self._lower(rule, rule.nurses)

    def for_nurse(self, rule: Rule, name: str) -> Iterator[Tally]:
        """Lower a personal rule for one of its nurses."""
        return self._lower(rule, (name,))

    def _lower(self, rule: Rule, names: Iterable[str]) -> Iterator[Tally]:
        found = _lower(self._ward, rule, [self.timelines[name] for name in names])
        return folded(self._ward, found) if self._ward.period.is_cyclic else found


def _lower(ward: Ward, rule: Rule, timelines: list[Timeline]) -> Iterator[Tally]:
    match statement := rule.statement:
        case rules.Staff() if statement.during:
            return staffing.by_clock(ward, rule, timelines, statement)
        case rules.Staff():
            return staffing.by_shift(ward, rule, statement)
        case rules.Balance():
            return fairness.lower_balance(ward, rule, timelines, statement)
        case rules.Average():
            return fairness.lower_average(ward, rule, timelines, statement)
        case rules.Total():
            return totals.lower_total(ward, rule, timelines, statement)
        case rules.Together():
            return staffing.lower_together(ward, rule, statement)
        case rules.Conditional():
            return staffing.lower_conditional(ward, rule, statement)
        case _:
            return _lower_personal(ward, rule, statement, timelines)


def _lower_personal(
    ward: Ward, rule: Rule, statement: rules.Personal, timelines: list[Timeline]
) -> Iterator[Tally]:
    """Lower a statement that judges each nurse by herself."""
    if isinstance(statement, rules.Ending):
        yield from endings.lower_ending(ward, rule, timelines, _lower)
        return
    if isinstance(statement, rules.After) and statement.one_for_one and ward.period.is_cyclic:
        yield from lieu.lower_lieu_on_rings(ward, rule, timelines, statement)
        return
    quick_returns = []
    if isinstance(statement, rules.Rest):  # these patterns are the same for every nurse
        quick_returns = list(rests.quick_returns(ward, statement))
    for timeline in timelines:
        match statement:
            case rules.Assign(shifts):
                yield from patterns.lower_forbid(rule, timeline, (ward.every - shifts,))
            case rules.Avoid(shifts):
                yield from patterns.lower_forbid(rule, timeline, (shifts,))
            case rules.Consecutive(shifts, shortest, longest, cut_at_edges):
                cap = longest_valid_run(ward, shifts) if timeline.ring else None
                yield from lower_runs(rule, timeline, shifts, shortest, longest, cut_at_edges, cap)
            case rules.WeekendRuns():
                yield from lower_weekend_runs(ward.period, rule, timeline, statement)
            case rules.Interval(shifts, shortest, longest):
                yield from lower_runs(rule, timeline, ward.every - shifts, shortest, longest)
            case rules.Forbid(pattern):
                yield from patterns.lower_forbid(rule, timeline, pattern)
            case rules.After(one_for_one=True):
                yield from lieu.lower_lieu(rule, timeline, statement)
            case rules.After():
                yield from patterns.lower_after(rule, timeline, statement)
            case rules.Rest():
                yield from rests.lower_rest(rule, timeline, statement, quick_returns)
                yield from rests.lower_rest_before_booking(ward, rule, timeline, statement)
            case rules.LongRest():
                yield from rests.lower_long_rest(ward, rule, timeline, statement)
            case rules.Count():
                yield from sums.lower_count(ward, rule, timeline, statement)
            case _:
                assert_never(statement)
