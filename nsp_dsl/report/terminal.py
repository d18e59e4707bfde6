"""What `solve`, `repair` and `check` print."""

from collections.abc import Sequence

from rich.console import Console
from rich.text import Text

from nsp_dsl.report import verdicts
from nsp_dsl.report.changes import print_changes
from nsp_dsl.report.console import print_lines, printable
from nsp_dsl.report.grid import Grid
from nsp_dsl.report.labels import say, size_label
from nsp_dsl.report.marks import Marks
from nsp_dsl.report.violations import violation_lines
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Level, Result, Roster, Score, Violation

_LEAST_WIDTH, _FILE_WIDTH = 40, 100  # columns for violations, on a terminal and off one


def print_result(console: Console, ward: Ward, result: Result) -> None:
    if result.relaxed:
        console.print(Text(say(ward, "RELAXED: this roster breaks hard rules"), "bold reverse red"))
    if result.roster is not None:
        _print_roster(console, ward, result.roster, result.violations)
    if result.changes is not None and result.roster is not None:
        print_changes(console, ward, result.changes)
    for level in result.hard_levels if len(result.hard_levels) > 1 else ():
        console.print(_level_line(ward, "Hard priority {priority}: broken by {penalty}", level))
    if result.roster is not None and (len(result.levels) > 1 or result.relaxed):
        for level in result.levels:
            console.print(_level_line(ward, "Priority {priority}: penalty {penalty}", level))
    console.print(verdict(ward, result))


def _level_line(ward: Ward, form: str, level: Level) -> str:
    line = say(ward, form, priority=level.priority, penalty=level.penalty)
    if level.penalty != level.bound:
        return line + say(ward, ", bound {bound}", bound=level.bound)
    return line + (say(ward, ", proved") if level.penalty else "")


def print_score(console: Console, ward: Ward, roster: Roster, score: Score) -> None:
    _print_roster(console, ward, roster, score.violations)
    for at in ward.priorities if len(ward.priorities) > 1 else ():
        console.print(
            say(
                ward,
                "Priority {priority}: penalty {penalty}",
                priority=at,
                penalty=score.penalty_at(at),
            )
        )
    console.print(_coloured(verdicts.of_score(ward, score)))


def verdict(ward: Ward, result: Result) -> Text:
    credits = {"found by": result.found_by, "proved by": result.proved_by}
    methods = ", ".join(f"{what} {who}" for what, who in credits.items() if who)
    if result.found_by and result.found_by == result.proved_by:
        methods = f"found and proved by {result.found_by}"
    if set(credits.values()) <= {result.solver, None} or ward.language != "en":
        methods = result.solver
    return _coloured(verdicts.of_result(ward, result)).append(
        f" ({methods}, {result.seconds:.1f} s)", "dim"
    )


def _coloured(verdict: verdicts.Verdict) -> Text:
    return Text.assemble((verdict.word, f"bold {verdict.colour}"), ": ", verdict.sentence)


def _print_roster(
    console: Console, ward: Ward, roster: Roster, violations: Sequence[Violation]
) -> None:
    marks = Marks(ward, roster, violations)
    console.print(Text.assemble((printable(ward.name), "bold"), f"  {size_label(ward)}\n"))
    width = console.width if console.is_terminal else None
    print_lines(console, Grid(ward, roster, marks).render(width))
    console.print()
    for line in violation_lines(ward, roster, violations, max(_LEAST_WIDTH, width or _FILE_WIDTH)):
        console.print(line)
    if violations:
        console.print()
