"""Conflicts, collisions and fixes, against brute force and by example."""

import json
import os
import re
from dataclasses import replace

import pytest
from helpers.explaining import CASES, edited, explained, units
from helpers.random_wards import STATEMENTS, RandomWard
from helpers.snapshot import SNAPSHOTS, assert_snapshot
from helpers.support import all_rosters, make_ward, parse, solve_here
from rich.console import Console

from nsp_dsl import Level, Result, check, explain, load
from nsp_dsl.check.score import score
from nsp_dsl.explain import maxsat, tasks
from nsp_dsl.report.explanation import print_collisions, print_conflict
from nsp_dsl.report.fix_words import fix_words

SEEDS = range(
    int(os.environ.get("NSP_WIDE", "0")) // 4 or int(os.environ.get("NSP_SEEDS", "2")) * 16
)


def random_ward(seed, hardness):
    text = RandomWard(f"explain {seed}").text(
        STATEMENTS[seed % len(STATEMENTS)], seed % 2, True, hardness
    )
    # Taking out a request would lock its shift again, which is more than taking out a rule.
    return parse(text := text.replace("on_request: true", "name: x")), text


def can_hold(ward, members):
    """By brute force, with only these lines of the ward."""
    lines = {(member.span.line, member.kind) for member in members}
    rules = [
        replace(rule, soft=None) if (rule.span.line, "soft") in lines else rule
        for rule in ward.rules
        if {(rule.span.line, "soft"), (rule.span.line, "hard")} & lines
    ]
    kept = {member.nurses[0] for member in members if member.kind == "history"}
    nurses = [nurse if nurse.name in kept else replace(nurse, history=()) for nurse in ward.nurses]
    ward = replace(ward, rules=tuple(rules), nurses=tuple(nurses))
    return any(score(ward, roster).valid for roster in all_rosters(ward))


def is_minimal(ward, conflict):
    """Even with each line whole, and not only for the nurses and days that are cited."""
    members = conflict.members
    fewer = ([other for other in members if other is not member] for member in members)
    return not can_hold(ward, members) and all(can_hold(ward, rest) for rest in fewer)


def test_conflicts_are_minimal_and_fixes_work():
    impossible = several = 0
    for seed in SEEDS:
        ward, text = random_ward(seed, 0.8)
        if solve_here(ward, "sat")[0] != "infeasible":
            continue
        found = explained(ward, text=text)
        impossible, several = impossible + 1, several + (len(found.conflicts) > 1)
        assert found.complete, text
        assert any(is_minimal(ward, conflict) for conflict in found.conflicts), text
        for conflict in found.conflicts:
            assert conflict.minimal, text
            assert not can_hold(ward, conflict.members), text
        best = min(filter(None, (units(ward, roster) for roster in all_rosters(ward))))
        assert found.plan.proved, text
        assert units(ward, found.plan.roster) == best, text
        for fix in found.fixes:
            assert fix.violations == tuple(v for v in check(ward, fix.roster).violations if v.hard)
            assert check(parse(edited(text, fix)), fix.roster).valid, (text, fix.edits)
    assert impossible > len(SEEDS) / 4
    assert several > len(SEEDS) / 20


def lines_of(conflict):
    return [member.span.line for member in conflict.members]


def test_every_conflict_is_listed_by_date_with_its_own_fixes():
    ward = load(CASES / "five-conflicts.yaml")
    found = explained(ward)
    assert [conflict.days[0].day for conflict in found.conflicts] == [3, 10, 15, 20, 22]
    for conflict, slip in zip(found.conflicts, (28, 25, 32, 26, 29), strict=True):
        assert slip in lines_of(conflict)
        assert all(fix.edits for fix in conflict.fixes)
    shares = [violation for each in found.conflicts for violation in each.fixes[0].violations]
    assert sorted(shares, key=found.plan.violations.index) == list(found.plan.violations)


def test_the_same_lines_colliding_again_are_one_conflict():
    rules = "staff D 2\nassign off for A on 6, 9\ncount N at least 9"
    ward = make_ward(rules, nurses="[A, B]")
    everyone, two_days = explained(ward).conflicts
    assert (lines_of(everyone), everyone.members[0].nurses) == ([7], ("A", "B"))
    assert (lines_of(two_days), [when.day for when in two_days.days]) == ([5, 6], [6, 9])


