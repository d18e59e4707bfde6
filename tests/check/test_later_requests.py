"""Requests for days after the period. docs/edges.md holds the worked examples."""

import os
import re
from datetime import timedelta
from itertools import product

import pytest
from helpers.random_wards import RandomWard
from helpers.support import all_rosters, errors_of, make_ward, parse, ward_text

from nsp_dsl import check, load
from nsp_dsl.check.score import score
from nsp_dsl.lowering.statements import tallies
from nsp_dsl.lowering.tally import Cell, Fails
from nsp_dsl.report import words, words_ja

REACHING = ["consecutive", "interval", "forbid", "after", "rest", "long rest", "window"]
REACHING += ["count after"]
SEEDS = range(int(os.environ.get("NSP_WIDE", 6 * len(REACHING))))


class BookedWard(RandomWard):
    """One nurse for three days, with one rule and requests for most of the next four days."""

    def __init__(self, seed):
        super().__init__(seed)
        self.nurses, self.shifts, self.days = ["A"], ["D", "N"], 3

    def statement(self, word):
        statement = super().statement(word)
        # Half of the usual long rests fit into any window of the few days that are booked.
        return re.sub("per (week|month)|in any 2 weeks", "in any 3 days", statement)

    def booked_text(self, word, soft):
        pick, rules = self.random.choice, [self.rule(word, soft)]
        for day in range(self.days, self.days + 4):
            request = pick(["assign D", "assign N", "assign off", "assign work", "avoid N", None])
            rules += [f"{request} on {self.start + timedelta(day)}"] if request else []
        shifts = "{" + ", ".join(map(self.shift, self.shifts)) + "}"
        history = " ".join(self.random.choices([*self.shifts, "off"], k=self.random.randint(0, 3)))
        period = f"{self.start}..{self.start + timedelta(self.days - 1)}"
        extra = f"history: {{A: {history}}}\n" + pick(["", f"since: {self.start - timedelta(9)}"])
        text = ward_text("\n".join(rules), period, shifts, f"{{{self.nurse('A')}}}", extra)
        return text.replace("on_request: true, ", "")


