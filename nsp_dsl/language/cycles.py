"""Reading the rules of a cyclic ward: days that come round, and what cannot come round."""

from collections.abc import Sequence
from dataclasses import replace

from nsp_dsl.language.days import Calendar, Days
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import Findings, InputError, mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.period import Period, month_period
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.windows import Window


def not_in_a_cycle(message: str, span: Span, hint: str) -> InputError:
    return mistake("not-in-a-cycle", message, span, hint)


def need_whole_weeks(period: Period, what: str, span: Span) -> None:
    if period.is_cyclic and period.length % 7:
        message = f"{what} would fall on other days in each turn of a {period.length}-day cycle"
        raise not_in_a_cycle(message, span, "make the period whole weeks, or do without this rule")


def in_every_turn(node: Node, days: Days, period: Period, calendar: Calendar) -> Days:
    """Repeat those of a node's days that lie in the period.

    A date or a holiday stands for its day of the cycle. Days that recur must do so in step with it.
    """
    repeated = frozenset(day for day in calendar.every if day % period.length in days)
    if calendar.is_later(node):
        message = f"{node.text} is after the period, and a cyclic ward has no days but its own"
        raise not_in_a_cycle(message, node.span, f"name a day of {period}, or remove it")
    is_by_name = node.kind == "name" or (node.kind == "range" and node.children[0].kind == "name")
    if is_by_name and days not in (repeated, calendar.names["holidays"]):
        need_whole_weeks(period, f"'{node.text}'", node.span)
    if node.kind == "every" and any(day >= 0 for day in days ^ repeated):
        message = f"'{node.text}' does not pick the same days in each turn of the cycle"
        hint = f"use a step that divides its {period.length} days, from a day in the first step"
        raise not_in_a_cycle(message, node.span, hint)
    return repeated


def calendar_window(clause: Node, period: Period) -> Window:
    """Read `per month` or `per year`. Only a period of one month has such a window: itself."""
    month = month_period(period.start.year, period.start.month)
    if clause.child("MONTH") and (period.start, period.end) == (month.start, month.end):
        return Window(period.length, period.length)
    message = f"'{clause.text}' does not keep step with a cycle of {period.length} days"
    hint = "count in days or weeks, as in 'per 4 weeks'; in a pack, 'disable' the rule"
    raise not_in_a_cycle(message, clause.span, hint)


def check_statement(
    ward: Ward, statement: rules.Statement, nurses: Sequence[str], span: Span
) -> None:
    """Raise if a statement would have a doubtful meaning in this cyclic ward."""
    match statement:
        case rules.Consecutive(cut_at_edges=True) | rules.WeekendRuns(cut_at_edges=True):
            raise not_in_a_cycle("a cyclic ward has no edges", span, "remove 'cut at edges'")
        case rules.Avoid(offset=offset) if offset and 0 < len(nurses) < len(ward.rotation):
            message = (
                "where lines rotate, a shift that reaches into this time may be another line's"
            )
            raise not_in_a_cycle(message, span, "name the shifts and their days, without 'during'")


def for_one_turn(rule: Rule, period: Period) -> Rule:
    """Keep a rule's days in the period, so that it judges each place once. Windows reach out."""
    statement = rule.statement
    if isinstance(statement, rules.Count | rules.Total) and statement.window:
        return rule
    return replace(rule, days=tuple(day for day in rule.days if day in period.days))


def warn_of_some_lines(ward: Ward, nurses: Sequence[str], span: Span, findings: Findings) -> None:
    """Warn of a `for` that a nurse leaves behind when she moves on to the next line."""
    if 0 < len(nurses) < len(ward.rotation):
        message = "this binds the lines that these nurses have now, but they move on to other lines"
        hint = "a rule that must hold in every turn has to be for all nurses"
        findings.warn("some-lines-only", message, span, hint)
