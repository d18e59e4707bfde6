"""The two competitions: published rosters, invented instances, and broken files."""

import json
import os
import re
from math import inf
from pathlib import Path

import pytest
from helpers import inrc_one, inrc_two
from helpers.inrc_one import tag
from helpers.inrc_published import INRC, files_of
from helpers.support import INSTANCES, IS_WIDE, solve_here

from nsp_dsl import InputError, check, load
from nsp_dsl.columns.decomposition import decompose
from nsp_dsl.columns.penalties import Aim
from nsp_dsl.formats.roster_files import read_roster

needs_inrc = pytest.mark.skipif(
    not INRC.is_dir() and os.environ.get("CI") != "true",
    reason="the competitions' files are not beside the checkout",
)
SAMPLE = [
    "one/solutions/sprint_hidden09.338.xml",
    "one/solutions/long_late01.235.xml",
    "two/solutions/n005w4_0_1-2-3-3.1695",
    "two/solutions/n030w4_1_6-2-9-1.1670",
]
EVERY = [path.relative_to(INRC).as_posix() for path in sorted(INRC.glob("*/solutions/*"))]
SEEDS = range(100 if IS_WIDE else 6)
ONE, TWO = inrc_one.RandomInstance(0), inrc_two.RandomInstance(1)


@pytest.fixture
def imported(run, write):
    def call(*arguments):
        status, _, err = run("import", *arguments, "-o", "ward.yaml")
        assert status == 0, err
        return load("ward.yaml")

    return call


def write_two(write, instance, roster=None):
    for name, text in instance.files().items():
        write(name, text)
    for week, text in enumerate(instance.solutions(roster) if roster else ()):
        write(f"given/sol-week{week}.txt", text)


def hard_and_penalty(ward, roster):
    score = check(ward, roster)
    return sum(violation.hard for violation in score.violations), score.penalty


@needs_inrc
@pytest.mark.parametrize("solution", sorted({*SAMPLE, *EVERY}) if IS_WIDE else SAMPLE)
def test_a_published_roster_scores_the_penalty_in_its_name(solution, imported):
    name, penalty = Path(solution).name.split(".")[:2]
    files = files_of(name)
    wards = [imported(*files), *map(load, files if len(files) == 1 else ())]
    for ward in wards:
        assert hard_and_penalty(ward, INRC / solution) == (0, int(penalty))
        assert not ward.warnings
    contracts = re.findall(r"  # Contract.*?\n\n", Path("ward.yaml").read_text(), re.DOTALL)
    assert max(len(contract.splitlines()) for contract in contracts) <= 25


@needs_inrc
@pytest.mark.parametrize("name", ["sprint_late09", "n005w4_0_1-2-3-3"])
def test_column_generation_leaves_out_no_rule(name, imported):
    assert decompose(imported(*files_of(name)), Aim(1, inf)).is_exact


@pytest.mark.parametrize("seed", SEEDS)
def test_inrc_one_scores_as_the_competition_does(seed, write, imported):
    instance = inrc_one.RandomInstance(seed)
    xml, text = write("in.xml", instance.xml()), write("in.txt", instance.text())
    wards = [load(xml), imported(text)]
    for roster in (instance.roster() for _ in range(3)):
        expected = instance.cover_missed(roster), instance.penalty(roster)
        path = write("solution.xml", instance.solution(roster))
        assert [hard_and_penalty(ward, path) for ward in wards] == [expected] * 2


@pytest.mark.parametrize("seed", SEEDS)
def test_inrc_two_scores_as_the_competition_does(seed, write, imported):
    instance = inrc_two.RandomInstance(seed)
    write_two(write, instance)
    ward = imported(*inrc_two.FILES)
    assert not ward.warnings
    for roster in (instance.roster() for _ in range(4)):
        write_two(write, instance, roster)
        assert hard_and_penalty(ward, "given") == instance.score(roster)


def small(rules="", weekend="SaturdaySunday", more=""):
    """One nurse from a Friday to a Monday, who must work on Saturday alone."""
    cover = tag("Cover", tag("Shift", "E"), tag("Preferred", 1))
    return tag(
        "SchedulingPeriod",
        tag("StartDate", "2010-01-01") + tag("EndDate", "2010-01-04"),
        tag("ShiftTypes", tag("Shift", ID="E")),
        tag("Contracts", tag("Contract", tag("WeekendDefinition", weekend), rules, ID=0)),
        tag("Employees", tag("Employee", tag("ContractID", 0), ID=0)),
        tag("CoverRequirements", tag("DateSpecificCover", tag("Date", "2010-01-02"), cover)),
        more,
        ID="small",
    )


