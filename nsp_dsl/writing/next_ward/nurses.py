"""Edits `nurses:` for the next period: leavers go, and counters are brought up to date."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from nsp_dsl.language.yaml_values import Value
from nsp_dsl.ward.clock import NEARBY
from nsp_dsl.ward.model import Nurse, Ward
from nsp_dsl.ward.names import Lookup, loosely
from nsp_dsl.ward.rules import Number, Staff
from nsp_dsl.ward.spelling import spell_number
from nsp_dsl.writing.next_ward.editing import Changes, Edit, OldFile, last_line, replacing_value
from nsp_dsl.writing.next_ward.handover import Handover
from nsp_dsl.writing.periods import next_period
from nsp_dsl.writing.yaml_text import scalar


@dataclass
class NurseChanges(Changes):
    removed: set[str] = field(default_factory=set)


def change_nurses(old: OldFile, ward: Ward, handover: Handover, rules: list[str]) -> NurseChanges:
    """Edit the list of nurses. `rules` are the new ward's, which may still name a leaver."""
    section, changes = old.sections["nurses"], NurseChanges()
    if section.is_text:  # the path of a staff sheet
        path = old.path_from_new_folder(section.text())
        changes.edits.append(replacing_value(section, scalar(path)))
    if not section.is_mapping:
        return changes
    for key, details in section.entries("nurses"):
        name = key.name()
        if not section.is_flow and _can_be_removed(ward, ward.nurse_named[name], rules):
            changes.removed.add(name)
            changes.remarks.append(f"Removed {name}, who has left.")
            changes.edits.append(old.replacing_lines(key.span.line, last_line(details), ""))
        elif details.is_mapping:
            changes.edits += _updated_counters(details, handover.totals.get(name, {}))
    return changes


def _can_be_removed(ward: Ward, nurse: Nurse, rules: list[str]) -> bool:
    """Tell whether she has left, and nothing in the new ward rests on her."""
    start = next_period(ward.period).start
    if nurse.last >= start:
        return False
    is_staffed_by_clock = any(
        isinstance(rule.statement, Staff) and rule.statement.during for rule in ward.rules
    )
    last_night_counts = is_staffed_by_clock and (nurse.last - start).days in NEARBY
    is_linked = any(nurse.name in other.links.values() for other in ward.nurses)
    is_named = loosely(nurse.name) in loosely("".join(rules))
    is_named |= any(nurse.name in post.groups for post in ward.posts)
    groups_left = {group for other in ward.nurses if other.last >= start for group in other.groups}
    is_last_of_a_group = not groups_left.issuperset(nurse.groups)
    return not (last_night_counts or is_linked or is_named or is_last_of_a_group)


def _updated_counters(details: Value, totals: Mapping[str, Number]) -> Iterator[Edit]:
    """Rewrite a nurse's attributes that are counters' totals, to three decimals.

    The exact totals go in `carried:`, which outranks these. But stale ones would mislead a reader.
    """
    counters = Lookup({counter: counter for counter in totals})
    for attribute, value in details.entries("details"):
        counter = counters.get(attribute.name())
        if counter and totals[counter] >= 0:
            rounded = Fraction(round(totals[counter] * 1000), 1000)
            yield replacing_value(value, spell_number(rounded))
