"""The statements that judge weekends."""

from dataclasses import replace

from nsp_dsl.language.line import Line, Piece
from nsp_dsl.language.sum_statements import shared_out, sum_reader
from nsp_dsl.language.sums import (
    whole_band,
)
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.rules import Band
from nsp_dsl.ward.windows import Window


def read_weekends(line: Line, node: Node) -> list[Piece]:
    context, shifts = line.context, line.shifts(node)
    low, high = whole_band(node.children[1], is_of_days=False)
    window, is_pro_rata = line.clauses.window(), line.clauses.take("rata") is not None
    line.picks_weekends = bool(context.defined_weekends)
    weekends = context.weekends(line.on if line.picks_weekends else None)
    pieces: list[Piece] = []
    for weekend, nurses in weekends.groups(line.nurses).items():
        if weekend.is_by_clock:
            context.clocks.need_times(context.ward.work, node.span)
        parts = weekends.wholly(shifts, weekend)
        count = rules.Count(parts, Band(low or None, high), window, 1, "weekends")
        pieces += shared_out(line, count, nurses, is_pro_rata)
    return pieces


def read_weekends_with(line: Line, node: Node) -> list[Piece]:
    low, high = whole_band(node.children[1], is_of_days=False)
    window, reader = line.clauses.window(), sum_reader(line, "count", node)
    reader.has_window = bool(window)
    count = rules.Count(reader.weekends_with(node.children[0]), Band(low or None, high), window)
    return list(shared_out(line, count, line.nurses, line.clauses.take("rata") is not None))


def read_whole_or_identical(line: Line, node: Node) -> list[Piece]:
    """Both this and `identical weekends` hold a sum to 0, with each weekend as a window."""
    context, line.picks_weekends = line.context, True
    shifts = line.shifts(node) if node.children else context.ward.work
    weekends, pieces = context.weekends(line.on), []
    for weekend, nurses in weekends.groups(line.nurses).items():
        days = weekend.main_days
        anchor = (weekend.weekday + days.start - context.ward.period.weekday(0)) % 7
        count = rules.Count((), Band(None, 0), Window(len(days), 7, anchor))
        if node.kind == "whole_weekends":
            parts = weekends.broken_up(shifts, weekend)
            count = replace(count, parts=parts, measure="whole weekends")
        else:
            parts = weekends.mixed((own for own, _ in context.kinds(shifts)), weekend)
            count = replace(count, parts=parts, measure="identical weekends")
        pieces.append(Piece(count, nurses))
    return pieces


def read_weekend_runs(line: Line, node: Node) -> list[Piece]:
    context, is_cut = line.context, line.clauses.take("cut") is not None
    shifts, band = line.shifts(node.children[0]), whole_band(node.children[1], False)
    pieces = []
    for weekend, nurses in context.weekends(None).groups(line.nurses).items():
        if weekend.is_by_clock:
            context.clocks.need_times(shifts, node.span)
        weekday, steps = weekend.steps(shifts, context.ward)
        pieces.append(Piece(rules.WeekendRuns(weekday, steps, *band, is_cut), nurses))
    return pieces
