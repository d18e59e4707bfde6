"""A stricter hard rule already says all that this one says.

A looser rule does not make an exception to a stricter one, because both apply. If an exception was
meant, take its nurses or days out of the stricter rule with `except`.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.ward import rules
from nsp_dsl.ward.diagnostics import Diagnostic
from nsp_dsl.ward.rules import Band, Pattern, Rule

CHECK = Check("implied-rule", "A rule that another implies", "warning")
EXAMPLE = """
rules: |
  count N at most 2
  count N at most 3 for Sato
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    hard_rules: dict[Hashable, list[Rule]] = defaultdict(list)
    for rule in facts.ward.rules:
        if rule.soft is None:
            for key in _index_keys(rule):
                hard_rules[key].append(rule)
    for rule in facts.ward.rules:
        if rule.in_pack or not rule.nurses or not rule.days:
            continue
        if rule.soft and isinstance(rule.statement, rules.Assign | rules.Avoid):
            continue  # a wish that is granted anyway is no mistake
        for other in hard_rules[_index_keys(rule)[0]]:
            if other.span != rule.span and _is_stricter(facts, other, rule):
                message = "a stricter hard rule already says this"
                hint = "remove it; for an exception, use 'except' in the stricter rule"
                yield CHECK.diagnostic([rule.span, other.span], message, hint)
                break


def _index_keys(rule: Rule) -> list[Hashable]:
    """List the keys to file a rule under. One that implies another has that one's first key."""
    statement = rule.statement
    if isinstance(statement, rules.Staff):
        return [(statement.parts, statement.during, rule.nurses, day) for day in rule.days or [0]]
    kind = "request" if isinstance(statement, rules.Assign | rules.Avoid) else type(statement)
    return [(kind, name) for name in rule.nurses or [""]]


def _is_stricter(facts: Facts, hard: Rule, rule: Rule) -> bool:
    """Tell whether `hard` implies `rule`, and says more. A rule may be given both hard and soft."""
    if isinstance(rule.statement, rules.Avoid) and isinstance(hard.statement, rules.Assign):
        return False  # a refusal that a request agrees with cannot be meant as an exception to it
    return _implies(facts, hard, rule) and not _implies(facts, rule, hard)


def _implies(facts: Facts, strict: Rule, rule: Rule) -> bool:
    """Tell whether keeping `strict` keeps `rule`. The two must share an index key."""
    one, other = strict.statement, rule.statement
    if not (set(rule.days) <= set(strict.days) and set(rule.nurses) <= set(strict.nurses)):
        return False
    match one, other:
        case rules.Staff(), rules.Staff():
            return _inside(one.band, other.band)
        case rules.Count(), rules.Count():
            is_same = (one.parts, one.window, strict.days) == (other.parts, other.window, rule.days)
            return is_same and one.pro_rata == other.pro_rata and _inside(one.band, other.band)
        case rules.Consecutive() | rules.Interval(), rules.Consecutive() | rules.Interval():
            bands = Band(one.shortest, one.longest), Band(other.shortest, other.longest)
            asks_more_at_edges = getattr(other, "cut_at_edges", False) > getattr(
                one, "cut_at_edges", False
            )
            return one.shifts == other.shifts and _inside(*bands) and not asks_more_at_edges
        case rules.Rest(), rules.Rest():
            return one.minutes >= other.minutes and one.after == other.after
        case rules.Forbid(), rules.Forbid():
            return _contains(facts, strict, one.pattern, other.pattern)
        case _, rules.Assign() if _unlocks_a_shift(facts, other):
            return False
        case rules.Assign() | rules.Avoid(), rules.Assign() | rules.Avoid():
            return _barred(facts, other) <= _barred(facts, one)
    return False


def _inside(inner: Band, outer: Band) -> bool:
    low_fits = outer.low is None or (inner.low is not None and inner.low >= outer.low)
    high_fits = outer.high is None or (inner.high is not None and inner.high <= outer.high)
    return low_fits and high_fits


def _contains(facts: Facts, strict: Rule, short: Pattern, long: Pattern) -> bool:
    """Tell whether every match of `long` holds a match of `short` that breaks `strict`."""
    last_offset = len(long) - len(short)
    has_history = any(nurse.history for nurse in facts.ward.nurses)
    is_daily = set(facts.ward.period.days) <= set(strict.days)
    for offset in range(last_offset + 1):
        if has_history and offset < last_offset:
            continue  # this match could lie wholly in the history, which is excused
        if offset > 0 and not is_daily:
            continue  # it could start on a day that `strict` is not on
        steps = zip(long[offset:], short, strict=False)
        if all(long_step <= short_step for long_step, short_step in steps):
            return True
    return False


def _unlocks_a_shift(facts: Facts, request: rules.Assign) -> bool:
    """Tell whether the request names an `on_request` shift, and so does more than forbid."""
    return any(shift.on_request and shift.code in request.named for shift in facts.ward.shifts)


def _barred(facts: Facts, request: rules.Assign | rules.Avoid) -> rules.Shifts:
    """Return the shifts that a request rules out."""
    return request.shifts if isinstance(request, rules.Avoid) else facts.ward.every - request.shifts
