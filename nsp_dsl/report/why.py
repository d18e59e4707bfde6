"""What `why` prints."""

from collections import Counter

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.changes import print_changes
from nsp_dsl.report.explanation import levels_words, print_conflict
from nsp_dsl.report.terminal import verdict
from nsp_dsl.report.trials import costs_words
from nsp_dsl.report.violations import violation_text
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.results import Answer, Result

_LISTED = 30


def print_answer(console: Console, ward: Ward, answer: Answer) -> None:
    before, after = answer.before, answer.after.result
    is_repair = after.changes is not None
    if before.status == "infeasible":
        even = " even" if after.roster is None else ""
        lack = "The roster has no repair" if is_repair else "The ward has no roster"
        console.print(f"{lack}{even} without this rule.\n")
    print_conflict(console, ward, answer.after, "repair" if is_repair else "solve")
    if is_repair and after.roster is not None:
        _print_moves(console, ward, before, after)
    if after.roster is not None and (answer.cost != 0 or is_repair):
        was, now = _units_by_line(before), _units_by_line(after)
        worse = [each for each in after.violations if now[each.rule.span] > was[each.rule.span]]
        if worse:
            console.print(Text("With it, these rules are broken more:\n", "bold"))
            for violation in worse[:_LISTED]:
                console.print(violation_text(violation, ward, after.roster))
            console.print()
    for title, result in (("Without it: ", before), ("With it:    ", after)):
        is_as_posted = result is before and result.changes == () and result.roster is not None
        words = f"the roster as posted, with penalty {result.penalty}."
        console.print(Text.assemble(title, words if is_as_posted else verdict(ward, result)))
        if result.roster is not None and len({*ward.priorities, *(answer.costs or ())}) > 1:
            console.print(" " * len(title) + levels_words(result))
    if answer.costs is not None:
        doubt = "" if answer.proved else ", as far as was found in the time"
        costs = costs_words(answer.costs)
        if after.changes:
            moves = f"takes {counted(len(after.changes), 'change')}"
            costs = f"{moves}, and {costs if answer.cost else 'adds no penalty'}"
        console.print(Text(f"The rule {costs}{doubt}.", "bold"))
    if answer.costs is not None and not is_repair:
        console.print("That is for a new roster. Give the posted one, to see who must move.")


def _print_moves(console: Console, ward: Ward, before: Result, after: Result) -> None:
    if not after.changes:
        console.print(Text("Nobody has to move.\n", "bold"))
        return
    print_changes(console, ward, after.changes, "Who must move:")
    if before.changes:
        needed = counted(len(before.changes), "change")
        console.print(f"Even without this rule, the roster needs {needed}.\n")


def _units_by_line(result: Result) -> Counter[Span]:
    units = Counter[Span]()
    for violation in result.violations:
        units[violation.rule.span] += violation.amount
    return units
