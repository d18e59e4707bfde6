"""No word that came after the first release is reserved, as any name in any place."""

import re
from functools import cache
from pathlib import Path

import pytest
from helpers.support import errors_of, make_ward, ward_text
from lark import Lark, UnexpectedInput

from nsp_dsl.language import bundled
from nsp_dsl.language.folding import keywords
from nsp_dsl.language.syntax import expected_after, parse_line, tokens
from nsp_dsl.ward.diagnostics import Span

RELEASED = (Path(__file__).parent / "data" / "first_release.lark").read_text(encoding="utf-8")
SOFT_KINDS = set(re.findall(r"(?m)^(\w+)\.1:", bundled.grammar()))
NEW_WORDS = sorted(word for word, kinds in keywords().items() if kinds & SOFT_KINDS)
SHIFTS = "D: {time: 08:00-16:00}, N: {time: 22:00-06:00}"
SIGNS = ["-12", "-8h", ">", "<"]

# Every place in which the release takes a name, by the kind of name. @ is the name.
PLACES = {
    "shift": [
        *("consecutive @ at most 2", "interval @ 1..2", "weekends @ at least 1", "apart @"),
        *("forbid @", "forbid @ N", "forbid N @", "forbid N @ D", "forbid @ @ @", "forbid N @{2}"),
        *("forbid (D|N) @ D", "forbid not @ (@|N) (any except @)", "forbid N @ priority 2 soft"),
        *("after @ require @", "after N @ on Mon require (N @ on Tue) within 2 days"),
        *("together @ for A with B", "balance @ within 1", "balance @ N within 1", "avoid @"),
        *("count @ 2", "count @ N at most 2", "count N @ 1..2", "count N + 2 * @ at most @"),
        *("count N at most D @ N", "count N at least 1 after D @", "hours @ 8..16", "staff @ 1"),
        *("if assign @ for A then avoid @ for B", "counter c = @ N", "rest at least 11h after @"),
    ],
    "nurse": [
        *("avoid N for @", "avoid N for B, @ on Mon", "avoid N for all except @ priority 2 soft"),
        *(
            "together N for B with @",
            "count (N for @) at most 2",
            "avoid N for not @ & @",
            "needs @",
        ),
    ],
    "day": ["avoid N on @", "avoid N on @, 6 soft", "count N 1 on @ after D", "staff (N on @) 1"],
    "time": ["hours at most 8 during @", "staff N 1 during @ on Mon"],
    "number": [
        *("count @ * N at most @", "hours at most 8 * @ + @ priority 2 soft", "staff @ * N 1"),
        "balance N within 1 relative to @ soft",
    ],
    "counter": ["count @ at most 3", "balance @ within 1", "count N + @ 1..2"],
}
# How a ward comes to have the name, and the kind of name that it then is.
DEFINITIONS = {
    "shift": ("shift", {"shifts": "{" + SHIFTS + ", '@': {time: 12:00-20:00}}"}),
    "set of shifts": ("shift", {"rules": "let @ = D|N"}),
    "nurse": ("nurse", {"nurses": "[A, B, '@']"}),
    "group": ("nurse", {"nurses": "{A: ['@'], B: []}"}),
    "set of days": ("day", {"rules": "let @ = Mon, Tue"}),
    "times": ("time", {"rules": "let @ = 22:00-05:00"}),
    "attribute": ("number", {"nurses": "{A: {'@': 1}, B: {'@': 2}}"}),
    "counter": ("counter", {"rules": "counter @ = N"}),
}  # fmt: skip


@cache
def released_parser():
    return Lark(RELEASED, parser="lalr")


@cache
def released_tokens(text):
    """The kinds of a line's tokens in the first release; None if it did not parse."""
    parser = released_parser().parse_interactive(text)
    try:
        found = parser.exhaust_lexer()
        parser.feed_eof()
    except UnexpectedInput:
        return None
    return [token.type for token in found]


def line(text):
    return Span("rules", 1, 1, len(text), text)


def lines_with(word, kind):
    """The places in which the release took this word for a name, just as it took any other."""
    return [
        place
        for place in PLACES[kind]
        if released_tokens(place.replace("@", word)) == released_tokens(place.replace("@", "xyz"))
    ]


def test_every_place_was_a_rule_in_the_release():
    for places in PLACES.values():
        assert all(released_tokens(place.replace("@", "xyz")) for place in places)


@pytest.mark.parametrize("word", sorted({*keywords(), *SIGNS}))
def test_a_word_that_was_a_name_in_some_place_still_is(word):
    names = {word, "D", "N", "any"}
    for place in (place for kind in PLACES for place in lines_with(word, kind)):
        text = place.replace("@", word)
        assert [token.kind for token in tokens(line(text), names)] == released_tokens(text), text
        assert parse_line(line(text), names)


@cache
def meaning(word, how, places):
    _, definition = DEFINITIONS[how]
    sections = {"shifts": "{" + SHIFTS + "}", "nurses": "[A, B]"}
    sections |= {key: text.replace("@", word) for key, text in definition.items()}
    # The definition comes last, since a `let` may follow the rules that use it.
    rules = [*(place.replace("@", word) for place in places), sections.pop("rules", "")]
    ward = make_ward("\n".join(rules), **sections)
    return [(rule.statement, rule.nurses, rule.days, rule.soft) for rule in ward.rules]


def renamed(value, old, new):
    """A copy of nested rules, as plain data, with one name changed."""
    if hasattr(value, "__dataclass_fields__"):
        value = [type(value), *(getattr(value, name) for name in value.__dataclass_fields__)]
    if isinstance(value, frozenset):
        return {renamed(item, old, new) for item in value}
    if isinstance(value, list | tuple):
        return [renamed(item, old, new) for item in value]
    return new if value == old else value


@pytest.mark.parametrize("how", DEFINITIONS)
def test_a_ward_means_the_same_whichever_new_word_is_its_name(how):
    kind, _ = DEFINITIONS[how]
    for word in [*NEW_WORDS, *SIGNS]:
        if word == "weekends" and kind in ("day", "counter"):
            continue  # the release has days of this name
        places = tuple(lines_with(word, kind))
        expected = renamed(meaning("xyz", how, places), "xyz", word)
        assert renamed(meaning(word, how, places), word, word) == expected, word


def test_a_name_in_another_letter_case_wins_too():
    (rule,) = make_ward("forbid N as D", shifts="[D, N, AS]").rules
    assert rule.statement.pattern == ({"N"}, {"AS"}, {"D"})


@pytest.mark.parametrize("shifts", ["D", "work", "(D|N)", "as", "longer than 8h"])
def test_a_word_is_a_keyword_where_the_line_makes_no_sense_with_a_name(shifts):
    rule = parse_line(line(f"staff {shifts} as charge 1"), {"D", "N", "work", "as"})
    (post,) = (node for node in rule.walk() if node.kind == "as_post")
    assert [child.text for child in post.children] == [shifts, "charge"]


def test_a_line_with_many_forks_is_read_or_refused_without_trying_them_all():
    assert parse_line(line("forbid N" + " as" * 60), {"N", "as"})
    (error,) = errors_of(ward_text("forbid N" + " as" * 60 + " ("))
    assert error.code == "syntax"


def test_completion_follows_both_readings():
    words, kinds = expected_after("forbid N hard ", ())
    assert {"priority", "for"} <= set(words)
    assert "NAME" in kinds
