"""Warns of the endings from which a nurse cannot go on, and names the rules that stop her."""

from collections.abc import Iterator
from typing import NamedTuple

from nsp_dsl.check.endings import LookAhead, look_ahead, stays_on, still_kept
from nsp_dsl.check.lines import RosterLine, known_lines
from nsp_dsl.check.monitors import Monitor
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.words import stretch_words


class _Trapped(NamedTuple):
    """A line that cannot go on under these rules, none of which it has broken yet."""

    line: RosterLine
    monitors: list[Monitor]


def _trapped_lines(ward: Ward, roster: Roster) -> Iterator[_Trapped]:
    """A rule that the roster already breaks at its end is left out: that is a violation."""
    if not ward.outlook.rules:
        return
    search = look_ahead(ward)
    for line in known_lines(ward, roster).values():
        nurse, monitors = line.nurse, search.monitors[line.name]
        if stays_on(ward, nurse) and not search.can_go_on(nurse, line, monitors):
            kept = still_kept(ward, line)
            if not search.can_go_on(nurse, line, kept):
                yield _Trapped(line, kept)


def dead_end_warnings(ward: Ward, roster: Roster) -> tuple[Diagnostic, ...]:
    """One warning for each nurse whose ending is a dead end."""
    return tuple(_warning(ward, look_ahead(ward), *found) for found in _trapped_lines(ward, roster))


def _warning(
    ward: Ward, search: LookAhead, line: RosterLine, monitors: list[Monitor]
) -> Diagnostic:
    nurse = line.nurse
    is_stuck = not search.can_go_on(nurse, {}, monitors)
    obstacles = search.obstacles(nurse, {} if is_stuck else line, monitors)
    first, *others = cited = [monitor.rule for monitor in obstacles]
    under = " and ".join(f"'{rule.text}'" for rule in cited)
    if is_stuck:
        message = f"{nurse.name} cannot go on after the period, however it ends, under {under}"
        hint = "change one of these lines before the next period is planned"
    else:
        days = search.ending(nurse, line, obstacles)
        codes = " ".join(line[day] for day in days)
        when = stretch_words([ward.period.date_of(day) for day in days])
        message = f"{nurse.name} ends on {codes} {when}, and then cannot keep {under}"
        hint = "the next period will be impossible: change those days, or add 'forbid dead ends'"
    related = tuple(rule.span for rule in others)
    return Diagnostic("dead-end", message, first.span, hint, related, "warning")
