"""A conflict in one sentence: when it arises, and what collides with what."""

from collections.abc import Iterable, Iterator, Sequence

from nsp_dsl.report.words import without_limit
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Conflict, Member
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.words import days_words, shift_words

_NAMED = 4  # nurses or kinds of rule; more are counted
_STRETCHES = 3


def summary(conflict: Conflict, ward: Ward) -> str:
    rule_at = {rule.span: rule for rule in ward.rules}
    cited = [(member, rule_at.get(member.span)) for member in conflict.members]
    staffing = [rule for _, rule in cited if rule and isinstance(rule.statement, rules.Staff)]
    limits = [(member, rule) for member, rule in cited if rule and _is_limit(rule)]
    requests = [
        (member, rule)
        for member, rule in cited
        if member.kind != "history" and (rule is None or not (_is_limit(rule) or rule in staffing))
    ]
    histories = [member.nurses[0] for member, _ in cited if member.kind == "history"]
    things = [
        *_staffing_words(staffing, ward),
        *_limit_words(limits, ward, names_nurses=not (requests or histories)),
        *_request_words(requests, ward),
        *([f"the history of {_names(histories)}"] if histories else []),
    ]
    first, *others = things or ["the rules"]
    if others:
        sentence = f"{first} cannot be kept with {_joined(others)}"
    else:
        sentence = f"{first} cannot {'all ' if len(conflict.members) > 1 else ''}be kept"
    return f"{_when(conflict, ward)}: {sentence}"


def _is_limit(rule: Rule) -> bool:
    return not isinstance(rule.statement, rules.Staff | rules.Assign | rules.Avoid)


def _when(conflict: Conflict, ward: Ward) -> str:
    if not conflict.days or (conflict.days == ward.period.dates and ward.period.length > 1):
        return "The whole period"
    words = days_words(conflict.days)
    if words.count(",") < _STRETCHES:
        return words
    return f"{days_words(conflict.days[:1])} and {len(conflict.days) - 1} more days"


def _staffing_words(staffing: Sequence[Rule], ward: Ward) -> Iterator[str]:
    if staffing:
        shifts = (_counted(rule.statement, ward) for rule in staffing)
        groups = {rule.who for rule in staffing}
        among = f" among {groups.pop()}" if len(groups) == 1 and all(groups) else ""
        yield f"the staffing of {_joined(shifts)}{among}"


def _limit_words(
    limits: Sequence[tuple[Member, Rule]], ward: Ward, names_nurses: bool
) -> list[str]:
    kinds = list(dict.fromkeys(_kind_words(rule, ward) for _, rule in limits))
    if len(kinds) > _NAMED:
        kinds[_NAMED - 1 :] = [f"{len(kinds) - _NAMED + 1} more kinds of rule"]
    nurses = dict.fromkeys(name for member, _ in limits for name in member.nurses)
    if kinds and names_nurses and len(nurses) < len(ward.nurses):
        kinds[-1] += f" for {_names(nurses)}"
    return kinds


def _kind_words(rule: Rule, ward: Ward) -> str:
    match statement := rule.statement:
        case rules.Forbid() | rules.After() if not rule.label:
            return "the order of shifts"
        case _ if rule.label:
            return f'"{rule.label}"'
        case rules.Consecutive(shifts):
            return f"the length of runs of {shift_words(shifts, ward)}"
        case rules.Interval(shifts):
            return f"the gap between days of {shift_words(shifts, ward)}"
        case rules.Rest() | rules.LongRest():
            return "the rest between shifts"
        case rules.Count(measure="hours" | "weekends"):
            return f"the limit on {statement.measure}"
        case rules.Count():
            return f"the count of {_counted(statement, ward)}"
        case rules.Together(shifts):
            return f"the pairing on {shift_words(shifts, ward)}"
        case rules.Balance() | rules.Average():
            kind = "balance" if isinstance(statement, rules.Balance) else "average"
            what = "hours" if statement.measure == "hours" else _counted(statement, ward)
            return f"the {kind} of {what}"
    return f"'{rule.text}'"


def _counted(statement: rules.Statement, ward: Ward) -> str:
    assert isinstance(statement, rules.Staff | rules.Count | rules.Balance | rules.Average)
    return shift_words(rules.shifts_in(without_limit(statement.parts)), ward)


def _request_words(requests: Sequence[tuple[Member, Rule | None]], ward: Ward) -> Iterator[str]:
    def is_time_off(rule: Rule | None) -> bool:
        statement = rule.statement if rule else None
        return isinstance(statement, rules.Assign) and not statement.shifts & ward.work

    for what, wanted in (("the time off of", True), ("the requests of", False)):
        own = (member for member, rule in requests if is_time_off(rule) == wanted)
        if names := dict.fromkeys(name for member in own for name in member.nurses):
            yield f"{what} {_names(names)}"


def _names(names: Iterable[str]) -> str:
    names = list(names)
    return _joined(names) if len(names) <= _NAMED else f"{len(names)} nurses"


def _joined(words: Iterable[str]) -> str:
    *first, last = dict.fromkeys(words)
    if not first:
        return last
    has_own_and = any(" and " in word for word in (*first, last))
    return f"{', '.join(first)}{',' if has_own_and else ''} and {last}"
