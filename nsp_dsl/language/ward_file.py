"""A whole ward file. Each section is read even if an earlier one had a mistake."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from nsp_dsl.formats.sheets.files import split_sheet
from nsp_dsl.formats.text import Source
from nsp_dsl.language import settings_section as settings
from nsp_dsl.language.combinations import with_combinations
from nsp_dsl.language.cycle_section import read_cycle
from nsp_dsl.language.days import weekday_named
from nsp_dsl.language.folding import folded_yaml
from nsp_dsl.language.history_section import read_history
from nsp_dsl.language.holidays_section import read_holidays
from nsp_dsl.language.layout_section import read_layout
from nsp_dsl.language.nurses_section import read_nurses
from nsp_dsl.language.period_section import read_period, read_since
from nsp_dsl.language.posts_section import check_needed_posts, read_posts
from nsp_dsl.language.requests_section import request_files, request_lines
from nsp_dsl.language.rule_text import RuleText, read_ward_text
from nsp_dsl.language.rules_section import margin, read_rules
from nsp_dsl.language.scope import ward_names
from nsp_dsl.language.shifts_section import read_shifts
from nsp_dsl.language.syntax import Node
from nsp_dsl.language.yaml_values import Value, read_yaml
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.layout import StatedLayout
from nsp_dsl.ward.model import OFF, PLAIN_DAY_OFF, Ward
from nsp_dsl.ward.period import Period

T = TypeVar("T")
_REQUIRED = {
    "period": "period: 2027-04",
    "shifts": "shifts: [D, N]",
    "nurses": "nurses: [Sato, Ito]",
    "rules": "rules: |",
}
KEYS = (
    "format",
    "name",
    "holidays",
    "week",
    "since",
    "cyclic",
    "posts",
    "history",
    "requests",
    "carried",
    "blank",
    "layout",
    "timezone",
    "language",
    *_REQUIRED,
)
_LINE = r"\S(?:[^\n]*\S)?"
# Stands in for a period that cannot be read, so that the rules can still be checked.
_ANY_PERIOD = Period(date(1899, 1, 1), 62)


class Reading(NamedTuple):
    """As much as could be read. The ward is whole only if the findings hold no error."""

    findings: Findings
    ward: Ward | None = None
    statements: Sequence[Node] = ()
    used: frozenset[Path] = frozenset()  # rule files


def read_ward(path: Path, more: Sequence[Span] = ()) -> Ward:
    return parse_ward(read_ward_text(path), path.parent, more)


def read_sections(source: Source, findings: Findings) -> tuple[Value, dict[str, Value]]:
    top = read_yaml(Source(source.file, folded_yaml(source.text)), findings)
    return top, top.fields(KEYS, "a ward: period, shifts, nurses and rules")


def parse_ward(source: Source, folder: Path, more: Sequence[Span] = ()) -> Ward:
    """Files that the ward names are looked for in `folder`. `more` are further lines of rules."""
    reading = read_leniently(source, folder, more)
    warnings = reading.findings.finish()
    assert reading.ward
    return replace(reading.ward, warnings=warnings)


def read_leniently(
    source: Source,
    folder: Path,
    more: Sequence[Span] = (),
    opened: Mapping[Path, Source] | None = None,
) -> Reading:
    """Of a rule file by itself, only the syntax is checked."""
    findings = Findings()
    try:
        if source.is_rules:
            ward, lines, fields = None, written_rules(source), dict[str, Value]()
        else:
            top, fields = read_sections(source, findings)
            ward, lines = _without_rules(top, fields, folder)
        text = RuleText(ward_names(ward) if ward else (), findings, opened)
        text.add([*lines, *more], folder)
        if ward and "holidays" in fields:
            ward = _with_holidays(ward, fields["holidays"], margin(text))
        bare, ward = ward, ward and read_rules(ward, text, findings)
    except InputError as error:
        findings.add(error.diagnostics)
        return Reading(findings)
    if ward and ward.period.start == _ANY_PERIOD.start:
        findings.drop("day-outside-period", "history-dates", "roster-dates")
    elif bare and findings.failed:
        from nsp_dsl.language.hints.corrections import correct_hints

        correct_hints(bare, text, findings)
    return Reading(findings, ward, [node for node, _ in text.statements], frozenset(text.used))


def written_rules(source: Source) -> list[Span]:
    """The lines of rules and comments in a ward or rule file itself."""
    if source.is_rules:
        return [source.span(*line.span()) for line in re.finditer(_LINE, source.text)]
    fields = read_sections(source, Findings())[1]
    return rule_lines(fields["rules"]) if "rules" in fields else []


def _with_holidays(ward: Ward, value: Value, reach: int) -> Ward:
    """Read after the rules' text, which says how far from the period a holiday can matter."""
    before = max(reach, *(len(nurse.history) for nurse in ward.nurses))
    holidays = read_holidays(value, ward.period, before, reach)
    return replace(ward, period=replace(ward.period, holidays=holidays))


