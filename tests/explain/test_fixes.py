"""Which fixes are offered, in which order, and in which words."""

from argparse import Namespace
from dataclasses import replace

import pytest
from helpers.explaining import explained
from helpers.support import make_ward, parse, ward_text
from rich.console import Console

from nsp_dsl import Explanation
from nsp_dsl.cli.apply_fix import chosen_fix
from nsp_dsl.explain import fixes, plan, run, tasks
from nsp_dsl.report.conflict_words import summary
from nsp_dsl.report.explanation import print_conflict
from nsp_dsl.report.fix_words import fix_words
from nsp_dsl.search.events import Failed, Told
from nsp_dsl.ward.errors import InternalError

LEAVE = "{D: {}, N: {}, AL: {leave: true, on_request: true}}"
SEVEN = "{A: [senior], B: [senior], C: [senior], E: [], F: [], G: [], H: []}"


def explained_text(rules, **sections):
    text = ward_text(rules, **sections)
    ward = parse(text)
    return ward, explained(ward, text=text)


@pytest.mark.parametrize("most_units", [0, 60])
def test_leave_is_kept_where_one_conflict_hides_another(most_units, monkeypatch):
    """The leave leaves Tuesday short, and A cannot make up her count. Only one is listed."""
    monkeypatch.setattr(plan.Planner, "_suits_maxsat", False)
    monkeypatch.setattr(plan.Planner, "_settled", lambda *_: [])
    monkeypatch.setattr(plan, "_MAXSAT_UNITS", most_units)
    rules = "staff D 1\nstaff work 1\ncount D 7\nassign AL on 6"
    found = explained(make_ward(rules, shifts=LEAVE))
    assert {each.rule.span.line for each in found.plan.violations} == {5, 6, 7}


@pytest.mark.parametrize(
    ("rules", "edit"),
    [
        ("staff D 3\nstaff N 2\ncount off at least 5", "count off at least 2"),
        ("staff N 2 for senior\ncount N at most 2", "count N at most 5"),
    ],
)
def test_a_wrong_number_moves_no_further_than_it_must(rules, edit):
    _, found = explained_text(rules, nurses=SEVEN)
    assert [(edit,)] in [[each.rules for each in fix.edits] for fix in found.fixes[:2]]
    assert found.fixes[0].loosened


def test_a_wrong_number_is_the_first_fix_of_its_conflict():
    rules = "staff D 2\nstaff N 2\ncount work at most 3\nassign D for A on 6\nassign N for A on 6"
    _, found = explained_text(rules, nurses=SEVEN)
    short_month, _ = found.conflicts
    assert [each.rules for each in short_month.fixes[0].edits] == [("count work at most 4",)]
    assert len(found.fixes[0].edits) == 2


@pytest.mark.parametrize(
    ("rules", "words", "first_step"),
    [
        (
            "staff D 2\nassign off for A on 6",
            "Tue 6 Apr: with A off, too few are left for D",
            "lower 'staff D 2' (ward.yaml:5) by 1 on Tue 6 Apr",
        ),
        (
            "apart D\nassign D on 6",
            "Tue 6 Apr: the requests of A and B clash with keeping A and B apart",
            "make an exception to 'apart D' (ward.yaml:5): Tue 6 Apr has 2 nurses on D",
        ),
        (
            "staff D 0 hard priority 5\nassign D on 6",
            "Tue 6 Apr: the requests of A and B clash with the staffing of D",
            "drop the request 'assign D on 6' (ward.yaml:6) for A, B on Tue 6 Apr",
        ),
        (
            "assign off for A on 6\nassign D for A on 6 hard priority 5",
            "Tue 6 Apr: A's requests cannot all be kept",
            "drop the request 'assign off for A on 6' (ward.yaml:5) for A on Tue 6 Apr",
        ),
    ],
)
def test_a_conflict_and_its_fix_in_words(rules, words, first_step):
    ward = make_ward(rules, nurses="[A, B]")
    found = explained(ward)
    assert summary(found.conflict, ward) == words
    assert fix_words(found.fixes[0], ward)[0].startswith(first_step)


def test_each_conflict_has_a_fix_where_one_violation_mends_two():
    rules = "consecutive D at most 2 hard priority 0\nassign D on 5..7\nassign D on 8..10"
    found = explained(make_ward(rules))
    assert [bool(conflict.fixes) for conflict in found.conflicts] == [True, True]


def test_a_fault_in_further_fixes_loses_nothing_that_was_found(monkeypatch):
    def fail(*_):
        raise InternalError("two answers disagree")

    monkeypatch.setattr(fixes.Fixer, "find_more", fail)
    ward, events = make_ward("staff D 1\nassign off on 6"), []
    so_far = Explanation(run.refuted_by_lint(ward, float("inf")))
    tasks.explain_impossible(ward, so_far, 1e18, Namespace(send=events.append))
    *_, told, failed = events
    assert (type(told), type(failed)) == (Told, Failed)
    assert told.value.conflict.minimal
    assert told.value.plan.amount == 1
    assert "two answers disagree" in failed.reason


def test_after_ctrl_c_nothing_is_written_and_the_clock_is_not_blamed(capsys):
    ward = make_ward("staff D 2")
    found = explained(ward)
    interrupted = replace(found, result=replace(found.result, interrupted=True))
    arguments = Namespace(fix="1", apply=True)
    assert chosen_fix(arguments, found) is found.fixes[0]
    assert chosen_fix(arguments, interrupted) is None
    print_conflict(Console(width=200), ward, replace(interrupted, complete=False))
    assert "interrupted, so there may be more" in capsys.readouterr().out
