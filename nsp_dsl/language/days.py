"""The words, numbers and dates that choose days."""

from nsp_dsl.language.syntax import Node
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.period import SATURDAY, WEEKDAYS, Period, parse_date

Days = frozenset[int]
_WEEKDAY = {name[:length]: at for length in (3, 9) for at, name in enumerate(WEEKDAYS)}


def weekday_named(name: str, span: Span) -> int:
    name = loosely(name).title() if loosely(name).title() in _WEEKDAY else name
    if name not in _WEEKDAY:
        guess = name[:3].title() if name.isalpha() else ""  # not Mon for Mon-Fri
        hint = f"did you mean '{guess}'?" if guess in _WEEKDAY else "write one of Mon to Sun"
        raise mistake("unknown-name", f"'{name}' is not a day of the week", span, hint)
    return _WEEKDAY[name]


class Calendar:
    """Sets of days. All but days of the month reach into the history, and `margin` days out.

    They run on for `ahead` more days, for requests and rules after the period.
    """

    def __init__(self, period: Period, history_days: int, margin: int, ahead: int = 0) -> None:
        self._period = period
        self.known = range(-history_days, period.length)
        self.in_reach = range(-max(history_days, margin), period.length + margin)
        self.every = frozenset(range(self.in_reach.start, self.in_reach.stop + ahead))
        self._by_number: dict[int, list[int]] = {}
        for day, when in enumerate(period.dates):
            self._by_number.setdefault(when.day, []).append(day)
        weekdays = frozenset(day for day in self.every if period.weekday(day) < SATURDAY)
        holidays = frozenset(day for day in self.every if period.date_of(day) in period.holidays)
        self.names: dict[str, Days] = {
            "weekdays": weekdays,
            "weekends": self.every - weekdays,
            "holidays": holidays,
            "workdays": weekdays - holidays,
        }
        for name, weekday in _WEEKDAY.items():
            self.names[name] = frozenset(d for d in self.every if period.weekday(d) == weekday)

    def days(self, node: Node) -> Days:
        """The days of a number, a date, a range, or an "nth", "last" or "every" node."""
        if node.kind == "nth":
            return self._nth(*node.children)
        if node.kind == "last":
            return self._last(node.children[0])
        if node.kind == "every":
            return self._recurring(node)
        if node.kind not in ("number", "date", "range"):
            raise mistake("wrong-kind", f"'{node.text}' picks no days", node.span, "remove it")
        first, last = node.children if node.kind == "range" else (node, node)
        if first.kind != last.kind:
            hint = "write two dates, two days of the month or two days of the week"
            raise mistake(
                "bad-range", "the ends of this range are of different kinds", node.span, hint
            )
        if first.kind == "name":
            start, end = self._weekday(first), self._weekday(last)
            weekdays = {(start + step) % 7 for step in range((end - start) % 7 + 1)}
            return frozenset(day for day in self.every if self._period.weekday(day) in weekdays)
        if first.kind == "date":
            start, end = self.date(first), self.date(last)
            if start > end:
                raise self._backwards(node)
            days = self.every.intersection(range(start, end + 1))
            if 0 <= start - self._period.length < MAX_DAYS:
                return days
        else:
            days = self._days_of_month(node, self._day_of_month(first), self._day_of_month(last))
        if not any(day in self.known for day in days):
            raise self.outside(node)
        return days

    def written_out(self, node: Node, days: Days) -> Days:
        """Select those of a node's days that it names outright, and does not just sweep up.

        In a rule, a range that starts by the period's last day has always been cut off there. So it
        names no later day, unless it comes from a request sheet.
        """
        if node.kind == "date" or self.is_later(node):
            return days
        is_from_sheet = node.kind == "range" and bool(node.span.cell)
        return frozenset(day for day in days if is_from_sheet and day >= self._period.length)

    def is_later(self, node: Node) -> bool:
        """Tell whether a node is a date, or a range of dates, wholly after the period."""
        first = node.children[0] if node.kind == "range" else node
        return first.kind == "date" and self.date(first) >= self._period.length

    def outside(self, node: Node, hint: str = "correct the day, or remove it") -> InputError:
        message = f"{node.text} is not in the period {self._period}"
        return mistake("day-outside-period", message, node.span, hint)

    def _days_of_month(self, node: Node, start: int, end: int) -> Days:
        period = self._period
        numbers = range(start, end + 1) if start <= end else [*range(start, 32), *range(1, end + 1)]
        if start > end and period.end.replace(day=1) <= period.start:  # a single month
            raise self._backwards(node)
        return frozenset(day for number in numbers for day in self._by_number.get(number, ()))

    def _nth(self, ordinal: Node, name: Node) -> Days:
        week, weekday = int(ordinal.text[0]) - 1, self._weekday(name)
        if not 0 <= week < 5:
            message = f"no month has a {ordinal.text} {name.text}"
            raise mistake("bad-day", message, ordinal.span, "write 1st to 5th")
        dates = {day: self._period.date_of(day) for day in self.every}
        return frozenset(
            day
            for day, when in dates.items()
            if when.weekday() == weekday and (when.day - 1) // 7 == week
        )

    def _last(self, what: Node) -> Days:
        """The last day of each month, or its last of one day of the week."""
        days, step = self.every, 1
        if what.kind == "NAME":
            weekday, step = self._weekday(what), 7
            days = frozenset(day for day in days if self._period.weekday(day) == weekday)
        date_of = self._period.date_of
        return frozenset(day for day in days if date_of(day + step).month != date_of(day).month)

    def _recurring(self, node: Node) -> Days:
        """With no `from`, it starts when the first period did, and so runs on over periods."""
        start, number, weekday = node.child("DATE"), node.child("NUMBER"), node.child("NAME")
        first = self.date(start) if start else self._period.since
        if weekday:
            first += (self._weekday(weekday) - self._period.weekday(first)) % 7
            step = 14 if node.child("OTHER") else 7
        else:
            step = (number.number() if number else 1) * (7 if node.child("WEEKS") else 1)
            if not start and step > 1:
                hint = f"write '{node.text} from {self._period.start}', with its first day"
                raise mistake("missing-clause", "this needs a day to start from", node.span, hint)
        if not 1 <= step <= MAX_DAYS:
            hint = f"write 1 to {MAX_DAYS} days"
            raise mistake("bad-number", f"days cannot be {step} apart", node.span, hint)
        earliest = first if start else min(self.every)
        return frozenset(day for day in self.every if day >= earliest and (day - first) % step == 0)

    def date(self, node: Node) -> int:
        when = parse_date(node.text)
        if when is None:
            message = f"{node.text} is not a date in the calendar"
            raise mistake("bad-day", message, node.span, "write year-month-day, as in 2027-04-03")
        return self._period.day_of(when)

    @staticmethod
    def _day_of_month(node: Node) -> int:
        if not 1 <= node.number() <= 31:
            raise mistake("bad-day", f"no month has a day {node.text}", node.span, "write 1 to 31")
        return node.number()

    @staticmethod
    def _weekday(node: Node) -> int:
        return weekday_named(node.name(), node.span)

    @staticmethod
    def _backwards(node: Node) -> InputError:
        first, last = node.children
        hint = f"did you mean '{last.text}..{first.text}'?"
        return mistake("bad-range", f"the range {node.text} runs backwards", node.span, hint)
