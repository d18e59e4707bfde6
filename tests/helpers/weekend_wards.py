"""Seeded wards with the statements on weekends, recurring days and sums over nurses."""

from datetime import date, timedelta

from helpers.random_wards import RandomWard

FORMS = [
    *("weekends with", "weekend sum", "weekend runs", "whole", "identical", "own weekends"),
    *("cut", "lieu", "total", "pair", "distinct", "pro rata", "range", "avoid during"),
    *("weight", "days", "restart"),
]
WEEKENDS = ["Fri..Sun", "Sat..Mon", "Fri 16:00..Mon 06:00", "Sat 07:00..Sun 22:00", "Fri"]


class WeekendWard(RandomWard):
    """With `days`, it is too long for brute force, but holds several weekends."""

    def __init__(self, seed, days=None):
        super().__init__(seed)
        if days:
            self.days, self.nurses = days, self.nurses[:2]
            self.start = date(2027, 3, 22) + timedelta(self.random.randrange(7))

    def text(self, statement, soft, history, hardness=0.25):
        text = super().text(statement, soft, history, hardness)
        pick, lines = self.random.choice, []
        if statement == "own weekends" or self.chance(0.5):
            lines.append(f"weekend {pick(WEEKENDS)} {pick(['', 'for g'])}")
        lines += ["counter worked = weekends with work", "counter anew = work per 4 days"]
        return text.replace("rules: |\n", "rules: |\n" + "".join(f"  {x}\n" for x in lines))

    def later_rules(self):
        return [*super().later_rules(), f"assign off for A on {self.date()}"]

    def statement(self, word):
        pick, shifts = self.random.choice, self.shift_set()
        window = pick(["", "", self.window()])
        match word:
            case "weekends with":
                return f"weekends with {shifts} {self.band(2)} {window}"
            case "weekend sum":
                term = pick([f"weekends with {shifts}", "worked"])
                forms = [f"balance {term} within 0", f"average count {term} {self.band(2)}"]
                return pick([*forms, f"count 2 * {term} - D {self.band(3)}"])
            case "weekend runs":
                edges = pick(["", "cut at edges"])
                return f"consecutive weekends with {shifts} {self.band(3)} {edges}"
            case "whole" | "identical":
                return f"{word} weekends {pick(['', f'of {shifts}'])}"
            case "own weekends":
                return f"weekends {shifts} {self.band(2)} {window}"
            case "cut":
                return f"consecutive {shifts} {self.band(4)} cut at edges"
            case "lieu":
                required = pick([self.shift_set(), "off", "(off on weekdays)"])
                return (
                    f"after {shifts} require {required} within {pick([2, 3, 5])} days one for one"
                )
            case "total":
                counted = pick(["count", "sum", "hours", "window", "count after"])
                text = super().statement(counted)
                return f"total {text.replace('weekends ', 'count weekends with ', text[0] == 'w')}"
            case "pair":
                form = pick(
                    [f"together {shifts} @ with {pick(['g', 'mentor'])}", f"apart {shifts} @"]
                )
                return f"{form.replace('@', str(self.band(3)))} {window}"
            case "distinct":
                return f"count distinct {pick(['work', 'any', shifts])} {self.band(3)} {window}"
            case "pro rata":
                counted = pick(["count", "sum", "hours", "window"])
                return f"{super().statement(counted)} pro rata"
            case "range":
                return pick(
                    [
                        f"count D - {shifts} -2..{pick([-1, 0, 1])}",
                        f"count {shifts} + 2 between points and 4 * fte + 1",
                        "hours 8 * fte..16 * points",
                        f"staff 1 + {shifts} 1 * fte..3",
                    ]
                )
            case "avoid during":
                return (
                    f"avoid {shifts} during {pick(['00:00-24:00', '05:00-07:00', '22:00-10:00'])}"
                )
            case "restart":
                return f"count anew {self.band(3)}"
        return super().statement(word)

    def rule(self, word, soft):
        pick = self.random.choice
        if word == "weight":
            return (
                f"{self.statement(pick(['count', 'forbid']))} soft {pick(['points', '10 * fte'])}"
            )
        if word == "days":
            recurring = [
                "every other Fri",
                f"every 2 days from {self.start}",
                "last Wed",
                "last day",
            ]
            days = pick([*recurring, "day before holidays", "day after granted days off"])
            whom = pick(["", "for points >= 2", "for fte < 1"])
            return f"avoid {self.shift_set()} on {days} {whom} {'soft' * bool(soft)}"
        return super().rule(word, soft)
