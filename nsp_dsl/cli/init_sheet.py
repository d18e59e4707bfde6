"""Finds the roster in the file that `nsp init --from` names, and asks where in doubt."""

from argparse import Namespace
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from nsp_dsl.cli.printing import print_diagnostics, print_note
from nsp_dsl.cli.questions import ask, can_ask
from nsp_dsl.formats.roster_table import RosterTable
from nsp_dsl.formats.sheets.files import read_sheets, split_sheet
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.legend import legend_of
from nsp_dsl.formats.sheets.layout.query import Query, UnsettledError
from nsp_dsl.formats.sheets.layout.tables import draft_table
from nsp_dsl.formats.sheets.own_layout import is_report
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.formats.text import encoding_named
from nsp_dsl.language.period_section import parse_period
from nsp_dsl.report.layout import layout_lines
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import InputError, mistake
from nsp_dsl.ward.layout import StatedLayout, parse_area
from nsp_dsl.ward.names import Lookup, suggest
from nsp_dsl.ward.period import Period
from nsp_dsl.writing.yaml_text import layout_section


class FoundRoster(NamedTuple):
    table: RosterTable  # with any days before and after the period
    period: Period  # the roster's own days
    notes: list[str]  # what was understood
    layout_lines: list[str]  # the ward's `layout:`, if the user stated any of it
    legend: Mapping[str, str]  # what the sheet says that each code means


def find_roster(arguments: Namespace, period: Period | None) -> FoundRoster:
    query = Query("draft", _stated(arguments), period)
    path, encoding = arguments.roster, query.stated.encoding
    sheets = read_sheets(path, skip=is_report, encoding=encoding, with_hidden=bool(arguments.sheet))
    while True:
        try:
            layout = find_layout(_named(sheets, query.stated.sheet, path), query)
            break
        except UnsettledError as doubt:
            if not can_ask(arguments):
                raise
            query = _settled(query, doubt)
    table = draft_table(layout, query)
    print_diagnostics(table.warnings)
    stated, legend = layout_section(query.stated), legend_of(layout, sheets)
    return FoundRoster(table, layout.period, layout_lines(layout), stated, legend)


def _stated(arguments: Namespace) -> StatedLayout:
    encoding = arguments.encoding and encoding_named(arguments.encoding, Span("--encoding"))
    skip = tuple(arguments.skip or ())
    return StatedLayout(
        arguments.sheet, arguments.days, arguments.names, arguments.shifts, skip, encoding
    )


def _named(sheets: list[Sheet], name: str | None, path: Path) -> list[Sheet]:
    if name is None:
        return sheets
    names = [sheet.name for sheet in sheets if sheet.name]
    if (found := Lookup({each: each for each in names}).get(name)) is None:
        message = f"{split_sheet(path)[0].name} has no sheet called '{name}'"
        raise mistake("unknown-name", message, Span("--sheet"), suggest(name, names, "sheets"))
    return [sheet for sheet in sheets if sheet.name == found]


def _settled(query: Query, doubt: UnsettledError) -> Query:
    """The query with the user's answer. With no answer, the doubt is the command's error."""
    (error,) = doubt.diagnostics
    print_note(f"{error.span.short}: {error.message}.")
    for number, choice in enumerate(doubt.choices, 1):
        print_note(f"  {number}. {choice}")
    while answer := ask(doubt.question):
        try:
            return _with_answer(query, doubt, answer)
        except InputError as slip:
            print_note(f"That will not do: {slip.diagnostics[0].hint}.")
    raise doubt


def _with_answer(query: Query, doubt: UnsettledError, answer: str) -> Query:
    stated, span = query.stated, Span("")
    if doubt.setting == "period":
        return replace(query, wanted=parse_period(answer, span))
    if doubt.setting == "sheet":
        numbered = {str(number): each for number, each in enumerate(doubt.choices, 1)}
        if sheet := Lookup({each: each for each in doubt.choices} | numbered).get(answer):
            return replace(query, stated=replace(stated, sheet=sheet))
        raise mistake("bad-value", answer, span, "give its number or its name")
    if (area := parse_area(answer)) is None:
        raise mistake("bad-value", answer, span, "give cells such as C4:AG4, or a column such as B")
    if doubt.setting == "days":
        return replace(query, stated=replace(stated, days=area))
    return replace(query, stated=replace(stated, names=area))
