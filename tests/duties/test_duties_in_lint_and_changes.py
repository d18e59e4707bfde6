"""Posts and second duties in lint, explain, cover, swap and repair."""

from datetime import timedelta

import pytest
from duties.test_duties import MONDAY, csv_of, roster_of, text_of, ward_of

from nsp_dsl import check, cover, explain, lint, swap
from nsp_dsl.change.absences import absences, days_away
from nsp_dsl.change.remarks import standby_remarks
from nsp_dsl.lint.overlaps import roster_overlaps
from nsp_dsl.report.conflict_words import summary
from nsp_dsl.ward.results import Conflict, Member


def errors_in(ward):
    return [found for found in lint(ward) if found.severity == "error"]


@pytest.mark.parametrize(
    ("rules", "is_possible"),
    [
        ("staff D 3\nstaff OC 3\nstaff D as charge 2", True),
        ("assign D+OC for Cal\nassign D as charge for Ada\ntogether D for Cal with Ada", True),
        ("assign D+L for Cal\navoid L for Ada\ntogether work for Cal with Ada", False),
        ("staff OC 3 during 18:00-20:00\nstaff work 0 during 18:00-20:00", True),
        ("assign S\nstaff work 0 during 12:00-15:00", True),
        ("staff D as charge 3", False),
        ("staff S 2\nstaff OC 2", False),
    ],
)
def test_lint_proves_only_what_is_so(rules, is_possible):
    assert bool(errors_in(ward_of(rules))) != is_possible


def test_a_shortage_cites_the_post():
    ward = ward_of("staff D as charge 3")
    assert ward.posts[0].span in errors_in(ward)[0].related
    assert explain(ward).conflict.notes == ("the post charge is only for Ada, Bea",)


def test_lint_warns_of_what_no_rule_asks_for():
    found = lint(ward_of("staff D 1\nstaff L 1\nstaff S 1"))
    assert [each.message for each in found if each.code == "shift-unstaffed"] == [
        "no rule says how many nurses work OC",
        "no rule says how many nurses hold the post charge",
    ]


def test_shifts_overlap_whatever_else_their_cells_hold():
    ward = ward_of("", "{D: {time: 07:00-15:00}, N: {time: 21:00-09:00}}", "posts: [charge]")
    assert [each.code for each in lint(ward)].count("shifts-overlap") == 1
    (warning,) = roster_overlaps(ward, roster_of("N:charge D", "off off", "off off"))
    assert "Ada has N:charge on Mon 5 Apr and D on Tue 6 Apr" in warning.message


def new_cells(found):
    return {each.nurse: each.roster[each.nurse][0] for each in found.can}


def test_standby_is_covered_beside_a_shift():
    ward = ward_of("staff D 1\nstaff OC 1 during 20:00-22:00", days=1)
    posted = roster_of("OC", "D", "off")
    assert new_cells(cover(ward, posted, MONDAY, nurse="Ada")) == {"Bea": "D+OC", "Cal": "OC"}


def test_a_nurse_who_keeps_her_shift_is_not_said_to_be_moved(write, run):
    ward = write("ward.yaml", text_of("staff D 1 on Mon"))
    ran = run("cover", ward, write("r.csv", csv_of("OC off", "D off", "S off")), "Ada", "5")
    assert "Bea, on top of D:" in ran.out and "Cal, moved from S:" in ran.out


def test_a_post_goes_only_to_those_who_may_hold_it():
    ward, posted = ward_of("staff D as charge 1", days=1), roster_of("D:charge", "off", "off")
    assert new_cells(cover(ward, posted, MONDAY, nurse="Ada")) == {"Bea": "D:charge"}
    assert not swap(ward, posted, "Ada", "Cal", MONDAY).allowed


def test_standby_can_be_swapped_but_half_a_day_of_leave_cannot():
    shifts = "{D: , H: {leave: true, beside: D}, OC: {on_call: true}}"
    ward, posted = ward_of("", shifts, ""), roster_of("OC D+H", "off D", "off off")
    tuesday = MONDAY + timedelta(1)
    assert swap(ward, posted, "Ada", "Bea", MONDAY).allowed
    assert not swap(ward, posted, "Ada", "Bea", tuesday).allowed
    assert cover(ward, posted, tuesday, nurse="Ada").shifts == {tuesday: "D"}


def test_neither_standby_nor_half_a_day_of_leave_is_an_absence():
    shifts = "{D: , H: {leave: true, on_request: true, beside: D}, OC: {on_call: true}}"
    ward = ward_of("assign OC for Ada\nassign H for Bea\nassign off for Cal", shifts, "", days=1)
    assert list(days_away(ward, roster_of("OC", "D+H", "OC"))) == [("Cal", 0)]


def test_a_nurse_who_is_covered_gives_up_standby_and_keeps_leave():
    shifts = "{D: , H: {leave: true, beside: D}, OC: {on_call: true}}"
    ward = ward_of("staff OC 1\navoid work for Ada", shifts, "", days=1)
    posted = roster_of("OC", "D+H", "off")
    found = cover(ward, posted, MONDAY, nurse="Ada")
    assert found.roster["Ada"][0] == "off" and new_cells(found) == {"Cal": "OC"}
    found = cover(ward, posted, MONDAY, nurse="Bea")
    assert found.roster["Bea"][0] == "H" and not found.standing


def test_a_repair_says_when_an_absent_nurse_is_on_standby():
    ward = ward_of("avoid work for Ada, Cal", days=1)
    away = absences(ward, roster_of("D+OC", "off", "OC"), 0)
    (remark,) = standby_remarks(ward, roster_of("OC", "D", "OC"), away)
    assert remark.startswith("Ada is on standby on Mon 5 Apr")
    assert not list(standby_remarks(ward, roster_of("off", "D+OC", "OC"), away))


def test_standby_is_not_time_off():
    shifts = "{D: , OC: {on_call: true}}"
    rules = "assign OC for Ada on Tue\nassign free for Bea on Tue\n"
    ward = ward_of(f"{rules}avoid D on day before granted days off", shifts, "")
    (violation,) = check(ward, roster_of("D OC", "D off", "D off")).violations
    assert violation.nurses == ("Bea",)
    ward = ward_of("assign OC for Ada\nstaff D 3", shifts, "", days=1)
    members = tuple(Member("hard", r.text, r.span, r.nurses, (MONDAY,)) for r in ward.rules)
    assert "Ada's requests" in summary(Conflict(members, minimal=True, days=(MONDAY,)), ward)
