"""What a ward knows of the days after its period. docs/edges.md gives the meaning."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from nsp_dsl.ward.rules import Assign, Avoid, Rule, Shifts

SHORTEST_HORIZON, LONGEST_HORIZON = 7, 14
FURTHEST_STUDY = 62
"""For how many days after the period requests are held against the rules among themselves."""
CARRIED_LABEL = "Carried over"
"""The label of the requests that `next` has copied from a sheet into the rules."""

Bookings = Mapping[int, Shifts]
"""The shifts that a nurse's firm requests leave her, on each later day that has such a request."""


@dataclass(frozen=True, slots=True)
class Outlook:
    """Days are numbered as in the period, so the first later day is the period's length.

    `requests` are the `assign` and `avoid` rules that name later days, with only those days.
    `rules` are the personal rules that bind a nurse on later days, with those days added. An
    ending is a dead end if she cannot keep them for `horizon` days.
    """

    requests: tuple[Rule, ...] = ()
    rules: tuple[Rule, ...] = ()
    horizon: int = SHORTEST_HORIZON

    def mapped(self, change: Callable[[Rule], Rule]) -> "Outlook":
        requests, rules = map(change, self.requests), map(change, self.rules)
        return Outlook(tuple(requests), tuple(rules), self.horizon)


def firm_requests(requests: Iterable[Rule]) -> list[Rule]:
    """Select those that may not be refused. A wish tells nothing for certain about its day."""
    return [rule for rule in requests if rule.soft is None or rule.soft.up_to == 0]


def shifts_left(request: Rule, every: Shifts) -> Shifts:
    """Return the shifts that meet an `assign` or an `avoid`."""
    statement = request.statement
    assert isinstance(statement, Assign | Avoid)
    return statement.shifts if isinstance(statement, Assign) else every - statement.shifts
