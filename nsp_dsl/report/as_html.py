"""The roster as one self-contained page."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from html import escape
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, StrictUndefined, Template
from rich.cells import cell_len

from nsp_dsl.report import labels
from nsp_dsl.report.marks import Marks
from nsp_dsl.report.verdicts import Verdict
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Band, Number, Shifts, Staff, plain_shifts
from nsp_dsl.ward.spelling import spell_number

_PAGE_POINTS = (785, 450)  # across a printed page, and down it between the title and the legend
_ROW_EMS = 1.47
_SMALL = 0.72  # the size of a cell's second line, in ems
_LARGEST_PRINT, _LEAST_LEGIBLE = 10, 6  # points


class _Cover(NamedTuple):
    found: int
    band: str
    side: str  # "under", "over" or empty


def roster_html(ward: Ward, roster: Roster, marks: Marks, verdict: Verdict) -> str:
    dates = ward.period.dates
    day_classes = [_day_class(ward, marks, when) for when in dates]
    grid = _Grid(ward, marks, day_classes)
    nurse_rows = [grid.nurse_row(index, *line) for index, line in enumerate(roster.items())]
    total_rows = [grid.total_row(index, code) for index, code in enumerate(marks.headings)]
    is_wall = marks.look.for_wall
    measures = [] if is_wall else marks.fairness()
    return _template().render(
        ward=ward,
        marks=marks,
        verdict=verdict,
        dates=dates,
        day_classes=day_classes,
        labels=labels,
        say=lambda english: labels.say(ward, english),
        groups=grid.groups,
        widths=grid.widths,
        print_size=grid.print_size(),
        nurse_rows=nurse_rows,
        total_rows=total_rows,
        violation_items=_violation_items(ward, marks, grid.anchors),
        staffing=[] if is_wall else list(_staffing(ward, roster)),
        charts=[(measure, _bars(each)) for measure, each in measures if any(each.values())],
    )


@cache
def _template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(
        Path(__file__).with_name("page.html.j2").read_text(encoding="utf-8")
    )


def _day_class(ward: Ward, marks: Marks, when: date) -> str:
    closed = "closed" if marks.is_closed(when) else ""
    return f"{closed} week" if when.weekday() == ward.period.week_start else closed


class _Grid:
    """The roster's table rows as HTML, since a template is too slow for each of their cells."""

    def __init__(self, ward: Ward, marks: Marks, day_classes: list[str]) -> None:
        self._marks = marks
        self._days = list(zip(ward.period.dates, day_classes, strict=True))
        lines = {code: _cell_lines(ward, code) for code in ward.codes}
        self._labels = {heading: escape(heading) for heading in marks.totals.posts} | {
            code: escape(first) + (f"<small>{escape(second)}</small>" if second else "")
            for code, (first, second) in lines.items()
        }
        self._classes = {code: f"s{number}" for number, code in enumerate(ward.codes, 1)}
        self._classes |= {OFF: "off"} | dict.fromkeys(marks.totals.posts, "post")
        second_lines = [second for code in marks.used if (second := lines[code][1])]
        self._row_ems = _ROW_EMS + (1.0 if second_lines else 0)
        self._links = [
            f'<a class="flag" href="#v{number}" title="{escape(message)}">{number}</a>'
            for number, message in enumerate(marks.messages, 1)
        ]
        self.anchors: dict[int, str] = {}  # the id of each violation's first place on the page
        self.groups = marks.look.group_column(ward)
        codes = [labels.code_label(ward, code) for code in marks.headings]
        names = [*ward.nurse_named, *codes, labels.say(ward, "Nurse")]
        self.widths = [_ems(names) + (2.5 if marks.nurses else 1)]  # of each column, in ems
        if self.groups:
            self.widths.append(_ems([*self.groups.values(), labels.say(ward, "Group")]) + 1)
        shifts = [lines[code][0] for code in (*marks.headings, *marks.used) if code in lines]
        width = max(2.0, _ems(shifts) + 0.5)
        self.widths += [max(width, _SMALL * _ems(["", *second_lines]) + 0.5)] * ward.period.length
        self.widths += (max(width, _ems([code]) + 0.5) for code in codes)

    def print_size(self) -> float:
        """In points, to fit one page. A wall copy takes more pages rather than be illegible."""
        across, down = _PAGE_POINTS
        nurse_rows, other_rows = len(self._marks.counts_by_nurse), len(self._marks.headings) + 2
        to_fit_down = down / (nurse_rows * self._row_ems + other_rows * _ROW_EMS)
        if self._marks.look.for_wall and to_fit_down < _LEAST_LEGIBLE:
            to_fit_down = _LARGEST_PRINT
        return min(_LARGEST_PRINT, across / sum(self.widths), to_fit_down)

    def nurse_row(self, index: int, name: str, codes: Sequence[str]) -> str:
        marks, place = self._marks, f"n{index}"
        broken = "broken" if name in marks.nurses else ""
        flags = self._flags(place, marks.nurses.get(name, []))
        cells = [f'<th scope="row" id="{place}" class="{broken}">{escape(name)}{flags}</th>']
        if self.groups:
            cells.append(f'<td class="group">{escape(self.groups[name])}</td>')
        for (when, day_class), code in zip(self._days, codes, strict=True):
            asked = " asked" if (name, when) in marks.requested else ""
            classes, label = f"{day_class} {self._classes[code]}{asked}", self._labels[code]
            if numbers := marks.cells.get((name, when)):
                cells.append(self._broken_cell(f"c{index}-{when}", classes, label, numbers))
            else:
                cells.append(f'<td class="{classes}">{label}</td>')
        for code in marks.headings:
            classes = "total edge" if code == marks.headings[0] else "total"
            cells.append(f'<td class="{classes}">{marks.counts_by_nurse[name][code]}</td>')
        return "".join(cells)

    def total_row(self, index: int, code: str) -> str:
        cells = [f'<th scope="row" class="{self._classes[code]}">{self._labels[code]}</th>']
        if self.groups:
            cells.append("<td></td>")
        for (when, classes), counts in zip(self._days, self._marks.counts_by_day, strict=True):
            total = str(counts[code])
            if numbers := self._marks.day_totals.get((code, when)):
                cells.append(self._broken_cell(f"t{index}-{when}", classes, total, numbers))
            else:
                cells.append(f'<td class="{classes}">{total}</td>')
        return "".join(cells)

    def _broken_cell(self, place: str, classes: str, content: str, numbers: list[int]) -> str:
        flags = self._flags(place, numbers)
        return f'<td id="{place}" class="{classes} broken">{content}{flags}</td>'

    def _flags(self, place: str, numbers: list[int]) -> str:
        for number in numbers:
            self.anchors.setdefault(number, place)
        cited = self._marks.cited(numbers)
        links = "<wbr>".join([self._links[number - 1] for number in cited])
        more = '<span class="flag">…</span>' if len(cited) < len(numbers) else ""
        return f'<wbr><span class="flags">{links}{more}</span>' if numbers else ""


