"""Seeded wards that are small enough for brute force, written as text."""

import random
from datetime import date, timedelta

from helpers.support import parse, ward_text

# Nurses, days and shifts, with a few hundred to a few thousand rosters each.
SHAPES = [(1, 6, 2), (1, 9, 1), (1, 5, 3), (2, 3, 2), (2, 5, 1), (3, 3, 1), (3, 2, 2), (4, 2, 1)]
STATEMENTS = [
    *("consecutive", "interval", "forbid", "staff", "count", "weekends", "assign", "avoid"),
    *("hours", "rest", "long rest", "after", "apart", "together", "balance", "average", "if"),
    *("window", "sum", "staff sum", "during", "count after"),
]
TIMES = ["08:00-16:00", "07:00-19:30", "16:00-24:00", "20:00-08:00", "24:30-33:00", "00:00-09:00"]


class RandomWard:
    minding_endings = 0.1  # the share of wards that say `forbid dead ends`

    def __init__(self, seed):
        self.random, self._later = random.Random(seed), random.Random(f"later {seed}")
        nurses, self.days, shifts = self.random.choice(SHAPES)
        self.nurses, self.shifts = ["A", "B", "C", "F"][:nurses], ["D", "N", "T"][:shifts]
        # 3 April is a Saturday, and most periods hold that weekend.
        self.start = date(2027, 4, 3) - timedelta(self.random.randrange(self.days))

    def text(self, statement, soft, history, hardness=0.25):
        """A ward with this statement, hard or soft, among a few others."""
        pick = self.random.choice
        rules = [self.rule(statement, soft)]
        for _ in range(self.random.randint(1, 4)):
            rules.append(self.rule(pick(STATEMENTS), self.chance(1 - hardness)))
        rules += self.later_rules()
        rules += ["counter tally = work on weekdays", "counter paid = hours"]
        extra = f"holidays: [{self.date()}]\nweek: {pick(['Mon', 'Sun', 'Sat'])}\n"
        if history:
            extra += "history:\n"
            for name in self.nurses:
                past = self.random.choices([*self.shifts, "off"], k=self.random.randint(0, 4))
                extra += f"  {name}: {' '.join(past)}\n"
        shifts = "{" + ", ".join(map(self.shift, self.shifts)) + "}"
        nurses = "{" + ", ".join(map(self.nurse, self.nurses)) + "}"
        if history and self.chance(0.5):
            extra += f"since: {self.start - timedelta(pick([1, 3, 30]))}\n"
        period = f"{self.start}..{self.start + timedelta(self.days - 1)}"
        return ward_text("\n".join(rules), period, shifts, nurses, extra)

    def later_rules(self):
        """In half of the wards, requests for the first days after the period. Some mind endings."""
        draw, rules = self._later, []
        codes = [*self.shifts, "off"]
        for _ in range(draw.choice([0, 0, 0, 1, 3, 5])):
            first = self.start + timedelta(self.days + draw.choice([0, 0, 0, 1, 1, 2, 3]))
            days = draw.choice([first, first, f"{first}..{first + timedelta(draw.randint(1, 3))}"])
            what = f"{draw.choice(['assign'] * 3 + ['avoid'])} {draw.choice([*codes * 2, 'work'])}"
            who = draw.choice(["all", *self.nurses])
            rules.append(f"{what} for {who} on {days} {draw.choice([''] * 7 + ['soft'])}")
        if draw.random() < self.minding_endings:
            rules.append(f"forbid dead ends {draw.choice(['', '', 'soft 3', 'for A'])}")
        return rules

    def chance(self, probability):
        return self.random.random() < probability

    def date(self, margin=0):
        return self.start + timedelta(self.random.randrange(-margin, self.days + margin))

    def shift(self, code):
        flags = [f"{flag}: true" for flag in ("on_request", "leave") if self.chance(0.12)]
        flags.append(f"time: {self.random.choice(TIMES)}")
        flags += [f"hours: {self.random.choice([7.5, 8, 11])}"] * self.chance(0.4)
        flags += ["continues: D"] * (code != "D" and self.chance(0.2))
        return f"{code}: {{{', '.join(flags)}}}"

    def nurse(self, name):
        details = ["groups: [g]"] if name == "A" or self.chance(0.5) else []
        pick = self.random.choice
        details += [f"fte: {pick([1, 1, 0.5, 0.8])}", f"points: {pick([1, 2, 3])}"]
        details += [f"tally: {pick([1, 3])}", f"paid: {pick([7.5, 16])}"] * self.chance(0.5)
        details += [f"mentor: {self.nurses[0]}"] * (name != "A")
        if self.chance(0.25):
            details.append(f"{self.random.choice(['from', 'until'])}: {self.date(2)}")
        return f"{name}: {{{', '.join(details)}}}"

    def shift_set(self):
        one, other = (self.random.choice([*self.shifts, "off"]) for _ in range(2))
        common = [one, one, one, one, "work", f"({one}|{other})", f"(not {one})"]
        return self.random.choice(["any", "free", "(work & off)"] if self.chance(0.08) else common)

    def pattern(self):
        steps = [self.shift_set() for _ in range(self.random.choice([1, 1, 2, 2, 3]))]
        return " ".join(step + ("{2}" if self.chance(0.15) else "") for step in steps)

    def band(self, top):
        low, high = sorted(self.random.randint(0, top) for _ in range(2))
        forms = [f"{low}..{high}", f"at least {high}", f"at most {low}", f"exactly {high}", high]
        return self.random.choice(forms)

    def hours(self):
        low, high = sorted(self.random.choice([0, 7.5, 8, 12, 16, 20.25, 30]) for _ in range(2))
        return self.random.choice([f"{low}..{high}", f"at least {high}h", f"at most {high} * fte"])

    def window(self):
        windows = ["per week", "in any 3 days", "in any 2 days", "in any 2 weeks", "per month"]
        return self.random.choice([*windows, "per 3 days", f"per 4 days from {self.date(9)}"])

    def sum(self, counted):
        def term():
            weight = self.random.choice(["", "", "2 * ", "0.5 * ", "points * "])
            narrowed = self.random.choice(["on weekends", "for g", "on Fri for A"])
            return weight + (f"({counted()} {narrowed})" if self.chance(0.25) else counted())

        band = self.band(4) if self.chance(0.5) else f"{self.comparison()} {term()} + 1"
        return f"{term()} {self.random.choice('+-')} {term()} {band}"

    def comparison(self):
        return self.random.choice(["at least", "at most", "exactly"])

    def daily(self):
        test = self.statement(self.random.choice(["staff", "staff sum", "assign", "avoid"]))
        return f"{test} for {self.random.choice(['g', *self.nurses])}"

    def statement(self, word):
        pick = self.random.choice
        match word:
            case "forbid":
                return f"forbid {self.pattern()}"
            case "count":
                return f"count {self.pattern()} {self.band(4)}"
            case "assign" | "avoid" | "apart":
                return f"{word} {self.shift_set()}"
            case "hours":
                clauses = pick(["", "", self.window(), "during 22:00-05:00"])
                return f"hours {pick(['', self.shift_set()])} {self.hours()} {clauses}"
            case "rest":
                after = pick(["", "", f"after {self.pattern()}"])
                return f"rest at least {pick(['8h', '11h', '16h', '24h', '48h'])} {after}"
            case "long rest":
                return f"rest at least {pick(['20h', '35h', '48h', '60h'])} {self.window()}"
            case "after":
                required = pick([self.pattern(), f"({self.pattern()} on weekdays)"])
                return (
                    f"after {self.pattern()} require {required} {pick(['', '', 'within 3 days'])}"
                )
            case "together":
                return f"together {self.shift_set()} with {pick(['mentor', 'g', *self.nurses])}"
            case "balance":
                counted = pick(
                    [self.pattern(), self.shift_set(), "tally", "refusals", "0.5 * work"]
                )
                what = pick([f"{counted} within {pick([0, 1])}"] * 2 + ["hours paid within 4h"])
                return f"balance {what} {pick(['', 'relative to fte'])}"
            case "average":
                if self.chance(0.5):
                    return f"average hours {self.hours()} {pick(['', 'ignoring under 8h'])}"
                return f"average {self.statement('count')} {pick(['', 'ignoring under 1'])}"
            case "if":
                return f"if {self.daily()} then {self.daily()}"
            case "window":
                return (
                    f"{self.statement(pick(['count', 'count', 'sum', 'weekends']))} {self.window()}"
                )
            case "count after":
                counted = self.statement(pick(["count", "sum"]))
                return (
                    f"{counted} {pick(['', self.window(), self.window()])} after {self.pattern()}"
                )
            case "sum":
                return f"count {self.sum(self.pattern)}"
            case "staff sum":
                return f"staff {self.sum(self.shift_set)}"
            case "during":
                return f"{self.statement(pick(['staff', 'staff sum']))} during {pick(TIMES)}"
        top = {"staff": len(self.nurses) + 1, "weekends": 2}.get(word, 4)
        return f"{word} {self.shift_set()} {self.band(top)}"

    def rule(self, word, soft):
        pick, clauses = self.random.choice, []
        if self.chance(0.35) and word != "if":
            clauses.append("for " + pick(["g", "not g", "all except A", *self.nurses]))
        if self.chance(0.7 if word in ("assign", "avoid") else 0.3) and word != "long rest":
            days = [self.date(), f"{self.date().day}, {self.date().day}", f"not {self.date()}"]
            clauses.append(f"on {pick([*days, 'weekends', 'workdays', 'Thu..Sat', 'Fri'])}")
        if soft:
            clauses.append(self.softness(word))
        self.random.shuffle(clauses)
        return " ".join([self.statement(word), *clauses])

    def softness(self, word):
        pick = self.random.choice
        words = [
            "soft",
            pick(["", "", "", "0", "2", "3", "7", "100", "1000003"]),
            pick(["", "", "", "squared", "once"]),
            pick(["", "", "", "up to 1", "up to 2", "up to 0"]),
            pick(["", "", "", "", "priority 2", "priority 9"]),
            pick(["", "per 30m", "per 7h"]) if word == "hours" else "",
        ]
        return " ".join(filter(None, words))


def random_text(seed):
    return RandomWard(seed).text(STATEMENTS[seed % len(STATEMENTS)], seed % 2, seed % 3)


def random_ward(seed):
    return parse(random_text(seed))
