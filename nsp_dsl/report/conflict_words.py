"""A conflict in one sentence: when it arises, and what collides with what."""

import re
from collections.abc import Iterable, Sequence

from nsp_dsl.report.words import unit_noun, without_limit
from nsp_dsl.ward import rules
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Conflict, Member
from nsp_dsl.ward.rules import Rule
from nsp_dsl.ward.words import days_words, shift_words

_NAMED = 4  # nurses or kinds of rule; more are counted
_STRETCHES = 3
_DAYS = {"off": "days off", "work": "working days"}
_APART = re.compile(r'(".*"\s*:\s*)?apart\s', re.IGNORECASE)


def summary(conflict: Conflict, ward: Ward) -> str:
    rule_at = {rule.span: rule for rule in ward.rules}
    cited = [(member, rule_at.get(member.span)) for member in conflict.members]
    staffing = [rule for _, rule in cited if rule and _is_staffing(rule)]
    limits = [(member, rule) for member, rule in cited if rule and _is_limit(rule)]
    requests = [
        (member, rule)
        for member, rule in cited
        if member.kind != "history" and (rule is None or _is_request(rule))
    ]
    is_all_time_off = all(_is_time_off(rule, ward) for _, rule in requests)
    asking = _nurses_of(member for member, _ in requests)
    histories = _nurses_of(member for member, _ in cited if member.kind == "history")
    personal = [
        *([_whose(asking, "time off" if is_all_time_off else "requests")] if asking else []),
        *(
            ["history" if histories == asking else _whose(histories, "history")]
            if histories
            else []
        ),
    ]
    general = [
        *([f"the staffing of {_staffed(staffing, ward)}"] if staffing else []),
        *_limit_words(limits, ward, names_nurses=not personal),
    ]
    needs_work = staffing and all(_counts_work(rule, ward) for rule in staffing)
    if asking and is_all_time_off and needs_work and not (histories or limits):
        sentence = f"with {_names(asking)} off, too few are left for {_staffed(staffing, ward)}"
    elif personal and general:
        verb = "clashes" if len(personal) == 1 and is_all_time_off else "clash"
        sentence = f"{_joined(personal)} {verb} with {_joined(general)}"
    elif len(general) > 1:
        sentence = f"{general[0]} clashes with {_joined(general[1:])}"
    else:
        how_many = "all " if not is_all_time_off and len(conflict.members) > 1 else ""
        sentence = f"{_joined(personal or general or ['the rules'])} cannot {how_many}be kept"
    return f"{_when(conflict, ward)}: {sentence}"


def _is_staffing(rule: Rule) -> bool:
    return isinstance(rule.statement, rules.Staff) and not is_apart(rule)


def _is_request(rule: Rule) -> bool:
    return isinstance(rule.statement, rules.Assign | rules.Avoid)


def _is_limit(rule: Rule) -> bool:
    return not (_is_staffing(rule) or _is_request(rule))


def _is_time_off(rule: Rule | None, ward: Ward) -> bool:
    statement = rule.statement if rule else None
    if not isinstance(statement, rules.Assign):
        return False
    return not (statement.shifts & ward.work or statement.named & ward.standby)


def _counts_work(rule: Rule, ward: Ward) -> bool:
    """Time off can only leave such staffing short."""
    assert isinstance(rule.statement, rules.Staff)
    shifts = rules.plain_shifts(rule.statement.parts)
    return shifts is not None and shifts <= ward.work


def is_apart(rule: Rule) -> bool:
    """`apart` is read as staffing of at most 1, so only its text tells it."""
    return isinstance(rule.statement, rules.Staff) and bool(_APART.match(rule.text))


def _when(conflict: Conflict, ward: Ward) -> str:
    if not conflict.days or (conflict.days == ward.period.dates and ward.period.length > 1):
        return "The whole period"
    words = days_words(conflict.days)
    if words.count(",") < _STRETCHES:
        return words
    return f"{days_words(conflict.days[:1])} and {len(conflict.days) - 1} more days"


def _staffed(staffing: Sequence[Rule], ward: Ward) -> str:
    groups = {rule.who for rule in staffing}
    among = f" among {groups.pop()}" if len(groups) == 1 and all(groups) else ""
    return _joined(_counted(rule.statement, ward) for rule in staffing) + among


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
        case _ if rule.label:
            return f'"{rule.label}"'
        case rules.After(one_for_one=True):
            return "the days in lieu"
        case rules.Forbid() | rules.After():
            return "the order of shifts"
        case rules.Staff():
            return f"keeping {_names(rule.nurses)} apart"
        case rules.Ending():
            return "the ban on dead ends"
        case rules.Consecutive(shifts):
            return f"the limit on runs of {shift_words(shifts, ward)}"
        case rules.Interval(shifts):
            return f"the gap between days of {shift_words(shifts, ward)}"
        case rules.Rest() | rules.LongRest():
            return "the rest between shifts"
        case rules.Count(measure="hours" | "weekends"):
            return f"the limit on {statement.measure}"
        case rules.WeekendRuns():
            return "the limit on weekends in a row"
        case rules.Count(measure="whole weekends" | "identical weekends"):
            return statement.measure
        case rules.Count(parts) if unit_noun(parts) != "day":
            return (
                f"the limit on {'weekends' if unit_noun(parts) == 'weekend' else 'kinds of shift'}"
            )
        case rules.Total(meetings=meetings) if meetings:
            return f"the days that {_names(rule.nurses)} share"
        case rules.Total():
            what = "hours" if statement.measure == "hours" else _counted(statement, ward)
            return f"the total of {what}"
        case rules.Count():
            counted = _counted(statement, ward)
            return f"the count of {_DAYS.get(counted, counted)}"
        case rules.Together(shifts):
            return f"the pairing on {shift_words(shifts, ward)}"
        case rules.Balance() | rules.Average():
            kind = "balance" if isinstance(statement, rules.Balance) else "average"
            what = "hours" if statement.measure == "hours" else _counted(statement, ward)
            return f"the {kind} of {what}"
    return f"'{rule.text}'"


def _counted(statement: rules.Statement, ward: Ward) -> str:
    assert isinstance(
        statement, rules.Staff | rules.Count | rules.Balance | rules.Average | rules.Total
    )
    shifts = shift_words(rules.shifts_in(without_limit(statement.parts)), ward)
    return f"weekends with {shifts}" if unit_noun(statement.parts) == "weekend" else shifts


def _nurses_of(members: Iterable[Member]) -> list[str]:
    return list(dict.fromkeys(name for member in members for name in member.nurses))


def _whose(names: Sequence[str], what: str) -> str:
    return f"{names[0]}'s {what}" if len(names) == 1 else f"the {what} of {_names(names)}"


def _names(names: Iterable[str]) -> str:
    names = list(names)
    return _joined(names) if len(names) <= _NAMED else f"{len(names)} nurses"


def _joined(words: Iterable[str]) -> str:
    *first, last = dict.fromkeys(words)
    if not first:
        return last
    has_own_and = any(" and " in word for word in (*first, last))
    return f"{', '.join(first)}{',' if has_own_and else ''} and {last}"
