"""Edits the sections that say where a period stands: `period`, `since`, `history` and `carried`.

`requests` names a sheet for the old period, so it is turned into a comment.
"""

import re
from collections.abc import Iterator

from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import Lookup
from nsp_dsl.writing.next_ward.editing import Changes, Edit, OldFile, last_line, replacing_value
from nsp_dsl.writing.next_ward.handover import Handover
from nsp_dsl.writing.periods import next_period, period_text
from nsp_dsl.writing.yaml_text import history_lines, scalar

_ENTRY_WITH_COMMENT = re.compile(r"\s*([^#]+?):.*?(\s+#.*)")


def change_sections(old: OldFile, ward: Ward, handover: Handover, removed: set[str]) -> Changes:
    """Edit these sections, or add them above `rules:`. The `removed` nurses are left out."""
    changes = Changes(list(_period_edits(old, ward)))
    blocks = {
        "history": _history_block(ward, handover, removed),
        "carried": _carried_block(old, ward, handover, removed),
    }
    added = []
    for section, block in blocks.items():
        if section in old.sections:
            old_entries = _lines_of(old, section)[1:]
            changes.edits.append(_replacing(old, section, _with_comments(block, old_entries)))
        elif block:
            added += [*block, ""]
    changes.edits.append(old.inserting_before(_line_above_rules(old), _as_text(added)))
    if "requests" in old.sections:
        commented = [f"# {line}" for line in _lines_of(old, "requests")]
        changes.edits.append(_replacing(old, "requests", commented))
        changes.remarks.append("Turned 'requests:' into a comment: name the new sheet there.")
    return changes


def _period_edits(old: OldFile, ward: Ward) -> Iterator[Edit]:
    """Move the period on, and record the start of the chain if this period was its first."""
    period = old.sections["period"]
    yield replacing_value(period, period_text(next_period(ward.period)))
    if "since" not in old.sections and not ward.period.is_cyclic:
        since = f"since: {ward.period.start}  # cycles and runs go on from this day"
        yield old.inserting_after(last_line(period), [since])


def _history_block(ward: Ward, handover: Handover, removed: set[str]) -> list[str]:
    if ward.period.is_cyclic:
        return []
    histories = {name: codes for name, codes in handover.histories.items() if name not in removed}
    days = max(map(len, histories.values()), default=0)
    first = ward.period.date_of(ward.period.length - days)
    return [f"history:  # {first}..{ward.period.end}", *history_lines(histories)]


def _carried_block(old: OldFile, ward: Ward, handover: Handover, removed: set[str]) -> list[str]:
    """Spell the counters' totals, and whatever else `carried:` held. With nothing, it is empty."""
    numbers: dict[str, dict[str, str]] = {name: {} for name in handover.totals}
    for name, attribute, text in _carried_attributes(old, ward):
        numbers.setdefault(name, {})[attribute] = text
    for name, totals in handover.totals.items():
        numbers[name] |= {counter: str(total) for counter, total in totals.items()}
    entries = []
    for name, own in numbers.items():
        if own and name not in removed:
            pairs = ", ".join(f"{scalar(attribute)}: {text}" for attribute, text in own.items())
            entries.append(f"  {scalar(name)}: {{{pairs}}}")
    return ["carried:  # the counters' totals so far", *entries] if entries else []


def _carried_attributes(old: OldFile, ward: Ward) -> Iterator[tuple[str, str, str]]:
    """Yield the nurse, name and value of each number in the old `carried:` that is no counter."""
    if "carried" not in old.sections:
        return
    nurses = Lookup({name: name for name in ward.nurse_named})
    counters = Lookup({counter.name: counter.name for counter in ward.counters})
    for nurse, numbers in old.sections["carried"].entries(""):
        for attribute, value in numbers.entries(""):
            if not counters.get(attribute.name()):
                yield nurses.get(nurse.name()) or "", attribute.name(), value.text()


def _with_comments(block: list[str], old_entries: list[str]) -> list[str]:
    """Keep the old comments. One on a nurse's line stays with her, and the others go first."""
    matches = (_ENTRY_WITH_COMMENT.fullmatch(line) for line in old_entries)
    comments = {match[1]: match[2] for match in matches if match}
    comment_lines = [line for line in old_entries if line.lstrip().startswith("#")]
    entries = [line + comments.get(line.partition(":")[0].strip(), "") for line in block[1:]]
    return [*block[:1], *comment_lines, *entries]


def _line_above_rules(old: OldFile) -> int:
    """Find where to add sections: before `rules:`, and before any comment that introduces it."""
    line = old.first_line("rules")
    while line > 1 and old.source.lines[line - 2].startswith("#"):
        line -= 1
    return line


def _lines_of(old: OldFile, section: str) -> list[str]:
    return old.source.lines[old.first_line(section) - 1 : last_line(old.sections[section])]


def _replacing(old: OldFile, section: str, lines: list[str]) -> Edit:
    first, last = old.first_line(section), last_line(old.sections[section])
    return old.replacing_lines(first, last, _as_text(lines))


def _as_text(lines: list[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
