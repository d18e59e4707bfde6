"""A parsed statement to its `Rule`, or to several where it differs between nurses or days."""

from collections.abc import Callable
from dataclasses import replace

from nsp_dsl.language import pair_statements, sum_statements, weekend_statements
from nsp_dsl.language.bundled import is_pack
from nsp_dsl.language.clauses import Clauses, length_in_days
from nsp_dsl.language.context import ChosenDays
from nsp_dsl.language.cycles import check_statement, need_whole_weeks, warn_of_some_lines
from nsp_dsl.language.line import Line, Piece
from nsp_dsl.language.outlook import ReadRule
from nsp_dsl.language.sums import SumReader, plain_ends, whole_band
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import clock, rules
from nsp_dsl.ward.clock import days_spanned
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.limits import MAX_NUMBER
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.rules import Band, Rule, Soft, Statement, days_of, exact

_LOOKING_OUT = ("forbid", "after", "rest", "whole_weekends", "identical_weekends")
_REQUESTS = ("assign", "avoid")


def build_rules(line: Line) -> list[ReadRule]:
    """There is no rule if the line has a mistake."""
    context, kind, on = line.context, line.statement.kind, line.on
    looks_out = kind in _LOOKING_OUT or "window" in line.clauses
    soft = line.part(line.clauses.soft, None)
    hard_priority = line.part(lambda: line.clauses.hard_priority(soft), None)
    pieces: list[Piece] = line.part(lambda: _pieces(line), [])
    built = pieces[0].statement if pieces else None
    earliest = _earliest_day(line, built)
    chosen = line.part(
        lambda: context.chosen_days(on, looks_out, earliest, kind in _REQUESTS), ChosenDays()
    )
    if not line.sound:
        return []
    if on and isinstance(built, rules.LongRest):
        message = "a rest with a window has no 'on'"
        raise mistake("stray-clause", message, on.span, "remove it")
    if isinstance(built, rules.Ending):
        if on:
            message = "an ending is always of the period's last days"
            raise mistake("stray-clause", message, on.span, "remove it")
        chosen = chosen._replace(judged=(context.ward.period.length - 1,))
    line.clauses.finish()
    if line.picks_weekends:
        chosen = context.chosen_days(None, looks_out)
    who = line.whom.children[0].text if line.whom else ""
    label = line.label.name() if line.label else ""
    span = line.node.span
    source = (span, span.text, label, who, is_pack(span.file), hard_priority)
    found = []
    for piece in pieces:
        days, later, named = _moved(line, chosen, piece.statement, looks_out)
        for nurses, price in _prices(line, piece, soft):
            rule = Rule(piece.statement, nurses, days, price, *source)
            found.append(ReadRule(rule, later, named))
    if len(pieces) > 1 and kind in _REQUESTS:  # a night before the period is no longer open
        return [read for read in found if read.rule.days or read.later_days] or found[:1]
    return found


def _pieces(line: Line) -> list[Piece]:
    built = _READERS[line.statement.kind](line, line.statement)
    pieces = built if isinstance(built, list) else [Piece(built, line.nurses)]
    if (ward := line.context.ward).period.is_cyclic:
        if any("weekend" in node.kind for node in line.statement.walk()):
            need_whole_weeks(ward.period, "weekends", line.statement.span)
        for statement, nurses in pieces:
            check_statement(ward, statement, nurses, line.node.span)
        if line.whom:
            warn_of_some_lines(ward, line.nurses, line.whom.span, line.context.findings)
    return pieces


