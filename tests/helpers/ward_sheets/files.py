"""Makes the file of a seed, and judges how it is read."""

import random
from datetime import date
from typing import NamedTuple

from helpers.ward_sheets import other_shapes
from helpers.ward_sheets.across import Across, meanings
from helpers.ward_sheets.page import Page, as_ods, as_text, as_xls, as_xlsx
from helpers.ward_sheets.ward import InventedWard
from nsp_dsl import InputError
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.tables import draft_table
from nsp_dsl.ward.layout import StatedLayout

SHAPES = {"across": 13, "days_down": 3, "long_list": 2, "names_in_cells": 2}
SUFFIXES = {".xlsx": 9, ".csv": 7, ".ods": 2, ".xls": 2}


class Sample(NamedTuple):
    name: str
    data: bytes
    shape: str
    dates: list[date]
    roster: dict[str, list[str]]  # as it is written, with "" for a blank
    has_title: bool
    weekdays: set[str]


def sample(seed, size=None, shape=None, suffix=None):
    rng = random.Random(seed)
    ward = InventedWard(rng, size)
    shape = shape or rng.choices(list(SHAPES), SHAPES.values())[0]
    suffix = suffix or rng.choices(list(SUFFIXES), SUFFIXES.values())[0]
    ward.has_title = ward.chance(0.93)
    is_workbook, named = suffix in (".xlsx", ".ods"), ward.dates[len(ward.dates) * 2 // 3]
    page = Page(ward.spell(ward.pick("sheets"), named))
    if shape == "across":
        Across(ward, page, can_merge=is_workbook).draw()
    else:
        getattr(other_shapes, shape)(ward, page)
    stems = ["roster", "final (2)", "{y}-{m:02}", "ward5_{y}{m:02}", "{month} {y}"]
    stem = ward.spell(rng.choice(stems if ward.has_title else stems[1:]), named)
    if is_workbook:
        pages = [page, *_other_pages(ward)]
        rng.shuffle(pages)
        data = (as_xlsx if suffix == ".xlsx" else as_ods)(pages)
    elif suffix == ".xls":
        data = as_xls(page, int(ward.customs.code_page.split("|")[0].removeprefix("cp")))
    else:
        data = _text(ward, page)
    roster = dict(zip(ward.names, ward.lines, strict=True))
    return Sample(stem + suffix, data, shape, ward.dates, roster, ward.has_title, {*ward.weekdays})


def _text(ward, page):
    delimiter = ward.rng.choice(",,;\t")
    encoding = ward.rng.choice(("utf-8", "utf-8-sig", "utf-16", *[ward.pick("code_page")] * 3))
    try:
        return as_text(page, delimiter, encoding)
    except UnicodeEncodeError:
        return as_text(page, delimiter, "utf-8-sig")


def _other_pages(ward):
    if ward.chance(0.25):
        roles = ward.words("roles")
        staff = [[at, name, roles[at % len(roles)], 1] for at, name in enumerate(ward.names, 1)]
        yield Page(
            "Staff", [[ward.pick("number"), ward.pick("name"), ward.pick("role"), "FTE"], *staff]
        )
    if ward.chance(0.2):
        yield Page("Codes", [list(each) for each in meanings(ward)])
    if ward.chance(0.1):  # the form for later months
        yield Page("Form", [[ward.pick("name"), *range(1, 32)], *([name] for name in ward.names)])
    if ward.chance(0.1):
        asked = [[name, *(ward.off * ward.chance(0.06) for _ in ward.dates)] for name in ward.names]
        yield Page("Wishes", [[ward.pick("name"), *ward.dates], *asked])


def verdict(each, folder):
    """Read it as `init --from` does. Gives "right", "refused" or "misread", and the details."""
    (path := folder / each.name).write_bytes(each.data)
    query = Query("draft", StatedLayout())
    try:
        layout = find_layout(read_sheets(path), query)
        table = draft_table(layout, query)
    except InputError as error:
        return "refused", str(error)
    if list(layout.period.dates) != each.dates:
        return "misread", f"{layout.period} for {each.dates[0]}..{each.dates[-1]}"
    first = layout.extent.day_of(layout.period.start)
    found = [
        (row.nurse.text, [cell.text for cell in row.cells[first:][: len(each.dates)]])
        for row in table.rows
    ]
    wanted = list(each.roster.items())
    if sorted(found) != sorted(wanted):
        extra, lost = [x for x in found if x not in wanted], [x for x in wanted if x not in found]
        return "misread", f"read {extra[:1]} and not {lost[:1]}"
    return "right", ""
