"""Violations in Japanese."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import assert_never

from nsp_dsl.report.words import held, missed_end, unit_noun, without_limit
from nsp_dsl.ward import rules
from nsp_dsl.ward.clock import HOUR, spell_times
from nsp_dsl.ward.cycles import is_endless
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.shift_names import ShiftName, choices_in
from nsp_dsl.ward.spelling import spell_number

WEEKDAYS = "月火水木金土日"


def day_words(when: date) -> str:
    return f"{when.month}月{when.day}日({WEEKDAYS[when.weekday()]})"


def _stretch(days: Sequence[date]) -> str:
    return "〜".join(map(day_words, dict.fromkeys((*days[:1], *days[-1:]))))


def shift_words(shifts: rules.Shifts, ward: Ward) -> str:
    if not ward.combinations:
        if shifts == ward.work and len(shifts) > 1:
            return "勤務"
        codes = ("休み" if code == OFF else code for code in ward.codes if code in shifts)
        return "・".join(codes) or "なし"

    def name_words(name: ShiftName) -> str:
        words = {OFF: "休み", "work": "勤務"}.get(name.shifts, name.shifts)
        return f"{words}の{name.post}" if name.post else words

    words = (
        name_words(name) + f"（{'・'.join(map(name_words, without))}を除く）" * bool(without)
        for name, without in choices_in(shifts, ward)
    )
    return "・".join(words) or "なし"


def _quantity(number: rules.Number, measure: str) -> str:
    if measure != "hours":
        return f"{spell_number(Fraction(round(number * 100), 100))}回"
    hours, minutes = divmod(abs(round(number)), HOUR)
    return "-" * (number < 0) + f"{hours}時間" + f"{minutes}分" * (minutes > 0)


def _sum_words(statement: rules.Count | rules.Total, violation: Violation, ward: Ward) -> str:
    """Say what a sum counts, and by how much it misses."""
    parts = without_limit(statement.parts)
    subject = shift_words(rules.shifts_in(parts), ward)
    if statement.measure == "weekends" and parts:
        subject = shift_words(frozenset.intersection(*parts[0].pattern), ward) + "の週末"
    subject += {"weekend": "のある週末", "kind": "の種類"}.get(unit_noun(parts), "")
    gap = missed_end(statement, violation, ward) - violation.found
    when = f"{_stretch(violation.days)}の" if statement.window else ""
    return f"{when}{subject}が{_quantity(gap if violation.short else -gap, statement.measure)}"


def describe(violation: Violation, ward: Ward, roster: Roster) -> str:
    statement, days, found = violation.rule.statement, violation.days, violation.found
    name, when = violation.nurses[0] if violation.nurses else "", _stretch(days)
    side = "不足" if violation.short else "超過"
    among = f"{violation.rule.who}の" if violation.rule.who else ""
    match statement:
        case rules.Staff(parts):
            clock = f" {spell_times(violation.times)}" if violation.times else ""
            unit = "名" if rules.plain_shifts(parts) else ""
            duty = shift_words(rules.shifts_in(without_limit(parts)), ward)
            return (
                f"{when}{clock}の{among}{duty}が{violation.earlier + violation.amount}{unit}{side}"
            )
        case rules.Conditional(_, consequence):
            duty = shift_words(rules.shifts_in(consequence.staff.parts), ward)
            return f"{when}は条件に当たりますが、{among}{duty}が{side}"
        case rules.Balance():
            return f"{name}と{violation.nurses[1]}の差が{_quantity(found, statement.measure)}"
        case rules.Average():
            return (
                f"{len(violation.nurses)}名の平均が{_quantity(found, statement.measure)}（{side}）"
            )
        case rules.Together():
            partners = "・".join(violation.nurses[1:]) or "相手"
            what = f"{when}の{held(name, days, ward, roster)}が{partners}と別"
        case rules.Consecutive(shifts) if is_endless(ward, violation):
            what = f"周期の全日が{shift_words(shifts, ward)}で、連続が途切れません"
        case rules.Interval(shifts) if is_endless(ward, violation):
            what = f"周期のどの日にも{shift_words(shifts, ward)}がありません"
        case rules.WeekendRuns(steps=steps) if is_endless(ward, violation):
            what = f"周期のすべての週末に{shift_words(frozenset().union(*steps), ward)}があります"
        case rules.Consecutive(shifts):
            what = f"{_stretch(days[: int(found)])}に{shift_words(shifts, ward)}が{found}日連続"
            what += f"（{violation.earlier + violation.amount}日{side}）"
        case rules.Interval(shifts):
            what = f"{_stretch(days[: int(found)])}の{shift_words(shifts, ward)}の間隔が{found}日"
            what += f"（{violation.earlier + violation.amount}日{side}）"
        case rules.WeekendRuns(steps=steps):
            what = (
                f"{when}に{shift_words(frozenset().union(*steps), ward)}のある週末が{found}回連続"
            )
            what += f"（{violation.earlier + violation.amount}回{side}）"
        case rules.Count(measure="whole weekends" | "identical weekends"):
            flaw = "勤務と休みが混在" if statement.measure == "whole weekends" else "勤務が不揃い"
            what = f"{when}の週末が「{held(name, days, ward, roster)}」（{flaw}）"
        case rules.Count():
            what = _sum_words(statement, violation, ward) + side
        case rules.Total(meetings=meetings):
            whose = f"{'・'.join(violation.nurses)}が一緒の" if meetings else f"{among}合計で"
            return f"{whose}{_sum_words(statement, violation, ward)}{side}"
        case rules.After(one_for_one=True):
            owed = shift_words(statement.required.pattern[0], ward)
            what = f"{day_words(days[0])}の代わりの{owed}がありません"
        case rules.Forbid() | rules.Avoid() | rules.After():
            what = f"{when}が「{held(name, days, ward, roster)}」"
        case rules.Ending():
            what = f"{when}の「{held(name, days, ward, roster)}」のあと、次の期間を続けられません"
        case rules.Rest():
            what = f"{when}の勤務間隔が{_quantity(max(found, 0), 'hours')}"
        case rules.LongRest():
            what = f"{when}の連続した休息が最長{_quantity(found, 'hours')}"
        case rules.Assign(shifts):
            what = f"{when}が{shift_words(shifts, ward)}ではなく{held(name, days, ward, roster)}"
        case _:
            assert_never(statement)
    return f"{name}: {what}"