WHOLE = tag("CompleteWeekends", "true", weight=10)
FRIDAY = tag("EmployeeID", 0) + tag("Date", "2010-01-01")


@pytest.mark.parametrize(
    ("text", "penalty"),
    [
        (small(WHOLE), 10),
        (small(WHOLE, "SaturdaySundayMonday"), 20),
        (small(WHOLE, "FridaySaturdaySundayMonday"), 30),
        (small(tag("MinConsecutiveFreeDays", 3, on=1, weight=1)), 2 + 1),  # both edges
        (small(more=tag("DayOnRequests", tag("DayOn", FRIDAY, weight=7))), 7),
        (
            small(
                more=tag(
                    "ShiftOnRequests", tag("ShiftOn", tag("ShiftTypeID", "E"), FRIDAY, weight=4)
                )
            ),
            4,
        ),
    ],
    ids=range(6),
)
def test_the_optimum_of_a_small_instance(text, penalty, write):
    assert solve_here(load(write("in.xml", text)), "sat") == ("optimal", (penalty,))


def test_rules_cite_the_instance_and_take_further_ones(write):
    ward = load(write("in.xml", small(WHOLE)), rules=["avoid E for contract_0 soft 2"])
    violations = check(ward, {"0": ["off", "E", "off", "off"]}).violations
    cited = {(each.rule.span.short, each.rule.text) for each in violations}
    assert cited == {
        ("in.xml:6", "whole weekends for contract_0 soft 10"),
        ("<rule>:1", "avoid E for contract_0 soft 2"),
    }


def test_two_free_days_after_nights_are_only_a_warning_in_the_text_form(write):
    instance = inrc_one.RandomInstance(0)
    instance.contracts[0][2]["TwoFreeDaysAfterNightShifts"] = (1, 1)
    ward, roster = load(write("in.txt", instance.text())), instance.roster()
    assert [warning.code for warning in ward.warnings] == ["not-charged"]
    assert check(ward, roster).penalty == instance.penalty(roster)
    with pytest.raises(InputError, match=r"in\.xml:\d+:1: two free days .* not supported"):
        load(write("in.xml", instance.xml()))


def test_harden_and_slack(write, imported):
    write_two(write, TWO)
    hardened = imported(*inrc_two.FILES, "--harden", 20)
    assert {
        rule.soft.weight for rule in hardened.rules if "forbid" not in rule.text and rule.soft
    } == {10, 15}
    rules = imported(*inrc_two.FILES, "--slack", 1).rules
    assert {rule.soft.up_to for rule in rules if rule.soft and "staff" in rule.text} == {1}


def test_an_inrc_one_solution_is_written_and_read_back(write, run):
    write("in.xml", ONE.xml())
    roster = ONE.roster()
    run("check", "in.xml", write("given.xml", ONE.solution(roster)), "-o", "out.xml")
    assert read_roster("out.xml", load("in.xml")) == roster
    assert f"<SoftConstraintsPenalty>{ONE.penalty(roster)}<" in Path("out.xml").read_text()


@pytest.mark.parametrize("weeks_gone", [0, 3])
def test_inrc_two_solutions_are_written_as_the_format_has_them(weeks_gone, write, run, imported):
    instance = inrc_two.RandomInstance(1)
    instance.weeks_gone, roster = weeks_gone, instance.roster()
    write_two(write, instance, roster)
    ward = imported(*inrc_two.FILES)
    ran = run("check", "ward.yaml", "given", "-o", "sol.txt", "--json")
    files = json.loads(ran.out)["files"]
    assert files == [f"sol-week{weeks_gone}.txt", f"sol-week{weeks_gone + 1}.txt"]
    assert [Path(file).read_text() for file in files] == list(instance.solutions(roster))
    assert read_roster(".", ward) == roster  # among the instance's own files
    assert "would be lost" in run("check", "ward.yaml", "given", "-o", "given/sol.txt").err


