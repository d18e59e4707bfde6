"""`nsp next`, by example."""

import json
from collections import Counter
from pathlib import Path

import pytest
from helpers.support import errors_of, ward_text

from nsp_dsl import check, load

APRIL = {"period": "2027-04", "shifts": "[D, N]"}
CLOCKED = "{D: {time: 07:00-15:00}, N: {time: 22:00-06:00}}"


def cells(text, length):
    """`.` is a day off, and a line is filled up with them: at its start if the text has `~`."""
    line = text.removeprefix("~").rjust(length, ".") if "~" in text else text.ljust(length, ".")
    return ["off" if code == "." else code for code in line]


@pytest.fixture
def roll(write, run):
    """Writes the ward, and gives the next one after these lines. Its text is in new.yaml."""

    def call(rules, lines=None, **sections):
        ward = load(write("old.yaml", ward_text(rules, **sections)))
        lines = dict.fromkeys(ward.nurse_named, "") | (lines or {})
        roster = {name: cells(line, ward.period.length) for name, line in lines.items()}
        write("roster.json", json.dumps({"roster": roster}))
        status, _, err = run("next", "old.yaml", "roster.json", "-o", "new.yaml")
        assert (status, err) == (0, "")
        return load("new.yaml")

    return call


def scored(ward, **lines):
    lines = dict.fromkeys(ward.nurse_named, "") | lines
    return check(ward, {name: cells(line, ward.period.length) for name, line in lines.items()})


def new_rules():
    return [line.strip() for line in Path("new.yaml").read_text().split("rules: |")[1].split("\n")]


def test_a_cycle_runs_on_from_the_first_period(roll):
    may = roll("count work at most 10 per 14 days", {"A": "~DD"}, **APRIL)
    (violation,) = scored(may, A="D" * 10).violations
    assert (violation.found, str(violation.days[0])) == (12, "2027-04-29")


def test_a_cycle_in_a_used_file_runs_on_too(roll, write):
    write("common.rules", "count work at most 2 per 2 weeks")
    may = roll('use "common.rules"', {"A": "~DD"}, **APRIL)  # fortnights from Monday 29 March
    assert [str(found.days[0]) for found in scored(may, A="..D").violations] == ["2027-04-26"]


def test_a_counter_of_counters_counts_once(roll):
    rules = "counter nights = N\ncounter unsocial = nights + D\ncount unsocial at most 4"
    ward = roll(rules, {"A": "NNND"})
    assert ward.nurses[0].numbers == {"nights": 3, "unsocial": 4}
    assert (scored(ward).valid, scored(ward, A="N").valid) == (True, False)


def test_a_counter_keeps_the_match_that_crosses_the_edge(roll):
    ward = roll("counter pairs = N N\ncount pairs at most 0 soft", {"A": "NN....N"})
    assert (scored(ward).penalty, scored(ward, A="N").penalty) == (1, 2)


def test_refusals_and_other_carried_numbers_are_kept(roll):
    rules = "assign off on Sun soft\ncount refusals at most 3\ncount N at most quota"
    ward = roll(rules, {"A": "~D"}, extra="carried: {A: {refusals: 3, quota: 2}}")
    assert ward.nurses[0].numbers == {"refusals": 4, "quota": 2}


def test_a_total_below_zero_is_carried(roll):
    ward = roll("counter bank = N - D", {"A": "DDD"}, nurses="{A: {Bank: 1}}")
    assert ward.nurses[0].numbers == {"bank": -2}


@pytest.mark.parametrize(
    ("soft", "is_valid", "penalty"),
    [("", True, 1), ("squared", True, 3**2 - 2**2), ("once", True, 0), ("up to 2", False, 0)],
)
@pytest.mark.parametrize("rule", ["consecutive D at most 8", "count D at most 8 per 4 weeks"])
def test_a_violation_that_goes_on_is_priced_as_one(roll, rule, soft, is_valid, penalty):
    period = "2027-04-05..2027-04-18"
    verdict = scored(roll(f"{rule} soft {soft}", {"A": "~" + "D" * 10}, period=period), A="D")
    assert (verdict.valid, verdict.penalty) == (is_valid, penalty)


def test_the_last_nights_staffing_is_checked_into_the_morning(roll):
    ward = roll("staff work at least 1 during 31:00-33:00 on Sun", shifts=CLOCKED)
    assert (scored(ward).valid, scored(ward, A="D").valid) == (False, True)


def test_a_leaver_stays_while_her_last_night_counts(roll):
    rules = "staff N at least 1 during 00:00-06:00 on Mon"
    ward = roll(rules, shifts=CLOCKED, nurses="\n  A: {until: 2027-04-11}\n  B: []")
    assert not scored(ward).valid  # her Sunday is known, and she was off


def test_a_leaver_is_removed_unless_a_used_file_names_her(roll, write):
    write("common.rules", "avoid N for kato")
    nurses = "\n  Abe: []\n  Kato: {until: 2027-04-08}\n  Mori: {until: 2027-04-08}"
    assert list(roll('use "common.rules"', nurses=nurses).nurse_named) == ["Abe", "Kato"]