def _moved(line: Line, chosen: ChosenDays, statement: Statement, looks_out: bool) -> ChosenDays:
    """Go from the days that `on` picks to those on which the statement's patterns start."""
    if line.lead:
        looks_out |= line.context.ward.period.is_cyclic
        days = (day - line.lead for day in chosen.judged if looks_out or day >= line.lead)
        later = tuple(day - line.lead for day in chosen.later)
        return ChosenDays(tuple(days), later, chosen.named)
    if not isinstance(statement, rules.Avoid) or not statement.offset:
        return chosen
    edge = line.context.ward.period.length
    around = line.context.chosen_days(line.on, True, is_request=True)
    moved = [day + statement.offset for day in (*around.judged, *around.later)]
    named = (day + statement.offset for day in chosen.named)
    return ChosenDays(
        tuple(day for day in moved if 0 <= day < edge),
        tuple(day for day in moved if day >= edge),
        tuple(day for day in named if day >= edge),
    )


def _prices(
    line: Line, piece: Piece, soft: Soft | None
) -> list[tuple[tuple[str, ...], Soft | None]]:
    """Sort a piece's nurses by their weight, if it is an attribute."""
    attribute = line.clauses.weighted_by
    if attribute is None or soft is None:
        return [(piece.nurses, soft)]
    if not isinstance(piece.statement, rules.Personal):
        message = "this rule is about several nurses at once, so it has one weight for all"
        raise mistake("bad-number", message, attribute.span, "write a number")
    name = line.context.number_attribute(attribute, piece.nurses)
    by_weight: dict[int, list[str]] = {}
    for nurse in piece.nurses:
        weight = exact(soft.weight * line.context.ward.nurse_named[nurse].numbers[name])
        if not isinstance(weight, int) or not 0 <= weight <= MAX_NUMBER:
            message = f"{nurse}'s weight is not a whole number from 0 to {MAX_NUMBER:,}"
            hint = f"to keep weights in proportion, write 'soft 10 * {attribute.text}'"
            raise mistake("bad-number", message, attribute.span, hint)
        by_weight.setdefault(weight, []).append(nurse)
    prices = [(tuple(names), replace(soft, weight=each)) for each, names in by_weight.items()]
    return [*prices] or [((), soft)]


def _earliest_day(line: Line, statement: Statement | None) -> int:
    """A run, or a night's staffing, that began in an earlier period goes on in this one."""
    match statement:
        case rules.Consecutive() | rules.Interval() | rules.WeekendRuns():
            return line.context.first_scored
        case rules.Staff(during=during) if during:
            return max(line.context.first_scored, 1 - days_spanned(during))
    return 0


def _consecutive(line: Line, node: Node) -> Statement:
    is_cut = line.clauses.take("cut") is not None
    return rules.Consecutive(line.shifts(node), *whole_band(node.children[1]), is_cut)


def _interval(line: Line, node: Node) -> Statement:
    return rules.Interval(line.shifts(node), *whole_band(node.children[1]))


def _forbid(line: Line, node: Node) -> Statement:
    (pattern,) = node.children
    words = [step.text for step in pattern.children]
    is_ending = list(map(loosely, words)) in (["dead", "ends"], ["dead", "end"])
    # The ward's own shifts win, so these words are not reserved.
    if is_ending and not all(line.context.scope.spelling(word, "shift") for word in words):
        return rules.Ending()
    return rules.Forbid(line.context.pattern(pattern))


def _assign(line: Line, node: Node) -> Statement | list[Piece]:
    shifts, named = line.context.scope.members(node.children[0], "shift")
    if "during" in line.clauses and OFF in shifts:
        ward = line.context.ward
        on_duty = ward.work | ward.cells_with(lambda shift: shift.on_call and shift.time)
        return _avoid_during(line, on_duty - shifts, node)
    return rules.Assign(shifts, named)


def _avoid(line: Line, node: Node) -> Statement | list[Piece]:
    shifts = line.shifts(node)
    if "during" in line.clauses:
        return _avoid_during(line, shifts, node)
    return rules.Avoid(shifts)


def _avoid_during(line: Line, shifts: rules.Shifts, node: Node) -> list[Piece]:
    """Avoid, on each nearby day, those of the shifts that reach into the picked day's times."""
    during = line.clauses.during()
    assert during
    line.context.clocks.need_times(shifts, node.span)
    times, pieces = line.context.ward.times_of(shifts), []
    for offset in sorted(clock.NEARBY, key=abs):
        reaching = frozenset(
            code
            for code, stretches in times.items()
            if any(clock.overlap(clock.on_day(own, offset), during) for own in stretches)
        )
        if reaching:
            pieces.append(Piece(rules.Avoid(reaching, offset), line.nurses))
    return pieces or [Piece(rules.Avoid(frozenset()), line.nurses)]


