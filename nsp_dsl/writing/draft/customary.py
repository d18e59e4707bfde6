"""What wards in several countries commonly mean by a code, or by the words of a legend.

This is evidence, not proof: F is frei in one German ward and Frühdienst in the next. A code that
often means something else is listed as a hint, and counts only where the roster bears it out.
"""

import re
from typing import Literal
from unicodedata import normalize

from nsp_dsl.ward.clock import DAY, HOUR, parse_times
from nsp_dsl.ward.names import loosely
from nsp_dsl.ward.rules import Times

Meaning = Literal["leave", "off", "night end", "evening", "night", "work"]

# In the order in which they are tried: "day off" is no work, and 準夜勤 is no night.
_WORDS: dict[Meaning, str] = {
    "leave": """al a/l leave annualleave vacation vac holiday hol pto sick sickness maternity
        urlaub krank elternzeit congé congés maladie vacaciones baja férias ferie malattia verlof
        vakantie ziek semester urlop dovolená отпуск больничный cuti izin rapor ลา
        有 有休 有給 年 年休 休暇 産休 育休 病休 特休 夏休 欠勤 年假 病假 休假 产假
        연차 휴가 병가""",
    "off": """off dayoff d/o r/o rd free rest frei repos libre descanso folga riposo vrij fri ledig
        wolne volno выходной libur boş nghỉ หยุด 公 休 公休 休み 週休 休日 休息 希休 希望休 例 例假
        오프 휴 휴무""",
    "night end": "明 明け 下夜 出夜",
    "evening": "evening late twilight spät spätdienst soir tarde 準 準夜 小夜 이브닝",
    "night": """n ln nd ns night nights noc nacht nachtdienst nuit noche noite notte natt nocna
        noční malam gece 7p ดึก ด н ночь 夜 入 深 夜勤 深夜 夜班 大夜 나이트 야간""",
    "work": """d e ld 7a day days early long morning training study course meeting tag früh
        frühdienst fortbildung jour matin formation mañana día день 日 日勤 早 早番 遅 遅番 長 研
        研修 出張 白 白班 데이 교육""",
}
TICKS = ("x", "×", "o")  # which may also mean "on duty"
# Each is a day off more often than not. The last are what programs print for an empty cell.
OFF_MARKS = (*TICKS, "-", "--", "–", "—", "/", ".", "do", "nan", "none", "null", "[]")
OFF_HINTS = ("f", "r", "rh", "l", "w", "в", "of", "0", "-1")
WORK_BESIDE = {"f": "s", "l": "e"}  # Früh beside Spät, and late beside early
LEAVE_HINTS = ("u", "k", "v", "h", "sl", "s/l", "ml", "m/l", "ca", "cp", "uw", "l4", "от")

_CLOCK = r"(\d{1,2})(?:[:.h]?(\d\d))?"
_TIMES = re.compile(rf"(?<![\d:]){_CLOCK} ?[-–~〜] ?{_CLOCK}(?![\d:])")
_HALF_DAY_CLOCK = re.compile(r"(?i)\b(1[0-2]|0?[1-9])(?::(\d\d))? ?([ap])m?\b")
_UNSPACED = re.compile(r"[\u3040-\u9fff\uac00-\ud7af]{2,}")


def unmarked(code: str) -> str:
    """A code written `loosely`, without what marks it as asked for, as in (O) and N*."""
    return loosely(code).strip("()[]'*!?") or loosely(code)


def meaning_of(text: str) -> Meaning | None:
    """Look up a code, or a legend's phrase such as "Annual leave" or 年次有給休暇."""
    whole = unmarked(text)
    parts = {whole, *(loosely(word) for word in re.findall(r"\w{3,}", text))}
    for meaning, words in _WORDS.items():
        for word in words.split():
            if word in parts or (_UNSPACED.fullmatch(word) and word in whole):
                return meaning
    return None


def times_in(text: str) -> Times | None:
    """Find a shift's times, written as 07:00-19:30, 0700-1930, 7-19 or 7a-7p."""
    found = _TIMES.search(_on_24_hour_clock(text))
    if not found:
        return None
    times = parse_times("{}:{}-{}:{}".format(*found.groups("00")))
    # 7-3 and 7:00-3:30 are on a 12-hour clock, which does not say which half of the day is meant.
    is_bare = not found[2] and max(int(found[1]), int(found[3])) <= 12
    return None if is_bare or (times and 17 * HOUR < times[1] - times[0] < DAY) else times


def without_times(text: str) -> str:
    return _TIMES.sub("", _on_24_hour_clock(text)).replace("()", "").strip(" ,:;=")


def _on_24_hour_clock(text: str) -> str:
    def converted(clock: re.Match[str]) -> str:
        hour = int(clock[1]) % 12 + (12 if clock[3] in "pP" else 0)
        return f"{hour}:{clock[2] or '00'}"

    text = normalize("NFKC", text)
    return _HALF_DAY_CLOCK.sub(converted, text) if _HALF_DAY_CLOCK.findall(text)[1:] else text
