"""`count`, `hours`, `total`, `staff`, `balance` and `average`: the statements on sums."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Literal

from nsp_dsl.language.bundled import is_pack
from nsp_dsl.language.line import Line, Piece
from nsp_dsl.language.sums import Sides, SumReader, has_weekends, measure_of
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.names import listing
from nsp_dsl.ward.rules import Band, Part, Statement, exact
from nsp_dsl.ward.windows import Window


def read_count(line: Line, node: Node) -> list[Piece]:
    is_pro_rata = line.clauses.take("rata") is not None
    return [
        piece
        for count, sides in _counts(line, node)
        for piece in shared_out(line, count, line.nurses, is_pro_rata, len(sides.against))
    ]


def _counts(line: Line, node: Node, is_pooled: bool = False) -> list[tuple[rules.Count, Sides]]:
    """Read a `count` or `hours`. There are two if the ends of its band are different sums."""
    measure: Literal["count", "hours"] = "hours" if node.kind == "hours" else "count"
    window, unit = line.clauses.window(), line.clauses.unit(measure == "hours")
    reader = sum_reader(line, measure, node)
    after = line.clauses.take("after") if measure == "count" else None
    reader.takes_counters, reader.has_window = not (window or after), bool(window)
    reader.is_pooled = is_pooled
    counts = []
    for sides in reader.sides(node):
        count = rules.Count(sides.parts, sides.band, window, unit, measure, during=reader.during)
        counts.append((_preceded(line, count, after) if after else count, sides))
    return counts


def shared_out(
    line: Line, count: rules.Count, nurses: tuple[str, ...], is_pro_rata: bool, limit_parts: int = 0
) -> Iterator[Piece]:
    """Under `pro rata`, give each joiner and leaver a rule of her own, with a plain band."""
    named = line.context.ward.nurse_named
    partly = [
        name
        for name in nurses
        if is_pro_rata and (named[name].first, named[name].last) != (date.min, date.max)
    ]
    if not partly or len(partly) < len(nurses):
        yield Piece(count, tuple(name for name in nurses if name not in partly))
    own = count.parts[: len(count.parts) - limit_parts]
    limit = count.parts[len(own) :]
    for name in partly:
        hers = -sum(named[name].worth(part) for part in limit if not part.pattern)
        ends = (count.band.low, count.band.high)
        band = Band(*(None if end is None else exact(end + hers) for end in ends))
        counted = (*own, *(part for part in limit if part.pattern))
        parts = line.context.on_staff_only(counted, (name,))
        yield Piece(replace(count, parts=parts, band=band, pro_rata=True), (name,))


def _preceded(line: Line, count: rules.Count, after: Node) -> rules.Count:
    """`count P after Q` counts the pattern Q P, with its days and windows moved back by Q."""
    if any(part.counts != "matches" for part in count.parts):
        message = "weekends and kinds of shift are not counted after a pattern"
        raise mistake("stray-clause", message, after.span, "remove it")
    before = line.context.pattern(after.children[0])
    lead = line.lead = len(before)

    def moved(part: Part) -> Part:
        days = None if part.days is None else frozenset(day - lead for day in part.days)
        return replace(part, pattern=(*before, *part.pattern), days=days)

    parts = tuple(moved(part) if part.pattern else part for part in count.parts)
    window, period = count.window, line.context.ward.period
    if period.is_cyclic:  # Q may lie in the turn before, which only a window reaches
        window = window or Window(period.length, period.length)
    return replace(count, parts=parts, window=window and replace(window, lead=lead))


def read_total(line: Line, node: Node) -> list[Piece]:
    pieces = []
    for count, _ in _counts(line, node.children[0], is_pooled=True):
        parts = line.context.on_staff_only(count.parts, line.nurses)
        measure: Literal["count", "hours"] = "hours" if count.measure == "hours" else "count"
        total = rules.Total(parts, count.band, count.window, count.unit, measure)
        pieces.append(Piece(total, line.nurses))
    return pieces


def read_staff(line: Line, node: Node) -> list[Piece]:
    during, pieces = line.clauses.during(), []
    for sides in sum_reader(line, "staff", node).sides(node):
        if during:
            line.context.clocks.need_times(rules.shifts_in(sides.parts), node.span)
        pieces.append(Piece(rules.Staff(sides.parts, sides.band, during), line.nurses))
    return pieces


def read_balance(line: Line, node: Node) -> Statement:
    (summed,) = node.children
    measure = measure_of(summed)
    within = line.clauses.require("within", node, "balance N within 2")
    if len(within.children) > 1 and (measure == "hours" or within.child("WEEKS")):
        raise mistake("bad-number", "this is not what is counted", within.span, "write a number")
    reader = sum_reader(line, measure, node)
    parts, spread = reader.parts(summed.child("sum"), summed), reader.amount(within.children[0])
    share = None
    if relative := line.clauses.take("relative"):
        share = line.context.number_attribute(relative.children[0], line.nurses)
        named = line.context.ward.nurse_named
        if unfit := [name for name in line.nurses if named[name].numbers[share] <= 0]:
            message = f"'{share}' is not above 0 for {listing(unfit)}"
            raise mistake("bad-number", message, relative.span, "leave them out with 'for'")
    return rules.Balance(parts, spread, share, line.clauses.unit(measure == "hours"), measure)


def read_average(line: Line, node: Node) -> list[Piece]:
    (total,) = node.children
    measure: Literal["count", "hours"] = "hours" if total.kind == "hours" else "count"
    reader = sum_reader(line, measure, node)
    ignoring = line.clauses.take("ignoring")
    least = reader.amount(ignoring.children[0]) if ignoring else None
    unit = line.clauses.unit(measure == "hours")
    averages = [
        rules.Average(sides.parts, sides.band, least, unit, measure, len(sides.against))
        for sides in reader.sides(total)
    ]
    _warn_unless_a_month(line, node)
    return [Piece(average, line.nurses) for average in averages]


def _warn_unless_a_month(line: Line, node: Node) -> None:
    """An average takes no window, so a pack can state its limit only for a month's period."""
    days = line.context.ward.period.length
    if is_pack(node.span.file) and not 28 <= days <= 31:
        message = f"this limit is for a month or four weeks, but is applied to {days} days"
        hint = "disable it, and write a rule for each month, with 'on' and its dates"
        line.context.findings.warn("not-a-month", message, node.span, hint)


def sum_reader(line: Line, word: str, node: Node) -> SumReader:
    during = line.clauses.during() if word == "hours" else None
    reader = SumReader(line.context, word, line.nurses, during, is_pooled=word == "staff")
    if word == "count" and (has_weekends(node) or node.kind == "weekends_worked"):
        reader.weekends_on, line.picks_weekends = line.on, True
    return reader
