"""Copies the sheets' requests for later days into `rules:`, as the new ward names no sheet."""

from collections import defaultdict

from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.syntax import parse_line
from nsp_dsl.language.ward_file import rule_lines
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.outlook import CARRIED_LABEL
from nsp_dsl.ward.spelling import quoted
from nsp_dsl.writing.next_ward.editing import Edit, OldFile, last_line, replacing_value
from nsp_dsl.writing.next_ward.past_days import spelled_later_days
from nsp_dsl.writing.yaml_text import scalar


def carried_requests(ward: Ward) -> list[str]:
    """Spell the requests as rules, with one line for all the days of a nurse's like requests."""
    days: dict[tuple[str, str], set[int]] = defaultdict(set)  # by the words around them
    names = ward_names(ward)
    for request in ward.outlook.requests:
        if not request.span.cell:
            continue
        line = parse_line(request.span, names)
        on = line and line.child("on_clause")
        assert on, "a sheet's request names its days"
        before, _, after = request.text.rpartition(on.text)
        last = max(ward.period.day_of(ward.nurse_named[name].last) for name in request.nurses)
        days[before, after].update(day for day in request.days if day <= last)
    label = quoted(CARRIED_LABEL)
    return [
        f"{label}: {before}on {', '.join(spelled_later_days(ward.period, own))}{after}"
        for (before, after), own in days.items()
        if own
    ]


def with_lines_added(
    old: OldFile, edits: list[Edit], kept: list[str], added: list[str]
) -> list[Edit]:
    """Extend the edits to `rules:`, which leave the statements `kept`, so that they add lines."""
    section = old.sections["rules"]
    written = rule_lines(section)
    if section.is_list and not section.is_flow:
        dash = " " * (section.span.column - 1) + "- "
        last, lines = last_line(section), [dash + scalar(line) for line in added]
    elif section.span.text.startswith("|") and written:
        indent = " " * (written[0].column - 1)
        last, lines = written[-1].line, [indent + line for line in added]
    else:  # one line, or none, becomes a block
        replaced = old.source.text[section.node.start_mark.index : section.node.end_mark.index]
        block = "\n  ".join(["|" if replaced else " |", *kept, *added])
        return [replacing_value(section, block + ("\n" if replaced.endswith("\n") else ""))]
    return [*edits, old.inserting_after(last, lines)]
