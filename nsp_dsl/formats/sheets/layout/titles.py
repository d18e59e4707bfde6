"""What a title, or the name of a sheet or a file, says about the dates."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from typing import NamedTuple
from unicodedata import normalize

from nsp_dsl.formats.sheets.calendar_words import month_named, unit_named
from nsp_dsl.formats.sheets.dates import MINGUO, WORD, Reading, gregorian, readings
from nsp_dsl.formats.sheets.layout.model import between
from nsp_dsl.formats.sheets.layout.vocabulary import exact_kind
from nsp_dsl.ward.period import Period, without_era

_REIWA = 2018
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_NUMERALS = "〇一二三四五六七八九零○"
_AS_DIGITS = str.maketrans(_NUMERALS, "012345678900")
_LONGEST_TITLE = 400
_MOST_WORDS_IN_A_DATE = 6
_YEAR = r"(?:199\d|20\d\d|25[5-9]\d)"
_UNTIL = re.compile(r" ?(?:[~〜–—至-]|\.\.|から|부터) ?| (?:to|thru|through|bis|al?|até|au|do|по) ")
_STARTING = re.compile(
    r"(?i)\b(?:w/?[cb]|weeks? (?:of|commencing|beginning|starting)|start(?:ing| date)?|woche ab)"
    r"\b[ :.]*"
)
_FULL_DATE = re.compile(
    r"(?<![\d.])(?:\d{1,4}([-/.]) ?\d\d?\1 ?\d\d?(?:\d\d)?|20\d{6})(?!\d)"
    r"|(?:\d+ ?[年년] ?)?\d\d? ?[月월] ?\d\d? ?[日일](?![勤間간])"
)
_NUMBERED_MONTH = re.compile(
    rf"(?<![\d.])(?:(?P<y1>{_YEAR})(?:[-/.] ?(?P<m1>\d\d?)|(?P<m2>\d\d))"
    rf"|(?P<m3>\d\d?) ?[-/.] ?(?P<y2>{_YEAR}))(?!\d)"
)


class Month(NamedTuple):
    number: int
    years: tuple[int, ...] = ()  # two for January of a fiscal year
    short_year: int | None = None  # the 27 of "April 27", which could also be a day
    is_sure: bool = True  # "5 April 2027" may be when the sheet was printed, or be of ward 5


class DayRange(NamedTuple):
    first: Reading
    last: Reading

    def in_year(self, year: int) -> Period | None:
        """`year` is that of its first day, unless either end has a year of its own."""
        crosses = (self.last.month or 0) < (self.first.month or 0)
        year = self.first.year or (self.last.year - crosses if self.last.year else year)
        first, last = self.first.in_year(year), self.last.in_year(year + crosses)
        return between(first, last) if first and last and first < last else None


@dataclass
class Title:
    source: str  # as messages name it, such as "the title"
    ranges: list[DayRange] = field(default_factory=list)
    months: list[Month] = field(default_factory=list)
    starts: list[Reading] = field(default_factory=list)  # as in "week commencing 5 April"
    dates: list[Reading] = field(default_factory=list)  # any others
    years: list[int] = field(default_factory=list)
    is_fiscal: bool = False  # its year runs from April to March


def read_title(source: str, rows: Iterable[Sequence[str]]) -> Title:
    """A title may be spread over cells and rows, as in 令和 | 9 | 年 | 4 | 月."""
    title = Title(source)
    for row in rows:
        cells = [text for text, _ in groupby(filter(None, row))]  # merged cells repeat their text
        text = _plain(" ".join(cells)[:_LONGEST_TITLE])
        title.is_fiscal |= "年度" in text
        text = _take_dates(_take_start(_take_ranges(text, title), title), title)
        years = _years_in(text)
        title.years += [year for _, year in years]
        title.months += _months_in(text, years, title) or _bare_months(cells)
    return title


def month_of(cell: str) -> int | None:
    """The month of a cell that names one and no more, as those do that stand over its days."""
    if len(re.findall(WORD, cell)) > 3 or len(cell.split()) > 3:
        return None
    months = {each.number for each in read_title("", [[cell]]).months if each.is_sure}
    return months.pop() if len(months) == 1 else month_named(cell)


def _plain(text: str) -> str:
    text = " ".join(normalize("NFKC", text).replace("_", " ").split())
    text = re.sub(r"(?<=\d) ?\( ?\d{4} ?\)(?= ?年)", "", text)  # 令和9(2027)年
    text = re.sub(r"(?<![A-Za-z])R(?=\d\d?(?: ?年|\.\d))", "令和", text)
    text = re.sub(r"\b([01]\d|2[0-4])[0-5][05] ?- ?([01]\d|2[0-4])[0-5][05]\b", "", text)  # times
    text = re.sub(
        r"[一二三四五六七八九十]{1,2}月", lambda name: f"{month_named(name[0]) or ''}月", text
    )
    text = re.sub(f"[{_NUMERALS}]{{4}}(?=年)", lambda year: year[0].translate(_AS_DIGITS), text)
    return without_era(text)


def _take_ranges(text: str, title: Title) -> str:
    """Note each range of dates, and give the text without them."""
    for until in reversed(list(_UNTIL.finditer(text))):
        before, after = text[: until.start()], text[until.end() :]
        starts = [at.start() for at in re.finditer(rf"\d+|{WORD}", before)]
        lefts = (before[at:] for at in starts[-_MOST_WORDS_IN_A_DATE:])
        left, right = next(filter(readings, lefts), ""), _leading_date(after)
        if until[0] == "-" and "-" in left + right and min(len(left), len(right)) < 8:
            continue  # a hyphen within one date
        if found := list(_ranges(readings(left), readings(right))):
            title.ranges += found
            title.years += [end.year for each in found for end in each if end.year]
            text = f"{before.removesuffix(left)};{after.removeprefix(right)}"
    return text


def _ranges(firsts: Sequence[Reading], lasts: Sequence[Reading]) -> Iterator[DayRange]:
    """Either end may leave its month to the other, as in 5-11 April."""
    for first in firsts:
        for last in lasts:
            found = DayRange(
                first._replace(month=first.month or last.month),
                last._replace(month=last.month or first.month),
            )
            if (period := found.in_year(2000)) and 5 <= period.length <= 366:
                yield found


def _take_start(text: str, title: Title) -> str:
    if (match := _STARTING.search(text)) is None:
        return text
    after = text[match.end() :]
    first = _leading_date(after)
    starts = [each for each in readings(first) if each.month]
    title.starts += starts
    return f"{text[: match.start()]};{after.removeprefix(first)}" if starts else text


def _leading_date(text: str) -> str:
    ends = [at.end() for at in re.finditer(rf"\d+|{WORD}", text)][:_MOST_WORDS_IN_A_DATE]
    return next(filter(readings, (text[:end] for end in reversed(ends))), "")


def _take_dates(text: str, title: Title) -> str:
    """A whole date is mostly when the sheet was made. Excel also keeps "April 2027" as one."""
    for match in _FULL_DATE.finditer(text):
        for each in readings(match[0]):
            title.dates.append(each)
            if each.month and (each.day == 1 or match[0] == text):
                years = (each.year,) if each.year else ()
                is_clear = match[0] == text or len(readings(match[0])) == 1
                title.months.append(Month(each.month, years, is_sure=each.day == 1 and is_clear))
    return _FULL_DATE.sub(";", text)


def _years_in(text: str) -> list[tuple[int, int]]:
    """Each year with its place in the text."""
    found = []
    pattern = rf"(?<![\d:.])(?:({_YEAR})(?![\d:])|(\d{{1,3}}) ?([年년])(?![目間차]))"
    for match in re.finditer(pattern, text):
        year = gregorian(int(match[1] or match[2]))
        if year < 20 and match[3] == "年":
            year += _REIWA
        elif year < 1000:
            year += 2000 if year < 100 else MINGUO
        found.append((match.start(), year))
    return found


def _months_in(text: str, years: Sequence[tuple[int, int]], title: Title) -> list[Month]:
    def nearest_year(place: int) -> tuple[int, ...]:
        return tuple(year for _, year in sorted(years, key=lambda at: abs(at[0] - place))[:1])

    months = []
    for match in _NUMBERED_MONTH.finditer(text):
        number = int(match["m1"] or match["m2"] or match["m3"])
        year = int(match["y1"] or match["y2"])
        months.append(Month(number, (gregorian(year),)))
    for match in re.finditer(r"(?<!\d)(\d\d?) ?[月월](?![曜요])", text):
        earlier = [year for place, year in years if place < match.start()]
        months.append(Month(int(match[1]), tuple(earlier[-1:]) or nearest_year(match.start())))
    if any(1 <= each.number <= 12 for each in months):
        return [each for each in months if 1 <= each.number <= 12]
    for match in re.finditer(WORD, text):
        before, after = text[: match.start()], text[match.end() :]
        if (labelled := re.match(r"[ :=]*(1[0-2]|0?[1-9])(?![\d.:])", after)) and (
            unit_named(match[0]) == "month" or match[0] in ("月", "월")
        ):
            months.append(Month(int(labelled[1]), nearest_year(match.start())))
        elif match[0] in _ROMAN and re.match(rf"[ ./-]{_YEAR}", after):
            number = _ROMAN.index(match[0]) + 1
            months.append(Month(number, nearest_year(match.start()), is_sure=False))
        elif month := _named_month(match[0], before, after):
            own_years = () if month.short_year else nearest_year(match.start())
            months.append(month._replace(years=own_years))
            title.dates += _dates_around(month.number, before, after, own_years)
    return [each for each in months if 1 <= each.number <= 12]


def _named_month(word: str, before: str, after: str) -> Month | None:
    """A short form needs a number beside it, as Set, Out and Jan are other words too."""
    if len(word) < 3:
        return None
    year = re.match(rf"[ .,/'’-]*(?:de |\d\d?(?:st|nd|rd|th)?,? )?{_YEAR}", after)
    short_year = re.match(r"[ ./'’-]*([1-3]\d)(?![\w:.,/])", after)
    is_alone = not (before + after).strip(" .")
    has_number = year or short_year or re.search(rf"{_YEAR}[ .,/-]*$", before)
    number = month_named(word, in_full=not (has_number or is_alone))
    if word.lower() == "sept" and (has_number or is_alone):
        number = 9
    if number is None or (word == "may" and not (has_number or is_alone)):
        return None
    if not has_number and _is_first_name(before, after):
        return None
    has_day = re.search(r"(?<!\d)\d\d?(?:st|nd|rd|th|\.| de)?[ -]$", before) or (
        year and len(re.findall(r"\d+", year[0])) > 1
    )
    short = 2000 + int(short_year[1]) if short_year and not year else None
    return Month(number, short_year=short, is_sure=not has_day)


def _is_first_name(before: str, after: str) -> bool:
    """As in "Manager: June Smith" and "made by April Jones"."""
    label, surname = (
        re.search(r"(?i)(?:(\w+) ?:|\bby:?) $", before),
        re.match(r" ([A-Z]\w+)", after),
    )
    if not (label and surname) or exact_kind(surname[1]):
        return False
    return label[1] is None or exact_kind(label[1]) in ("role", "name", "staff")


def _dates_around(month: int, before: str, after: str, years: Sequence[int]) -> list[Reading]:
    days = [
        re.search(r"(?<!\d)(\d\d?)(?:st|nd|rd|th|\.| de)?[ -]$", before),
        re.match(r"\.? (\d\d?)(?!\d)", after),
    ]
    return [Reading(int(day[1]), month, years[0] if years else None) for day in days if day]


def _bare_months(cells: Sequence[str]) -> list[Month]:
    """A year and a month's number in cells side by side, as a form has them to be filled in."""
    return [
        Month(int(month), (int(year),), is_sure=False)
        for pair in pairwise(cells)
        for year, month in (pair, pair[::-1])
        if re.fullmatch(_YEAR, year) and re.fullmatch(r"1[0-2]|0?[1-9]", month)
    ]
