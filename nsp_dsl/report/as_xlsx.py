"""The roster as a workbook that can be printed, edited and read back."""

from collections.abc import Iterator, Sequence
from functools import cache

from rich.cells import cell_len

from nsp_dsl.report.labels import code_label, post_label, say, shift_label
from nsp_dsl.report.marks import Marks
from nsp_dsl.report.sheet_frame import (
    BOX,
    FIRST_ROW,
    HEAD,
    NAME,
    day_styles,
    frame,
    width_for,
)
from nsp_dsl.report.verdicts import Verdict
from nsp_dsl.report.workbook import PLAIN, Formula, Style, Value, Workbook, Worksheet, letter
from nsp_dsl.ward.clock import HOUR
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster

_MOST_NOTES = 5_000  # each is a drawing, and spreadsheet programs are slow to open many
_WARNING = Style(bold=True, size=12, colour="C00000")
_LEGEND_GAP = "    "
_NARROWEST_LEGEND = 80  # in characters


def roster_xlsx(ward: Ward, roster: Roster, marks: Marks, verdict: Verdict) -> bytes:
    book = Workbook()
    _RosterSheet(book.add_sheet(say(ward, "Roster")), ward, roster, marks).write(verdict)
    if not marks.look.for_wall:
        _violations(book.add_sheet(say(ward, "Violations")), ward, marks)
        _fairness(book.add_sheet(say(ward, "Fairness")), ward, marks)
    return book.to_bytes()