def test_a_wrong_number_is_mended_by_one_edit_first(monkeypatch):
    # This shortage takes counting to see, so MaxSAT would only use up its time.
    monkeypatch.setattr(maxsat, "_SOLVING_SECONDS", 0.2)
    ward = load(CASES / "odd-fixes.yaml")
    fix = explained(ward).fixes[0]
    assert [edit.rules for edit in fix.edits] == [("count work 3..4",)]
    assert fix_words(fix, ward) == [
        "lower 'count work exactly 5' (odd-fixes.yaml:7) to 'count work 3..4'"
    ]


def test_fixes_keep_the_order_in_which_rules_give_way():
    """Three shifts short are kinder than one request dropped, though that is offered too."""
    rules = "staff D 1\nstaff work 1\nstaff D|N 1\nassign off on 6"
    humane, shorter = explained(make_ward(rules)).fixes
    assert [each.rule.span.line for each in humane.violations] == [5, 6, 7]
    assert [each.rule.span.line for each in shorter.violations] == [8]
    for request in ("assign AL on 6", "assign off on 6 hard priority 4"):
        ward = make_ward(
            rules.replace("assign off on 6", request), shifts="{D: {}, N: {}, AL: {leave: true}}"
        )
        assert [fix.amount for fix in explained(ward).fixes] == [3]


def test_collisions_are_minimal_and_never_overstate_the_penalty():
    explained_wards = 0
    for seed in SEEDS[::2]:
        ward, text = random_ward(seed, 0.15)
        _, penalties = solve_here(ward, "sat")
        if penalties and sum(penalties):
            explained_wards += 1
            found = explained(ward, sum(penalties))
            assert 0 < sum(collision.cost for collision in found.collisions) <= sum(penalties), text
            assert found.collisions[0].minimal, text
            assert is_minimal(ward, found.collisions[0]), text
    assert explained_wards > len(SEEDS) / 10


@pytest.mark.parametrize("name", ["history", "penalty"])
def test_what_is_printed_matches_its_snapshot(name, run, monkeypatch):
    monkeypatch.chdir(SNAPSHOTS / "explain")
    status, out, _ = run("explain", f"{name}.yaml")
    assert status == (name == "history")
    assert_snapshot(SNAPSHOTS / "explain" / f"{name}.txt", re.sub(r" \([^()]* s\)", "", out))


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_json_of_an_impossible_ward(command, run):
    status, out, _ = run(command, SNAPSHOTS / "explain" / "history.yaml", "--json")
    found = json.loads(out)
    assert (status, found["status"], found["minimal"]) == (1, "infeasible", True)
    assert [(member["line"], member["nurses"], member["days"]) for member in found["conflict"]] == [
        (8, ["Sato"], ["2027-04-04", "2027-04-05"]),
        (10, ["Sato", "Ito"], ["2027-04-05"]),
        (11, ["Ito"], ["2027-04-05"]),
        (5, ["Sato"], ["2027-04-04"]),
    ]
    assert [fix["amount"] for fix in found["fixes"]] == [1, 1, 1]
    (conflict,) = found["conflicts"]
    assert (conflict["members"], conflict["fixes"]) == (found["conflict"], found["fixes"])
    assert (conflict["minimal"], found["complete"], found["plan"]) == (
        True,
        True,
        found["fixes"][0],
    )


def test_what_a_conflict_rests_on_is_noted():
    shifts, nurses = "{D: {}, T: {on_request: true}}", "{A: {until: 2027-04-06}}"
    for rule, words in (("staff T 1 on 5", "T is on_request"), ("staff D 1", "not on the staff")):
        (note,) = explain(make_ward(rule, shifts=shifts, nurses=nurses)).conflict.notes
        assert words in note


def test_a_conflict_is_marked_when_time_runs_out(monkeypatch, capsys):
    monkeypatch.setattr(tasks, "_CONFLICT_SHARE", 0)
    ward = make_ward("forbid N D\nstaff D 2")
    found = explained(ward)
    assert (found.complete, found.conflict.minimal, len(found.conflict.members)) == (
        False,
        False,
        2,
    )
    print_conflict(Console(width=200), ward, found)
    assert "there may be more" in capsys.readouterr().out


def test_collisions_are_not_added_across_priorities(capsys):
    ward = make_ward("assign off on 7 soft priority 2\nstaff D 1 on 7 soft 5")
    found = explained(ward, 5)
    levels = (Level(2, 0, 0), Level(1, 5, 0))
    found = replace(found, result=Result("optimal", "", 0, (), {}, 5, 0, levels=levels))
    print_collisions(Console(width=200, color_system=None), ward, found)
    out = capsys.readouterr().out
    assert "costs at least 5 at priority 1, or 1 at priority 2:" in out
    assert "The penalty is 0 at priority 2, 5 at priority 1." in out
