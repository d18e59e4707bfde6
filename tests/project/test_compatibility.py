"""The two promises. Lines may be added to `released.txt`, and none is ever changed or removed.

NSP_UPDATE=1 adds what is new. The files in `format_1` are never edited.
"""

import dataclasses
import inspect
import json
import os
import shutil

import pytest
from helpers.support import ROOT

import nsp_dsl
from nsp_dsl.cli.arguments import parser
from nsp_dsl.cli.status import Exit
from nsp_dsl.language import bundled
from nsp_dsl.lint.run import checks

RELEASED = ROOT / "tests/released.txt"
FILES = ROOT / "tests/format_1"
CALLS = (
    "solve ward.txt --solver sat --alternatives 2",
    "solve impossible.yaml --solver sat --relax",
    "solve ward.ros missing.yaml --solver sat",
    "solve impossible.yaml",
    "check ward.yaml roster.csv",
    "repair ward.yaml roster.csv --solver sat --from 8 --rule=avoid\tI",
    "lint impossible.yaml --capacity",
    "explain ward.txt",
    "why ward.txt avoid\tN",
    "cover ward.yaml roster.csv Sato 2027-04-28",
    "swap ward.yaml roster.csv Sato Mori 2027-04-28",
    "check impossible.yaml month.csv --into month-form.csv",
    "export ward.txt -o model.lp",
    "import ward.txt -o imported.yaml",
    "init new.yaml",
    "sheet ward.yaml",
    "next ward.yaml roster.csv",
    "fmt --check ward.yaml",
    "bench ward.txt --solver sat",
)


def python_api():
    for name in nsp_dsl.__all__:
        value = getattr(nsp_dsl, name)
        yield f"api {name}"
        if inspect.isfunction(value):
            for at, each in enumerate(inspect.signature(value).parameters.values()):
                default = "" if each.default is each.empty else f"={each.default!r}"
                place = "*" if each.kind == each.KEYWORD_ONLY else at
                yield f"api {name}({place}, {each.name}{default})"
        elif dataclasses.is_dataclass(value) and value is not nsp_dsl.Ward:
            properties = (key for key, each in vars(value).items() if isinstance(each, property))
            yield from (f"api {name}.{key}" for key in (*value.__dataclass_fields__, *properties))


def command_line():
    yield from (f"exit {each.name} {each.value}" for each in Exit)
    for command, sub in parser()._subparsers._group_actions[0].choices.items():
        for action in sub._actions:
            for flag in action.option_strings or [action.metavar]:
                yield f"flag {command} {flag}"
                yield from (f"flag {command} {flag} {each}" for each in action.choices or ())
    yield from (f"pack {name}" for name in bundled.packs())
    yield from (f"lint {module.CHECK.code}" for module in checks())


def keys(value, path):
    """Objects that several commands share are listed once, under their own key."""
    for each in value if isinstance(value, list) else [value]:
        for key, item in each.items() if isinstance(each, dict) else ():
            yield f"json {path}.{key}"
            if key != "roster":
                yield from keys(item, key)


def test_nothing_released_has_gone(write, run, tmp_path):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    write(
        "impossible.yaml",
        "period: 2027-04\nshifts: [D]\nnurses: [A]\nrules: [staff D 1, avoid D on 3]",
    )
    days = ",".join(f"2027-04-{day:02}" for day in range(1, 31))
    for name in ("month.csv", "month-form.csv"):
        write(name, f"nurse,{days}\nA{',D' * 30}\n")
    found = {*python_api(), *command_line()}
    for call in CALLS:
        status, out, _ = run(*call.split(" "), "--json")
        assert status != Exit.BUG, out
        found.update(keys(json.loads(out), call.split()[0]))
    released = set(RELEASED.read_text().splitlines())
    if os.environ.get("NSP_UPDATE"):
        released |= found
        RELEASED.write_text("".join(f"{line}\n" for line in sorted(released)))
    assert sorted(released - found) == []
    assert sorted(found - released) == [], "new: add these with NSP_UPDATE=1"


@pytest.mark.parametrize("roster", ["roster.csv", "roster.json", "roster.roster", "roster.xlsx"])
def test_format_1_opens_whole(roster):
    """`roster.json` holds each violation as the first release scored it."""
    saved = json.loads((FILES / "roster.json").read_text(encoding="utf-8"))
    score = nsp_dsl.check(nsp_dsl.load(FILES / "ward.yaml"), FILES / roster)
    assert sorted(
        (v.rule.span.line, list(map(str, v.days)), v.cost) for v in score.violations
    ) == sorted((each["line"], each["days"], each["cost"]) for each in saved["violations"])


def test_format_1_sheets_and_packs():
    ward = nsp_dsl.load(FILES / "sheets.yaml")
    assert [nurse.name for nurse in ward.nurses] == ["Sato", "Van Dam", "Mori", "佐々木"]
    assert (len(ward.period.dates), ward.codes, ward.name) == (
        14,
        ("D", "I", "M", "AL", "off"),
        "sheets",
    )
    violations = nsp_dsl.check(ward, FILES / "roster.csv").violations
    assert [(v.rule.span.cell, v.cost) for v in violations if v.rule.span.cell] == [
        ("D2", 5),
        *[("D3", 2)] * 3,
        ("D4", 0),
    ]
