"""A nurse's firm requests for days after the period break one of her hard rules by themselves.

No roster of this period is to blame, so this is a warning. The period that holds those days will
have no roster. Requests are studied up to 62 days after the period's end.
"""

from collections.abc import Iterator

from nsp_dsl.check.endings import LookAhead
from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.outlook import FURTHEST_STUDY

_MOST_NODES = 2000  # long windows can make the search slow, and then it claims nothing
CHECK = Check("later-request-breaks-rule", "Later requests that collide with a rule", "warning")
EXAMPLE = """
rules: |
  forbid N D
  assign N for Ito on 2027-04-20
  assign D for Ito on 2027-04-21
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    ward = facts.ward
    near = range(ward.period.length, ward.period.length + FURTHEST_STUDY)
    booked = {name: [day for day in days if day in near] for name, days in ward.bookings.items()}
    last_day = max((day for days in booked.values() for day in days), default=None)
    if last_day is None:
        return
    search = LookAhead(ward, max(ward.outlook.horizon, last_day + 1 - near.start), _MOST_NODES)
    requests = {request.span for request in ward.outlook.requests}
    for nurse in ward.nurses:
        # A joiner's days before her first are unknown, which this search does not follow.
        if booked[nurse.name] and nurse.first <= ward.period.end and search.is_stuck(nurse):
            obstacles = search.obstacles(nurse, {}, search.monitors[nurse.name])
            spans = [monitor.rule.span for monitor in obstacles]
            if not requests.issuperset(spans):  # else reading the ward has warned of them
                message = f"after the period, no schedule of {nurse.name} keeps these lines"
                hint = "move a request, or make it a wish with 'soft', before its period is planned"
                yield CHECK.diagnostic(
                    sorted(spans, key=requests.__contains__)[::-1], message, hint
                )
