"""Seeded cyclic and rotating wards, with every statement that they take."""

import re
from datetime import date, timedelta

from helpers.random_wards import STATEMENTS
from helpers.support import parse, ward_text
from helpers.weekend_wards import FORMS, WeekendWard
from nsp_dsl import InputError

CYCLIC_FORMS = [form for form in (*STATEMENTS, *FORMS) if form not in ("cut", "restart")]
# Nurses, days and shifts. Rules on weekdays need the first two.
SHAPES = [(1, 7, 1), (1, 7, 1), (2, 3, 1), (3, 2, 1), (2, 4, 1), (2, 2, 2), (1, 4, 2), (4, 1, 2)]


class CyclicWard(WeekendWard):
    """With `days`, it is too large for brute force."""

    def __init__(self, seed, days=None):
        super().__init__(seed)
        nurses, self.days, shifts = (3, days, 2) if days else self.random.choice(SHAPES)
        self.nurses, self.shifts = ["A", "B", "C", "F"][:nurses], ["D", "N"][:shifts]
        self.start = date(2027, 3, 22) + timedelta(self.random.randrange(7))

    def nurse(self, name):
        return re.sub(r", (from|until): [\d-]+", "", super().nurse(name))

    def cyclic_text(self, rules, cyclic):
        lines = [*rules, "counter tally = work", "counter paid = hours"]
        if self.days % 7 == 0:
            weekend = self.random.choice(["Sat..Sun", "Fri..Sun", "Fri 16:00..Mon 06:00"])
            lines += [f"weekend {weekend}", "counter worked = weekends with work"]
        shifts = "{" + ", ".join(map(self.shift, self.shifts)) + "}"
        nurses = "{" + ", ".join(map(self.nurse, self.nurses)) + "}"
        period = f"{self.start}..{self.start + timedelta(self.days - 1)}"
        extra = f"cyclic: {cyclic}\nholidays: [{self.date()}]"
        return ward_text("\n".join(lines), period, shifts, nurses, extra)


def cyclic_ward(form, seed, cyclic, days=None):
    """A ward and its text. One that a cycle cannot take is drawn again."""
    for attempt in range(200):
        maker = CyclicWard(f"{form} {seed} {cyclic} {attempt}", days)
        rules = [maker.rule(form, soft=seed % 3 > 0)]
        if not days:
            rules.append(maker.rule(maker.random.choice(STATEMENTS), maker.chance(0.7)))
        text = maker.cyclic_text(rules, cyclic)
        try:
            return parse(text), text
        except InputError as error:
            if not any(
                found.code in ("not-in-a-cycle", "unknown-name") for found in error.diagnostics
            ):
                raise
    raise AssertionError(text)