def _after(line: Line, node: Node) -> Statement:
    first, then = node.children
    trigger: rules.Pattern = line.part(lambda: line.context.pattern(first.children[0]), ())
    if then.child("for_clause"):
        message = "what is required is always of the same nurse"
        raise mistake("stray-clause", message, then.span, "put 'for' after the parentheses")
    within = line.clauses.take("within")
    if within and not (within.child("NUMBER") and len(within.children) == 2):
        hint = "write it as in: within 14 days"
        raise mistake("bad-number", "this needs a number of days", within.span, hint)
    days = length_in_days(within) if within else 1
    required, lieu = line.context.matches(then), line.clauses.take("lieu")
    if lieu and max(len(trigger), len(required.pattern)) > 1:
        message = "'one for one' gives one day for one day, so it takes no longer pattern"
        hint = "write it as in: after work on Sun require off within 14 days one for one"
        raise mistake("stray-clause", message, lieu.span, hint)
    return rules.After(trigger, required, days, one_for_one=bool(lieu) and days > 1)


def _rest(line: Line, node: Node) -> Statement:
    (band,) = node.children
    if band.kind != "at_least":
        hint = "write it as in: rest at least 11h"
        raise mistake("bad-band", "a rest has only a lower limit", band.span, hint)
    minutes = plain_ends(band)[0].minutes()
    line.context.clocks.need_times(line.context.ward.work, node.span)
    if window := line.clauses.window():
        return rules.LongRest(minutes, window)
    after = line.clauses.take("after")
    return rules.Rest(minutes, line.context.pattern(after.children[0]) if after else ())


def _conditional(line: Line, node: Node) -> Statement:
    condition, consequence = node.children
    own = Clauses((each for each in condition.children if each.kind == "for_clause"), line.context)
    nurses = line.context.nurses(own.take("for"))
    with line.context.findings.also(lambda: _test(line, consequence, line.nurses)):
        first = _test(line, condition.children[0], nurses)
    return rules.Conditional(first, _test(line, consequence, line.nurses))


def _test(line: Line, node: Node, nurses: tuple[str, ...]) -> rules.Test:
    if node.kind == "staff":
        sides, *more = SumReader(line.context, "staff", nurses, is_pooled=True).sides(node)
        if more:
            message = "in 'if', both ends of a range must be numbers"
            raise mistake("bad-band", message, node.span, "write 'at least' or 'at most'")
        parts, band = sides.parts, sides.band
    else:
        parts = days_of(line.context.shifts(node.children[0]))
        band = Band(len(nurses)) if node.kind == "assign" else Band(None, 0)
    return rules.Test(rules.Staff(parts, band), nurses)


_READERS: dict[str, Callable[[Line, Node], Statement | list[Piece]]] = {
    "consecutive": _consecutive,
    "interval": _interval,
    "forbid": _forbid,
    "after": _after,
    "rest": _rest,
    "assign": _assign,
    "avoid": _avoid,
    "conditional": _conditional,
    "count": sum_statements.read_count,
    "hours": sum_statements.read_count,
    "pooled": sum_statements.read_total,
    "staff": sum_statements.read_staff,
    "balance": sum_statements.read_balance,
    "average": sum_statements.read_average,
    "weekends": weekend_statements.read_weekends,
    "weekends_worked": weekend_statements.read_weekends_with,
    "weekend_runs": weekend_statements.read_weekend_runs,
    "whole_weekends": weekend_statements.read_whole_or_identical,
    "identical_weekends": weekend_statements.read_whole_or_identical,
    "apart": pair_statements.read_apart,
    "together": pair_statements.read_together,
}
