"""A ward that runs on past its period, under the nurses' own hard rules alone.

An ending is a dead end exactly when no way to fill the added days keeps this ward's rules. The
checker searches for such a way, and lowering leaves its choice to the solver.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import DAY, NEARBY
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.outlook import Outlook
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.rules import Rule, overhang
from nsp_dsl.ward.windows import Window


@dataclass(frozen=True, slots=True)
class _Reaching(Window):
    """Those of the `original` windows that count something on `day` or after it."""

    original: Window = field(kw_only=True)
    day: int = field(kw_only=True)

    def ranges(self, period: Period, reach: int = 0) -> Iterator[range]:
        return (
            days for days in self.original.ranges(period, reach) if days.stop + reach > self.day
        )


def continuation(ward: Ward, days: int) -> Ward:
    """Add `days` to the period. Each rule keeps only the days from which it can reach them."""
    edge = ward.period.length
    period = replace(ward.period, length=edge + days)
    reaching = (_reaching(rule, edge, period) for rule in ward.outlook.rules)
    kept = tuple(rule for rule in reaching if rule.days)
    return replace(ward, period=period, rules=kept, counters=(), outlook=Outlook())


def _reaching(rule: Rule, edge: int, period: Period) -> Rule:
    statement, first, stop = rule.statement, edge, period.length
    match statement:
        case rules.Forbid(pattern):
            first -= len(pattern) - 1
        case rules.After(trigger, required, within):
            first -= len(trigger) + within + len(required.pattern) - 2
        case rules.Rest(minutes):
            first -= minutes // DAY + NEARBY.stop
        case rules.Consecutive() | rules.Interval():
            # Earlier days too many use up what `soft up to` allows.
            first -= (rule.soft.up_to or 0) if rule.soft else 0
        case rules.WeekendRuns():
            first -= 7 * ((rule.soft.up_to or 0) if rule.soft else 0)
        case rules.Count(window=window) | rules.LongRest(window=window) if window:
            window = _Reaching(
                window.length, window.step, window.anchor, window.lead, original=window, day=edge
            )
            statement = replace(statement, window=window)
            reach = overhang(statement.parts) if isinstance(statement, rules.Count) else 0
            windows = list(window.ranges(period, reach))
            first, stop = (windows[0].start, windows[-1].stop) if windows else (stop, stop)
    days = tuple(day for day in rule.days if first <= day < stop)
    return replace(rule, statement=statement, days=days)
