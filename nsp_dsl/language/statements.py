"""A parsed statement to a `Rule`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeVar

from nsp_dsl.language.bundled import is_pack
from nsp_dsl.language.clauses import Clauses, length_in_days
from nsp_dsl.language.context import ChosenDays, Context
from nsp_dsl.language.outlook import ReadRule
from nsp_dsl.language.sums import SumReader, measure_of, plain_ends, whole_band
from nsp_dsl.language.syntax import Node
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import days_spanned
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.names import listing, loosely
from nsp_dsl.ward.period import SATURDAY
from nsp_dsl.ward.rules import Band, Part, Rule, Statement, days_of

T = TypeVar("T")
_LOOKING_OUT = ("forbid", "after", "rest")
_REQUESTS = ("assign", "avoid")
_TOTALS = ("count", "hours", "balance")


class RuleBuilder:
    """Builds one rule. A part with a mistake gets a stand-in, so that the rest is checked too."""

    def __init__(self, node: Node, context: Context, excused: frozenset[str]) -> None:
        """`excused` are the nurses for whom the rule is disabled."""
        self._node, self._context = node, context
        self._label = node.child("STRING")
        self._statement, *rest = (child for child in node.children if child is not self._label)
        if self._statement.kind == "after":
            rest = [*self._statement.children[0].children[1:], *rest]
        elif self._statement.kind == "conditional":  # the condition keeps only its `for`
            inner = self._statement.children[0].children[1:]
            rest = [*(each for each in inner if each.kind != "for_clause"), *rest]
        self._clauses = Clauses(rest, context)
        self._for = self._clauses.take("for")
        self._sound = True
        self._lead = 0  # the length of Q, in `count P after Q`
        chosen: tuple[str, ...] = self._part(lambda: context.nurses(self._for), ())
        excused |= self._leavers()
        self._nurses = tuple(name for name in chosen if name not in excused)

    def _leavers(self) -> set[str]:
        """Those who left in an earlier period. Their totals stand still, so are not compared."""
        ward = self._context.ward
        is_total = self._statement.kind in _TOTALS and "window" not in self._clauses
        if not is_total or ward.period.since == 0:
            return set()
        return {nurse.name for nurse in ward.nurses if nurse.last < ward.period.start}

    def build(self) -> ReadRule | None:
        context, kind, on = self._context, self._statement.kind, self._clauses.take("on")
        looks_out = kind in _LOOKING_OUT or "window" in self._clauses
        soft = self._part(self._clauses.soft, None)
        hard_priority = self._part(lambda: self._clauses.hard_priority(soft), None)
        built: Statement | None = self._part(
            lambda: getattr(self, f"_{kind}")(self._statement), None
        )
        earliest = self._earliest_day(built)
        days, later, named = self._part(
            lambda: context.chosen_days(on, looks_out, earliest, kind in _REQUESTS), ChosenDays()
        )
        if built is None or not self._sound:
            return None
        if on and isinstance(built, rules.LongRest):
            message = "a rest with a window has no 'on'"
            raise mistake("stray-clause", message, on.span, "remove it")
        if isinstance(built, rules.Ending):
            if on:
                message = "an ending is always of the period's last days"
                raise mistake("stray-clause", message, on.span, "remove it")
            days = (context.ward.period.length - 1,)
        self._clauses.finish()
        if self._lead:
            days = tuple(day - self._lead for day in days if looks_out or day >= self._lead)
            later = tuple(day - self._lead for day in later)
        who = self._for.children[0].text if self._for else ""
        label = self._label.name() if self._label else ""
        span = self._node.span
        in_pack = is_pack(span.file)
        rule = Rule(
            built, self._nurses, days, soft, span, span.text, label, who, in_pack, hard_priority
        )
        return ReadRule(rule, later, named)

    def _earliest_day(self, statement: Statement | None) -> int:
        """A run, or a night's staffing, that began in an earlier period goes on in this one."""
        match statement:
            case rules.Consecutive() | rules.Interval():
                return self._context.first_scored
            case rules.Staff(during=during) if during:
                return max(self._context.first_scored, 1 - days_spanned(during))
        return 0

    def _part(self, read: Callable[[], T], stand_in: T) -> T:
        with self._context.findings.attempt():
            return read()
        self._sound = False
        return stand_in

    def _shifts(self, node: Node) -> rules.Shifts:
        return self._part(lambda: self._context.shifts(node.children[0]), frozenset())

    def _consecutive(self, node: Node) -> Statement:
        return rules.Consecutive(self._shifts(node), *whole_band(node.children[1]))

    def _interval(self, node: Node) -> Statement:
        return rules.Interval(self._shifts(node), *whole_band(node.children[1]))

    def _forbid(self, node: Node) -> Statement:
        (pattern,) = node.children
        words = [step.text for step in pattern.children]
        is_ending = list(map(loosely, words)) in (["dead", "ends"], ["dead", "end"])
        # The ward's own shifts win, so these words are not reserved.
        if is_ending and not all(self._context.scope.spelling(word, "shift") for word in words):
            return rules.Ending()
        return rules.Forbid(self._context.pattern(pattern))

    def _assign(self, node: Node) -> Statement:
        return rules.Assign(*self._context.scope.members(node.children[0], "shift"))

    def _avoid(self, node: Node) -> Statement:
        return rules.Avoid(self._shifts(node))

    def _after(self, node: Node) -> Statement:
        first, then = node.children
        trigger: rules.Pattern = self._part(lambda: self._context.pattern(first.children[0]), ())
        if then.child("for_clause"):
            message = "what is required is always of the same nurse"
            raise mistake("stray-clause", message, then.span, "put 'for' after the parentheses")
        within = self._clauses.take("within")
        if within and not (within.child("NUMBER") and len(within.children) == 2):
            hint = "write it as in: within 14 days"
            raise mistake("bad-number", "this needs a number of days", within.span, hint)
        days = length_in_days(within) if within else 1
        return rules.After(trigger, self._context.matches(then), days)

    def _rest(self, node: Node) -> Statement:
        (band,) = node.children
        if band.kind != "at_least":
            hint = "write it as in: rest at least 11h"
            raise mistake("bad-band", "a rest has only a lower limit", band.span, hint)
        minutes = plain_ends(band)[0].minutes()
        self._context.clocks.need_times(self._context.ward.work, node.span)
        if window := self._clauses.window():
            return rules.LongRest(minutes, window)
        after = self._clauses.take("after")
        return rules.Rest(minutes, self._context.pattern(after.children[0]) if after else ())

    def _count(self, node: Node) -> rules.Count:
        measure: Literal["count", "hours"] = "hours" if node.kind == "hours" else "count"
        window, unit = self._clauses.window(), self._clauses.unit(measure == "hours")
        reader = _reader(self._context, measure, self._nurses, self._clauses)
        after = self._clauses.take("after") if measure == "count" else None
        reader.takes_counters = not (window or after)
        count = rules.Count(*reader.banded(node), window, unit, measure)
        return self._preceded(count, self._context.pattern(after.children[0])) if after else count

    def _preceded(self, count: rules.Count, before: rules.Pattern) -> rules.Count:
        """`count P after Q` counts the pattern Q P, with its days and windows moved back by Q."""
        lead = self._lead = len(before)

        def moved(part: Part) -> Part:
            days = None if part.days is None else frozenset(day - lead for day in part.days)
            return replace(part, pattern=(*before, *part.pattern), days=days)

        parts = tuple(moved(part) if part.pattern else part for part in count.parts)
        return replace(count, parts=parts, window=count.window and replace(count.window, lead=lead))

    _hours = _count

    def _weekends(self, node: Node) -> Statement:
        shifts, period = self._shifts(node), self._context.ward.period
        every = self._context.scope.calendar.every
        saturdays = frozenset(day for day in every if period.weekday(day) == SATURDAY)
        low, high = whole_band(node.children[1])
        pairs = Part((shifts, shifts), days=saturdays)
        return rules.Count((pairs,), Band(low or None, high), self._clauses.window(), 1, "weekends")

    def _staff(self, node: Node) -> Statement:
        during = self._clauses.during()
        parts, band = SumReader(self._context, "staff", self._nurses).banded(node)
        if during:
            self._context.clocks.need_times(rules.shifts_in(parts), node.span)
        return rules.Staff(parts, band, during)

    def _apart(self, node: Node) -> Statement:
        return rules.Staff(days_of(self._shifts(node)), Band(None, 1))

    def _together(self, node: Node) -> Statement:
        context, shifts = self._context, self._shifts(node)
        clause = self._clauses.require("with", node, "together N for Mori with mentor")
        target = clause.children[0]
        if target.kind == "name" and (link := self._link_named(target)):
            return rules.Together(shifts, self._linked(link, target))
        others = context.nurses(clause)
        pairs = ((name, tuple(each for each in others if each != name)) for name in self._nurses)
        # A nurse is no partner of her own, and needs none if she is the only one named.
        return rules.Together(shifts, tuple(pair for pair in pairs if others != pair[:1]))

    def _link_named(self, target: Node) -> str | None:
        """The attribute that `with` names; None if it names a nurse, a group or a `let`."""
        context, name = self._context, target.name()
        link, nurses = context.links.get(name), context.scope.spelling(name, "nurse")
        if not nurses:
            # A ward may have no mentors in one period, and keep its rule for the next.
            return link or ("mentor" if loosely(name) == "mentor" else None)
        if link != name:
            return None
        if nurses == name:
            message = f"'{name}' names both an attribute and nurses, and this follows the attribute"
            hint = f"write 'with ({target.text})' for the nurses, or rename one"
            context.findings.warn("ambiguous-name", message, target.span, hint)
        return link

    def _linked(self, link: str, target: Node) -> tuple[tuple[str, tuple[str, ...]], ...]:
        named = self._context.ward.nurse_named
        self._context.scope.used.add(link)
        lacking = [name for name in self._nurses if link not in named[name].links]
        if lacking and (self._for or len(lacking) == len(named)):
            whom = listing(lacking) if self._for else "any nurse"
            message = f"there is no '{link}' for {whom}, so this rule asks nothing of them"
            hint = f"add it under 'nurses', as in '{lacking[0]}: {{{link}: ...}}'"
            self._context.findings.warn("missing-partner", message, target.span, hint)
        return tuple((n, (named[n].links[link],)) for n in self._nurses if n not in lacking)

    def _balance(self, node: Node) -> Statement:
        (summed,) = node.children
        measure = measure_of(summed)
        within = self._clauses.require("within", node, "balance N within 2")
        if len(within.children) > 1 and (measure == "hours" or within.child("WEEKS")):
            raise mistake(
                "bad-number", "this is not what is counted", within.span, "write a number"
            )
        reader = _reader(self._context, measure, self._nurses, self._clauses)
        parts, spread = reader.parts(summed.child("sum"), summed), reader.amount(within.children[0])
        share = None
        if relative := self._clauses.take("relative"):
            share = self._context.number_attribute(relative.children[0], self._nurses)
            named = self._context.ward.nurse_named
            if unfit := [name for name in self._nurses if named[name].numbers[share] <= 0]:
                message = f"'{share}' is not above 0 for {listing(unfit)}"
                raise mistake("bad-number", message, relative.span, "leave them out with 'for'")
        return rules.Balance(parts, spread, share, self._clauses.unit(measure == "hours"), measure)

    def _average(self, node: Node) -> Statement:
        (total,) = node.children
        measure: Literal["count", "hours"] = "hours" if total.kind == "hours" else "count"
        reader = _reader(self._context, measure, self._nurses, self._clauses)
        ignoring = self._clauses.take("ignoring")
        least = reader.amount(ignoring.children[0]) if ignoring else None
        unit = self._clauses.unit(measure == "hours")
        own, against, band = reader.sides(total)
        self._warn_unless_a_month(node)
        return rules.Average((*own, *against), band, least, unit, measure, len(against))

    def _warn_unless_a_month(self, node: Node) -> None:
        """An average takes no window, so a pack can state its limit only for a month's period."""
        days = self._context.ward.period.length
        if is_pack(node.span.file) and not 28 <= days <= 31:
            message = f"this limit is for a month or four weeks, but is applied to {days} days"
            hint = "disable it, and write a rule for each month, with 'on' and its dates"
            self._context.findings.warn("not-a-month", message, node.span, hint)

    def _conditional(self, node: Node) -> Statement:
        condition, consequence = node.children
        own = Clauses(
            (each for each in condition.children if each.kind == "for_clause"), self._context
        )
        nurses = self._context.nurses(own.take("for"))
        with self._context.findings.also(lambda: self._test(consequence, self._nurses)):
            first = self._test(condition.children[0], nurses)
        return rules.Conditional(first, self._test(consequence, self._nurses))

    def _test(self, node: Node, nurses: tuple[str, ...]) -> rules.Test:
        if node.kind == "staff":
            parts, band = SumReader(self._context, "staff", nurses).banded(node)
        else:
            parts = days_of(self._context.shifts(node.children[0]))
            band = Band(len(nurses)) if node.kind == "assign" else Band(None, 0)
        return rules.Test(rules.Staff(parts, band), nurses)


def _reader(context: Context, word: str, nurses: tuple[str, ...], clauses: Clauses) -> SumReader:
    return SumReader(context, word, nurses, clauses.during() if word == "hours" else None)
