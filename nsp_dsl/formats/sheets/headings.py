"""The row of headings of a list, and what each of its columns holds."""

import re
from collections.abc import Iterator
from enum import IntEnum
from typing import Literal, NamedTuple

from nsp_dsl.formats.sheets.calendar_words import folded
from nsp_dsl.formats.sheets.dates import readings
from nsp_dsl.formats.sheets.layout.vocabulary import exact_kind, is_figure, kind_of
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.names import listing, loosely

Purpose = Literal["staff", "requests"]

# The words of the file format. They outrank all others, so that a list keeps its meaning.
_STANDARD = {
    "nurse": "nurse name staff employee 氏名 名前 看護師 職員 職員名 スタッフ",
    "from": "date day from start 日付 日 年月日 開始 開始日 入職日",
    "until": "until to end 終了 終了日 退職日",
    "shift": "shift request code 勤務 希望 希望勤務 シフト",
    "kind": "kind type strength 種別 種類 区分",
    "weight": "weight 重み",
    "groups": "groups group グループ",
    "mentor": "mentor 指導者 プリセプター",
    "note": "note notes comment comments remark remarks memo reason no no. # 備考 メモ 理由 番号",
}
# What else people write, without spaces or accents. Names, dates and shifts are in `vocabulary`.
_USUAL = {
    "from": """startdate datefrom fromdate firstday joined joins hiredate von ab beginn eintritt du
        debut datededebut desde inicio fechadeinicio dal inizio od dataod vanaf с начало 希望日
        入社日 开始 开始日期 入职日期 開始日期 到職日 시작 시작일 입사일 희망일""",
    "until": """enddate dateto todate lastday leaves leavingdate till through bis ende austritt au
        fin datedefin hasta fechadefin ate fim al fine do datado tot по конец 结束 结束日期 离职日期
        結束日期 離職日 종료 종료일 퇴사일""",
    "kind": "requesttype leavetype art typ tipo rodzaj soort тип вид 类型 類型 구분 종류",
    "weight": "gewicht poids peso waga вес 权重 權重 가중치",
    "note": """bemerkung bemerkungen kommentar grund remarque remarques commentaire motif nota notas
        observaciones observacoes motivo uwagi opmerking poznamka примечание комментарий причина
        备注 備註 原因 비고 메모 사유""",
}
_STANDARD_WORDS = {word: key for key, words in _STANDARD.items() for word in words.split()}
_USUAL_WORDS = {folded(word): key for key, words in _USUAL.items() for word in words.split()}
_BY_KIND = {
    **dict.fromkeys(("name", "staff"), "nurse"),
    **dict.fromkeys(("shift", "request"), "shift"),
    "date": "from",
    "family": "family",
    "given": "given",
}
_STAFF_KEYS = ("nurse", "family", "given", "from", "until", "groups", "mentor", "note")
_NAME_KEYS = {"nurse", "family", "given"}
_HEADINGS_WITHIN = 30  # rows from the top
_FEWEST_DAYS_OF_A_GRID = 5


class Match(IntEnum):
    """How surely a heading has its meaning."""

    PART = 1  # as in "Date requested"
    USUAL = 2
    STANDARD = 3


class Heading(NamedTuple):
    key: str
    match: Match
    is_job_title: bool = False  # as "Nurse" may be


class ListSheet(NamedTuple):
    sheet: Sheet
    row: int  # of the headings
    columns: dict[int, Heading]  # those whose heading is understood, by their index

    def column(self, key: str) -> int | None:
        return next((at for at, heading in self.columns.items() if heading.key == key), None)


def find_list(sheets: list[Sheet], purpose: Purpose, example: str) -> ListSheet | None:
    """The one sheet with a column of nurses, and for requests with those of dates and shifts."""
    found = [each for sheet in sheets if (each := _list_in(sheet, purpose))]
    standard = [each for each in found if _is_standard(each, purpose)]
    found = standard or found
    if found[1:]:
        message = f"the sheets {listing(each.sheet.name for each in found)} could each be meant"
        hint = f"name one after the file, as in {example}"
        raise mistake("which-sheet", message, found[0].sheet.span, hint)
    return _without_repeats(found[0], purpose) if found else None


def heading_of(text: str, purpose: Purpose) -> Heading | None:
    """In a staff list, most headings are the ward's own words, for its groups and attributes."""
    kind = kind_of(text)
    if key := _STANDARD_WORDS.get(loosely(text)):
        heading = Heading(key, Match.STANDARD, kind == "staff")
    elif key := _USUAL_WORDS.get(re.sub(r"[\W_]", "", folded(text))):
        heading = Heading(key, Match.USUAL)
    elif kind in _BY_KIND and (purpose == "requests" or _BY_KIND[kind] in _NAME_KEYS):
        match = Match.USUAL if exact_kind(text) else Match.PART
        heading = Heading(_BY_KIND[kind], match, kind == "staff")
    else:
        return None
    if purpose == "staff":
        return heading if heading.key in _STAFF_KEYS else None
    return None if heading.key in ("groups", "mentor") else heading


