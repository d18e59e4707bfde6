"""Seeded tiny wards that are rich in what lint reports: tight counts, staffing and requests."""

from datetime import date, timedelta

from helpers.random_wards import STATEMENTS, RandomWard

SHAPES = [(1, 6, 2), (1, 8, 1), (2, 3, 2), (2, 4, 1), (3, 3, 1), (3, 2, 2), (4, 2, 1)]
THEMES = [
    ["count", "count", "hours", "sum", "window", "consecutive", "forbid", "assign"],
    ["staff", "staff", "staff", "assign", "avoid", "apart", "during"],
    ["heads", "heads", "quota", "quota", "hours", "follows", "assign"],
    ["heads", "heads", "fair", "quota", "free weekend", "mean"],
    ["quota", "quota", "quota", "follows", "interval", "after", "assign"],
    ["fair", "own quota", "fair quota"],
    ["room", "quota"],
    ["heads", "room", "together", "apart", "if", "own request", "own request"],
    ["pair", "own request"],
    ["free weekend", "heads"],
    STATEMENTS,
]


class LintWard(RandomWard):
    def __init__(self, seed):
        super().__init__(seed)
        nurses, self.days, shifts = self.random.choice(SHAPES)
        self.nurses, self.shifts = ["A", "B", "C", "F"][:nurses], ["D", "N"][:shifts]
        self.start = date(2027, 4, 3) - timedelta(self.random.randrange(self.days - 1))
        self.theme = self.random.choice(THEMES)

    def any_text(self):
        return self.text("", self.chance(0.2), self.chance(0.5), hardness=0.8)

    def rule(self, word, soft):
        word = self.random.choice(self.theme)
        if word == "fair quota":
            return (
                f"balance D within 1\n  count D at least 2 for A\n  avoid D for {self.nurses[-1]}"
            )
        if word == "own quota":
            most, nurse = self.random.choice([0, self.days]), self.random.choice(self.nurses)
            return f"count D {most // 2}..{most} for {nurse}"
        if word == "pair":
            first, partner = self.nurses[0], self.nurses[-1]
            demand = self.random.choice([f"assign D for {first}", f"staff D 1 for {first}"])
            return f"together D for {first} with {partner}\n  staff D at most 1\n  {demand}"
        if word == "own request":
            pick = self.random.choice
            return f"{pick(['assign', 'avoid'])} {pick(self.shifts)} for {pick(self.nurses)}"
        return super().rule(word, soft)

    def statement(self, word):
        pick, side = self.random.choice, self.random.choice(["at least", "at most"])
        shift = pick([*self.shifts, *self.shifts, "work", "off"])
        match word:
            case "heads":
                return f"staff {shift} {pick([side, 'exactly'])} {pick([1, 1, 2])}"
            case "room":
                return f"staff {shift} at most 1"
            case "quota":
                return f"count {shift} {side} {self.random.randint(1, self.days - 1)}"
            case "follows":
                return pick(
                    [f"after D require {shift}", f"forbid (not D) {shift}", f"forbid {shift} D"]
                )
            case "fair":
                return f"balance D within {pick([0, 1])}"
            case "free weekend":
                return "weekends off at least 1"
            case "mean":
                return f"average hours at most {pick([4, 8, 12])} {pick(['', 'ignoring under 4'])}"
        return super().statement(word)
