"""Patterns for the parts of a masked line, and the type of a rewording."""

import re
from collections.abc import Callable

from nsp_dsl.language.hints.masking import ANY_MASK, Masked, mask_of

Replacement = str | Callable[[re.Match[str], Masked], str]
"""A template, or a function, which declines by giving back what was matched."""
Rewording = tuple[str, Replacement]

CODE, NURSE, GROUP = mask_of("shift"), mask_of("nurse"), mask_of("group")
ATTRIBUTE, COUNTER, POST = mask_of("attribute"), mask_of("counter"), mask_of("post")
SHIFT = rf"(?:{CODE}|work|off|free)"
_UNION = rf"{SHIFT}(?: as {POST})?(?: ?\| ?{SHIFT})*"
SHIFTS = rf"(?:{_UNION}|\((?:not )?{_UNION}\))"
PATTERN = rf"{SHIFTS}(?:\{{\d+\}})?(?: {SHIFTS}(?:\{{\d+\}})?)*"
WHO = rf"(?:{NURSE}|{GROUP})"
WHOM = rf"{WHO}(?:, ?{WHO})*"

NUMBER = r"\d+(?:\.\d+)?"
BOUND = "(?:at least|at most|exactly)"
BAND = rf"(?:{BOUND} {NUMBER}|{NUMBER}\.\.{NUMBER}|between {NUMBER} and {NUMBER}|{NUMBER})"
HOURS = rf"(?:{BOUND} |{NUMBER}h?\.\.)?{NUMBER}h"

WEEKDAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)"
DATE = r"\d{4}-\d\d-\d\d"
_DAY = rf"(?:{DATE}|\d\d?|{WEEKDAY})"
DAYS = rf"(?:{_DAY}(?:\.\.{_DAY})?|weekends|weekdays|holidays|workdays|{mask_of('days')})"
CLOCK = r"\d\d?:\d\d"
WINDOW = r"(?:per (?:\d+ )?(?:days?|weeks?|fortnight|month|year)|in any \d+ (?:days|weeks))"
END = r"(?= (?:for|on|per|in any|soft|hard|during|pro rata)\b|$)"
"""The statement ends here, and only clauses follow."""

NOT = "(?:never|cannot|can't|(?:can|must|may|should|does|do) (?:not|never)|doesn't|don't)"
BAN = f"(?:forbid|avoid|no|not|ban|prohibit|disallow|prevent|{NOT})"
PEOPLE = "(?:nurses?|staff|people|persons?)"

_BEFORE = rf"(?<![\w:{ANY_MASK}])(?<!\d[-./])"
_AFTER = rf"(?![\w:{ANY_MASK}])(?![-./]\d)"


def whole_words(pattern: str) -> re.Pattern[str]:
    """Compile a pattern so that it matches no piece of a word, a number, a date or a time."""
    return re.compile(f"{_BEFORE}(?:{pattern}){_AFTER}")
