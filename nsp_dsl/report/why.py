"""What `why` prints."""

from collections import Counter
from collections.abc import Mapping

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.explanation import levels_words, print_conflict
from nsp_dsl.report.terminal import verdict, violation_text
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Answer, Result

_LISTED = 30


def print_answer(console: Console, ward: Ward, answer: Answer) -> None:
    before, after = answer.before, answer.after.result
    if before.status == "infeasible":
        even = " even" if after.roster is None else ""
        console.print(f"The ward has no roster{even} without this rule.\n")
    print_conflict(console, ward, answer.after)
    if after.roster is not None and answer.cost != 0:
        was, now = _units_by_line(before), _units_by_line(after)
        worse = [each for each in after.violations if now[each.rule.span] > was[each.rule.span]]
        console.print(Text("With it, these rules are broken more:\n", "bold") if worse else "")
        for violation in worse[:_LISTED]:
            console.print(violation_text(violation, ward, after.roster))
        console.print()
    for title, result in (("Without it: ", before), ("With it:    ", after)):
        console.print(Text.assemble(title, verdict(ward, result)))
        if result.roster is not None and len({*ward.priorities, *(answer.costs or ())}) > 1:
            console.print(" " * len(title) + levels_words(result))
    if answer.costs is not None:
        doubt = "" if answer.proved else ", as far as was found in the time"
        console.print(Text(f"The rule {_costs_words(answer.costs)}{doubt}.", "bold"))


def _units_by_line(result: Result) -> Counter[Span]:
    units = Counter[Span]()
    for violation in result.violations:
        units[violation.rule.span] += violation.amount
    return units


def _costs_words(costs: Mapping[int, int]) -> str:
    changes = [
        f"{'costs' if cost > 0 else 'saves'} {abs(cost)}"
        + (f" at priority {priority}" if len(costs) > 1 else "")
        for priority, cost in costs.items()
        if cost
    ]
    return ", and ".join(changes) or "costs nothing"
