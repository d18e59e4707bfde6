"""The fixed words of rosters and reports, in English and Japanese."""

from datetime import date

from nsp_dsl.report import words, words_ja
from nsp_dsl.ward.clock import spell_times
from nsp_dsl.ward.model import OFF, Post, Shift, Ward
from nsp_dsl.ward.period import MONTHS, WEEKDAYS, month_period
from nsp_dsl.ward.results import Roster, Violation
from nsp_dsl.ward.rules import Shifts
from nsp_dsl.ward.words import day_words, month_words, shift_words

_JAPANESE = {
    "Roster": "勤務表",
    "Requests": "勤務希望",
    "Violations": "違反",
    "Fairness": "公平性",
    "Staffing": "配置人数",
    "Nurse": "氏名",
    "Group": "所属",
    "Nurses": "対象者",
    "Days": "日付",
    "Rule": "ルール",
    "Source": "記載場所",
    "Cost": "ペナルティ",
    "Priority": "優先度",
    "What": "内容",
    "Kind": "種別",
    "hard": "必須",
    "soft": "希望",
    "Hours": "勤務時間",
    "Working days": "勤務日数",
    "Weekend and holiday shifts": "土日祝の勤務",
    "Refused wishes": "叶わなかった希望",
    "day off": "休み",
    "standby": "待機",
    "post": "役割",
    "holiday": "祝日",
    "see below": "下記参照",
    "requested": "希望あり",
    "breaks a rule": "ルール違反",
    "under the band": "不足",
    "over the band": "超過",
    "No rule is broken.": "違反はありません。",
    "{period}, {count} nurses": "{period}、{count}名",
    "{period}, 1 nurse": "{period}、1名",
    "Priority {priority}: penalty {penalty}": "優先度{priority}: ペナルティ{penalty}",
    ", bound {bound}": "、下界{bound}",
    "... and {count} more, which --json lists": "ほか{count}件（--json ですべて表示）",
    "Valid": "有効",
    "no hard rule is broken. Penalty {penalty}.": (
        "必須ルールの違反はありません。ペナルティは{penalty}です。"
    ),
    "Not valid": "無効",
    "hard rules are broken in {places}. Penalty {penalty} from the soft rules.": (
        "必須ルールの違反が{count}件あります。ペナルティは{penalty}です。"
    ),
    "Optimal": "最適",
    "penalty {penalty}, proved the lowest.": "ペナルティ{penalty}（最小であることは証明済み）。",
    "the fewest changes, and with them the lowest penalty, {penalty}: both proved.": (
        "変更は最少で、そのときのペナルティ{penalty}も最小です（証明済み）。"
    ),
    "Feasible": "実行可能",
    "penalty {penalty}. {ended} before a proof; the bound is {bound}.": (
        "ペナルティ{penalty}。証明の前に{ended}。下界は{bound}です。"
    ),
    "Infeasible": "作成不可能",
    "no roster can keep all the hard rules.": "すべての必須ルールを守る勤務表はありません。",
    "Unknown": "不明",
    "{ended} with no roster, and no proof that there is none.": (
        "勤務表も、作成できないことの証明も得られないまま{ended}。"
    ),
    "Stopped": "中断されました",
    "A solver failed": "ソルバーが停止しました",
    "Time ran out": "時間切れになりました",
    "RELAXED: this roster breaks hard rules": "緩和解: この勤務表は必須ルールに違反しています",
    "Relaxed, not valid": "緩和解（無効）",
    "this roster breaks hard rules by {units} (proved the fewest).": (
        "必須ルールの違反量は{count}です（最小であることは証明済み）。"
    ),
    "this roster breaks hard rules by {units} (at least {bound} must be).": (
        "必須ルールの違反量は{count}です（少なくとも{bound}は避けられません）。"
    ),
    "this roster breaks hard rules by {units}. {ended} before a proof.": (
        "必須ルールの違反量は{count}です。最小であることの証明の前に{ended}。"
    ),
    "this roster breaks hard rules by {units} (proved the fewest, in order).": (
        "必須ルールの違反量は{count}です（優先度の順で最小であることは証明済み）。"
    ),
    "Hard priority {priority}: broken by {penalty}": "必須の優先度{priority}: 違反量{penalty}",
    ", proved": "（証明済み）",
    "NOT VALID: this roster breaks hard rules.": "無効: この勤務表は必須ルールに違反しています。",
    "Changes: {count}": "変更: {count}件",
    "Alternative {number}: {count} cells differ from the nearest earlier one": (
        "別案{number}: これまでの案と{count}箇所以上異なります"
    ),
    "D asks firmly, D? is a wish, !D refuses, and D|E takes either. Write your ward's codes.": (
        "記号だけは確定の希望、末尾に ? は任意の希望、先頭に ! は不可、| でつなぐとどちらでも可。"
    ),
}


def say(ward: Ward, english: str, **values: object) -> str:
    """In the ward's language."""
    return (_JAPANESE[english] if ward.language == "ja" else english).format(**values)


def describe(violation: Violation, ward: Ward, roster: Roster) -> str:
    tell = words_ja.describe if ward.language == "ja" else words.describe
    return tell(violation, ward, roster)


def weekday_label(ward: Ward, when: date) -> str:
    return (
        words_ja.WEEKDAYS[when.weekday()] if ward.language == "ja" else WEEKDAYS[when.weekday()][:2]
    )


def day_label(ward: Ward, when: date) -> str:
    return words_ja.day_words(when) if ward.language == "ja" else day_words(when)


def month_label(ward: Ward, when: date) -> str:
    return (
        f"{when.year}/{when.month}" if ward.language == "ja" else f"{month_words(when)} {when.year}"
    )


def period_label(ward: Ward) -> str:
    """For a title: "April 2027", or "28 March – 24 April 2027"."""
    start, end = ward.period.start, ward.period.end
    is_month = (start.day, end) == (1, month_period(start.year, start.month).end)
    is_one_year = start.year == end.year
    if ward.language == "ja":
        month = f"{start.year}年{start.month}月"
        end_year = "" if is_one_year else f"{end.year}年"
        return month if is_month else f"{month}{start.day}日～{end_year}{end.month}月{end.day}日"
    month = f"{MONTHS[end.month - 1]} {end.year}"
    start_year = "" if is_one_year else f" {start.year}"
    first_day = f"{start.day} {MONTHS[start.month - 1]}{start_year}"
    return month if is_month else f"{first_day} – {end.day} {month}"


def size_label(ward: Ward) -> str:
    form = "{period}, 1 nurse" if len(ward.nurses) == 1 else "{period}, {count} nurses"
    return say(ward, form, period=ward.period, count=len(ward.nurses))


def code_label(ward: Ward, code: str) -> str:
    """A ward that has its own code for the day off sees that."""
    return next(iter(ward.day_off.aliases), OFF) if code == OFF else code


def set_label(ward: Ward, shifts: Shifts) -> str:
    if ward.combinations:
        return (words_ja.shift_words if ward.language == "ja" else shift_words)(shifts, ward)
    return "|".join(code_label(ward, code) for code in ward.codes if code in shifts)


def shift_label(ward: Ward, shift: Shift) -> str:
    """For a legend: its name and its times, where it has them."""
    name = shift.name or (say(ward, "day off") if shift.code == OFF else "")
    label = f"{name} {', '.join(map(spell_times, shift.stretches))}".strip()
    return f"{label} ({say(ward, 'standby')})".strip() if shift.on_call else label


def post_label(ward: Ward, post: Post) -> str:
    """For a legend, after the post as cells write it."""
    return f"{post.name} ({say(ward, 'post')})".strip()