def _cell_lines(ward: Ward, code: str) -> tuple[str, str]:
    """Split a code into its first shift and the rest, which goes under it in small print."""
    first = ward.contents[code].shifts[0].code
    if code == first or not code.startswith(first):
        return labels.code_label(ward, code), ""
    return first, code.removeprefix(first)


def _ems(texts: Sequence[str]) -> float:
    """About how wide the widest is."""
    return 0.6 * max(map(cell_len, texts))


def _violation_items(ward: Ward, marks: Marks, anchors: dict[int, str]) -> Iterator[str]:
    hard, sources = labels.say(ward, "hard"), {}
    for number, violation in enumerate(marks.listed, 1):
        rule = violation.rule
        if rule.key not in sources:
            sources[rule.key] = f"{escape(rule.span.short)} <code>{escape(rule.text)}</code>"
        price = hard if violation.hard else f"+{violation.cost}"
        yield (
            f'<li id="v{number}"><strong>{price}</strong>\n'
            f'<a href="#{anchors.get(number, "roster")}">{escape(marks.messages[number - 1])}</a>'
            f'<br>\n<span class="source">{sources[rule.key]}</span></li>'
        )


def _bars(values: dict[str, float]) -> str:
    most = max(values.values())
    return "\n".join(
        f'<span>{escape(name)}</span><i style="width: {100 * value / most:.1f}%"></i>'
        f"<span>{value:g}</span>"
        for name, value in values.items()
    )


def _staffing(ward: Ward, roster: Roster) -> Iterator[tuple[str, str, list[_Cover]]]:
    """For each group and set of shifts that is staffed by heads: each day against its band."""
    bands: dict[tuple[Shifts, tuple[str, ...]], tuple[str, list[list[Band]]]] = {}
    for rule in ward.rules:
        staff = rule.statement
        if isinstance(staff, Staff) and not staff.during and (shifts := plain_shifts(staff.parts)):
            if (shifts, rule.nurses) not in bands:
                bands[shifts, rule.nurses] = (rule.who, [[] for _ in ward.period.days])
            _, by_day = bands[shifts, rule.nurses]
            for day in rule.days:
                by_day[day].append(staff.band)

    @cache
    def counts_among(nurses: tuple[str, ...]) -> list[Counter[str]]:
        return [Counter([roster[name][day] for name in nurses]) for day in ward.period.days]

    for (shifts, nurses), (who, by_day) in bands.items():
        covers = [
            _cover(sum(counts[code] for code in shifts), own)
            for counts, own in zip(counts_among(nurses), by_day, strict=True)
        ]
        yield labels.set_label(ward, shifts), who, covers


def _cover(found: int, bands: list[Band]) -> _Cover:
    low: Number = max([0, *(band.low for band in bands if band.low is not None)])
    high = min((band.high for band in bands if band.high is not None), default=None)
    if high is None:
        text = f"≥{spell_number(low)}" if low else ""
    else:
        text = spell_number(low) if low == high else f"{spell_number(low)}–{spell_number(high)}"
    return _Cover(
        found, text, "under" if found < low else "over" if high is not None and found > high else ""
    )