class _RosterSheet:
    """Totals and colours follow the cells by formulas, so that they stay right under editing."""

    def __init__(self, sheet: Worksheet, ward: Ward, roster: Roster, marks: Marks) -> None:
        self._sheet, self._ward, self._roster, self._marks = sheet, ward, roster, marks
        self._last_row = FIRST_ROW + len(roster) - 1
        self._labels = {heading: code_label(ward, heading) for heading in marks.totals.codes}
        self._texts = {code: code_label(ward, code) for code in ward.codes}
        shown = [self._texts[code] for code in {*self._labels, *marks.used} & ward.every]
        self._days = frame(sheet, ward, shown, marks.look.group_column(ward))
        self._first_column, self._last_column = self._days[0], self._days[-1]
        self._flagged: dict[tuple[int, int], list[int]] = {}  # violations, by row and column

    def write(self, verdict: Verdict) -> None:
        self._verdict(verdict)
        self._shifts()
        self._nurse_totals()
        self._hours()
        self._day_totals()
        corner = self._legend(), self._last_column + len(self._labels) + 2
        self._notes()
        if self._marks.look.for_wall:
            self._sheet.spread_to_fit(*corner)
        else:
            self._sheet.turn_to_fit(*corner)

    def _verdict(self, verdict: Verdict) -> None:
        if not self._marks.look.for_wall:
            self._sheet.put(2, 1, str(verdict), _WARNING if verdict.colour == "red" else PLAIN)
        elif not self._marks.is_valid:
            warning = say(self._ward, "NOT VALID: this roster breaks hard rules.")
            self._sheet.put(2, 1, warning, _WARNING)

    def _shifts(self) -> None:
        marks, dates, styles = self._marks, self._ward.period.dates, day_styles(self._ward)
        for row, (name, codes) in enumerate(self._roster.items(), FIRST_ROW):
            if name in marks.nurses:
                self._sheet.put(row, 1, name, NAME._replace(border="red"))
                self._flagged[row, 1] = marks.nurses[name]
            for column, when, day_style, code in zip(self._days, dates, styles, codes, strict=True):
                is_asked, is_broken = (name, when) in marks.requested, (name, when) in marks.cells
                if is_broken:
                    self._flagged[row, column] = marks.cells[name, when]
                style = _shift_style(day_style, bool(marks.colours[code]), is_asked, is_broken)
                self._sheet.put(row, column, self._texts[code], style)

    def _nurse_totals(self) -> None:
        sheet, first, last = self._sheet, letter(self._first_column), letter(self._last_column)
        posts = self._marks.totals.posts
        width = width_for((self._labels[code] for code in self._labels.keys() - posts), 3.6, 8)
        sheet.set_width(self._last_column + 1, 1)
        columns = {}
        for column, (code, label) in enumerate(self._labels.items(), self._last_column + 2):
            sheet.put(HEAD, column, label, BOX._replace(bold=True, fill=self._marks.colours[code]))
            sheet.set_width(column, width_for([label], width, 20) if code in posts else width)
            columns[code] = column
        others = {code: self._other_codes(code, ";") for code in columns}
        for row, counts in enumerate(self._marks.counts_by_nurse.values(), FIRST_ROW):
            for code, column in columns.items():
                cells, heading = f"${first}{row}:${last}{row}", f"{letter(column)}${HEAD}"
                sheet.put(row, column, _total(cells, heading, others[code], counts[code]), BOX)

    def _other_codes(self, heading: str, separator: str) -> str:
        """What a total counts besides its own heading, as an array across the counted cells."""
        codes = sorted(self._marks.totals.codes[heading] - {heading})
        texts = ('"' + code.replace('"', '""') + '"' for code in codes)
        return "{" + separator.join(texts) + "}" if codes else ""

    def _hours(self) -> None:
        paid = [
            (shift.code, letter(column), shift.minutes)
            for column, shift in enumerate(self._ward.shifts, self._last_column + 2)
            if shift.minutes
        ]
        if not paid:
            return
        column = self._last_column + 2 + len(self._labels)
        self._sheet.put(HEAD, column, say(self._ward, "Hours"), BOX._replace(bold=True))
        for row, counts in enumerate(self._marks.counts_by_nurse.values(), FIRST_ROW):
            terms = "+".join(f"{total}{row}*{minutes}" for _, total, minutes in paid)
            hours = sum(counts[code] * minutes for code, _, minutes in paid) / HOUR
            self._sheet.put(
                row, column, Formula(f"ROUND(({terms})/{HOUR},2)", round(hours, 2)), BOX
            )

    def _day_totals(self) -> None:
        sheet, marks, dates = self._sheet, self._marks, self._ward.period.dates
        first = f"{letter(self._first_column)}{FIRST_ROW}"
        shifts = f"{first}:{letter(self._last_column)}{self._last_row}"
        days = [
            f"{letter(column)}${FIRST_ROW}:{letter(column)}${self._last_row}"
            for column in self._days
        ]
        for row, (code, label) in enumerate(self._labels.items(), self._last_row + 2):
            sheet.put(row, 1, label, Style(bold=True, border="thin", fill=marks.colours[code]))
            if marks.colours[code]:
                sheet.fill_where(shifts, self._opens_with(first, f"$A${row}"), marks.colours[code])
            others = self._other_codes(code, ",")
            by_day = zip(dates, days, marks.counts_by_day, strict=True)
            for column, (when, day, counts) in enumerate(by_day, self._first_column):
                style = BOX
                if (code, when) in marks.day_totals:
                    self._flagged[row, column] = marks.day_totals[code, when]
                    style = BOX._replace(border="red")
                sheet.put(row, column, _total(day, f"$A{row}", others, counts[code]), style)

    def _opens_with(self, cell: str, label: str) -> str:
        """The condition that a cell's first shift is this one."""
        if not self._ward.combinations:
            return f"EXACT({cell},{label})"
        start = f"LEFT({cell},LEN({label})+1)"
        return f'OR(EXACT({cell},{label}),EXACT({start},{label}&"+"),EXACT({start},{label}&":"))'

    def _legend(self) -> int:
        """Gives its last row."""
        sheet, ward = self._sheet, self._ward
        names = [
            f"{self._labels[shift.code]} {shift_label(ward, shift)}"
            for shift in (*ward.shifts, ward.day_off)
            if shift_label(ward, shift)
        ]
        names += (f":{post.code} {post_label(ward, post)}" for post in ward.posts)
        width = max(_NARROWEST_LEGEND, sheet.width_up_to(self._last_column))
        row = self._last_row + len(self._labels) + 2
        for line in _lines([*names, f"* {say(ward, 'holiday')}"], width):
            row += 1
            sheet.put(row, 1, line)
        if self._marks.look.for_wall:
            return row
        sheet.put(
            row + 1, 1, say(ward, "requested"), Style(bold=True, underline=True, alignment="centre")
        )
        sheet.put(row + 2, 1, say(ward, "breaks a rule"), BOX._replace(border="red"))
        return row + 2

    def _notes(self) -> None:
        """If there are too many, the cells with the worst violations get them."""
        worst_first = sorted(self._flagged, key=lambda place: self._flagged[place][0])
        for place in worst_first[:_MOST_NOTES]:
            numbers = self._flagged[place]
            cited = self._marks.cited(numbers)
            lines = [f"{number}. {self._marks.messages[number - 1]}" for number in cited]
            if len(cited) < len(numbers):
                lines.append(self._marks.more_words(len(numbers) - len(cited)))
            self._sheet.add_note(*place, "\n".join(lines))


