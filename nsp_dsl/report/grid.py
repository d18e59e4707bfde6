"""The roster on the terminal, like the paper's appendix: nurses by days, with totals."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain, cycle

from rich.cells import cell_len

from nsp_dsl.report.console import Line, printable
from nsp_dsl.report.labels import month_label, say, weekday_label
from nsp_dsl.report.marks import Marks
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.period import SATURDAY
from nsp_dsl.ward.results import Roster

_COLOURS = ("yellow", "green", "bright_blue", "magenta", "cyan", "bright_red", "bright_green")
_OFF_MARKS = (".", "/", "-", OFF)
_BROKEN = "bold reverse red"
_GAP = ("   ", "")
_FLAG = "!"  # in the space before a cell, so that marks do not rest on colour


class Grid:
    def __init__(self, ward: Ward, roster: Roster, marks: Marks) -> None:
        self._ward, self._roster = ward, roster
        self._off = next(mark for mark in _OFF_MARKS if mark == OFF or mark not in ward.codes)
        self._marks, self._headings, posts = marks, marks.headings, marks.totals.posts
        by_shift = dict(zip((shift.code for shift in ward.shifts), cycle(_COLOURS))) | {OFF: "dim"}
        self._styles = {code: by_shift[cell.shifts[0].code] for code, cell in ward.contents.items()}
        self._styles |= dict.fromkeys(posts, "")
        shifts = [heading for heading in self._headings if heading not in posts]
        codes = {*shifts, *marks.used}
        self._cell = max(2, len(str(len(roster))), *(cell_len(self._shown(c)) for c in codes))
        narrowest = max(len(str(ward.period.length)), *map(cell_len, shifts))
        self._widths = {heading: max(narrowest, cell_len(heading)) for heading in self._headings}
        self._label = max(8, *map(cell_len, (*roster, *self._headings)))
        self._cells, self._day_totals, self._nurses = marks.cells, marks.day_totals, marks.nurses
        self._roster_boxes = {
            (code, broken): self._marked(self._shown(code), self._styles[code], broken)
            for code in codes
            for broken in (False, True)
        }

    def render(self, width: int | None) -> Iterator[Line]:
        """The days are split into blocks of whole weeks if they do not fit in `width`."""
        days = self._ward.period.days
        totals = 2 + sum(width + 1 for width in self._widths.values())
        fit = len(days) if width is None else (width - self._label - 1 - totals) // (self._cell + 1)
        size = len(days) if fit >= len(days) else max(7, fit // 7 * 7)
        blocks = [days[start : start + size] for start in range(0, len(days), size)]
        for block in blocks:
            yield from self._block(block, block is blocks[-1])
            yield []
        yield self._legend()

    def _block(self, days: range, with_totals: bool) -> Iterator[Line]:
        period, codes = self._ward.period, self._headings if with_totals else []
        dates = [period.date_of(day) for day in days]
        numbers = [self._box(str(when.day), self._day_style(when)) for when in dates]
        weekdays = [
            self._box(
                weekday_label(self._ward, when),
                self._day_style(when),
                "*" if when in period.holidays else " ",
            )
            for when in dates
        ]
        heads = [self._total_box(code, code, self._styles[code]) for code in codes]
        yield self._line(month_label(self._ward, dates[0]), numbers)
        yield self._line("", weekdays, heads)
        for name, row in self._roster.items():
            cells = [
                self._roster_boxes[row[day], (name, when) in self._cells]
                for day, when in zip(days, dates, strict=True)
            ]
            counts = self._marks.counts_by_nurse[name]
            totals = [self._total_box(code, str(counts[code])) for code in codes]
            if totals and name in self._nurses:
                totals.append([(" ", ""), (_FLAG, _BROKEN)])
            yield self._line(name, cells, totals)
        yield [("-" * (self._label + (self._cell + 1) * len(days)), "dim")]
        columns = self._marks.counts_by_day[days.start : days.stop]
        for code in self._headings:
            cells = [
                self._marked(
                    str(column[code]), self._styles[code], (code, when) in self._day_totals
                )
                for column, when in zip(columns, dates, strict=True)
            ]
            yield self._line(code, cells)

    def _legend(self) -> Line:
        line = [(f"{self._off} {say(self._ward, 'day off')}", "")]
        for shift in self._ward.shifts:
            name = shift.name or (say(self._ward, "standby") if shift.on_call else "")
            if name and shift.code in self._headings:
                line += [_GAP, (shift.code, self._styles[shift.code]), (f" {name}", "")]
        for post in self._ward.posts:
            if post.name:
                line += [_GAP, (f":{post.code} {post.name}", "")]
        if self._ward.period.holidays.intersection(self._ward.period.dates):
            line += [_GAP, (f"* {say(self._ward, 'holiday')}", "")]
        if self._cells or self._day_totals or self._nurses:
            line += [_GAP, (_FLAG, _BROKEN), (f" {say(self._ward, 'see below')}", "")]
        return [(printable(text), style) for text, style in line]

    def _shown(self, code: str) -> str:
        return self._off if code == OFF else printable(code)

    def _day_style(self, when: date) -> str:
        if when in self._ward.period.holidays or when.weekday() > SATURDAY:
            return "bold red"
        return "bold blue" if when.weekday() == SATURDAY else "bold"

    def _line(self, label: str, cells: Sequence[Line], totals: Sequence[Line] = ()) -> Line:
        head = [(printable(label) + " " * (self._label - cell_len(label)), "")]
        rule = [(" |", "dim")] if totals else []
        return list(chain(head, *cells, rule, *totals))

    def _marked(self, text: str, style: str, broken: bool) -> Line:
        return self._box(text, _BROKEN, _FLAG) if broken else self._box(text, style)

    def _box(self, text: str, style: str, flag: str = " ") -> Line:
        return [(" " * (self._cell - cell_len(text)), ""), (flag + text, style)]

    def _total_box(self, heading: str, text: str, style: str = "") -> Line:
        return [(" " * (self._widths[heading] + 1 - cell_len(text)), ""), (printable(text), style)]
