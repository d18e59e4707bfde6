"""The JSON Schema agrees with the loader."""

import copy
import json

import pytest
from helpers.pages import blocks
from helpers.support import INSTANCES, IS_WIDE, ROOT, parse
from jsonschema import Draft7Validator
from ruamel.yaml import YAML

from nsp_dsl import InputError
from nsp_dsl.language import bundled, layout_section, posts_section, shifts_section, ward_file

SCHEMA = json.loads(bundled.schema())
WARD = {
    "format": 1,
    "name": "East",
    "period": "2027-04",
    "holidays": ["JP", "2027-04-02"],
    "week": "Sun",
    "since": "2027-03-01",
    "cyclic": False,
    "timezone": "Asia/Tokyo",
    "language": "ja",
    "blank": "off",
    "layout": {"sheet": "April", "days": "C4:AG4", "names": "B", "skip": ["Agency"]},
    "shifts": {
        "D": {"name": "Day", "time": "08:30-17:00", "hours": 7.5, "aliases": ["日"]},
        "M": {"leave": False, "on_request": True, "continues": "D"},
        "OC": {"on_call": True, "beside": ["D"], "needs_post": False},
    },
    "posts": {"charge": {"name": "In charge", "for": "g", "shifts": ["D"], "aliases": ["C"]}},
    "nurses": {
        "A": {
            "groups": ["g"],
            "from": "2027-04-02",
            "until": "2027-04-20",
            "mentor": "B",
            "fte": 1,
        },
        "B": [],
    },
    "history": {"A": "D off"},
    "carried": {"A": {"nights": 3}},
    "requests": {"file": "r.csv", "wish": "soft 3"},
    "rules": "forbid D M",
}


def as_editors_read(text):
    """YAML 1.2, with dates as text."""
    return json.loads(json.dumps(YAML(typ="safe").load(text), default=str))


def test_the_keys_are_the_loaders(run):
    assert json.loads(run("schema").out) == SCHEMA
    Draft7Validator.check_schema(SCHEMA)
    assert set(SCHEMA["properties"]) == set(ward_file.KEYS) == set(WARD)
    assert set(SCHEMA["definitions"]["shift"]["properties"]) == set(shifts_section.KEYS)
    assert set(SCHEMA["definitions"]["post"]["properties"]) == set(posts_section.KEYS)
    assert set(SCHEMA["properties"]["layout"]["properties"]) == set(layout_section.KEYS)


def test_the_examples_fit():
    paths = [*INSTANCES.glob("*.yaml"), *ROOT.glob("nsp_dsl/templates/*.yaml")]
    for text in (
        *(path.read_text(encoding="utf-8") for path in paths),
        blocks("docs/language.md", "yaml")[0],
    ):
        Draft7Validator(SCHEMA).validate(as_editors_read(text))


def places(value, path=()):
    for key, item in value.items() if isinstance(value, dict) else ():
        yield (*path, key)
        yield from places(item, (*path, key))


PLACES = list(places(WARD))
VALUES = (None, "", 3, -1, True, "x", [], ["x"], {})
WRONG_SHAPES = ([["x"]], {"x": {"y": {"z": {}}}})


def values_for(place):
    """Without NSP_WIDE, the places take a third of the plain values in turn."""
    return VALUES if IS_WIDE else VALUES[PLACES.index(place) % 3 :: 3]


def test_the_whole_ward_fits_and_loads(write, tmp_path):
    write("r.csv", "nurse,date,shift\n")
    Draft7Validator(SCHEMA).validate(WARD)
    assert parse(json.dumps(WARD), tmp_path).name == "East"


@pytest.mark.parametrize("place", PLACES, ids=".".join)
def test_they_agree_on_each_value(place, write, tmp_path):
    """The schema refuses nothing that loads, and every shape that cannot."""
    write("r.csv", "nurse,date,shift\n")
    for new in (*values_for(place), *WRONG_SHAPES):
        ward = holder = copy.deepcopy(WARD)
        for key in place[:-1]:
            holder = holder[key]
        holder[place[-1]] = new
        fits = Draft7Validator(SCHEMA).is_valid(ward)
        try:
            parse(json.dumps(ward), tmp_path)
        except InputError:
            assert not (fits and new in WRONG_SHAPES), new
        else:
            assert fits, new
