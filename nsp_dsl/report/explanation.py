"""What `explain` prints."""

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.console import printable
from nsp_dsl.report.words import fix_words
from nsp_dsl.ward.diagnostics import GIVEN_RULES
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.results import Conflict, Explanation, Member, Result
from nsp_dsl.ward.words import days_words

_LISTED = 30
_STEPS = 5


def print_conflict(
    console: Console, ward: Ward, explanation: Explanation, command: str = "solve"
) -> None:
    conflict = explanation.conflict
    if conflict is None:
        if explanation.result.status == "infeasible" and not explanation.result.relaxed:
            console.print("Time ran out before a conflict was found: try 'nsp explain' with more.")
        return
    title = "These cannot all hold, though without any one of them the rest can:"
    if not conflict.minimal:
        title = "These cannot all hold. Time ran out, so this is not minimal: some may not matter."
    console.print(Text(title + "\n", "bold"))
    _print_members(console, ward, conflict)
    if explanation.fixes:
        console.print(Text("Any one of these gives a roster, as solving has confirmed:\n", "bold"))
    for number, fix in enumerate(explanation.fixes, 1):
        steps = fix_words(fix, ward)
        more = [f"and {len(steps) - _STEPS} more, which --json lists"] * (len(steps) > _STEPS)
        console.print(f"  {number}. " + "\n     ".join(map(printable, (*steps[:_STEPS], *more))))
    if explanation.fixes:
        console.print()
    # A repair relaxes neither a --rule nor the days that have been worked.
    places = (member.span for member in conflict.members)
    if command != "repair" or any(span.line and span.file != GIVEN_RULES for span in places):
        console.print(f"'nsp {command} --relax' gives the roster that breaks least.\n")
    else:
        console.print("Correct the --rule, or give an earlier --from.\n")


def print_collisions(console: Console, ward: Ward, explanation: Explanation) -> None:
    for conflict in explanation.collisions:
        cost = _least_costs_words(ward, conflict)
        note = "" if conflict.minimal else " (not minimal: time ran out)"
        title = f"These cannot all hold, which costs at least {cost}{note}:\n"
        console.print(Text(title, "bold"))
        _print_members(console, ward, conflict)
    if explanation.result.penalty and len(ward.priorities) > 1:
        # A collision may be paid for at any of its priorities, so no level's share is known.
        levels = levels_words(explanation.result)
        console.print(f"The penalty is {levels}. 'nsp solve' lists its violations.")
    elif penalty := explanation.result.penalty:
        shown = sum(conflict.cost for conflict in explanation.collisions)
        rest = (
            "" if shown == penalty else " For the rest, see the violations that 'nsp solve' lists."
        )
        console.print(f"These collisions account for {shown} of the penalty of {penalty}.{rest}")


def _least_costs_words(ward: Ward, conflict: Conflict) -> str:
    """One of a collision's wishes is broken, and they may be of different priorities."""
    if len(ward.priorities) == 1:
        return str(conflict.cost)
    wishes = {member.span for member in conflict.members if member.kind == "soft"}
    least: dict[int, int] = {}
    for rule in ward.rules:
        if rule.span in wishes and rule.soft and (price := rule.soft.price(1)):
            least[rule.soft.priority] = min(price, least.get(rule.soft.priority, price))
    return ", or ".join(f"{least[priority]} at priority {priority}" for priority in sorted(least))


def _print_members(console: Console, ward: Ward, conflict: Conflict) -> None:
    for member in conflict.members[:_LISTED]:
        place = member.span.short
        style = "yellow" if member.kind == "soft" else ""
        console.print(
            Text.assemble("  ", (printable(member.text), style), ("  " + printable(place), "dim"))
        )
        if scope := _scope(ward, member):
            console.print(Text(f"      {scope}", "cyan"))
    if len(conflict.members) > _LISTED:
        console.print(f"  ... and {len(conflict.members) - _LISTED} more, which --json lists")
    for note in conflict.notes:
        console.print(f"  ({note})")
    console.print()


def _scope(ward: Ward, member: Member) -> str:
    who = "" if len(member.nurses) == len(ward.nurses) > 1 else listing(member.nurses)
    when = "the whole period" if member.days == ward.period.dates else days_words(member.days)
    return "; ".join(filter(None, (who, when)))


def levels_words(result: Result) -> str:
    return ", ".join(f"{level.penalty} at priority {level.priority}" for level in result.levels)
