"""Takes out of a roster the posts, second duties and standby that no rule is the better for.

A solver gives out whatever costs nothing, so `staff OC at least 1` may put five nurses on standby.
Each extra is first tried against its own day's staffing, which is quick and rules out most. The
checker then judges the others together, or one by one if they cannot all go.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from nsp_dsl.check.score import score, score_rules
from nsp_dsl.ward.model import OFF, Contents, Ward
from nsp_dsl.ward.results import Roster, Score
from nsp_dsl.ward.rules import Staff

Drop = tuple[str, int, str]
"""A nurse, a day, and what her cell holds without the extra."""


def plainer_codes(ward: Ward) -> dict[str, list[str]]:
    """For each code that has an extra, the codes that it could become, the plainest first."""

    def is_plainer(plain: Contents, cell: Contents) -> bool:
        if plain.code == OFF:
            return all(shift.on_call for shift in cell.shifts)
        lacks_post = plain.post is None and any(shift.needs_post for shift in plain.shifts)
        is_part = cell.code in ward.holding[plain.code] and plain is not cell
        return is_part and cell.shifts[0] in plain.shifts and not lacks_post

    if not ward.combinations and not ward.standby:
        return {}
    cells = sorted(ward.contents.values(), key=lambda cell: (cell.code != OFF, len(cell.shifts)))
    found = {cell.code: [each.code for each in cells if is_plainer(each, cell)] for cell in cells}
    return {code: plainer for code, plainer in found.items() if plainer}


def trim(ward: Ward, roster: Roster, verdict: Score, keep: Callable[[Roster, Score], None]) -> None:
    """Call `keep` with each plainer roster that is valid, and no worse at any priority."""
    refused: set[Drop] = set()

    def accepts(drops: list[Drop]) -> bool:
        nonlocal roster, verdict
        trimmed = _with_drops(roster, drops)
        if not _is_no_worse(ward, found := score(ward, trimmed), verdict):
            return False
        roster, verdict = trimmed, found
        keep(roster, verdict)
        return True

    # An extra that has to stay may make another nurse's needless, so there can be several rounds.
    while (drops := list(_unstaffed_extras(ward, roster, refused))) and not accepts(drops):
        refused.update(drop for drop in drops if not accepts([drop]))


def _unstaffed_extras(ward: Ward, roster: Roster, refused: set[Drop]) -> Iterator[Drop]:
    """Yield extras that can all go with no harm to staffing."""
    plainer = plainer_codes(ward)
    staffing = [rule for rule in ward.rules if isinstance(rule.statement, Staff)]
    for day in ward.period.days:
        names = [name for name, line in roster.items() if line[day] in plainer]
        if not names:
            continue
        rules = []
        for rule in staffing:
            # Staffing by the clock sees the shifts of the days before and after too.
            reach = 1 if isinstance(rule.statement, Staff) and rule.statement.during else 0
            days = tuple(each for each in rule.days if abs(each - day) <= reach)
            rules.append(replace(rule, days=days))
        verdict = score_rules(ward, roster, rules)
        for name in names:
            for code in plainer[roster[name][day]]:
                if (name, day, code) in refused:
                    continue
                trimmed = _with_drops(roster, [(name, day, code)])
                if _is_no_worse(ward, found := score_rules(ward, trimmed, rules), verdict):
                    roster, verdict = trimmed, found
                    yield name, day, code
                    break


def _with_drops(roster: Roster, drops: list[Drop]) -> Roster:
    changed = {name: list(roster[name]) for name, _, _ in drops}
    for name, day, code in drops:
        changed[name][day] = code
    return {**roster, **changed}


def _is_no_worse(ward: Ward, new: Score, old: Score) -> bool:
    return new.valid and all(new.penalty_at(at) <= old.penalty_at(at) for at in ward.priorities)
