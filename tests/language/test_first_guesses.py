"""A hint that can be applied gives the rule that was meant, and never another."""

import re

import pytest
from helpers.guesses import DATA, WARD, followed, guesses, meaning, outcome, read
from helpers.support import IS_WIDE, ROOT, errors_of, ward_text

from nsp_dsl.language.hints.forms import FORMS
from nsp_dsl.language.hints.masking import Masked, Vocabulary
from nsp_dsl.language.hints.phrasebook import reworded
from nsp_dsl.language.syntax import parse_line
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.slips import slip_for


def outcomes(file, step=1):
    """Of the guesses that can be said. No hint may mislead, whether they can or not."""
    labelled = dict([*guesses(file).items()][::step])
    found = {guess: outcome(guess, meant) for guess, meant in labelled.items()}
    assert [guess for guess in found if found[guess] == "misled"] == []
    return {guess: found[guess] for guess, meant in labelled.items() if meant}


def test_nine_first_guesses_in_ten_are_accepted_or_corrected():
    found = outcomes("first_guesses.txt")
    # It is a rule of the first release, which lint warns of.
    assert [guess for guess in found if found[guess] == "misread"] == ["weekends work at most 2"]
    assert sum(each in ("accepted", "corrected") for each in found.values()) >= 0.9 * len(found)


def test_the_rest_of_the_phrasebook():
    assert set(outcomes("phrases.txt", 1 if IS_WIDE else 6).values()) == {"corrected"}


def test_so_are_guesses_that_the_phrasebook_was_not_fitted_to():
    found = [*outcomes("fresh_guesses.txt", 1 if IS_WIDE else 12).values()]
    assert found.count("corrected") >= 0.9 * len(found)


def test_a_doubtful_guess_gets_advice_and_no_correction():
    doubtful = (DATA / "doubtful_guesses.txt").read_text(encoding="utf-8").splitlines()[1:]
    errors = read(doubtful).findings.failure().diagnostics
    assert {error.span.source.strip() for error in errors} == set(doubtful)
    assert [error for error in errors if not error.hint or "did you mean" in error.hint] == []


def test_rewording_keeps_the_meaning_of_what_is_right_already():
    labels = (guesses(file).values() for file in ("first_guesses.txt", "phrases.txt"))
    vocabulary = Vocabulary(read([]).ward, [])
    for lines in (lines for each in labels for lines in each if lines and '"' not in lines[0]):
        again = [new for line in lines for new in reworded(Masked(line, vocabulary))]
        assert again == lines or meaning(again) == meaning(lines), lines


def test_the_manuals_corrections_are_the_ones_given():
    page = (ROOT / "docs/hints.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `(.+)` \| `(.+)` \|", page)
    assert rows
    assert [followed(guess) for guess, _ in rows] == [new.split("`<br>`") for _, new in rows]


def test_every_form_that_is_shown_parses():
    for form in (form for forms in FORMS.values() for form in forms):
        assert parse_line(Span("", 1, 1, len(form), form))


@pytest.mark.parametrize(
    ("shifts", "nurses", "guess", "lines"),
    [
        ("[max, N]", "[A]", "count max no more than 3", ["count max at most 3"]),
        ("[D, N]", "[Max]", "count N max 3 for Max", ["count N at most 3 for Max"]),
        ("[A, N]", "[A]", "never A for A", ["avoid A for A"]),
        ("[D, N]", "[Van Dam]", "no nights for Van Dam", ['avoid N for "Van Dam"']),
        ("[D, N]", "[Van Dam]", "avoid N for VanDma", ['avoid N for "Van Dam"']),
        ("[日, 夜]", "[佐々木]", "never 夜 then 日 for 佐々本", ["forbid 夜 日 for 佐々木"]),
        ("{D: {name: Day}}", "[A]", "consecutive days max 5", ["consecutive work at most 5"]),
        ("{D: {name: Day}}", "[A]", "count day shifts max 5", ["count D at most 5"]),
        ("{N: {name: Night}, M: {name: Long night}}", "[A]", "count nights at most 3", None),
        ("[D, N]", "{A: {fte: 1}, B: {}}", "count D at most 2 * ftee", None),  # or `free`
        ("[D, N]", "{A: {nights: 3}}", "count night at most 3", ["count N at most 3"]),
    ],
)
def test_the_wards_own_names_win(shifts, nurses, guess, lines):
    ward = f"period: 2027-02\nshifts: {shifts}\nnurses: {nurses}\nrules: |\n"
    assert followed(guess, ward) == lines


