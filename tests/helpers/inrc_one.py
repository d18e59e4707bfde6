"""Invented INRC-I instances in both forms, and their scoring as the competition defines it."""

import random
from datetime import date, timedelta
from itertools import groupby

from nsp_dsl.formats.inrc.one import LIMITS, SWITCHES
from nsp_dsl.ward.period import WEEKDAYS

SHIFTS = {"E": ["Nurse"], "L": ["Nurse"], "DH": ["Nurse", "Head"]}
FREE_FRIDAY = [("None", "Friday"), ("Any", "Saturday"), ("Any", "Sunday")]
WEEKENDS = ("SaturdaySunday", "FridaySaturdaySunday")


def runs(flags):
    return [len(list(run)) for is_in, run in groupby(flags) if is_in]


def tag(name, *content, **attributes):
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{''.join(map(str, content))}</{name}>\n"


def tags(section, name, items):
    return tag(section, *(tag(name, item) for item in items))


class RandomInstance:
    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        start = rng.choice([date(2010, 1, 1), date(2010, 6, 1)])
        self.dates = [start + timedelta(day) for day in range(28)]
        self.patterns = [(rng.randint(0, 3), FREE_FRIDAY)] + [
            (rng.randint(1, 2), [(code, "Any") for code in rng.choices([*SHIFTS], k=length)])
            for length in (2, 2, 2, 2, 3)
        ]
        self.contracts = [self._contract() for _ in range(2)]
        skills = (["Nurse"], ["Nurse", "Head"], [])
        self.nurses = [(rng.randrange(2), rng.choice(skills)) for _ in range(4)]
        self.requests = [  # on few days, so that some are made twice
            (rng.randrange(4), rng.randrange(3), rng.choice([None, "E"]), rng.randint(0, 5))
            for _ in range(10)
        ]
        self.cover = {(day, code): rng.randint(0, 1) for day in WEEKDAYS for code in SHIFTS}

    def _contract(self):
        rng = self.rng
        highest = (20, 20, 5, 5, 5, 5, 3, 3, 0)
        limits = {
            name: (int(top and rng.random() < 0.8), rng.randint(0, 2), rng.randint(0, top))
            for name, top in zip(LIMITS, highest, strict=True)
        }
        switches = {name: (int(rng.random() < 0.8), rng.randint(0, 9)) for name in SWITCHES}
        switches["TwoFreeDaysAfterNightShifts"] = (0, 1)
        return limits, rng.choice(WEEKENDS), switches, rng.sample(range(6), rng.randint(0, 6))

    def roster(self):
        rosters = {}
        for nurse in range(len(self.nurses)):
            codes = [*SHIFTS] * self.rng.choice([0, 1, 1, 1, 5]) + ["off"] * 3
            rosters[str(nurse)] = self.rng.choices(codes, k=28)
        return rosters

    def solution(self, roster):
        assignments = (
            tag("Assignment", tag("Date", when), tag("Employee", nurse), tag("ShiftType", code))
            for nurse, line in roster.items()
            for when, code in zip(self.dates, line, strict=True)
            if code != "off"
        )
        return tag("Solution", tag("SchedulingPeriodID", "invented"), *assignments)

    def cover_missed(self, roster):
        return sum(
            [line[day] for line in roster.values()].count(code)
            != self.cover[WEEKDAYS[when.weekday()], code]
            for day, when in enumerate(self.dates)
            for code in SHIFTS
        )

    def penalty(self, roster):
        refused = sum(
            weight
            for nurse, day, code, weight in self.requests
            if roster[str(nurse)][day] in ([code] if code else SHIFTS)
        )
        lines = zip(roster.values(), self.nurses, strict=True)
        return refused + sum(self._contract_penalty(line, *nurse) for line, nurse in lines)

    def _contract_penalty(self, line, contract, skills):
        limits, weekend, switches, patterns = self.contracts[contract]
        fridays = [day for day, when in enumerate(self.dates) if when.weekday() == 4]
        weekends = [line[day + (weekend == "SaturdaySunday") : day + 3] for day in fridays]
        worked = [code != "off" for code in line]
        lengths = {
            "NumAssignments": [sum(worked)],
            "ConsecutiveWorkingDays": runs(worked),
            "ConsecutiveFreeDays": runs(not each for each in worked),
            "ConsecutiveWorkingWeekends": runs(set(days) != {"off"} for days in weekends),
        }
        penalty = 0
        for name, found in lengths.items():
            for prefix, sign in (("Max", 1), ("Min", -1)):
                on, weight, limit = limits[prefix + name]
                penalty += on * weight * sum(max(0, sign * (each - limit)) for each in found)
        units = {
            "CompleteWeekends": sum(
                len(days) - run for days in weekends for run in runs(c != "off" for c in days)
            ),
            "IdenticalShiftTypesDuringWeekend": sum(
                len(days) - days.count(code) for days in weekends for code in set(days) - {"off"}
            ),
            "AlternativeSkillCategory": sum(
                not set(SHIFTS.get(code, ())) <= set(skills) for code in line
            ),
        }
        penalty += sum(switches[name][0] * switches[name][1] * units[name] for name in units)
        for weight, entries in map(self.patterns.__getitem__, patterns):
            codes = [code for code, _ in entries]
            if entries == FREE_FRIDAY:
                matches = [not worked[day] and any(worked[day + 1 : day + 3]) for day in fridays]
            else:
                matches = [line[day : day + len(codes)] == codes for day in range(28)]
            penalty += weight * sum(matches)
        return penalty

    def xml(self):
        times = tag("StartTime", "08:00:00") + tag("EndTime", "16:00:00")
        shifts = (
            tag("Shift", times, tags("Skills", "Skill", skills), ID=code)
            for code, skills in SHIFTS.items()
        )
        patterns = (
            tag("Pattern", tag("PatternEntries", *_entries_xml(entries)), ID=key, weight=weight)
            for key, (weight, entries) in enumerate(self.patterns)
        )
        employees = (
            tag("Employee", tag("ContractID", contract), tags("Skills", "Skill", skills), ID=key)
            for key, (contract, skills) in enumerate(self.nurses)
        )
        cover = (
            tag(
                "DayOfWeekCover",
                tag("Day", day),
                tag("Cover", tag("Shift", code), tag("Preferred", nurses)),
            )
            for (day, code), nurses in self.cover.items()
        )
        days_off, shifts_off = [], []
        for nurse, day, code, weight in self.requests:
            asked = tag("EmployeeID", nurse) + tag("Date", self.dates[day])
            if code:
                shifts_off.append(tag("ShiftOff", tag("ShiftTypeID", code), asked, weight=weight))
            else:
                days_off.append(tag("DayOff", asked, weight=weight))
        return tag(
            "SchedulingPeriod",
            tag("StartDate", self.dates[0]),
            tag("EndDate", self.dates[-1]),
            tags("Skills", "Skill", ["Nurse", "Head"]),
            tag("ShiftTypes", *shifts),
            tag("Patterns", *patterns),
            tag("Contracts", *(_contract_xml(key, *self.contracts[key]) for key in range(2))),
            tag("Employees", *employees),
            tag("CoverRequirements", *cover),
            tag("DayOffRequests", *days_off),
            tag("ShiftOffRequests", *shifts_off),
            ID="invented",
        )

    def text(self):
        requests = [(nurse, self.dates[day], *rest) for nurse, day, *rest in self.requests]
        sections = {
            "SCHEDULING_PERIOD;": [("invented", self.dates[0], self.dates[-1])],
            "SKILLS = {};": [("Nurse",), ("Head",)],
            "SHIFT_TYPES = {};": [
                (code, "A shift", "08:00:00", "16:00:00", *_listed(skills))
                for code, skills in SHIFTS.items()
            ],
            "CONTRACTS = {};": [_contract_fields(key, *self.contracts[key]) for key in range(2)],
            "PATTERNS = {};": [
                (key, weight, f"{len(entries)} {' '.join(map(_barred, entries))}")
                for key, (weight, entries) in enumerate(self.patterns)
            ],
            "EMPLOYEES {};": [
                (key, key, contract, *_listed(skills))
                for key, (contract, skills) in enumerate(self.nurses)
            ],
            "DAY_OF_WEEK_COVER = {};": [(*key, nurses) for key, nurses in self.cover.items()],
            "DATE_SPECIFIC_COVER = {};": [],
            "DAY_OFF_REQUESTS = {};": [(*each[:2], each[3]) for each in requests if not each[2]],
            "DAY_ON_REQUESTS = {};": [],
            "SHIFT_OFF_REQUESTS = {};": [each for each in requests if each[2]],
            "SHIFT_ON_REQUESTS = {};": [],
        }
        lines = []
        for heading, records in sections.items():
            lines += ["/" * 20, heading.format(len(records)), "/" * 20]
            lines += [", ".join(map(str, record)) + ";" for record in records] + [""]
        return "\n".join(lines)


def _entries_xml(entries):
    for index, (code, day) in enumerate(entries):
        yield tag("PatternEntry", tag("ShiftType", code), tag("Day", day), index=index)


def _contract_xml(key, limits, weekend, switches, patterns):
    return tag(
        "Contract",
        *(tag(name, limit, on=on, weight=weight) for name, (on, weight, limit) in limits.items()),
        tag("WeekendDefinition", weekend),
        *(
            tag(name, "true" if on else "false", weight=weight)
            for name, (on, weight) in switches.items()
        ),
        tags("UnwantedPatterns", "Pattern", patterns),
        ID=key,
    )


def _contract_fields(key, limits, weekend, switches, patterns):
    settings = (*map(_barred, limits.values()), weekend, *map(_barred, switches.values()))
    return key, "part time", "(1|1)", *settings, *_listed(patterns)


def _barred(values):
    return f"({'|'.join(map(str, values))})"


def _listed(items):
    return len(items), " ".join(map(str, items))
