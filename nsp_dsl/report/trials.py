"""What `cover` and `swap` print."""

from collections.abc import Mapping, Sequence
from datetime import date

from rich.console import Console
from rich.text import Text

from nsp_dsl.report.as_json import Json, diagnostics_json, violations_json
from nsp_dsl.report.changes import changes_json, print_changes
from nsp_dsl.report.console import printable
from nsp_dsl.report.labels import describe
from nsp_dsl.report.violations import violation_text
from nsp_dsl.ward.day_spelling import runs_in
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import counted
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.trials import POSTED_ROSTER, Candidate, Cover, Swap, Trial
from nsp_dsl.ward.words import day_words, days_words

_REASONS_FOR_COST = 3  # that are shown for one nurse


def print_cover(console: Console, ward: Ward, cover: Cover) -> None:
    shifts = " and ".join(f"{code} on {day_words(when)}" for when, code in cover.shifts.items())
    whose = "One more" if cover.nurse is None else f"{cover.nurse}'s"
    console.print(Text(printable(f"{whose} {shifts}") + "\n", "bold"))
    _print_violations(
        console, ward, "Whoever covers, her absence leaves:", cover.standing, cover.roster
    )
    if cover.can:
        console.print(Text("Can cover, the best first:\n", "bold"))
        for rank, candidate in enumerate(cover.can, 1):
            _print_candidate(console, ward, rank, candidate)
        console.print()
    if cover.cannot:
        console.print(Text("Cannot cover, by the rule that it would break:\n", "bold"))
        _print_refusals(console, ward, cover.cannot)
    if cover.can:
        others = counted(len(cover.can) + len(cover.cannot), "nurse")
        console.print(Text.assemble((f"{len(cover.can)} of {others} can cover.", "bold green")))
        return
    console.print(Text("Nobody can cover, with the rest of the roster as it is.", "bold red"))
    if cover.try_days:
        console.print(
            f"Somebody can take {days_words(cover.try_days)} together: {_ask(cover.try_days)}"
        )
    console.print("'nsp repair' can move several nurses.")


def print_swap(console: Console, ward: Ward, swap: Swap) -> None:
    if not swap.changes:
        console.print("The two have the same on those days, so a swap changes nothing.")
        return
    print_changes(console, ward, swap.changes)
    _print_violations(console, ward, "The swap would bring:", swap.violations, swap.roster)
    if swap.allowed:
        _print_warnings(console, swap, indent="")
        console.print(
            Text.assemble(("Allowed", "bold green"), f": the swap {_effect_words(swap)}.")
        )
        return
    places = counted(sum(violation.hard for violation in swap.violations), "place")
    console.print(
        Text.assemble(("Not allowed", "bold red"), f": it breaks hard rules in {places}.")
    )
    if swap.try_days:
        console.print(f"They may swap {days_words(swap.try_days)} together: {_ask(swap.try_days)}")


def costs_words(costs: Mapping[int, int]) -> str:
    changes = [
        f"{'costs' if cost > 0 else 'saves'} {abs(cost)}"
        + (f" at priority {priority}" if len(costs) > 1 else "")
        for priority, cost in costs.items()
        if cost
    ]
    return ", and ".join(changes) or "costs nothing"


def _effect_words(trial: Trial) -> str:
    mends = f"mends {counted(len(trial.mended), 'hard violation')}, and " if trial.mended else ""
    return mends + costs_words(trial.costs)


def _ask(dates: Sequence[date]) -> str:
    runs = runs_in([when.toordinal() for when in dates])
    ends = (dict.fromkeys(str(date.fromordinal(day)) for day in (run[0], run[-1])) for run in runs)
    return f"ask for {','.join(map('..'.join, ends))}."


def _print_violations(
    console: Console, ward: Ward, title: str, violations: Sequence[Violation], roster: Roster
) -> None:
    if violations:
        console.print(Text(title + "\n", "bold"))
        for violation in violations:
            console.print(violation_text(violation, ward, roster))
        console.print()


def _print_warnings(console: Console, trial: Trial, indent: str) -> None:
    for warning in trial.warnings:
        label = ("warning: ", "bold yellow")
        console.print(Text.assemble(indent, label, printable(warning.message)))


def _print_candidate(console: Console, ward: Ward, rank: int, candidate: Candidate) -> None:
    own = [change for change in candidate.changes if change.nurse == candidate.nurse]
    had = " ".join(change.old for change in own)
    how = f"moved from {had}" if candidate.moved else "called in"
    if own and all(change.new in ward.holding[change.old] for change in own):
        how = f"on top of {had}"
    name = (printable(candidate.nurse), "bold")
    console.print(
        Text.assemble(f"{rank:4}. ", name, printable(f", {how}: {_effect_words(candidate)}"))
    )
    _print_warnings(console, candidate, indent="      ")
    for violation in candidate.violations[:_REASONS_FOR_COST]:
        words = printable(describe(violation, ward, candidate.roster))
        place = printable(f"  {violation.rule.span.short}")
        console.print(Text.assemble(f"      {words}", (place, "dim")))
    if (more := len(candidate.violations) - _REASONS_FOR_COST) > 0:
        console.print(f"      ... and {more} more, which --json lists")


def _print_refusals(console: Console, ward: Ward, candidates: Sequence[Candidate]) -> None:
    """Group the nurses under their first reason."""
    groups: dict[tuple[str, Span], list[Candidate]] = {}
    for candidate in candidates:
        rule = candidate.violations[0].rule
        groups.setdefault((rule.text, rule.span), []).append(candidate)
    for (text, span), group in groups.items():
        if span == POSTED_ROSTER:
            console.print(printable(f"  {text}: {', '.join(found.nurse for found in group)}"))
            continue
        console.print(Text.assemble("  ", printable(text), ("  " + printable(span.short), "dim")))
        for candidate in group:
            console.print(printable(f"      {_refusal_words(ward, candidate)}"))
    console.print()


def _refusal_words(ward: Ward, candidate: Candidate) -> str:
    first, *others = (violation for violation in candidate.violations if violation.hard)
    words = describe(first, ward, candidate.roster)
    if not words.startswith(candidate.nurse):
        words = f"{candidate.nurse}: {words}"
    return words + (f" (and {counted(len(others), 'more reason')})" if others else "")


def cover_json(ward: Ward, cover: Cover) -> Json:
    def candidates(group: Sequence[Candidate]) -> list[Json]:
        return [
            {"nurse": found.nurse, "moved": found.moved} | _trial_json(ward, found)
            for found in group
        ]

    return {
        "nurse": cover.nurse,
        "shifts": [{"day": str(when), "shift": code} for when, code in cover.shifts.items()],
        "standing": violations_json(cover.standing, ward, cover.roster),
        "can": candidates(cover.can),
        "cannot": candidates(cover.cannot),
        "try_days": list(map(str, cover.try_days)),
    }


def swap_json(ward: Ward, swap: Swap) -> Json:
    return _trial_json(ward, swap) | {
        "try_days": list(map(str, swap.try_days)),
        "roster": swap.roster,
    }


def costs_json(costs: Mapping[int, int]) -> list[Json]:
    return [{"priority": priority, "cost": cost} for priority, cost in costs.items()]


def _trial_json(ward: Ward, trial: Trial) -> Json:
    return {
        "allowed": trial.allowed,
        "costs": costs_json(trial.costs),
        "mended": len(trial.mended),
        "changes": changes_json(trial.changes),
        "violations": violations_json(trial.violations, ward, trial.roster),
    } | diagnostics_json(trial.warnings)
