"""Messages whose figures are easy to get wrong, on wards small enough to work out by hand."""

import pytest
from helpers.support import make_ward

from nsp_dsl import lint
from nsp_dsl.lint import sampling
from nsp_dsl.lint.capacity import capacity
from nsp_dsl.lint.checks import (
    never_binds,
)
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.schedules import exact_reach

HOURS = "{D: {hours: 8}, N: {hours: 12}}"
SENIORS = "{Ada: [senior], Bea: [senior], Cal: [], Dov: []}"
# The rules, other sections of the ward, and the messages of one code. The period has seven days.
WORKED = {
    "a sum's reach does not rest on its own band": (
        "count N at least 8",
        {},
        ["A needs 8 days of N, but can have only 7"],
    ),
    "nor on a band that is far off": (
        "count N at least 40\ncount N at most 0 soft",
        {},
        ["A needs 40 days of N, but can have only 7"],
    ),
    "it is exact under another sum": (  # four nights are 48h
        "hours at most 43\ncount N at least 4",
        {"shifts": HOURS},
        ["A may have 43h of paid time, but must have 48h"],
    ),
    "an attribute is part of the limit, and of one nurse's alone": (
        "hours at least 100 * fte",
        {"shifts": HOURS, "nurses": "{A: {fte: 0.9}, B: {fte: 1}}"},
        ["A needs 90h of paid time, but can have only 84h; the same rules fail for B"],
    ),
    "some shifts' hours are not the paid time": (
        "hours D at least 57",
        {"shifts": HOURS},
        ["A needs 57h in this sum, but can have only 56h"],
    ),
    "nothing is rounded": (
        "count pay * D at least 999999999.123 on 5",
        {"nurses": "{A: {pay: 999999999.121}}"},
        ["A needs 999999999.123 in this sum, but can have only 999999999.121"],
    ),
    "unknown days are named": (
        "count N at least 9 soft up to 1",
        {"nurses": "{A: {from: 2027-04-08}}"},
        [
            "A needs 8 days of N (with 'up to 1'), but can have only 7, "
            "even if the unknown days all help"
        ],
    ),
    "a rule for all is not said of a group": (
        "staff D 2\nstaff D at least 1 for senior\nassign off for Ada, Cal, Dov on 8",
        {"nurses": SENIORS},
        ["Thu 8 Apr needs 2 nurses on D; only 1 can work it: Bea"],
    ),
    "no maximum is negative": (
        "staff off at least 3 on 5",
        {},
        ["this rule needs 3 on Mon 5 Apr, but only 1 is possible"],
    ),
    "a nurse is on duty once, whichever day's shift it is": (
        "staff work at least 3 during 07:00-08:00 on 6",
        {"shifts": "{D: {time: 07:00-15:00}, N: {time: 22:00-08:00}}"},
        ["this rule needs 3 on Tue 6 Apr, but only 1 is possible"],
    ),
    "an average's inner sum is no figure of the ward": (
        "average count N at least 9",
        {},
        ["this rule is broken, whatever else is done"],
    ),
}


@pytest.mark.parametrize("name", WORKED)
def test_an_error_gives_the_figures_worked_out_by_hand(name):
    text, sections, messages = WORKED[name]
    found = lint(make_ward(text, **sections))
    assert [error.message for error in found if error.severity == "error"] == messages


def messages_of(ward, code):
    return [found.message for found in lint(ward) if found.code == code]


def test_each_short_history_is_given_its_own_length():
    history = "history: {A: off, B: off D D D, C: D, E: D D D}"
    ward = make_ward("consecutive work at most 5", nurses="[A, B, C, E]", extra=history)
    assert messages_of(ward, "short-history") == [
        "the history of C has only 1 day, but a rule looks back 5 days",
        "the history of E has only 3 days, but a rule looks back 5 days",
    ]


def test_each_nurse_is_given_her_own_days():
    text = "assign D for A on 5\nassign D for B on 6\navoid D soft 2\navoid N soft priority 2"
    assert messages_of(make_ward(text, nurses="[A, B]"), "never-met") == [
        "this can never be met for A on Mon 5 Apr; for B on Tue 6 Apr, "
        "which makes a penalty of 4 certain at priority 1"
    ]


def test_capacity_wants_what_the_bands_ask_and_no_more():
    text = "staff D 3 soft\nstaff D 1 for senior on 5\nassign D for Ada, Bea on 6\navoid D for Cal"
    entries = capacity(Facts(make_ward(text, nurses=SENIORS)))
    assert [(entry.group, entry.wanted, entry.required, entry.supply) for entry in entries] == [
        ("all", 21, 1, 21),
        ("senior", 1, 1, 14),
    ]


def test_a_reach_that_is_too_costly_to_work_out_is_worded_as_a_bound(monkeypatch):
    monkeypatch.setattr(exact_reach, "_MOST_STEPS", 0)
    ward = make_ward("count off at least 3\ncount N at least 6")
    assert messages_of(ward, "no-row") == ["A needs 3 days of off, but can have no more than 1"]


def test_too_many_windows_are_sampled_and_that_is_said():
    ward = make_ward(
        "count D at most 1500 in any 1500 days",
        period="2027-01-04..2035-03-22",
        nurses="[A, B, C, E, F]",
    )
    facts = Facts(ward)
    assert len(facts.personal_rules["A"].sums) < 200
    assert [found.code for found in facts.ward.warnings] == ["partly-linted"]
    assert "of this rule's 4499 windows" in facts.ward.warnings[0].message
    assert not list(never_binds.find(facts))  # a sample cannot show that


def test_a_sample_of_windows_still_proves(monkeypatch):
    monkeypatch.setattr(sampling, "_MOST_CELLS", 1000)
    found = lint(make_ward("count N at least 8 in any 7 days", period="2027-04"))
    assert found[0].message.startswith("A needs 8 days of N in the window from")
    assert found[0].message.count("can have only 7") == 1


def test_a_shift_may_share_its_name_with_a_misspelt_group():
    nurses = "{A: [senior], B: [senoir]}"
    ward = make_ward("staff D at least 1 for senior", shifts="[D, senoir]", nurses=nurses)
    assert messages_of(ward, "look-alike") == ["'senoir' looks like 'senior', but is another name"]
