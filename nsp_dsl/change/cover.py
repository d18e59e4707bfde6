"""Who can cover a shift: every other nurse is tried in it, through the checker."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date

from nsp_dsl.change.absences import counts_only_leave, days_away
from nsp_dsl.change.questions import days_of, nurse_called, one_day_longer
from nsp_dsl.change.trial import PostedRoster, obstacle
from nsp_dsl.ward import rules
from nsp_dsl.ward.binding import without_wishes
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.names import Lookup, counted, suggest
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.trials import Candidate, Cover
from nsp_dsl.ward.words import days_words, why_no_cell


def cover_for(ward: Ward, posted: Roster, nurse: str, dates: date | Iterable[date]) -> Cover:
    """Find who can take all that a nurse works on these days."""
    nurse, days = nurse_called(nurse, ward), days_of(dates, ward)
    shifts = _shifts_on(days, posted[nurse], ward)
    if not shifts:
        message = f"{nurse} has no shift on {days_words(map(ward.period.date_of, days))}"
        hint = "if it has been taken out of the roster, name the shift instead of her"
        raise mistake("no-shift", message, Span(""), hint)
    cover = _Vacancy(PostedRoster(ward, posted), shifts, nurse).cover()
    return cover if cover.can else replace(cover, try_days=_longer_cover(ward, posted, cover))


def cover_extra(
    ward: Ward, posted: Roster, shifts: Sequence[str], dates: date | Iterable[date]
) -> Cover:
    """Find who can work one more shift on each of these days: the same, or one for each day."""
    codes, days = [_working_shift(shift, ward) for shift in shifts], days_of(dates, ward)
    if len(codes) not in (1, len(days)):
        message = f"there are {counted(len(codes), 'shift')} for {counted(len(days), 'day')}"
        raise mistake("wrong-call", message, Span(""), "give one shift, or one for each day")
    codes = codes if len(codes) > 1 else codes * len(days)
    return _Vacancy(PostedRoster(ward, posted), dict(zip(days, codes, strict=True)), None).cover()


class _Vacancy:
    """Shifts, by day, that one nurse is to take."""

    def __init__(self, posted: PostedRoster, shifts: dict[int, str], absent: str | None) -> None:
        self._ward, self._posted, self._shifts, self._absent = posted.ward, posted, shifts, absent
        self._vacated: dict[tuple[str, int], str] = {}
        if absent is not None:
            away = days_away(posted.ward, posted.roster)
            for day in shifts:
                cell = absent, day
                code = away[cell].code if cell in away else posted.roster[absent][day]
                self._vacated[cell] = _without_duties(code, posted.ward)
        self._uncovered = posted.tried(self._vacated)
        self._standing = tuple(filter(self._is_hers, self._uncovered.violations))

    def cover(self) -> Cover:
        candidates = [
            self.taken_by(name) for name in self._ward.nurse_named if name != self._absent
        ]
        return Cover(
            self._absent,
            {self._ward.period.date_of(day): code for day, code in self._shifts.items()},
            can=tuple(sorted((found for found in candidates if found.allowed), key=_rank)),
            cannot=tuple(found for found in candidates if not found.allowed),
            standing=self._standing,
            roster=self._uncovered.roster,
        )

    def taken_by(self, name: str) -> Candidate:
        """She takes the shifts in place of her own, or beside them if that is no worse."""
        line = self._posted.roster[name]
        added = {
            day: self._ward.joined(line[day], code) or code for day, code in self._shifts.items()
        }
        ways = [self._shifts] if added == self._shifts else [added, self._shifts]
        tried = (self._given(name, codes) for codes in ways)
        return min(tried, key=lambda found: (not found.allowed, _rank(found)))

    def _given(self, name: str, codes: dict[int, str]) -> Candidate:
        ward, line = self._ward, self._posted.roster[name]
        cells = self._vacated | {(name, day): code for day, code in codes.items()}
        already = (
            obstacle(
                "already on that shift",
                rules.Avoid(ward.holding[code]),
                name,
                ward.period.date_of(day),
            )
            for day, code in self._shifts.items()
            if line[day] in ward.holding[code]
        )
        trial = self._posted.tried(cells, self._standing, already)
        return Candidate(
            trial.changes,
            trial.roster,
            trial.violations,
            tuple(found for found in trial.mended if found not in self._uncovered.mended),
            trial.costs,
            trial.warnings,
            nurse=name,
            moved=any(line[day] in _on_duty(ward) for day in codes),
        )

    def _is_hers(self, violation: Violation) -> bool:
        """Tell whether nobody could put a violation right by taking the absent nurse's shifts."""
        match violation.rule.statement:
            case rules.Balance():
                return True
            case rules.Together():
                name, *partners = violation.nurses
                return name == self._absent or partners == [self._absent]
            case rules.Conditional(_, consequence):
                return consequence.nurses == (self._absent,)
            case _:
                is_hers_alone = violation.nurses == (self._absent,)
                return is_hers_alone or counts_only_leave(violation, self._ward)


def _shifts_on(days: list[int], line: Sequence[str], ward: Ward) -> dict[int, str]:
    """Give what she has on these days, without any half day of leave."""
    found = {}
    for day in (day for day in days if line[day] in _on_duty(ward)):
        cell = ward.contents[line[day]]
        duties = [shift for shift in cell.shifts if not shift.leave]
        found[day] = ward.code_with(duties, cell.post) or cell.code
    return found


def _without_duties(code: str, ward: Ward) -> str:
    """She gives up work and standby alike, and keeps any leave."""
    leave = [shift for shift in ward.contents[code].shifts if shift.leave]
    return ward.code_with(leave, None) or OFF


def _on_duty(ward: Ward) -> rules.Shifts:
    return ward.work | ward.standby


def _longer_cover(ward: Ward, posted: Roster, failed: Cover) -> tuple[date, ...]:
    """Find one more of her shifts with which somebody can take those that nobody could."""
    assert failed.nurse is not None
    checked = PostedRoster(without_wishes(ward), posted)  # prices do not bear on this
    # Whoever is kept from those very cells, as by a request, stays so.
    names = [
        candidate.nurse
        for candidate in failed.cannot
        if not isinstance(candidate.violations[0].rule.statement, rules.Assign | rules.Avoid)
    ]
    days = days_of(failed.shifts, ward)
    for longer in one_day_longer(days, ward):
        shifts = _shifts_on(longer, posted[failed.nurse], ward)
        if len(shifts) > len(days):
            vacancy = _Vacancy(checked, shifts, failed.nurse)
            if any(vacancy.taken_by(name).allowed for name in names):
                return tuple(map(ward.period.date_of, shifts))
    return ()


def _rank(candidate: Candidate) -> tuple[int, ...]:
    """A warning puts her last. Otherwise mending hard rules comes first, and then the cost."""
    costs = candidate.costs.values()
    return bool(candidate.warnings), -len(candidate.mended), *costs, candidate.moved


def _working_shift(name: str, ward: Ward) -> str:
    code = Lookup(ward.code_for).get(name)
    if code is None or code not in _on_duty(ward):
        work = [shift.code for shift in ward.shifts if not shift.leave]
        hint = why_no_cell(name, ward) or suggest(name, work, "working shifts")
        raise mistake("unknown-name", f"there is no working shift called '{name}'", Span(""), hint)
    return code
