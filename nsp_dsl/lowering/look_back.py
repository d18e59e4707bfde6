"""How many days of history a rule can use, for lint's warnings and the next period's history."""

from math import ceil

from nsp_dsl.lowering.rests import quick_returns
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import DAY
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.weekends import weekend_starts


def look_back(ward: Ward, rule: Rule) -> int:
    """Count the days before the period that can change the rule's verdict within it."""
    match statement := rule.statement:
        case rules.Consecutive(_, shortest, longest) | rules.Interval(_, shortest, longest):
            return max(shortest if shortest > 1 else 0, longest or 0)
        case rules.WeekendRuns(_, _, shortest, longest):
            first = weekend_starts(statement, ward.period, range(7))[0]
            return max(0, 7 * max(shortest if shortest > 1 else 0, longest or 0) - first)
        case rules.Forbid(pattern):
            return len(pattern) - 1
        case rules.After(trigger, required, within):
            return len(trigger) + within + len(required.pattern) - 2
        case rules.Rest():
            return max((len(pattern) - 1 for pattern in quick_returns(ward, statement)), default=0)
        case (
            rules.Count(window=window) | rules.LongRest(window=window) | rules.Total(window=window)
        ) if window:
            return -min(0, next(window.ranges(ward.period), range(0)).start)
        case rules.Staff(during=during) if during:
            sets = (part.pattern[0] for part in statement.parts if part.pattern)
            # A shift of an earlier day matters if it ends after the rule's hours begin.
            ends = (own[-1][1] for shifts in sets for own in ward.times_of(shifts).values())
            return max((ceil((end - during[0]) / DAY) - 1 for end in ends), default=0)
    return 0
