"""Seeded sheets of every layout, language and file type. NSP_WIDE=1 tries a thousand."""

import json
import os
import random
import re
from collections import Counter
from datetime import timedelta

import pytest
from helpers.support import parse
from helpers.ward_sheets.files import sample, verdict

from nsp_dsl import InputError
from nsp_dsl.formats.roster_files import read_roster
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.tables import table_of
from nsp_dsl.formats.sheets.sheet import Sheet
from nsp_dsl.report.layout import layout_lines
from nsp_dsl.ward.layout import StatedLayout, parse_area

SEEDS = range(1000 if os.environ.get("NSP_WIDE") else 36)


@pytest.fixture(scope="module")
def samples():
    return [sample(seed) for seed in SEEDS]


@pytest.fixture(scope="module")
def verdicts(samples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    return [verdict(each, folder) for each in samples]


def ward_of(each, later=0):
    """The ward whose roster the sample is, or that ward some days later."""
    first, last = (when + timedelta(later) for when in (each.dates[0], each.dates[-1]))
    codes = sorted({code for line in each.roster.values() for code in line} - {""})
    keys = {"period": f"{first}..{last}", "shifts": codes, "nurses": list(each.roster)}
    return parse(json.dumps(keys | {"blank": "off", "rules": []}, ensure_ascii=False))


def saved(each, folder):
    (folder / each.name).write_bytes(each.data)
    return folder / each.name


def test_none_is_misread_and_few_are_refused(verdicts):
    assert {seed: found for seed, found in enumerate(verdicts) if found[0] == "misread"} == {}
    assert Counter(outcome for outcome, _ in verdicts)["right"] >= 0.95 * len(SEEDS)


def test_with_its_ward(samples, tmp_path):
    refused = {}
    for seed, each in zip(SEEDS, samples, strict=True):
        try:
            roster = read_roster(saved(each, tmp_path), ward_of(each))
        except InputError as error:
            refused[seed] = str(error)
        else:
            written = {name: [code or "off" for code in line] for name, line in each.roster.items()}
            assert roster == written, seed
    assert len(refused) <= 0.05 * len(SEEDS), refused


def test_a_sheet_that_says_its_dates_is_no_roster_of_others(samples, verdicts, tmp_path):
    """Thirteen weeks on, the weekdays are the same, and often the days of the month too."""
    for each, (outcome, _) in zip(samples[::2], verdicts[::2], strict=True):
        if outcome == "right" and each.has_title:
            with pytest.raises(InputError):
                read_roster(saved(each, tmp_path), ward_of(each, later=91))


def test_every_row_with_content_is_read_or_named(samples, verdicts, tmp_path):
    """Headings are read too, and so is an empty second row that only repeats a merged name."""
    for seed, each in zip(SEEDS, samples, strict=True):
        if each.shape != "across" or verdicts[seed][0] != "right":
            continue
        layout = find_layout(read_sheets(saved(each, tmp_path)), Query("draft", StatedLayout()))
        places = (
            at for line in layout.lines for at in (*line.planned.values(), *line.actual.values())
        )
        named = {passed.number for passed in layout.passed_over if passed.line == "row"}
        days = {int(re.search(r"\d+$", span.cell)[0]) - 1 for span in layout.headings.values()}
        known = {row for row, _ in places} | named | days
        rows, first = layout.sheets[0].rows, layout.days_at.columns.start
        week = slice(first, first + 7)
        for row in set(range(len(rows))) - known:
            is_heading = any(
                rows[row][week] == rows[at][week] for at in days
            ) or each.weekdays & set(rows[row])
            is_hers = row - 1 in known and set(rows[row]) <= {"", *rows[row - 1]}
            assert is_heading or is_hers or not any(rows[row]), (seed, row)


def test_a_spoilt_sheet_gives_a_layout_or_an_error(samples, tmp_path):
    for seed, each in zip(SEEDS, samples, strict=True):
        rng = random.Random(seed)
        try:
            sheet = rng.choice(read_sheets(saved(each, tmp_path)))
        except InputError:
            continue
        rows, width = sheet.rows[:60], len(sheet.rows[0])
        for _ in range(rng.choice((1, 5, 40))):
            rng.choice(rows)[rng.randrange(width)] = rng.choice(["", *rng.choice(rows)])
        left, right = rng.choice((0, 0, 1, 2)), rng.choice((width, width, 3, 9))
        rows = [row[min(left, width - 1) : right] for row in rows if rng.random() < 0.9]
        areas = [
            parse_area(rng.choice(("", "", "", "B", "3", "C4", "B2:Z2", "A2:A40")))
            for _ in range(3)
        ]
        purpose = rng.choice(("roster", "history", "requests", "places"))
        for query in (
            Query("draft", StatedLayout(None, *areas)),
            Query("draft", StatedLayout()),
            Query.for_ward(ward_of(each), purpose),
        ):
            try:
                layout = find_layout([Sheet(sheet.file, sheet.name, rows)], query)
            except InputError as error:
                assert all(found.message and found.hint for found in error.diagnostics), seed
            else:
                assert (
                    layout_lines(layout)
                    and len(table_of(layout, query).days) == layout.extent.length
                )
