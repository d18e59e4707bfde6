"""Seeded wards with standby, double and split shifts and posts, small enough for brute force."""

from helpers.random_wards import TIMES, RandomWard
from helpers.support import parse

SPLITS = ["[07:00-11:00, 16:00-20:00]", "[06:00-08:00, 22:00-03:00]", "[01:00-02:00, 23:00-24:00]"]
# What N is to D, and the ward's posts. Each gives four to six codes.
PLANS = [
    ("beside: D", ""),
    ("beside: D, on_call: true", ""),
    ("beside: D, on_call: true", "{p: {for: g}}"),
    ("beside: D", "{p: {shifts: N}}"),
    ("on_call: true", "{p: {shifts: [D, N], for: A}}"),
    ("", "{p: {for: g}}"),
    ("needs_post: true", "{p: {for: g, shifts: N}, q: {shifts: N}}"),
]


class DutyWard(RandomWard):
    def __init__(self, seed):
        super().__init__(seed)
        self.role, self.posts = self.random.choice(PLANS)
        nurses, self.days = self.random.choice([(1, 3), (1, 3), (1, 2), (2, 1), (2, 1), (2, 2)])
        self.nurses, self.shifts = ["A", "B"][:nurses], ["D", "N"]
        sections = f"shifts: {{D: , N: {{{self.role}}}}}\nposts: {self.posts}"
        ward = parse(f"period: 2027-04\nnurses: {{A: [g]}}\nrules:\n{sections}")
        self.combinations = [cell.code for cell in ward.combinations]

    def text(self, *arguments, **options):
        lines = super().text(*arguments, **options).splitlines()
        for index, line in enumerate(lines):
            if line.startswith(("  A: ", "  B: ")):  # a history
                name, *past = line.split()
                mixed = (self.random.choice([code, *self.combinations]) for code in past)
                lines[index] = f"  {name} {' '.join(mixed)}"
        return "\n".join([*lines, f"posts: {self.posts}\n"])

    def shift(self, code):
        details = [f"time: {self.random.choice([*TIMES, *SPLITS])}"]
        details += ["on_request: true"] * self.chance(0.15)
        details += [f"hours: {self.random.choice([2, 7.5])}"] * self.chance(0.4)
        if code == "N":
            details += [self.role] * bool(self.role) + ["continues: D"] * self.chance(0.15)
        return f"{code}: {{{', '.join(details)}}}"

    def shift_set(self):
        if self.chance(0.55):
            return super().shift_set()
        cell = f'"{self.random.choice(self.combinations)}"'
        forms = [cell, cell, f"(not {cell})", "(work except N)", "(D & N)", "(longer than 9h)"]
        return self.random.choice([*forms, "(any as p)" if "N:p" in self.combinations else cell])
