"""A nurse joins or leaves, and a limit for the whole period or month applies to her unchanged.

The days when she is not on the staff are unknown, and count in her favour. So if she is there for
half of the month, `count off at least 8` gives her no day off, and `count N at most 8` allows her
all eight nights. With `pro rata`, each limit is four.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Count, Rule

_LEAST_DAYS = 14  # a limit for a shorter stretch is hardly worth sharing out
CHECK = Check("not-pro-rata", "A whole month's limit for a joiner or leaver", "warning")
EXAMPLE = """
period: 2027-02
nurses: {Sato: {from: 2027-02-15}, Ito: {}}
rules: |
  count off at least 8
  consecutive work at most 5
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    for rule in ward.rules:
        count = rule.statement
        if rule.in_pack or not isinstance(count, Count) or not _is_for_a_month(ward, count):
            continue
        names = [name for name in rule.nurses if _is_there_for_part(ward, rule, name)]
        if names and not (rule.who and len(rule.nurses) == 1):  # which was written for her
            message = f"{listing(names)} will be on the staff for only some of these days, "
            if count.band.low is None:
                message += "and may have all of this limit in them"
            else:
                message += "and the other days are taken to hold whatever meets this limit"
            hint = "add 'pro rata' for a limit in proportion to the days on the staff"
            yield CHECK.diagnostic([rule.span], message, hint)


def _is_for_a_month(ward: Ward, count: Count) -> bool:
    """Tell whether a count has a limit that could be shared out, over two weeks or more."""
    length = count.window.length if count.window else ward.period.length
    counters = {counter.name for counter in ward.counters}
    is_carried = any(counters.intersection(part.attributes) for part in count.parts)
    has_limit = count.band.low or count.band.high or not all(part.pattern for part in count.parts)
    return length >= _LEAST_DAYS and bool(has_limit) and not (is_carried or count.pro_rata)


def _is_there_for_part(ward: Ward, rule: Rule, name: str) -> bool:
    nurse, period = ward.nurse_named[name], ward.period
    dates = (period.date_of(day) for day in rule.days if day in period.days)
    return {nurse.first <= when <= nurse.last for when in dates} == {True, False}