def test_a_leaver_takes_no_part_in_balancing_totals(roll):
    nurses = "{A: {nights: 30}, B: {nights: 30}, C: {nights: 20, until: 2027-04-06}}"
    ward = roll("counter nights = N\nbalance nights within 1", nurses=nurses)
    assert scored(ward).valid


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("assign off on 3..4", None),
        ("assign off on 30, Sun", "assign off on Sun"),
        ("avoid N on not 2027-04-29", "avoid N on Mon..Sun"),
        # Only the dated term of a standing rule ends.
        ("count N + (N on 2027-04-29) at most 8", "count N at most 8"),
        ("count (N on 29) + 2 * N - (D on 3) at most 8", "count 2 * N at most 8"),
        ("count N at most (D on 3) + 8", "count N at most 8"),
        ("count N at least (D on 3) - D", "count N at least 0 - D"),
        ("staff D at least 1 + (N on 3)", "staff D at least 1"),
        ("count (N on 29) at least 1", None),
        # A past day stays while its rule reaches from it into May.
        ("forbid N D on 29", None),
        ("forbid N D on 28..30", "forbid N D on 2027-04-30"),
        ("after N on 2027-04-29 require off off", "after N on 2027-04-29 require off off"),
        ("count N at most 1 per week on 20, 27", "count N at most 1 per week on 2027-04-27"),
        ("forbid N D D D on not 28..29", "forbid N D D D on not 2027-04-28..2027-04-29"),
    ],
)
def test_past_days_are_taken_out_of_rules(roll, old, new):
    roll(f"{old}\navoid D soft", **APRIL)
    assert new_rules()[1] == (new or "avoid D soft")


def test_a_let_keeps_a_past_day_only_for_the_rule_that_needs_it(roll):
    rules = "let theatre = 30, Tue\nforbid N D on theatre\navoid D on Theatre soft"
    may = roll(rules, {"A": "~N"}, **APRIL)
    assert "let theatre = 2027-04-30, Tue" in new_rules()
    assert not scored(may, A="D").valid


def test_a_let_of_numbered_nurses_is_not_taken_for_days(roll):
    may = roll("let pair = 1, 2\napart N for pair", nurses="[1, 2, 3]", **APRIL)
    assert may.rules[0].nurses == ("1", "2")


def test_a_let_that_a_used_file_needs_stays_with_no_day(roll, write):
    write("common.rules", "needs closed\nassign off on closed")
    may = roll('use "common.rules"\nlet closed = 2027-04-29', **APRIL)
    assert may.rules[0].days == ()


def test_an_override_is_retired_with_its_rule(roll):
    may = roll('"Trip": assign off on 3\nsoften "Trip" 5\navoid N', **APRIL)
    assert [rule.text for rule in may.rules] == ["avoid N"]


def test_since_cannot_be_after_the_start():
    (error,) = errors_of(ward_text("avoid N", extra="since: 2027-04-06"))
    assert (error.code, error.span.line) == ("bad-range", 6)


LATER_LIST = """nurse,date,until,shift,kind
A,2027-04-29,2027-06-02,off,firm
B,2027-05-09,,N,wish
B,2027-07-01,,D,avoid
"""


def requested(ward):
    """Each nurse's requests in the period and after it, as the number of days under each."""
    days = Counter()
    for rule in (*ward.rules, *ward.outlook.requests):
        days[rule.nurses[0], rule.text.split(": ")[-1].split(" for")[0]] += len(rule.days)
    return days


def test_a_sheets_later_requests_go_on_month_after_month_without_doubling(roll, write, run):
    write("requests.csv", LATER_LIST)
    may = roll("", nurses="[A, B]", extra="requests: requests.csv", **APRIL)
    assert new_rules()[1:4] == [
        '"Carried over": assign off for A on 2027-05-01..2027-05-31, 2027-06-01..2027-06-02',
        '"Carried over": assign N for B on 2027-05-09 soft',
        '"Carried over": avoid D for B on 2027-07-01',
    ]
    assert requested(may) == {("A", "assign off"): 33, ("B", "assign N"): 1, ("B", "avoid D"): 1}

    # May's sheet repeats them all, and adds a day.
    write("requests.csv", LATER_LIST.replace("04-29,2027-06-02", "05-01,2027-06-03"))
    write("may.yaml", Path("new.yaml").read_text().replace("# requests", "requests"))
    assert requested(load("may.yaml")) == requested(may) + Counter([("A", "assign off")])
    assert scored(load("may.yaml")).penalty == 1

    write("roster.json", json.dumps({"roster": {name: ["off"] * 31 for name in "AB"}}))
    assert run("next", "may.yaml", "roster.json", "-o", "june.yaml")[0] == 0
    assert requested(load("june.yaml")) == {("A", "assign off"): 3, ("B", "avoid D"): 1}


@pytest.mark.parametrize(
    ("rules", "kept"),
    [
        ("rules:", 0),
        ("rules: |\n", 0),
        ("rules: avoid N  # never\n", 1),
        ("rules: [avoid N, avoid D on 5]\n", 1),
        ("rules:\n- avoid N\n- avoid D on 5", 1),
        ("rules: |\n    avoid N\n    avoid D on 5", 1),
    ],
)
def test_a_grids_later_days_join_rules_of_any_form(write, run, rules, kept):
    days = [f"2027-04-{day:02}" for day in range(5, 14)]
    write("grid.csv", f"Name,{','.join(days)}\nA,,,,,,,,D,D\n")
    head = ward_text("").partition("rules:")[0]
    write("old.yaml", f"{head}requests: grid.csv\n{rules}")
    write("roster.json", json.dumps({"roster": {"A": ["off"] * 7}}))
    assert run("next", "old.yaml", "roster.json", "-o", "new.yaml")[0] == 0
    *own, carried = load("new.yaml").rules
    assert len(own) == kept
    assert carried.text == '"Carried over": assign D for A on 2027-04-12..2027-04-13'


def test_a_later_range_stays_booked_when_it_comes_to_cross_an_end(roll):
    may = roll("assign off on 2027-05-30..2027-06-02", **APRIL)
    assert (may.rules[0].days, list(may.bookings["A"])) == ((29, 30), [31, 32])