def _without_rules(
    top: Value, fields: dict[str, Value], folder: Path
) -> tuple[Ward | None, list[Span]]:
    source, findings = top.source, top.findings
    if "format" in fields:
        _check_format(fields["format"])
    for key, example in _REQUIRED.items():
        if key not in fields and not top.has_slip_for(key):
            message = f"the ward has no '{key}'"
            findings.error(
                "missing-key", message, Span(source.file), f"add a line like '{example}'"
            )

    def section(key: str, read: Callable[[Value], T]) -> T | None:
        if key in fields:
            with findings.attempt():
                return read(fields[key])
        return None

    name = section("name", Value.name) or Path(source.file).stem
    period = section("period", read_period)
    layout = section("layout", read_layout) or StatedLayout()
    shifts = section("shifts", read_shifts)
    nurses = section(
        "nurses", lambda value: read_nurses(value, period or _ANY_PERIOD, folder, layout.encoding)
    )
    lines = section("rules", rule_lines) or []
    if not shifts or not nurses:  # no name can be resolved, but the syntax can be checked
        return None, lines
    day_off = next((shift for shift in shifts if shift.code == OFF), PLAIN_DAY_OFF)
    others = tuple(shift for shift in shifts if shift is not day_off)
    nurses = section("carried", partial(settings.read_carried, nurses=nurses)) or nurses
    ward = Ward(name, period or _ANY_PERIOD, others, tuple(nurses), day_off=day_off, layout=layout)
    ward = replace(ward, posts=section("posts", partial(read_posts, ward=ward)) or ())
    if not findings.failed:
        with findings.attempt():
            check_needed_posts(ward)
    ward = with_combinations(ward, fields["shifts"].span, findings)
    ward = replace(
        ward,
        blank=section("blank", partial(settings.read_blank, ward=ward)),
        timezone=section("timezone", settings.read_timezone),
        language=section("language", settings.read_language) or "en",
    )
    history = section("history", lambda value: read_history(value, ward, folder)) or {}
    week = section("week", lambda value: weekday_named(value.name(), value.span))
    since = section("since", partial(read_since, period=period)) if period else None
    ward = replace(
        ward,
        period=replace(ward.period, week_start=week or 0, since=since or 0),
        nurses=tuple(
            replace(nurse, history=past.codes, history_span=past.span)
            if (past := history.get(nurse.name))
            else nurse
            for nurse in nurses
        ),
    )
    if period:
        ward = section("cyclic", partial(read_cycle, ward=ward, fields=fields)) or ward
        lines += section("requests", partial(request_lines, ward=ward, folder=folder)) or []
    files = (
        split_sheet(folder / each.text())[0]
        for each in (() if findings.failed else _named_files(fields))
    )
    return replace(ward, files=(source.file, *map(str, files))), lines


def _named_files(fields: dict[str, Value]) -> list[Value]:
    sheets = [file for file, _ in request_files(fields["requests"])] if "requests" in fields else []
    return [
        fields[key] for key in ("nurses", "history") if key in fields and fields[key].is_text
    ] + sheets


def _check_format(value: Value) -> None:
    if value.text("a format number") != "1":
        message = f"this version of nsp-dsl reads format 1, not format {value.text()}"
        raise mistake("unknown-format", message, value.span, "install a later version")


def rule_lines(value: Value) -> list[Span]:
    lines: list[Span] = []
    for item in value.items():
        with value.findings.attempt():
            if item.is_mapping or item.is_list or (item is value and item.is_folded):
                raise item.wrong("rules", "write 'rules: |', then one rule a line, indented")
            lines += item.pieces(_LINE)
    return lines
