"""The last step of a solve: among rosters that are no worse, one with fewer dead ends.

Dead ends are priced below the ward's lowest priority, in a ward of their own. So they change no
penalty, bound or status, and a roster that has none costs only the checker's look at it.
"""

from dataclasses import replace

from nsp_dsl.check.endings import look_ahead, stays_on, still_kept
from nsp_dsl.check.lines import known_lines
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Roster
from nsp_dsl.ward.rules import Ending, Rule, Soft

PRIORITY = -2  # below any ward's; the methods of `auto` use 0 and -1 for their own ends


def pricing_dead_ends(ward: Ward, roster: Roster) -> Ward | None:
    """Add a rule that costs 1 for each dead end; None if this roster has none to avoid.

    It leaves out a nurse whom no ending could help, or who already breaks a rule at her ending.
    """
    if not ward.outlook.rules:
        return None
    search, nurses, has_dead_end = look_ahead(ward), [], False
    for line in known_lines(ward, roster).values():
        nurse, monitors = line.nurse, search.monitors[line.name]
        if stays_on(ward, nurse) and not search.can_go_on(nurse, line, monitors):
            if search.is_stuck(nurse) or still_kept(ward, line) != monitors:
                continue
            has_dead_end = True
        nurses.append(nurse.name)
    if not has_dead_end:
        return None
    last_day, price = ward.period.length - 1, Soft(priority=PRIORITY)
    rule = Rule(Ending(), tuple(nurses), (last_day,), price, Span("<endings>"), "forbid dead ends")
    return replace(ward, rules=(*ward.rules, rule))