def lowered_verdict(found, cells):
    """Whether these codes by day keep the tallies' hard parts, and if so at what cost."""

    def is_true(term):
        return all(
            cells[each.day] in each.shifts if isinstance(each, Cell) else not is_true(each.term)
            for each in term
            if isinstance(each, Cell | Fails)
        )

    cost = 0
    for tally in found:
        total = sum(w for w, term in zip(tally.weights, tally.terms, strict=True) if is_true(term))
        low, high = (total if end is None else end for end in (tally.low, tally.high))
        units, soft = -(-max(0, low - total, total - high) // tally.unit), tally.soft
        if units and (soft is None or (soft.up_to is not None and units > soft.up_to)):
            return None
        cost += soft.price(units) if soft else 0
    return cost


def test_lowering_and_the_checker_see_the_same_booked_days():
    changed = 0
    for seed in SEEDS:
        text = BookedWard(seed).booked_text(REACHING[seed % len(REACHING)], seed // 8 % 2)
        ward, unbooked = parse(text), parse(re.sub(r"\n  (assign|avoid).*", "", text))
        found, history = list(tallies(ward)), ward.nurses[0].history
        is_changed = False
        for roster in all_rosters(ward):
            verdict = score(ward, roster)
            if any(each.rule.span.line < 5 for each in verdict.violations):
                continue  # she works while not on the staff
            cells = dict(enumerate((*history, *roster["A"]), -len(history)))
            expected = verdict.penalty if verdict.valid else None
            assert lowered_verdict(found, cells) == expected, (text, roster)
            is_changed |= len(verdict.violations) != len(score(unbooked, roster).violations)
            for violation, language in product(verdict.violations, (words, words_ja)):
                assert language.describe(violation, ward, roster).startswith("A")
        changed += is_changed
    assert changed > len(SEEDS) / 8


def test_a_rule_that_booked_days_break_is_broken_however_they_are_filled():
    """The longer ward has no later requests, so its verdict rests on none of their logic."""
    foreseen = 0
    for seed in SEEDS:
        generator = BookedWard(f"longer {seed}")
        text = generator.booked_text(REACHING[seed % len(REACHING)], soft=False)
        if re.search(r"on \d\d?,", text):  # a day of the month means one of the period
            continue
        end = generator.start + timedelta(6)
        ward, longer = parse(text), parse(re.sub(r"\.\.[\d-]+", f"..{end}", text, count=1))
        unbooked = parse(re.sub(r"\n  (assign|avoid).*", "", text))
        for roster in all_rosters(ward):
            if score(unbooked, roster).valid and not score(ward, roster).valid:
                foreseen += 1
                options = (ward.bookings["A"].get(day, ward.codes) for day in range(3, 7))
                for later in product(*options):
                    assert not score(longer, {"A": roster["A"] + later}).valid, (
                        text,
                        roster,
                        later,
                    )
    assert foreseen > len(SEEDS) / 4


def booked_days(rules, **sections):
    ward = make_ward(rules, **sections)
    return {ward.period.date_of(day).day: set(left) for day, left in ward.bookings["A"].items()}


@pytest.mark.parametrize(
    ("rules", "days"),
    [
        ("assign D on 9, 2027-04-13, 2027-04-15..2027-04-16", [13, 15, 16]),
        ("let trip = 2027-04-12..2027-04-14\nassign D on trip except Tue", [12, 14]),
        ("assign D on weekends & 2027-04-12..2027-04-20", [17, 18]),
        ('"Trip": assign D on 2027-04-12\ndisable "Trip"', []),
        ('"Trip": assign D on 2027-04-12\nsoften "Trip" 5', []),
        ("assign D on 2027-04-12 soft", []),
        # These were valid in the first release, where they said nothing of later days.
        ("assign D on Mon", []),
        ("assign D", []),
        ("assign D on 2027-04-10..2027-04-14", []),
    ],
)
def test_the_days_that_a_request_books(rules, days):
    assert booked_days(rules) == {day: {"D"} for day in days}


def test_requests_for_one_day_narrow_each_other():
    assert booked_days("assign work on 2027-04-12\navoid D on 2027-04-12") == {12: {"N"}}


def test_a_sheets_range_that_crosses_the_end_is_booked(write):
    write("leave.csv", "nurse,date,until,shift\nA,2027-04-11,2027-04-13,off\n")
    ward = load(
        write("ward.yaml", ward_text("consecutive off at most 3", extra="requests: leave.csv"))
    )
    (violation,) = check(ward, {"A": ["D"] * 5 + ["off"] * 2}).violations
    assert (violation.found, str(violation.days[-1])) == (4, "2027-04-13")


@pytest.mark.parametrize(
    ("rules", "code", "words"),
    [
        ("assign off for A on 2028-04-06", "far-request", "2028-04-06 is 361 days after"),
        (
            "assign off on 2027-04-12\nassign D for A on 2027-04-12",
            "later-requests-collide",
            "A on",
        ),
        ("assign D for B on 2027-04-13", "request-outside", "on the staff on 2027-04-13"),
    ],
)
def test_a_doubtful_request_gets_a_warning_and_books_nothing_near(rules, code, words):
    ward = make_ward(rules, nurses="{A: {}, B: {until: 2027-04-11}}")
    (warning,) = ward.warnings
    assert (warning.code, words in warning.message) == (code, True)
    assert not [day for own in ward.bookings.values() for day in own if day < 30]


@pytest.mark.parametrize(
    "rules",
    [
        "assign off on 2027-04-04",
        "assign off on 2072-04-12",
        "staff D 1 on 2027-04-12",
        "forbid N D on not 2027-04-12..2027-04-13",
        "count (N on 2027-04-12) at most 0 per month",
        "let day = 2027-04-12\nstaff D 1 on day",
        "if assign D then assign N on 2027-04-12",
    ],
)
def test_other_dates_outside_the_period_are_errors(rules):
    assert [error.code for error in errors_of(ward_text(rules))] == ["day-outside-period"]
