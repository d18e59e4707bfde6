"""Periods chained by `next` score as the one long ward does, for every statement."""

import os
import re
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

from helpers.random_wards import STATEMENTS, RandomWard
from helpers.support import ROOT, parse

from nsp_dsl.check.score import score
from nsp_dsl.formats.text import Source
from nsp_dsl.ward.outlook import Outlook
from nsp_dsl.ward.rules import Average, Balance, Count
from nsp_dsl.writing.next_ward.handover import handover
from nsp_dsl.writing.next_ward.text import next_text

SEEDS = range(int(os.environ.get("NSP_WIDE", 2 * len(STATEMENTS))))
PERIODS = 3


class ChainedWard(RandomWard):
    """The first of several periods. A rule is followed through them by its label."""

    minding_endings = 0

    def __init__(self, seed):
        super().__init__(seed)
        if self.chance(0.15):
            self.start, self.days = self.random.choice([(date(2027, 3, 1), 31), (self.start, 28)])
        self.labels = 0

    def date(self, margin=0):
        """Nurses join and leave in later periods too."""
        later = self.random.randrange(PERIODS) * self.days if margin else 0
        return super().date(margin) + timedelta(later)

    def later_rules(self):
        return [f'"later {at}": {rule}' for at, rule in enumerate(super().later_rules())]

    def rule(self, word, soft):
        self.labels += 1
        line = f'"rule {self.labels}": {super().rule(word, soft)}'
        if self.labels > 1:
            return line
        pick = self.random.choice
        days = pick(["", "", "on weekdays", f"on not {self.date()}", "on named_days"])
        counters = [
            f"let named_days = {self.date()}, {self.date().day}, {self.date().day}, Sun",
            f"counter inner = {self.pattern()} + ({self.pattern()} on {self.date()}, Sat) {days}",
            f"counter outer = 2 * inner - points * {self.pattern()}",
            f'"total": count {pick(["inner", "outer", "refusals", "tally"])} {self.band(9)} soft',
            f'"named": {self.statement(pick(["forbid", "assign", "after"]))} on named_days soft',
        ]
        return "\n".join([line, *counters])


def as_one_long_ward(text, first, last):
    """A bare day of the month means a day of the first period."""

    def dates(numbers):
        wanted = set(map(int, re.findall(r"\d+", numbers[0])))
        return ", ".join(str(when) for when in first.dates if when.day in wanted)

    text = re.sub(r"(?<=on |\d, )\d\d?, \d\d?(?![\d-])", dates, text)
    return parse(re.sub("period: .*", f"period: {first.start}..{last.end}", text))


def random_line(generator, codes, length):
    """With long runs, so that violations cross the periods' edges."""
    line = [generator.random.choice(codes)]
    while len(line) < length:
        line.append(line[-1] if generator.chance(0.5) else generator.random.choice(codes))
    return line


def is_per_period(rule):
    statement = rule.statement
    return isinstance(statement, Balance | Average) or (
        isinstance(statement, Count) and statement.window is None
    )


def summed(ward, violations):
    """Units, cost and hardness by rule and nurses, for the rules that run on through periods."""
    units, costs, hard = Counter(), Counter(), set()
    for violation in violations:
        rule = violation.rule
        if is_per_period(rule):
            continue
        # A window with none of a rule's days is a violation for ever, which `next` rightly ends.
        days = map(ward.period.day_of, violation.days)
        if isinstance(rule.statement, Count) and set(rule.days).isdisjoint(days):
            continue
        key = (rule.label or rule.text, violation.nurses)
        units[key] += violation.amount
        costs[key] += violation.cost
        hard |= {key} if violation.hard else set()
    return units, costs, hard


def test_chained_periods_score_as_one_long_ward():
    resumed = 0
    for seed in SEEDS:
        generator = ChainedWard(f"next {seed}")
        first_text = text = generator.text(STATEMENTS[seed % len(STATEMENTS)], seed % 4, seed % 3)
        first = ward = parse(text)
        whole = {name: [] for name in ward.nurse_named}
        units, costs, hard, handed = Counter(), Counter(), set(), None
        for _ in range(PERIODS):
            if handed:
                text, _, _ = next_text(Source("ward.yaml", text), ward, handed, ROOT)
                ward = parse(text)
            roster = {
                name: random_line(generator, ward.codes, ward.period.length) for name in whole
            }
            whole = {name: line + roster[name] for name, line in whole.items()}
            # What a period foresees through its later requests, the next one reports again.
            verdict = score(replace(ward, outlook=Outlook()), roster)
            handed = handover(ward, roster)
            assert booked_dates(ward) == booked_dates(first, after=ward.period.end), text
            found = summed(ward, verdict.violations)
            units, costs, hard = units + found[0], costs + found[1], hard | found[2]
            resumed += any(violation.earlier for violation in verdict.violations)

        long = as_one_long_ward(first_text, first.period, ward.period)
        long_verdict = score(replace(long, outlook=Outlook()), whole)
        long_units, long_costs, long_hard = summed(long, long_verdict.violations)
        story = f"seed {seed}\n{first_text}\n{text}\n{whole}"
        assert (units, hard) == (long_units, long_hard), story
        for key in units.keys() - hard:  # a violation has no cost once it is hard
            assert costs[key] == long_costs[key], story
        assert handed.totals == handover(long, whole).totals, story
        assert totals_missed(ward, verdict, long) == totals_missed(long, long_verdict, long), story
    assert resumed > len(SEEDS) / 10


def booked_dates(ward, after=date.min):
    return {
        (name, when): shifts
        for name, booked in ward.bookings.items()
        for day, shifts in booked.items()
        if (when := ward.period.date_of(day)) > after
    }


def totals_missed(ward, verdict, long):
    """By the nurses who are on the staff throughout, as the others have days that are unknown."""
    return {
        violation.nurses: violation.cost
        for violation in verdict.violations
        if violation.rule.label == "total"
        and (nurse := ward.nurse_named[violation.nurses[0]]).first <= long.period.start
        and nurse.last >= long.period.end
    }
