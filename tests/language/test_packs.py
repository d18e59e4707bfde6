"""Each rule of each pack, with a roster that breaks that rule and no other."""

import random
from datetime import date, timedelta

import pytest
from helpers.support import errors_of, make_ward, parse, solve_here, ward_text

from nsp_dsl import check, lint
from nsp_dsl.language import bundled

TIMED = """
  D: {time: 08:00-16:00}
  E: {time: 16:00-24:00}
  N: {time: 22:00-06:00}
  L: {time: 07:00-19:00}
  X: {time: 08:00-22:00}
  S: {time: 06:00-14:00}
  T: {time: 18:00-22:00}
  M: {time: 00:00-09:00}"""
NAMES = {
    "jna": "night = N; night_end = N",
    "jp_72_hours": "night_band = 17:00-09:00; night_only = nobody",
    "eu_working_time": "night_workers = B",
    "kr_night_work": "night = N; night_only = B",
    "jp_two_shift": "day = D; night_in = E; night_out = M",
    "jp_three_shift": "day = D; evening = E; night = N",
    "comfort": "night = N; night_end = N; part_time = nobody; rotating = all",
}
# Rows from Monday 1 February, with days off to the month's end. A row after "B:" is nurse B's.
BREAKS = {
    "jna": {
        "11 hours between shifts": "ED",
        "13 hours on duty": "X",
        "8 nights a month": "N..N.....N..N..N..N..N..N..N",
        "2 nights in a row": "NNN",
        "5 working days in a row": "DDDDDD",
        "24 hours after a night": "NT",
        "48 hours after two nights": "NN.D",
        "A free weekend a month": "....N.......D.......D......D",
        "No start before 07:00": "S",
    },
    "jp_72_hours": {"72 night hours on average": "N." * 10},
    "eu_working_time": {
        "Daily rest": "ED",
        "11 hours of rest in each 24": "X",
        "Weekly rest": "DDDDDDD",
        "48 hours a week": "LLLLL.." * 4,
        "Night work": "B:LLLLL..LLLL",
    },
    "kr_night_work": {
        "3 nights in a row": "NNNN",
        "48 hours after two nights": "NN.D",
        "15 nights a month": "B:" + "NNN.." * 5 + "N",
    },
    "jp_two_shift": {
        "A night has its morning half": ".E",
        "A morning half has its night": ".M",
        "A day off follows a night": "EMD",
        "Three days between nights": "EM.EM",
        "At most four day shifts in a row": "DDDDD",
        "At most six working days in a row": "DDDLLLL",
        "No on-off-on-off rhythm": ".D.D",
    },
    "jp_three_shift": {
        "No daytime work after an evening": "ED",
        "Only a night follows a night": "NND",
        "A lone day off after nights is followed by a late start": "NN.DD",
        "Nights come in pairs": "NNN",
        "Five days between runs of nights": "NN..NN",
        "At most three evenings in a row": "EEEE",
        "At most four day shifts in a row": "DDDDD",
        "At most six working days in a row": "DDDDEEE",
        "No lone working day": ".D",
    },
}
# The rules of `comfort` are soft, and some compare nurses. B has A's row, unless hers follows "/".
DISCOMFORTS = {
    "No lone working day": ".D",
    "At most five working days in a row": "DDDDDD",
    "Days off come in pairs": "DD.DD",
    "No lone night": ".DN",
    "No nights after four other shifts": "." * 23 + "DDDDN",
    "At most four nights in a row": "NNNNN",
    "A day off after nights": "NND",
    "A second day off after nights": "NN.DD",
    "Four days between blocks of nights": "NN...NN",
    "A free weekend": "...NN.......DD.....DD.....DD",
    "Weekends are shared": ".....DD.....DD/DD.....DD",
    "Nights are shared": "NNN/DDD",
    "Days off are shared": "DDDDD/DD",
}
LABELS = BREAKS | {"comfort": DISCOMFORTS}
SECTIONS = {"period": "2027-02", "shifts": TIMED, "nurses": "[A, B]"}


def using(pack, *lines):
    lets = (f"let {name}" for name in NAMES[pack].split("; "))
    return "\n".join([f"use {pack}", *lets, *lines])


def roster(row):
    name, _, letters = row.rpartition(":")
    rows = {"A": "", "B": "", name or "A": letters}
    return {n: [c.replace(".", "off") for c in each.ljust(28, ".")] for n, each in rows.items()}


def broken(rules, row):
    violations = check(make_ward(rules, **SECTIONS), roster(row)).violations
    return {(each.rule.label, each.cost) for each in violations}


