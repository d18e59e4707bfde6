"""Like warnings and like violations are grouped, and nothing that needs action is lost."""

import json
import random
import textwrap

import pytest
from helpers.support import make_ward, ward_text
from rich.cells import cell_len

from nsp_dsl import check
from nsp_dsl.report.digest import digest
from nsp_dsl.report.violations import violation_lines
from nsp_dsl.ward.diagnostics import Diagnostic, Span

TIMED = "{D: {time: 07:00-15:00}, N: {time: 21:00-09:00}}"
IDLE_RULES = "\n".join(["staff D|N 1", *(f"count N at most {40 + n}  " for n in range(30))])


def warning(code, message="something", file="ward.yaml"):
    return Diagnostic(code, message, Span(file, 3), severity="warning")


def plain(lines):
    return [line.plain for line in lines]


@pytest.mark.parametrize("seed", range(20))
def test_a_digest_has_at_most_12_lines_of_80_columns_whatever_it_is_given(seed):
    pick = random.Random(seed).choice
    words = ["a", "nurse", "佐々木" * 30, "x" * 200, "\n", "\x1b[2J"]
    file = pick(["w.yaml", "folder/" * 9 + "w.yaml", "病棟" * 60])
    found = [
        warning(
            pick(["dead-end", "no-limit", "never-binds", f"code-{number}"]),
            " ".join(pick(words) for _ in range(pick([1, 5, 90]))),
            file,
        )
        for number in range(pick([1, 6, 300]))
    ]
    lines = plain(digest([*found, Diagnostic("day-short", "short", Span(file))], file))
    assert max(map(cell_len, lines)) <= 80
    assert sum(len(textwrap.wrap(line, 80)) for line in lines) == len(lines) <= 12
    assert "nsp lint" in " ".join(lines)
    assert all(line.isprintable() for line in lines)


def test_a_digest_puts_first_what_needs_action_and_only_counts_the_rest():
    codes = ["never-binds", "never-met", "never-met", "history-stranger", "no-limit", "dead-end"]
    error = Diagnostic("day-short", "Monday is short", Span("ward.yaml"))
    assert plain(digest([error, *map(warning, codes)], "ward.yaml")) == [
        "warning[dead-end] ward.yaml:3: something",
        "warning[no-limit] ward.yaml:3: something",
        "warning[history-stranger] ward.yaml:3: something",
        "warning[never-met] ward.yaml:3 and 1 more: something",
        "Lint has 1 error and 5 warnings. For details: nsp lint ward.yaml",
    ]
    assert digest([], "ward.yaml") == []


def test_lint_groups_like_warnings_but_can_show_each(write, run):
    ward = write("ward.yaml", ward_text(IDLE_RULES))
    grouped, each = run("lint", ward).out, run("lint", ward, "--all").out
    assert grouped.count("warning[never-binds]") == 1
    assert "ward.yaml:7  count N at most 41" in grouped
    assert "ward.yaml:13-35" in grouped
    assert each.count("warning[never-binds]") == 30
    listed = json.loads(run("lint", ward, "--json").out)["diagnostics"]
    assert [found["code"] for found in listed].count("never-binds") == 30


def test_a_roster_that_overlaps_is_warned_of_but_stays_valid(write, run):
    ward = write("ward.yaml", ward_text("staff N 1 on 5\nstaff D 1 on 6", shifts=TIMED))
    solved = run("solve", ward, "-o", ward.with_name("roster.csv"), "--workers", 1)
    checked = run("check", ward, ward.with_name("roster.csv"))
    for status, _, err in (solved, checked):
        assert status == 0
        assert "A has N on Mon 5 Apr and D on Tue 6 Apr" in " ".join(err.split())
    assert "For details" in solved.err


def lines_for(rules, roster, width=80, **sections):
    ward = make_ward(rules, nurses=f"[{', '.join(roster)}]", **sections)
    roster = {name: [code.replace(".", "off") for code in line] for name, line in roster.items()}
    return plain(violation_lines(ward, roster, check(ward, roster).violations, width))


def test_violations_are_grouped_by_rule_hard_first_then_by_priority_and_cost():
    rules = """
        avoid N soft 2
        staff D 2 soft 3
        count off at least 4 soft priority 2
        forbid N D
    """
    assert lines_for(rules, {"A": "NN.ND..", "B": "DDD.NDD"}) == [
        "hard  A has N D from Thu 8 Apr to Fri 9 Apr",
        "hard  B has N D from Fri 9 Apr to Sat 10 Apr",
        "      ward.yaml:8  forbid N D",
        "  +3  B has 1 day of off: 3 short",
        "  +1  A has 3 days of off: 1 short",
        "      ward.yaml:7  count off at least 4 soft priority 2",
        " +24  7 times: 8 Apr (2 short); 5-7, 9-11 Apr (1 short)",
        "      ward.yaml:6  staff D 2 soft 3",
        "  +8  4 times: A 5-6, 8 Apr; B 9 Apr",
        "      ward.yaml:5  avoid N soft 2",
    ]


def test_the_short_form_is_in_the_language_of_the_ward():
    found = lines_for("staff D 1 soft", {"A": "D..D..D"}, extra="language: ja")
    assert found[0] == "  +4  4件: 4月6-7, 9-10日 (1不足)"


def test_soft_violations_may_be_cut_short_but_no_hard_one_is():
    roster = {f"P{number}": ("N" * number + "." * 120)[:120] for number in range(1, 121)}
    wishes = [f"avoid N for P{number} soft" for number in range(1, 41)]
    rules = "\n".join(["count N at most 0", "count N at most 0 soft", *wishes])
    found = lines_for(rules, roster, period="2027-01-01..2027-04-30")
    hard = " ".join(" ".join(found[: found.index("      ward.yaml:5  count N at most 0")]).split())
    assert all(f"P{number} ({number} over)" in hard for number in range(1, 121))
    assert found[-1] == "... and 136 more, which --json lists"
    assert max(map(cell_len, found)) <= 80
