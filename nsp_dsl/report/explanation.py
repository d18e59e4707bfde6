"""What `explain` prints."""

from string import ascii_lowercase

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.conflict_words import summary
from nsp_dsl.report.console import printable
from nsp_dsl.report.fix_words import fix_words
from nsp_dsl.ward.diagnostics import GIVEN_RULES
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.results import Conflict, Explanation, Fix, Member, Result
from nsp_dsl.ward.words import days_words

_LISTED = 30
_LEAST_WIDTH = 30


def print_conflict(
    console: Console, ward: Ward, explanation: Explanation, command: str = "solve"
) -> None:
    """Print each conflict with its own fixes, and then the fixes for the whole ward."""
    conflicts = explanation.conflicts
    result = explanation.result
    stopped = "The search was interrupted" if result.interrupted else "Time ran out"
    if not conflicts:
        if result.status == "infeasible" and not result.relaxed:
            advice = "" if result.interrupted else ": try 'nsp explain' with more"
            console.print(f"{stopped} before a conflict was found{advice}.")
        return
    are_several = len(conflicts) > 1
    if are_several:
        title = f"{len(conflicts)} conflicts. In each, the lines cannot all hold.\n"
        console.print(Text(title, "bold"))
    for number, conflict in enumerate(conflicts, 1):
        lead = f"{number}. " if are_several else ""
        _print_hanging(console, lead, Text(printable(summary(conflict, ward)), "bold"))
        if not conflict.minimal:
            console.print(f"  {stopped}, so this is not minimal: some lines may not matter.")
        elif not are_several:
            console.print("These cannot all hold, though without any one of them the rest can:\n")
        _print_members(console, ward, conflict)
        for name, fix in _own_fixes(number, conflict).items() if are_several else ():
            _print_fix(console, ward, f"  Fix {name}: ", fix)
        console.print()
    if not explanation.complete:
        console.print(f"{stopped}, so there may be more conflicts.\n")
    _print_whole_fixes(console, ward, explanation)
    console.print(_way_on(ward, explanation, command) + "\n")


def named_fixes(explanation: Explanation) -> dict[str, Fix]:
    """By the names that are printed: 1 for the whole ward's first, and 2a for a conflict's."""
    named = {str(number): fix for number, fix in enumerate(explanation.fixes, 1)}
    if len(explanation.conflicts) > 1:
        for number, conflict in enumerate(explanation.conflicts, 1):
            named |= _own_fixes(number, conflict)
    return named


def _own_fixes(number: int, conflict: Conflict) -> dict[str, Fix]:
    return {f"{number}{ascii_lowercase[at]}": fix for at, fix in enumerate(conflict.fixes)}


def _print_whole_fixes(console: Console, ward: Ward, explanation: Explanation) -> None:
    fixes = explanation.fixes
    if not fixes:
        console.print("No fix was found.\n")
        return
    title = "Any one of these gives" if len(fixes) > 1 else "This gives"
    whole = "the whole ward " if len(explanation.conflicts) > 1 else ""
    console.print(Text(f"{title} {whole}a roster, as solving has confirmed:\n", "bold"))
    for number, fix in enumerate(fixes, 1):
        lead = f"  Fix {number}: "
        _print_fix(console, ward, lead, fix)
        if fix.amount > 1 and not fix.loosened:
            proof = ", proved the fewest in the order in which rules give way" if fix.proved else ""
            _print_hanging(console, " " * len(lead), Text(f"({fix.amount} units{proof})", "dim"))
    console.print()


def _print_fix(console: Console, ward: Ward, lead: str, fix: Fix) -> None:
    for index, step in enumerate(fix_words(fix, ward)):
        _print_hanging(console, f"{'and ':>{len(lead)}}" if index else lead, Text(printable(step)))


def _print_hanging(console: Console, lead: str, text: Text) -> None:
    """Wrap text on a terminal, with its later lines indented as far as its first."""
    width = max(_LEAST_WIDTH, console.width - len(lead))
    for index, line in enumerate(text.wrap(console, width) if console.is_terminal else [text]):
        console.print(Text.assemble(" " * len(lead) if index else (lead, "bold"), line))


def _way_on(ward: Ward, explanation: Explanation, command: str) -> str:
    # A repair relaxes neither a --rule nor the days that have been worked.
    places = (member.span for conflict in explanation.conflicts for member in conflict.members)
    if command == "repair" and not any(span.line and span.file != GIVEN_RULES for span in places):
        return "Correct the --rule, or give an earlier --from."
    relax = f"'nsp {command} --relax' gives the roster that breaks least."
    if not any(fix.edits for fix in explanation.fixes):
        return relax
    return f"'nsp explain --apply' writes a fix into the ward, and keeps a backup.\n{relax}"


def print_collisions(console: Console, ward: Ward, explanation: Explanation) -> None:
    for conflict in explanation.collisions:
        cost = _least_costs_words(ward, conflict)
        note = "" if conflict.minimal else " (not minimal: time ran out)"
        title = f"These cannot all hold, which costs at least {cost}{note}:\n"
        console.print(Text(title, "bold"))
        _print_members(console, ward, conflict)
        console.print()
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


def _scope(ward: Ward, member: Member) -> str:
    who = "" if len(member.nurses) == len(ward.nurses) > 1 else listing(member.nurses)
    when = "the whole period" if member.days == ward.period.dates else days_words(member.days)
    return "; ".join(filter(None, (who, when)))


def levels_words(result: Result) -> str:
    return ", ".join(f"{level.penalty} at priority {level.priority}" for level in result.levels)
