"""The names of months and weekdays in common languages, from CLDR by way of Babel.

A language takes some milliseconds to load, so only those of a word's own script are tried.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

# Where a month's name means two things, as listopad does, the earlier language wins.
_LANGUAGES = {
    "LATIN": "en de es fr pt it pl nl cs sk hu ro tr sv da nb fi id vi hr sl",
    "CYRILLIC": "ru uk bg sr",
    "CJK": "ja zh zh_Hant",
    "HANGUL": "ko",
    "GREEK": "el",
    "THAI": "th",
    "ARABIC": "ar",
    "HEBREW": "he",
    "DEVANAGARI": "hi",
}
# Weekdays as wards often write them and CLDR does not: M T W R F S U, and 2ª to 6ª.
_CUSTOMARY = {
    "en": {"r": 3, "u": 6},
    "pt": {f"{day + 2}a": day for day in range(5)},
    "zh": {"星期天": 6, "周天": 6},
}
_LONGEST_CONTRACTION = 4


@dataclass(frozen=True, eq=False)
class Language:
    """Its words, `folded`. Monday is 0, and January is 1."""

    weekday_forms: frozenset[tuple[str, int]]  # of every width, down to one letter
    weekday_names: frozenset[tuple[str, int]]
    month_names: Mapping[str, int]
    month_abbreviations: Mapping[str, int]
    units: Mapping[str, str]  # the words for "day" and "month", with those as values


@lru_cache(maxsize=8192)
def folded(text: str) -> str:
    """Text without its letter case, character width or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("\u0131", "i"))  # Turkish
    bare = "".join(char for char in letters if not unicodedata.category(char).startswith("M"))
    return unicodedata.normalize("NFC", bare)


def languages_of(text: str) -> Iterator[Language]:
    """The languages that are written in the script of the text's first letter."""
    return map(_load, _LANGUAGES.get(_script(text), "").split())


def _script(text: str) -> str:
    letter = next(filter(str.isalpha, folded(text)), " ")
    return unicodedata.name(letter, "").partition(" ")[0]


@cache
def _load(code: str) -> Language:
    from babel import Locale
    from babel.units import format_unit

    locale = Locale.parse(code)

    def words(names: Mapping[str, Mapping[str, Mapping[int, str]]], *widths: str) -> dict[str, int]:
        return dict(pairs(names, *widths))

    def pairs(
        names: Mapping[str, Mapping[str, Mapping[int, str]]], *widths: str
    ) -> frozenset[tuple[str, int]]:
        return frozenset(
            (_word(name), number)
            for context in ("format", "stand-alone")
            for width in widths
            for number, name in names[context][width].items()
        )

    return Language(
        weekday_forms=pairs(locale.days, "wide", "abbreviated", "short", "narrow")
        | set(_CUSTOMARY.get(code, {}).items()),
        weekday_names=pairs(locale.days, "wide"),
        month_names=words(locale.months, "wide"),
        month_abbreviations=words(locale.months, "abbreviated"),
        units={
            _word(format_unit(1, f"duration-{unit}", locale=locale)).strip("1"): unit
            for unit in ("day", "month")
        },
    )


def _word(text: str) -> str:
    return re.sub(r"[\W_]", "", folded(text))


def _is_contraction(word: str, name: str) -> bool:
    """Whether the word is the name with letters left out, as Nd is of niedziela."""
    rest = iter(name[1:])
    is_short = 2 <= len(word) <= _LONGEST_CONTRACTION
    return is_short and word[0] == name[0] and all(letter in rest for letter in word[1:])


@lru_cache(maxsize=16384)
def weekdays_in(text: str, language: Language) -> frozenset[int]:
    """The days that the text could name. People shorten them in more ways than CLDR lists."""
    word = _word(text)
    exact = {day for form, day in language.weekday_forms if form == word}
    begun = {day for name, day in language.weekday_names if name.startswith(word)}
    if len(begun) > 3:  # such as 周, with which every day's name begins
        begun = set()
    if len(word) == 1:
        return frozenset(exact | begun)
    contracted = (day for name, day in language.weekday_names if _is_contraction(word, name))
    return frozenset(exact or begun or contracted)


@lru_cache(maxsize=4096)
def weekdays_named(text: str) -> frozenset[int]:
    """The days that the text could name in any language. DO is a Thursday or a Sunday."""
    return frozenset(day for language in languages_of(text) for day in weekdays_in(text, language))


@lru_cache(maxsize=4096)
def month_named(text: str, *, in_full: bool = False) -> int | None:
    word = _word(text)
    for language in languages_of(word):
        if word in language.month_names:
            return language.month_names[word]
        if not in_full and word in language.month_abbreviations:
            return language.month_abbreviations[word]
        if _script(word) == "THAI":  # which has no spaces between its words
            return next((at for name, at in language.month_names.items() if name in word), None)
    return None


@lru_cache(maxsize=4096)
def month_contracted(text: str) -> int | None:
    """The month that a short form such as Mrz stands for. Too loose for words in a title."""
    word = _word(text)
    for language in languages_of(word) if len(word) > 2 else ():
        months = {at for name, at in language.month_names.items() if _is_contraction(word, name)}
        if len(months) == 1:
            return months.pop()
    return None


@lru_cache(maxsize=4096)
def unit_named(text: str) -> str | None:
    """Gives "day" for a word such as Tag, and "month" for one such as miesiąc."""
    word = _word(text)
    return next((each.units[word] for each in languages_of(word) if word in each.units), None)