@pytest.mark.parametrize(
    ("pack", "label"), [(pack, label) for pack in BREAKS for label in BREAKS[pack]]
)
def test_a_roster_breaks_only_this_rule(pack, label):
    assert broken(using(pack), BREAKS[pack][label]) == {(label, 0)}
    assert not broken(using(pack, f'disable "{label}"'), BREAKS[pack][label])


@pytest.mark.parametrize("pack", bundled.packs())
def test_a_pack_is_described_tested_and_can_be_met(pack):
    text = bundled.packs()[pack].read_text(encoding="utf-8")
    assert all(f"# {title}:" in text for title in ("Covers", "Leaves out", "Source", "Looks back"))
    ward = make_ward(using(pack, "count work at least 12"), **SECTIONS)
    assert [rule.label for rule in ward.rules[:-1]] == list(LABELS[pack])
    assert not ward.warnings
    assert solve_here(ward, "sat") == ("optimal", (0,))


@pytest.mark.parametrize("pack", bundled.packs())
def test_a_missing_name_is_asked_for_at_the_use(pack):
    errors = errors_of(ward_text(f"use {pack}", **SECTIONS))
    assert {(error.code, error.span.line) for error in errors} == {("missing-name", 13)}
    assert len(errors) == len(NAMES[pack].split("; "))


def discomforts(rows, names=NAMES["comfort"], nurses="[A, B]"):
    """The labels of the broken rules. In the rows, V is leave."""
    rules = ["use comfort", *(f"let {name}" for name in names.split("; ")), "assign any|V"]
    shifts = f"{TIMED}\n  V: {{leave: true, on_request: true}}"
    ward = make_ward("\n".join(rules), period="2027-02", shifts=shifts, nurses=nurses)
    first, _, second = rows.partition("/")
    found = check(ward, {"A": roster(first)["A"], "B": roster(second or first)["A"]})
    assert found.valid
    return {each.rule.label for each in found.violations}


@pytest.mark.parametrize("label", DISCOMFORTS)
def test_a_roster_breaks_this_rule_of_comfort(label):
    implied = {"Days off come in pairs"} if label == "A second day off after nights" else set()
    assert discomforts(DISCOMFORTS[label]) == {label, *implied}


FULL_TIME = "DDNN..." * 4


def test_a_part_timer_may_have_lone_days_and_no_share():
    rows = f"{FULL_TIME}/{'..D....' * 4}"
    assert discomforts(rows) == {"No lone working day", "Nights are shared", "Days off are shared"}
    assert not discomforts(rows, NAMES["comfort"].replace("nobody", "B"))


def test_a_nurse_on_leave_need_not_catch_up():
    assert not discomforts(f"{FULL_TIME}/{FULL_TIME[:14]}{'V' * 14}")
    assert "Nights are shared" in discomforts(f"{FULL_TIME}/{'V' * 7}{'DDDD...' * 3}")


def test_a_joiner_need_not_catch_up():
    nurses = "{A: {}, B: {from: 2027-02-22}}"
    assert not discomforts(f"{FULL_TIME}/{'.' * 21}DDNN", nurses=nurses)


def test_a_night_in_two_halves_is_one_block():
    names = "night = E; night_end = M; part_time = nobody; rotating = all"
    assert not discomforts("DDEM..." * 4, names)
    assert discomforts("EMD", names) == {"A day off after nights"}


def test_a_ward_may_have_no_nights():
    names = "night = not any; night_end = not any; part_time = nobody; rotating = all"
    assert not discomforts("DDDDD.." * 4, names)
    lets = (f"let {name}" for name in names.split("; "))
    ward = make_ward("\n".join(["use comfort", *lets, "staff D 1"]), shifts="[D]", nurses="[A, B]")
    assert lint(ward) == ()


def test_softening_for_all_or_for_some():
    label = "2 nights in a row"
    assert broken(using("jna", f'soften "{label}" 7'), "NNNN") == {(label, 14)}
    assert broken(using("jna", f'soften "{label}" soft 7 up to 1'), "NNNN") == {(label, 0)}
    for row, cost in (("NNN", 0), ("B:NNN", 1)):
        assert broken(using("jna", f'soften "{label}" for B'), row) == {(label, cost)}
    assert not broken(using("jna", f'disable "{label}" for B'), "B:NNN")


def test_a_disabled_rule_needs_nothing_from_the_ward():
    rules = using("kr_night_work", 'disable "48 hours after two nights"')
    assert len(parse(ward_text(rules, nurses="[B]")).rules) == 2