DOUBLES = "{D: , L: {beside: D}}"
SPLIT = "{D: {time: 08:00-17:00}, S: {time: [07:00-10:00, 17:00-20:00]}}"


@pytest.mark.parametrize(
    ("shifts", "guess", "lines"),
    [
        ("{D: , C: {on_call: true}}", "A unavailable on Mon", ["avoid work|C for A on Mon"]),
        (SPLIT, "avoid shorter than 7h", ["avoid S"]),
        (DOUBLES, "only D for A", None),  # `avoid work except D` allows D+L
        (DOUBLES, "count shifts at most 5", None),  # `work` counts D+L once
    ],
)
def test_a_correction_minds_second_duties(shifts, guess, lines):
    assert followed(guess, f"period: 2027-02\nshifts: {shifts}\nnurses: [A]\nrules: |\n") == lines


def test_a_correction_may_rest_on_the_wards_other_lines():
    ward = WARD + "  let night = L | N\n  counter sundays = work on Sun\n"
    assert followed("max 3 nights in a row", ward) == ["consecutive night at most 3"]
    assert followed("count sundays max 3", ward) == ["count sundays at most 3"]


def test_a_day_of_the_month_is_not_guessed_in_a_period_of_two_months():
    ward = WARD.replace("2027-02\n", "2027-02-08..2027-03-21\n")
    assert followed("avoid N for Ada until 14", ward) is None
    assert followed("avoid N until 14 Mar", ward) == ["avoid N on 2027-02-08..2027-03-14"]


@pytest.mark.parametrize(
    ("word", "choices", "meant"),
    [
        ("Stao", "Sato Ito", "Sato"),
        ("Zoe", "Zoë", "Zoë"),
        ("on-call", "on_call on_request", "on_call"),
        ("conscutve", "consecutive", "consecutive"),
        ("Kato", "Sato", None),
        ("Mario", "Maria", None),
        ("trainer", "trainee", None),
        ("untrained", "trained", None),
        ("junior", "senior", None),
        ("RN12", "RN21 RN1", None),
        ("Ward C", "Ward WardB", None),
        ("Ana", "Anna Anja", None),
    ],
)
def test_a_slip_is_told_from_another_name(word, choices, meant):
    assert slip_for(word, choices.split()) == meant


@pytest.mark.parametrize(
    ("sections", "hint"),
    [
        ({"shifts": "{OC: {standby: true}}"}, "did you mean 'on_call'?"),
        ({"shifts": "{OC: {on-call: true}}"}, "did you mean 'on_call'?"),
        ({"shifts": "{D: {}, L: {with: [D]}}"}, "did you mean 'beside'?"),
        ({"shifts": "{S: {split: true}}"}, "time: [07:00-11:00, 16:00-20:00]"),
        ({"shifts": "{S: {time: 07:00-11:00 + 16:00-20:00}}"}, "[07:00-11:00, 16:00-20:00]"),
        ({"shifts": "{D: {start: 07:00}}"}, "time: 08:30-17:00"),
        ({"shifts": "{D: 07:00-15:00}"}, "{time: 07:00-15:00}"),
        ({"shifts": "{D: {roles: [charge]}}"}, "posts: {charge: {shifts: [D]}}"),
        ({"nurses": "{A: {start: 2027-04-07}}"}, "did you mean 'from'?"),
        ({"nurses": "{A: {skills: [icu]}}"}, "groups: [senior]"),
        ({"nurses": "{A: {post: charge}}"}, "posts: {charge: {for: senior}}"),
        ({"extra": "roles: [charge]"}, "did you mean 'posts'?"),
        ({"extra": "posts: {charge: {requires: A}}"}, "did you mean 'for'?"),
        ({"extra": "on_call: [OC]"}, "on_call: true, beside: [D]"),
        ({"extra": "weekend: Fri..Sun"}, "'weekend Fri..Sun'"),
        ({"extra": "rotation: 2"}, "cyclic: true"),
        ({"extra": "staff: [B]"}, "put this under 'nurses'"),
    ],
)
def test_a_guess_at_a_key_leads_to_the_real_one(sections, hint):
    (error,) = errors_of(ward_text("", **sections))
    assert hint in f"{error.message} {error.hint}"
