"""What a repair has to say of the hard violations that it leaves, and of those that it avoids."""

from collections.abc import Iterator, Sequence

from nsp_dsl.change.absences import Absence, is_given
from nsp_dsl.change.excuses import Excuse
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.results import Result, Roster
from nsp_dsl.ward.words import days_words

_LEFT_ALONE = "Hard rules that were broken before --from are left as they were."
_WRITTEN_OFF = "She is not asked to make it up, as she misses more shifts than --make-up allows."
_UNAVOIDABLE = "No repair can avoid that."
_NOT_AVOIDED = "No repair that avoids that was found."
_MADE_UP = (
    "{nurse} makes up for her absence, to keep the hard rules on how much she works. "
    "With --make-up 0 she does not, and they are reported instead."
)


def repair_remarks(ward: Ward, result: Result, excuses: Sequence[Excuse]) -> list[str]:
    """Say why each hard violation of a repaired roster stands, and who makes up for an absence."""
    remarks, standing = [], []
    for violation in (found for found in result.violations if found.hard):
        own = [excuse for excuse in excuses if excuse.accounts_for(violation)]
        standing += own
        if not own and not result.relaxed:
            remarks.append(_LEFT_ALONE)
    remarks += _why_they_stand(ward, standing, is_proved=result.status == "optimal")
    given_work = {change.nurse for change in result.changes or () if change.new in ward.work}
    for excuse in excuses:
        is_mended = excuse.violation.amount and not excuse.is_written_off and excuse not in standing
        is_new = any(absence.new_days for absence in excuse.absences)
        if excuse.is_hers_to_make_up and is_mended and is_new and excuse.nurse in given_work:
            remarks.append(_MADE_UP.format(nurse=excuse.nurse))
    return list(dict.fromkeys(remarks))


def standby_remarks(ward: Ward, roster: Roster, absences: Sequence[Absence]) -> Iterator[str]:
    """`avoid work` allows standby, which a nurse who has called in sick cannot take."""
    for absence in absences:
        dates = [
            ward.period.date_of(day)
            for day, away in absence.days.items()
            if roster[absence.nurse][day] in ward.standby
            if absence.new_days or any(map(is_given, away.rules))
        ]
        if dates:
            yield (
                f"{absence.nurse} is on standby on {days_words(dates)}, since standby is not work. "
                "If she is away, write 'assign off'."
            )


def _why_they_stand(ward: Ward, standing: Sequence[Excuse], is_proved: bool) -> Iterator[str]:
    """Give one remark for the rules that have the same absence and the same reason."""
    not_mended = _UNAVOIDABLE if is_proved else _NOT_AVOIDED
    places: dict[tuple[str, str], set[str]] = {}
    for excuse in standing:
        reason = _WRITTEN_OFF if excuse.is_written_off else not_mended
        place = excuse.violation.rule.span.short
        places.setdefault((_absence_words(ward, excuse), reason), set()).add(place)
    for (absence, reason), own in places.items():
        rules = "rule" if len(own) == 1 else "rules"
        yield f"{absence} itself breaks the {rules} at {listing(sorted(own))}. {reason}"


def _absence_words(ward: Ward, excuse: Excuse) -> str:
    dates = (ward.period.date_of(day) for absence in excuse.absences for day in absence.days)
    return f"{excuse.nurse}'s absence on {days_words(dates)}"
