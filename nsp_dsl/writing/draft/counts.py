"""What each nurse had of days off, nights and other shifts, and what she never had."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from math import ceil
from statistics import fmean, median

from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.spelling import quote, spell_names
from nsp_dsl.writing.draft.behaviour import WEEKEND
from nsp_dsl.writing.draft.codes import Codes
from nsp_dsl.writing.draft.groups import Group, fitting_bands, in_whole_blocks, like_groups
from nsp_dsl.writing.draft.nights import Nights
from nsp_dsl.writing.draft.past import WEEK, PastRoster
from nsp_dsl.writing.draft.sequences import either
from nsp_dsl.writing.draft.staffing import Range, Staffing

_SHORT_LEAVE = 3  # days, which leave a nurse's counts much as they would have been
_LEAST_DAYS = 5  # on the ward, to show a nurse's own pattern
# A nurse is taken to be excused from a shift if those who work it had this many, and she none.
_EXCUSED = 6
_EXCUSED_FROM_NIGHTS = 2  # a night is the worse shift to be given by mistake
_PART_TIME = 0.75  # of the usual number of working days
_HABIT_DAYS = 3 * WEEK  # a shorter roster may show only her turn in a rotation


class Workloads:
    """Each nurse's share of the coming period, in proportion to her days on the ward."""

    def __init__(
        self, past: PastRoster, codes: Codes, nights: Nights, staffing: Staffing, period: Period
    ) -> None:
        self.period = period
        self._past, self._codes, self._nights = past, codes, nights
        self._present = {
            name: [
                code
                for day, code in enumerate(line)
                if code not in codes.leave and day not in past.absences.get(name, ())
            ]
            for name, line in past.lines.items()
        }
        is_long = len(past.dates) >= _HABIT_DAYS
        self.still_away = [name for name, days in self._present.items() if is_long and not days]
        self.nurses = [name for name in past.lines if name not in self.still_away]

        work = _fitted(self._expected(codes.work), staffing.places(codes.regular, period))
        days_off = {name: max(0, period.length - work[name]) for name in self.nurses}
        self.days_off = self._groups([OFF], days_off)
        self.part_time = [
            name for name in self.nurses if work[name] <= _PART_TIME * median(work.values())
        ]

        self._staffed_nights = [code for code in nights.shifts if code in codes.regular]
        self.without_nights = self._never_had(self._staffed_nights, _EXCUSED_FROM_NIGHTS)
        expected = self._expected(self._staffed_nights)
        expected = {name: expected[name] for name in expected if name not in self.without_nights}
        places = staffing.places(self._staffed_nights, period)
        self.nights = self._groups(self._staffed_nights, _fitted(expected, places))
        self.without_weekends = self._without_weekends()

    @property
    def only_nights(self) -> list[str]:
        by_day = [code for code in self._codes.regular if code not in self._nights.with_end]
        return self._never_had(by_day)

    def spell(self, nurses: Collection[str]) -> str:
        """Name these nurses, or all but the others if that is shorter."""
        others = [name for name in self._past.lines if name not in nurses]
        if not nurses or not others:
            return "all" if nurses else "nobody"
        if len(others) < len(nurses):
            return f"all except {spell_names(others)}"
        return spell_names(name for name in self._past.lines if name in nurses)

    def rules(self) -> Iterator[str]:
        for band, nurses in self.days_off:
            yield f"count off {band}{self._for(nurses)} soft 10"
        for band, nurses in self.nights if self._staffed_nights else ():
            yield f"count {either(self._staffed_nights)} {band}{self._for(nurses)} soft 10"
        for code in self._codes.regular[1:]:
            if code not in self._nights.with_end:
                most = ceil(max(self._expected([code]).values()))
                yield f"count {quote(code)} at most {most + 1} soft 5"
        yield from self._avoidances()

    def _avoidances(self) -> Iterator[str]:
        shifts_without: dict[tuple[str, ...], list[str]] = {}
        for code in self._codes.regular:
            is_night = code in self._nights.with_end
            if nurses := self.without_nights if is_night else self._never_had([code]):
                shifts_without.setdefault(tuple(nurses), []).append(code)
        for names, shifts in shifts_without.items():
            yield f"avoid {either(shifts)}{self._for(names)} soft 20"
        if self.without_weekends:
            yield f"avoid work{self._for(self.without_weekends)} on weekends soft 20"
        for name in self.still_away:
            code = self._past.lines[name][-1]
            yield f"assign {quote(code)} for {quote(name)} soft 200  # if she is still away"

    def _for(self, nurses: Collection[str]) -> str:
        return "" if len(nurses) == len(self._past.lines) else f" for {self.spell(nurses)}"

    def _expected(self, shifts: Collection[str]) -> dict[str, float]:
        """How many of the shifts each nurse would have in the period, at the rate that she had.

        One who was hardly there is taken to be like the others.
        """
        rates = {
            name: fmean(code in shifts for code in days)
            for name, days in self._present.items()
            if len(days) >= _LEAST_DAYS
        }
        usual = median(rates.values()) if rates else 0
        return {name: rates.get(name, usual) * self.period.length for name in self.nurses}

    def _never_had(self, shifts: Collection[str], usual: int = _EXCUSED) -> list[str]:
        """Find the nurses who had none of the shifts, where chance does not explain it."""
        if len(self._past.dates) < _HABIT_DAYS or not shifts:
            return []
        had = {name: sum(code in shifts for code in self._present[name]) for name in self.nurses}
        days_of_holders = sum(len(self._present[name]) for name in had if had[name])
        rate = sum(had.values()) / max(1, days_of_holders)
        without = [name for name in self.nurses if not had[name]]
        if len(without) > len(self.nurses) * 3 / 4:  # it is the job of a few
            usual = min(usual, 3)
        return [name for name in without if rate * len(self._present[name]) >= usual]

    def _without_weekends(self) -> list[str]:
        """Find who worked on none of three or more weekends, in a ward that is open on them."""
        past = self._past
        weekend = [day for day, when in enumerate(past.dates) if when.weekday() in WEEKEND]
        if len(past.dates) < _HABIT_DAYS or not any(past.head_counts(self._codes.work, WEEKEND)):
            return []
        return [
            name
            for name in self.nurses
            if name not in past.absences and all(past.lines[name][day] == OFF for day in weekend)
        ]

    def _groups(self, shifts: Sequence[str], expected: Mapping[str, float]) -> list[Group]:
        lengths = set(self._past.runs(shifts, inner=True))
        block = lengths.pop() if len(lengths) == 1 else 1
        bands = {}
        for name in expected:
            days = self._present[name]
            was_away = len(self._past.dates) - len(days) > _SHORT_LEAVE
            had = None if was_away else sum(code in shifts for code in days)
            fitting = fitting_bands(expected[name], had, self.period.length)
            bands[name] = in_whole_blocks(fitting, block)
        return like_groups(expected, bands)


def _fitted(expected: dict[str, float], places: Range) -> dict[str, float]:
    """Scale the counts to what staffing has room for. With less leave, each nurse works less."""
    total = sum(expected.values())
    scale = min(max(total, places.low), places.high) / total if total else 1
    return {name: count * scale for name, count in expected.items()}