@pytest.mark.parametrize(
    ("shifts", "row", "is_valid"),
    [
        ("{L: {time: 08:00-08:00}}", "L off L", False),  # 24 hours apart, but none in those 24
        ("{L: {time: 08:00-21:01}}", "L off off", False),
        ("{L: {time: 08:00-21:00}}", "L L L", True),  # 13 on and 11 off
        ("{L: {time: 08:00-22:00, hours: 12}}", "L off off", False),  # a break is no daily rest
        ("{I: {time: 16:30-24:00}, M: {time: 00:00-09:00, continues: I}}", "I M off", False),
        ("{I: {time: 20:00-24:00}, M: {time: 00:00-09:00, continues: I}}", "I M off", True),
    ],
)
def test_eleven_hours_of_rest_in_each_24(shifts, row, is_valid):
    rules = "use eu_working_time\nlet night_workers = nobody"
    ward = make_ward(rules, period="2027-04-05..2027-04-07", shifts=shifts)
    assert check(ward, {"A": row.split()}).valid == is_valid


def test_a_ward_with_only_paid_hours_can_keep_the_rest_of_the_directive():
    rules = using("eu_working_time", 'disable "Daily rest"', 'disable "Weekly rest"')
    ward = make_ward(rules, shifts="{D: {hours: 8}, L: {hours: 24}}", nurses="[B]")
    assert [warning.code for warning in ward.warnings] == ["shift-untimed"] * 2
    assert check(ward, {"B": ["D"] * 7}).valid
    assert not check(ward, {"B": ["L", *["off"] * 6]}).valid


def months_without_a_weekend(cells, start):
    """Those that the period could still have saved, from the calendar alone."""

    def may_be_free(saturday, known):
        friday, *weekend, monday = (known.get(saturday + timedelta(at)) for at in range(-1, 3))
        return "N" not in (friday, monday) and set(weekend) <= {"off", None}

    history = {when: code for when, code in cells.items() if when < start}
    for first in sorted({when.replace(day=1) for when in cells}):
        days = (first + timedelta(at) for at in range(31))
        saturdays = [when for when in days if when.month == first.month and when.weekday() == 5]
        if not any(may_be_free(when, cells) for when in saturdays) and any(
            may_be_free(when, history) for when in saturdays
        ):
            yield first


def test_a_free_weekend_belongs_to_its_saturdays_month():
    found = 0
    for seed in range(80):
        rng = random.Random(seed)
        # May 2027 starts on a Saturday, July ends on one, and October ends on a Sunday.
        start = date(2027, rng.choice([4, 5, 7, 8, 10, 11]), rng.choice([1, 1, 2, 21]))
        past, length = rng.choice([0, 1, 6, 35]), rng.choice([3, 28, 31, 61])
        codes = rng.choices(["D", "N", "off"], k=past + length)
        ward = make_ward(
            using("jna"),
            period=f"{start}..{start + timedelta(length - 1)}",
            shifts="{D: {time: 08:00-16:00}, N: {time: 22:00-06:00}}",
            extra=f"history:\n  A: {' '.join(codes[:past])}",
        )
        cells = {start + timedelta(at): code for at, code in enumerate(codes, -past)}
        months = [
            each.days[0]
            for each in check(ward, {"A": codes[past:]}).violations
            if each.rule.label == "A free weekend a month"
        ]
        assert months == list(months_without_a_weekend(cells, start)), seed
        found += len(months)
    assert found > 20


@pytest.mark.parametrize(("friday", "status"), [("off", "optimal"), ("N", "infeasible")])
def test_the_first_weekend_of_may_counts_by_its_friday_in_the_history(friday, status):
    rules = using("jna", "assign D on Sat except 1")
    ward = make_ward(rules, period="2027-05", shifts=TIMED, extra=f"history: {{A: off {friday}}}")
    assert solve_here(ward, "sat")[0] == status


def test_two_free_weekends_in_april_do_not_stand_for_may():
    rules = using("jna", "assign D on Sat & 2027-05-01..2027-05-31")
    ward = make_ward(rules, period="2027-04-01..2027-05-31", shifts=TIMED)
    assert solve_here(ward, "sat")[0] == "infeasible"


@pytest.mark.parametrize(
    ("period", "codes"),
    [("2027-03", []), ("2027-04-05..2027-05-02", []), ("2027-04-01..2027-05-31", ["not-a-month"])],
)
def test_the_72_hours_are_for_a_month_or_four_weeks(period, codes):
    ward = make_ward(using("jp_72_hours"), period=period, shifts=TIMED)
    assert [warning.code for warning in ward.warnings] == codes
