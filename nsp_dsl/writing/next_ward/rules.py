"""Edits `rules:` for the next period: past days go, and so do rules that have none left."""

from dataclasses import dataclass, field

from nsp_dsl.language.rule_text import RuleText
from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.syntax import Node, parse_line
from nsp_dsl.language.ward_file import rule_lines
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.rules import overhang
from nsp_dsl.ward.spelling import quoted
from nsp_dsl.writing.next_ward.editing import Changes, Edit, OldFile
from nsp_dsl.writing.next_ward.handover import Handover
from nsp_dsl.writing.next_ward.later_requests import carried_requests, with_lines_added
from nsp_dsl.writing.next_ward.past_days import Pruner


@dataclass
class RuleChanges(Changes):
    retired: list[Span] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)  # the new ward's rules, with those of used files


def change_rules(old: OldFile, ward: Ward, handover: Handover) -> RuleChanges:
    """Edit the ward file's own statements. The files that it uses are left as they are."""
    own, used = _statements(old, ward)
    pruner = Pruner(ward.period, own, used, _reaches(ward, handover, [*own, *used]))
    new_texts = _without_idle_overrides({node: pruner.new_text(node) for node in own}, used)
    changes = RuleChanges()
    for node, text in new_texts.items():
        if node.kind == "use" and node.children[0].text.startswith('"'):  # a file, not a pack
            text = f"use {quoted(old.path_from_new_folder(node.children[0].name()))}"
        elif text is None:
            changes.retired.append(node.span)
        elif text != node.text:
            changes.remarks.append(f"Updated the days of {node.span.short}: {text}")
        if text is not None:
            changes.kept.append(text)
        if text != node.text:
            changes.edits.append(_edit(old, node.span, text))
    if carried := carried_requests(ward):
        changes.edits = with_lines_added(old, changes.edits, changes.kept, carried)
        changes.remarks += [f"Copied a request for later days: {line}" for line in carried]
    changes.kept += [*carried, *(node.text for node in used)]
    return changes


def _statements(old: OldFile, ward: Ward) -> tuple[list[Node], list[Node]]:
    """Parse the ward file's own statements, and those of the files and packs that it uses."""
    names, lines = ward_names(ward), rule_lines(old.sections["rules"])
    own = [node for line in lines if (node := parse_line(line, names))]
    expanded = RuleText(names, Findings())
    expanded.add(lines, old.folder)
    return own, [node for node, use in expanded.statements if use]


def _reaches(ward: Ward, handover: Handover, statements: list[Node]) -> dict[Span, int]:
    """Find, for each rule and counter, how many past days it must still be able to name."""
    # A counter reaches as far back as a match that ends in the new period can begin.
    overhangs = {counter.name: overhang(counter.parts) for counter in ward.counters}
    counters = (node for node in statements if node.kind == "counter")
    reaches = {node.span: overhangs[node.children[0].name()] for node in counters}
    reaches |= handover.reaches
    # A date before the history cannot be named. It is shorter only if every nurse has left.
    history_days = max(map(len, handover.histories.values()), default=0)
    return {span: min(reach, history_days) for span, reach in reaches.items()}


def _without_idle_overrides(
    new_texts: dict[Node, str | None], used: list[Node]
) -> dict[Node, str | None]:
    """Retire each `disable` or `soften` whose label no rule has any more."""
    kept = [*used, *(node for node, text in new_texts.items() if text is not None)]
    labels = {
        loosely(label.name())
        for node in kept
        if node.kind == "rule" and (label := node.child("STRING"))
    }

    def is_idle(node: Node) -> bool:
        return node.kind in ("disable", "soften") and loosely(node.children[0].name()) not in labels

    return {node: None if is_idle(node) else text for node, text in new_texts.items()}


def _edit(old: OldFile, span: Span, text: str | None) -> Edit:
    """Replace a statement. With no text, remove it, and its whole line if it starts that line."""
    starts_line = not span.source[: span.column - 1].strip(" -")
    if text is None and starts_line:
        return old.replacing_lines(span.line, span.line, "")
    start = old.source.offset(span.line) + span.column - 1
    return Edit(start, start + span.length, text or "")
