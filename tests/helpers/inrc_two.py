"""Invented INRC-II instances, and their scoring as the competition defines it."""

import random
from itertools import groupby, pairwise, product

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
SHIFTS, SKILLS = ("Early", "Day", "Night"), ("Head", "Nurse")
NURSES = {"Ann": SKILLS, "Bo": SKILLS, "Cy": SKILLS[1:]}
FORBIDDEN = {"Early": (), "Day": ("Early",), "Night": ("Early", "Day")}
FILES = ("Sc.txt", "H0.txt", "WD-0.txt", "WD-1.txt")


def run_units(flags, before, least, most):
    """`before` is the history's run. One that reaches the last day is never too short."""
    units, day = 0, -before
    for is_in, run in groupby([True] * before + flags):
        length = len(list(run))
        day += length
        if is_in:
            units += min(max(0, length - most), day)
            units += max(0, least - length) if day < len(flags) else 0
    return units


def _pair(limits):
    return "({},{})".format(*limits)


class RandomInstance:
    """Two weeks are to be planned."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.weeks_gone = rng.choice([0, 0, 2])
        self.shift_runs = {code: self._limits(3) for code in SHIFTS}
        self.contracts = {
            name: (*map(self._limits, (8, 3, 3)), rng.randint(0, 2), rng.randint(0, 1))
            for name in NURSES
        }
        self.history = {name: self._past() for name in NURSES}
        needs = [(0, 0)] * 8 + [(0, 1), (0, 2), (1, 1), (1, 3)]
        self.cover = {key: rng.choices(needs, k=14) for key in product(SHIFTS, SKILLS)}
        self.requests = [
            (rng.choice([*NURSES]), rng.choice([*SHIFTS, "Any"]), day) for day in range(14)
        ]

    def _limits(self, highest):
        least = self.rng.randint(1, highest)
        return least, least + self.rng.randint(0, 2)

    def _past(self):
        rng = self.rng
        totals = (rng.randint(0, 6), rng.randint(0, 2)) if self.weeks_gone else (0, 0)
        if rng.random() < 0.5:
            return *totals, "None", 0, 0, rng.choice([0, 0, 1, 2, 6])
        run = rng.randint(1, 5)
        return *totals, rng.choice(SHIFTS), run, run + rng.randint(0, 3), 0

    def roster(self):
        cells = [f"{code}:{skill}" for code, skill in product(SHIFTS, SKILLS)] + ["off"] * 4
        roster = {name: [self.rng.choice(cells)] for name in NURSES}
        for line in roster.values():
            while len(line) < 14:
                line.append(self.rng.choice([line[-1], self.rng.choice(cells)]))
        return roster

    def score(self, roster):
        """The number of hard violations, and the penalty."""
        hard = penalty = 0
        for (code, skill), needs in self.cover.items():
            for day, (minimum, optimal) in enumerate(needs):
                found = [line[day] for line in roster.values()].count(f"{code}:{skill}")
                hard += found < minimum
                penalty += 30 * max(0, optimal - found) * (found >= minimum)
        for name, line in roster.items():
            shifts = [cell.partition(":")[0] for cell in line]
            days = pairwise([self.history[name][2], *shifts])
            hard += sum(then in FORBIDDEN.get(first, ()) for first, then in days)
            hard += sum(cell.partition(":")[2] not in ("", *NURSES[name]) for cell in line)
            penalty += self._own_penalty(name, shifts)
        return hard, penalty

    def _own_penalty(self, name, shifts):
        (least, most), work, off, most_weekends, whole = self.contracts[name]
        total, weekends, last, shift_run, work_run, off_run = self.history[name]
        worked = [code != "off" for code in shifts]
        total += sum(worked)
        weekends += sum(worked[day] or worked[day + 1] for day in (5, 12))
        same_shift = sum(
            run_units([each == code for each in shifts], shift_run * (last == code), *limits)
            for code, limits in self.shift_runs.items()
        )
        refused = sum(
            nurse == name and worked[day] and code in ("Any", shifts[day])
            for nurse, code, day in self.requests
        )
        return (
            15 * same_shift
            + 30 * run_units(worked, work_run, *work)
            + 30 * run_units([not each for each in worked], off_run, *off)
            + 10 * refused
            + 30 * whole * sum(worked[day] != worked[day + 1] for day in (5, 12))
            + 20 * max(0, least - total, total - most)
            + 30 * max(0, weekends - most_weekends)
        )

    def files(self):
        """The text of each of `FILES`."""
        scenario = [
            *("SCENARIO = invented", "", f"WEEKS = {self.weeks_gone + 2}", "", "SKILLS = 2"),
            *SKILLS,
            "SHIFT_TYPES = 3",
            *(f"{code} {_pair(limits)}" for code, limits in self.shift_runs.items()),
            "FORBIDDEN_SHIFT_TYPES_SUCCESSIONS",
            *(f"{code} {len(then)} {' '.join(then)}" for code, then in FORBIDDEN.items()),
            "CONTRACTS = 3",
            *(
                f"{name} {' '.join(map(_pair, limits))} {weekends} {whole}"
                for name, (*limits, weekends, whole) in self.contracts.items()
            ),
            "NURSES = 3",
            *(f"{name} {name} {len(own)} {' '.join(own)}" for name, own in NURSES.items()),
        ]
        history = ["HISTORY", f"{self.weeks_gone} invented", "", "NURSE_HISTORY"]
        history += [" ".join(map(str, (name, *past))) for name, past in self.history.items()]
        texts = map("\n".join, (scenario, history, self._week(0), self._week(7)))
        return dict(zip(FILES, texts, strict=True))

    def _week(self, monday):
        return [
            *("WEEK_DATA", "invented", "", "REQUIREMENTS"),
            *(
                " ".join([*key, *map(_pair, needs[monday : monday + 7])])
                for key, needs in self.cover.items()
            ),
            "SHIFT_OFF_REQUESTS = 7",
            *(f"{name} {code} {DAYS[day % 7]} " for name, code, day in self.requests[monday:][:7]),
        ]

    def solutions(self, roster):
        """The text of each week's file."""
        for week in range(2):
            lines = [
                f"{name} {day} {cell.replace(':', ' ')}\n"
                for name, line in roster.items()
                for day, cell in zip(DAYS, line[7 * week :], strict=False)
                if cell != "off"
            ]
            head = f"SOLUTION\n{self.weeks_gone + week} invented\n\nASSIGNMENTS = {len(lines)}\n"
            yield head + "".join(lines)