def _lines(entries: Sequence[str], width: float) -> Iterator[str]:
    """A line that is wider than the roster would shrink the whole printed page."""
    line = entries[0]
    for entry in entries[1:]:
        if cell_len(longer := line + _LEGEND_GAP + entry) <= width:
            line = longer
        else:
            yield line
            line = entry
    yield line


@cache
def _shift_style(day_style: Style, is_coloured: bool, is_asked: bool, is_broken: bool) -> Style:
    return day_style._replace(
        bold=is_asked,
        underline=is_asked,
        colour="000000" if is_coloured else "666666",
        border="red" if is_broken else "thin",
    )


def _total(cells: str, label: str, others: str, count: int) -> Formula:
    """COUNTIF would ignore case, and take * and ? in a code for wildcards."""
    terms = (f"SUMPRODUCT(--EXACT({cells},{texts}))" for texts in (label, others) if texts)
    return Formula("+".join(terms), count)


def _violations(sheet: Worksheet, ward: Ward, marks: Marks) -> None:
    heads = [
        "#",
        *(say(ward, each) for each in ("Kind", "Cost", "Priority", "What", "Rule", "Source")),
    ]
    kinds = {True: say(ward, "hard"), False: say(ward, "soft")}
    rows: list[list[Value]] = [
        [
            number,
            kinds[violation.hard],
            violation.cost,
            violation.priority,
            marks.messages[number - 1],
            violation.rule.text,
            violation.rule.span.short,
        ]
        for number, violation in enumerate(marks.listed, 1)
    ]
    if unlisted := len(marks.violations) - len(marks.listed):
        rows.append([None, None, None, None, marks.more_words(unlisted)])
    _table(sheet, heads, rows or [[None, None, None, None, say(ward, "No rule is broken.")]])


def _fairness(sheet: Worksheet, ward: Ward, marks: Marks) -> None:
    measures = marks.fairness()
    rows: list[list[Value]] = [
        [name, *(values[name] for _, values in measures)] for name in ward.nurse_named
    ]
    _table(sheet, [say(ward, "Nurse"), *(measure for measure, _ in measures)], rows)
    for column in map(letter, range(2, len(measures) + 2)):
        sheet.add_bars(f"{column}2:{column}{len(rows) + 1}", "9DC3E6")


def _table(sheet: Worksheet, heads: Sequence[str], rows: Sequence[Sequence[Value]]) -> None:
    for index, head in enumerate(heads):
        sheet.put(1, index + 1, head, Style(bold=True, border="thin", fill="EEEEEE"))
        values = {row[index] for row in rows if index < len(row)}
        sheet.set_width(index + 1, width_for([head, *map(str, values)], 8))
    style = Style(border="thin", alignment="wrap")
    for number, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            sheet.put(number, column, value, style)
    sheet.lay_out_as_table()
