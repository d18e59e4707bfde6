"""An invented ward, with its words and the roster that its sheet is to show."""

import calendar
from datetime import date, timedelta

from helpers.ward_sheets.customs import COUNTRIES

_ROMAN = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]
_UNSPACED = ("KR", "CN")


def days_from(start, length):
    return [start + timedelta(day) for day in range(length)]


class InventedWard:
    def __init__(self, rng, size=None):
        self.rng = rng
        self.country = rng.choice(sorted(COUNTRIES))
        self.customs = COUNTRIES[self.country]
        self.kind = rng.choices(("month", "from the 21st", "weeks"), (7, 1, 2))[0]
        self.dates = self._dates()
        self.weekdays = self.pick("weekdays").split()
        *self.shifts, self.leave, self.off = self.pick("codes").split()
        self.halves = self._names(size or rng.choice((3, 4, 5, 6, 8, 10, 12, 16, 24, 32)))
        joint = "" if self.country in _UNSPACED else rng.choice((" ", " ", ", "))
        if self.country == "JP":
            joint = rng.choice((" ", "\u3000", ""))
        self.names = [joint.join(each) for each in self.halves]
        self.is_off_blank = self.chance(0.3)
        self.lines = [self.line(len(self.dates)) for _ in self.names]
        if self.chance(0.2):  # the manager works office hours, under a code of her own
            code = rng.choice(("M", "Adm", "9-5")) if self.country not in ("JP", "CN") else "管理"
            if code not in self.shifts and self.country != "RU":
                self.lines[0] = [code if day.weekday() < 5 else self.free for day in self.dates]
        if self.chance(0.3):  # a part-timer
            self.lines[-1] = [
                self.shifts[0] if day.weekday() == 2 else self.free for day in self.dates
            ]

    @property
    def free(self):
        return "" if self.is_off_blank else self.off

    def chance(self, share):
        return self.rng.random() < share

    def pick(self, field):
        return self.rng.choice(getattr(self.customs, field).split("|"))

    def words(self, field):
        return [word.replace("_", " ") for word in self.pick(field).split()]

    def _dates(self):
        rng = self.rng
        first = date(rng.randint(2020, 2029), rng.randint(1, 12), 1)
        length = calendar.monthrange(first.year, first.month)[1]
        if self.kind == "month":
            return days_from(first, length)
        if self.kind == "from the 21st":
            return days_from(first.replace(day=rng.choice((11, 16, 21, 21, 26))), length)
        monday = first + timedelta(rng.randrange(28))
        monday -= timedelta(monday.weekday() + (self.country == "US"))
        return days_from(monday, 7 * rng.choice((1, 2, 4, 4, 4, 6)))

    def _names(self, count):
        family, given = self.customs.family.split(), self.customs.given.split()
        every = [(one, other) for one in family for other in given]
        if count > len(every):
            every = [(f"{one}{more}", other) for one, other in every for more in family]
        return self.rng.sample(every, count)

    def line(self, length):
        rng, line = self.rng, []
        while len(line) < length:
            if self.chance(0.06):
                line += [self.leave] * rng.randint(1, 7)
            for shift in rng.sample(self.shifts, rng.randint(1, 2)):
                line += [shift] * rng.randint(1, 3)
            line += [self.free] * rng.randint(1, 3)
        start = rng.randrange(min(3, len(line) - length + 1))
        return line[start : start + length]

    def fields(self, when, suffix=""):
        """What a title or a heading may say of a date."""
        months = self.customs.months.split() or [str(number) for number in range(1, 13)]
        month = months[when.month - 1]
        ending = {1: "st", 2: "nd", 3: "rd"}.get(when.day % 20 if when.day < 30 else when.day % 30)
        fields = {
            "y": when.year,
            "yy": when.year % 100,
            "reiwa": when.year - 2018,
            "m": when.month,
            "month": month,
            "MONTH": month.upper(),
            "mon": "Mrz" if month == "März" else month[:3],
            "roman": _ROMAN[when.month - 1],
            "d": when.day,
            "th": ending or "th",
            "w": self.weekdays[when.weekday()].strip("()"),
        }
        return {name + suffix: value for name, value in fields.items()}

    def spell(self, form, when):
        return form.format(**self.fields(when), **self.fields(self.dates[-1], "2"))

    def title(self):
        """Its rows of cells. A roster from the 21st is called after the month that it ends in."""
        first, last = self.dates[0], self.dates[-1]
        form = self.pick("titles")
        if self.kind == "weeks" or (self.kind == "from the 21st" and self.chance(0.5)):
            text = self.spell(self.pick("range_titles"), first)
        elif "年度" in form:
            named = first if self.kind == "month" else last
            text = form.format(y=named.year - (named.month < 4), m=named.month)
        else:
            text = self.spell(form, first if self.kind == "month" else last)
        rows = [line.split("\t") for line in text.split("\n")]
        if self.chance(0.25):
            printed = self.spell(self.pick("printed"), first - timedelta(self.rng.randint(3, 20)))
            rows[self.rng.randrange(len(rows))] += ["", "", printed]
        return [[int(cell) if cell.isdecimal() else cell for cell in row] for row in rows]