def test_weekly_files_are_refused_before_a_solve_if_they_cannot_hold_the_ward(write, run):
    status, _, err = run("solve", INSTANCES / "surgical.yaml", "-o", "roster.txt")
    assert status == 2 and "INRC-II" in err


def test_the_files_of_inrc_two_are_known_by_their_content(write, imported):
    write_two(write, TWO)
    usual = [rule.text for rule in imported(*inrc_two.FILES).rules]
    ward = imported("WD-0.txt", "H0.txt", "WD-1.txt", "Sc.txt")
    assert [rule.text for rule in ward.rules] == usual


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("in.xml", "<Shift>E<", "<Shift>X<", "there is no shift 'X'"),
        ("in.xml", "<Preferred>", "<Min>1</Min><Preferred>", "<Min> in <Cover> is not supported"),
        ("in.xml", "SaturdaySunday<", "Sunday<", "there is no weekend"),
        ("in.xml", "<SchedulingPeriod", "<!DOCTYPE a><SchedulingPeriod", "<!DOCTYPE>"),
        ("in.txt", "(1|1)", "(1)", "'(1)' cannot stand here"),
        ("in.txt", "1, Nurse;", "2, Nurse;", "the list after it has 1"),
        ("in.txt", "Monday, E", "Monday, X", "there is no shift 'X'"),
        ("in.txt", "Monday, E,", "Monday,", "has 2 fields, not 3"),
        ("Sc.txt", "Cy Cy", "Cy Di", "there is no contract 'Di'"),
        ("Sc.txt", "Early (", "Early (x", "cannot stand here"),
        ("H0.txt", " invented", " other", "this file is for other"),
        ("H0.txt", "Bo", "Ann", "Ann appears twice"),
        ("WD-1.txt", "Day Head", "Day Cook", "there is no skill 'Cook'"),
        ("WD-1.txt", "Tue", "Tuesday", "there is no day 'Tuesday'"),
        ("given.xml", "2010-", "2011-", "<Date> holds"),
        ("given.xml", "<Employee>", "<Employee>9", "no nurse called"),
        ("given/sol-week1.txt", "Ann", "Di", "no nurse called 'Di'"),
        ("given/sol-week1.txt", " Nurse", " Cook", "Cook"),
        ("given/sol-week1.txt", "SOLUTION", "RESULT", "expected a line of the form 'SOLUTION'"),
    ],
)
def test_a_mistake_is_cited_at_its_own_line(name, old, new, message, write, run):
    write("in.xml", ONE.xml())
    write("in.txt", ONE.text())
    write("given.xml", ONE.solution(inrc_one.RandomInstance(1).roster()))
    write_two(write, TWO, inrc_two.RandomInstance(1).roster())
    command = ["import", *([name] if name.startswith("in") else inrc_two.FILES), "-o", "w.yaml"]
    if name == "given.xml":
        command = ["check", "in.xml", name]
    elif name.startswith("given"):
        run(*command)
        command = ["check", "w.yaml", "given"]
    text = Path(name).read_text()
    write(name, text.replace(old, new, 1))
    status, out, _ = run(*command, "--json")
    first = json.loads(out)["diagnostics"][0]
    assert status == 2 and message in first["message"]
    assert (Path(first["file"]), first["line"]) == (Path(name), text.split(old)[0].count("\n") + 1)


def test_a_name_that_no_ward_can_have_is_cited_in_the_instance(write):
    with pytest.raises(InputError, match=r"in\.xml:8:\d+: 'all' already means"):
        load(write("in.xml", small().replace('<Employee ID="0"', '<Employee ID="all"')))


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("solve Sc.txt", "only a part of an instance"),
        ("import Sc.txt H0.txt WD-0.txt -o w.yaml", "2 weeks to plan, but files for 1"),
        ("import Sc.txt WD-0.txt WD-0.txt -o w.yaml", "one history, but 0"),
        ("check ward.yaml given/sol-week0.txt", "no file for week 1"),
    ],
)
def test_a_missing_part_of_inrc_two(command, message, write, run, imported):
    write_two(write, TWO, inrc_two.RandomInstance(1).roster())
    imported(*inrc_two.FILES)
    status, _, err = run(*command.split())
    assert status == 2 and message in " ".join(err.split())
