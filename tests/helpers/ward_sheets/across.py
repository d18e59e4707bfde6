"""The commonest sheet: days across and nurses down, with whatever has gathered round them."""

from datetime import timedelta
from itertools import groupby

from helpers.ward_sheets.ward import days_from


class Across:
    def __init__(self, ward, page, can_merge):
        self.ward, self.page, self.can_merge = ward, page, can_merge
        chance, rng = ward.chance, ward.rng
        self.sides = [side for side in ("number", "staff_id", "team", "role") if chance(0.3)]
        self.sides.insert(max(0, len(self.sides) - chance(0.4)), "name")
        if chance(0.12):
            at = self.sides.index("name")
            self.sides[at : at + 1] = ["family", "given"]
            ward.names = [" ".join(each) for each in ward.halves]
        self.second_row = rng.choices((None, "actual", "hours", "remarks"), (16, 2, 1, 1))[0]
        if self.second_row == "actual":
            self.sides.append("mark")
        self.sides[:0] = ["margin"] * chance(0.15)
        self.name_column = self.sides.index("name" if "name" in self.sides else "family")
        self.day_form = rng.choices(("number", "joined", "text", "date"), (10, 3, 3, 3))[0]
        self.form = ward.pick("day_forms" if self.day_form == "joined" else "date_forms")
        self.weekday_row = rng.choices((None, "above", "below"), (3, 2, 6))[0]
        if self.day_form in ("joined", "text") and "{w}" in self.form:
            self.weekday_row = None
        self.between_weeks = rng.choices((None, "space", "total"), (12, 1, 1))[0]
        self.totals = [*ward.shifts, ward.off, ward.pick("total")] * chance(0.6)
        self.sections = ward.words("team") if chance(0.25) and "team" not in self.sides else []
        self.repeats_header = chance(0.4)
        self.roles, self.teams = ward.words("roles"), ward.words("team")
        self.headings = self._side_headings()
        self.week_heading = ward.pick("week")

    def draw(self):
        ward, page = self.ward, self.page
        parts = self._parts()
        page.add(*[[]] * ward.chance(0.2))
        indent = ward.rng.choice((0, 0, 1, 5))
        for cells in ward.title() if ward.has_title else ():
            row = page.add([""] * indent + cells)
            if len(cells) == 1 and ward.chance(0.6):
                page.merge(row, indent, row, len(self.sides) + len(parts[0]) - 1)
        page.add(*[[]] * ward.chance(0.4))
        for dates in parts:
            self._block(dates, is_only=len(parts) == 1)
            page.add(*[[]] * ward.chance(0.7))
        footer(ward, page, self.name_column)

    def _parts(self):
        """The dates of each block. None is a day that the form has and the month lacks."""
        ward, dates = self.ward, list(self.ward.dates)
        if ward.chance(0.12) and len(dates) > 7:
            size = 7 * ward.rng.randint(1, 2) if ward.kind == "weeks" else ward.rng.choice((15, 16))
            size += ward.kind != "weeks" and len(dates) > 2 * size
            return [dates[at : at + size] for at in range(0, len(dates), size)]
        if ward.kind == "month" and ward.chance(0.25):
            lead_in = ward.rng.randint(2, 7)
            dates[:0] = days_from(dates[0] - timedelta(lead_in), lead_in)
            if ward.has_title and ward.chance(0.3):
                dates += days_from(dates[-1] + timedelta(1), ward.rng.randint(1, 5))
        elif ward.kind == "month" and self.day_form == "number" and ward.chance(0.3):
            dates += [None] * (31 - len(dates))
        elif ward.kind == "weeks" and ward.has_title and ward.chance(0.3):
            self.day_form, self.weekday_row = ward.rng.choice(("weekday", "count")), None
        return [dates]

    def _side_headings(self):
        ward = self.ward
        family, given = ward.customs.halves.split("|")
        fixed = {"family": family, "given": given, "team": "", "mark": "", "margin": ""}
        return [fixed[side] if side in fixed else ward.pick(side) for side in self.sides]

    def _spread(self, dates, values, at_week_end=lambda week: ""):
        """A row's cells under the days, with any column that follows each week."""
        cells, week = [], 0
        for when, value in zip(dates, values, strict=True):
            cells.append(value)
            if self.between_weeks and when and when.weekday() == 6:
                week += 1
                cells.append(at_week_end(week) if self.between_weeks == "total" else "")
        return cells

    def _heading(self, when, place):
        ward = self.ward
        if when is None or self.day_form == "count":
            return place + 1
        plain = {"number": when.day, "date": when, "weekday": ward.weekdays[when.weekday()]}
        return plain.get(self.day_form) or ward.spell(self.form, when)

    def _header(self, dates):
        ward, page, blank = self.ward, self.page, [""] * len(self.sides)
        days = [self._heading(when, at) for at, when in enumerate(dates)]
        weekdays = [ward.weekdays[when.weekday()] if when else "" for when in dates]
        rows = [self._spread(dates, days, self.week_heading.format)]
        if self.weekday_row:
            rows.insert(self.weekday_row == "below", self._spread(dates, weekdays))
        top = page.add([*self.headings, *rows[0], *self.totals])
        if self.weekday_row:
            page.add([*blank, *rows[1]])
            if self.weekday_row == "below" and ward.chance(0.4):
                page.put(top + 1, len(self.sides) - 1, ward.pick("weekday"))
            elif self.can_merge and ward.chance(0.5):
                for column in range(len(self.sides)):
                    page.merge(top, column, top + 1, column)

    def _months_over_days(self, dates):
        ward, page = self.ward, self.page
        row, start = page.add([]), len(self.sides)
        form = {"JP": "{m}月", "CN": "{m}月", "KR": "{m}월"}.get(ward.country, "{month}")
        for _, days in groupby(dates, key=lambda when: when.month):
            days = list(days)
            width = len(self._spread(days, days))
            page.put(row, start, ward.spell(form, days[0]))
            page.merge(row, start, row, start + width - 1)
            start += width

    def _block(self, dates, is_only):
        ward, page = self.ward, self.page
        if self.day_form == "number" and all(dates) and ward.chance(0.25):
            self._months_over_days(dates)
        self._header(dates)
        if None in dates and self.can_merge and ward.chance(0.5):
            end = len(self.sides) + len(self._spread(dates, dates))
            page.hidden_columns |= set(range(end - dates.count(None), end))
        if ward.chance(0.15):
            events = [ward.rng.choice(ward.words("events")) * ward.chance(0.12) for _ in dates]
            self._row(ward.pick("note"), self._spread(dates, events))
        first_row, lines = len(page.rows), []
        for at in range(len(ward.names)):
            section, before = (
                each * len(self.sections) // len(ward.names) for each in (at, at - 1)
            )
            if self.sections and section != before:
                self._section(self.sections[section], dates, is_first=at == 0)
            lines.append(self._nurse(at, dates, is_only))
        if "number" in self.sides and ward.chance(0.3):  # lines of the form that nobody fills
            for number in range(len(ward.names) + 1, len(ward.names) + 4):
                page.put(len(page.rows), self.sides.index("number"), number)
        if self.can_merge and is_only and ward.chance(0.1):  # a nurse who has left
            cells = self._spread(
                dates,
                [
                    code if when else ""
                    for code, when in zip(ward.line(len(dates)), dates, strict=True)
                ],
            )
            page.hidden_rows.add(self._row(ward.customs.given.split()[0], cells))
        if ward.chance(0.55):
            self._day_totals(dates, lines)
        if is_only and ward.chance(0.12):
            column = len(self.sides) + len(self._spread(dates, dates)) + len(self.totals) + 1
            for row, (code, name) in enumerate(meanings(ward), first_row):
                page.put(row, column, code)
                page.put(row, column + 1, name)

    def _row(self, label, cells):
        row = self.page.add([*[""] * len(self.sides), *cells])
        self.page.put(row, self.name_column, label)
        return row

    def _section(self, heading, dates, is_first):
        ward, page = self.ward, self.page
        if not is_first:
            page.add(*[[]] * ward.chance(0.4))
            if self.repeats_header:
                self._header(dates)
        column = ward.rng.choice((0, self.name_column))
        page.put(row := len(page.rows), column, heading)
        if ward.chance(0.5):
            page.merge(row, column, row, len(self.sides) + len(dates) - 1)

    def _nurse(self, at, dates, is_only):
        ward, page = self.ward, self.page
        known = dict(zip(ward.dates, ward.lines[at], strict=True))
        others = ward.line(len(dates))
        line = [
            known.get(when, code) if when else "" for when, code in zip(dates, others, strict=True)
        ]
        planned, second = list(line), [""] * len(dates)
        for day, code in enumerate(line):
            if self.second_row == "actual" and code and ward.chance(0.1):
                planned[day], second[day] = ward.rng.choice(ward.shifts), code
            elif self.second_row == "hours" and code in ward.shifts:
                second[day] = ward.rng.choice((7.5, 8, 12))
            elif self.second_row == "remarks" and code and ward.chance(0.06):
                second[day] = ward.rng.choice(ward.words("events"))
        plan, actual = ward.customs.plan_and_actual.split("|")
        values = {
            "number": at + 1,
            "staff_id": f"{'N' * (len(ward.names) % 2)}{20417 + 37 * at}",
            "team": self.teams[at * len(self.teams) // len(ward.names)],
            "role": self.roles[min(at, 1 + at % (len(self.roles) - 1))],
            "name": ward.names[at],
            "family": ward.halves[at][0],
            "given": ward.halves[at][1],
            "mark": plan,
            "margin": "",
        }
        counts = [line.count(code) for code in self.totals[:-1]] + [7.5 * at] * bool(self.totals)
        typed = [int(code) if code.isdecimal() and code[0] != "0" else code for code in planned]
        cells = self._spread(dates, typed, lambda week: 30 + (at + week) % 9)
        row = page.add([*(values[side] for side in self.sides), *cells, *counts])
        if self.second_row:
            sides = [actual if side == "mark" else "" for side in self.sides]
            page.add([*sides, *self._spread(dates, second)])
            for column in range(len(self.sides) - (self.second_row == "actual")):
                page.merge(row, column, row + 1, column)
        elif at == 2 and is_only and dates == ward.dates and not self.between_weeks:
            self._maybe_on_long_leave(at, row)
        return line

    def _maybe_on_long_leave(self, at, row):
        ward, page, first = self.ward, self.page, len(self.sides)
        if len(ward.names) > 4 and ward.chance(0.15):
            text, days = ward.pick("long_leave"), len(ward.dates)
            page.rows[row][first : first + days] = [text, *[""] * (days - 1)]
            page.merge(row, first, row, first + days - 1)
            ward.lines[at] = [text, *[text if self.can_merge else ""] * (days - 1)]

    def _day_totals(self, dates, lines):
        ward, page = self.ward, self.page
        page.add(*[[]] * ward.chance(0.5))
        names = ward.words("shift_names")
        labels = ward.shifts if ward.chance(0.6) else names
        days = list(zip(*lines, strict=True))
        for label, code in zip(labels, ward.shifts, strict=False):
            self._row(label, self._spread(dates, [day.count(code) for day in days]))
        if ward.chance(0.5):
            working = [sum(code in ward.shifts for code in day) for day in days]
            self._row(ward.pick("total"), self._spread(dates, working))


def meanings(ward):
    times = ("07:00-15:00", "14:00-22:00", "21:30-07:30")
    names = ward.words("shift_names")
    return [
        (code, f"{name} {time}")
        for code, name, time in zip(ward.shifts, names, times, strict=False)
    ]


def footer(ward, page, column):
    """A legend in one of three forms, and notes."""
    form = ward.rng.choices((None, "one cell", "down", "along"), (5, 2, 2, 1))[0]
    if form == "one cell":
        page.add([""] * column + [", ".join(f"{code} = {name}" for code, name in meanings(ward))])
    elif form == "down":
        indent = column + ward.rng.choice((0, 0, 3))
        page.add([], *([*[""] * indent, code, name] for code, name in meanings(ward)))
    elif form == "along":
        page.add(
            [], [""] * (column + 2) + [text for each in meanings(ward) for text in (*each, "")]
        )
    if ward.chance(0.4):
        page.add([""] * ward.rng.choice((0, column, 8)) + [ward.pick("notes")])
