"""Whether two nurses may exchange what they have on some days."""

from collections.abc import Iterable
from datetime import date

from nsp_dsl.change.questions import days_of, nurse_called, one_day_longer
from nsp_dsl.change.trial import PostedRoster
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.trials import Swap, Trial


def swapped(ward: Ward, posted: Roster, one: str, other: str, dates: date | Iterable[date]) -> Swap:
    """Give each of the two nurses the other's cells on these days, and judge the result."""
    one, other, days = nurse_called(one, ward), nurse_called(other, ward), days_of(dates, ward)
    if one == other:
        raise mistake("wrong-call", f"{one} is named twice", Span(""), "name two different nurses")
    checked = PostedRoster(ward, posted)

    def exchanged(days: list[int]) -> Trial:
        pairs = ((one, other), (other, one))
        cells = {(taker, day): posted[giver][day] for taker, giver in pairs for day in days}
        return checked.tried(cells)

    trial = exchanged(days)
    options = () if trial.allowed else one_day_longer(days, ward)
    longer = next((option for option in options if exchanged(option).allowed), [])
    try_days = tuple(map(ward.period.date_of, longer))
    verdict = trial.violations, trial.mended, trial.costs, trial.warnings
    return Swap(trial.changes, trial.roster, *verdict, try_days)