def standard_key(text: str) -> str | None:
    return _STANDARD_WORDS.get(loosely(text))


def _list_in(sheet: Sheet, purpose: Purpose) -> ListSheet | None:
    def rank(found: ListSheet) -> tuple[bool, bool]:
        """A title such as "Staff list" comes first, but is less like a row of headings."""
        names = [each for each in found.columns.values() if each.key in _NAME_KEYS]
        is_plain = any(each.match > Match.PART or not each.is_job_title for each in names)
        return _width(sheet.rows[found.row]) > 1, is_plain

    return max(_candidates(sheet, purpose), key=rank, default=None)


def _candidates(sheet: Sheet, purpose: Purpose) -> Iterator[ListSheet]:
    for row, texts in enumerate(sheet.rows[:_HEADINGS_WITHIN]):
        covered = {at for rows, across in sheet.merged if row in rows for at in across[1:]}
        headings = {
            at: heading_of(text, purpose)
            for at, text in enumerate(texts)
            if text and at not in covered
        }
        found = ListSheet(sheet, row, {at: each for at, each in headings.items() if each})
        for at, heading in list(found.columns.items()):
            if _is_misleading(found, at, heading, purpose):
                del found.columns[at]
        keys = {heading.key for heading in found.columns.values()}
        if keys & _NAME_KEYS and (purpose == "staff" or _heads_requests(found, keys)):
            yield found


def _heads_requests(found: ListSheet, keys: set[str]) -> bool:
    days = sum(bool(readings(text)) for text in found.sheet.rows[found.row])
    is_grid = days >= _FEWEST_DAYS_OF_A_GRID and not _is_standard(found, "requests")
    return "from" in keys and bool(keys & {"shift", "kind"}) and not is_grid


def _is_standard(found: ListSheet, purpose: Purpose) -> bool:
    keys = {each.key for each in found.columns.values() if each.match == Match.STANDARD}
    return keys >= ({"nurse"} if purpose == "staff" else {"nurse", "from", "shift"})


def _is_misleading(found: ListSheet, column: int, heading: Heading, purpose: Purpose) -> bool:
    """Whether the cells round a word show that it is not the heading that it seems."""
    rows, own = found.sheet.rows, found.sheet.rows[found.row]
    below = (row[column] for row in rows[found.row + 1 :] if row[column] and row != own)
    if purpose == "staff" and heading.key in ("from", "until"):
        # "Day" may head ticks, and "AL" days of annual leave.
        if heading.match == Match.STANDARD:
            texts = list(below)
            return bool(texts) and all(len(text) <= 3 and not readings(text) for text in texts)
        return not any(map(_is_plainly_a_date, below))
    if not heading.is_job_title or purpose == "requests":
        return False
    before = filter(None, own[:column])
    has_name_before = any(not kind_of(text) and not is_figure(text) for text in before)
    full_rows = [row for row in rows if row != own and _width(row) >= _width(own)]
    is_in_body = any(map(is_figure, own)) or (found.row > 0 and rows[found.row - 1] in full_rows)
    heads_job_titles = any(exact_kind(text) in ("role", "staff") for text in below)
    is_repeated = any(row[column] == own[column] for row in full_rows)
    return is_repeated or (has_name_before and (is_in_body or heads_job_titles))


def _is_plainly_a_date(text: str) -> bool:
    """12.5 is likelier a number than a day in May."""
    return any(each.year or (each.month and not is_figure(text)) for each in readings(text))


def _width(row: list[str]) -> int:
    return len(set(row) - {""})


def _without_repeats(found: ListSheet, purpose: Purpose) -> ListSheet:
    """Of the columns that seem to mean the same, the surest does, and the others are unknown."""

    def sureness(column: int) -> tuple[Match, bool]:
        return found.columns[column].match, not found.columns[column].is_job_title

    kept = {}
    for key in dict.fromkeys(heading.key for heading in found.columns.values()):
        columns = [at for at, heading in found.columns.items() if heading.key == key]
        if key != "note":
            columns = [at for at in columns if sureness(at) == max(map(sureness, columns))]
            is_standard = sureness(columns[0])[0] == Match.STANDARD
            is_optional = purpose == "staff" and key != "nurse" and not is_standard
            if columns[1:] and (is_optional or key in ("family", "given")):
                continue
            if columns[1:]:
                first, second = (found.sheet.entry(found.row, at) for at in columns[:2])
                message = f"an earlier column, '{first.text}', means the same"
                raise mistake("duplicate-name", message, second.span, "rename or remove one")
        kept.update({at: found.columns[at] for at in columns})
    return found._replace(columns=dict(sorted(kept.items())))
