"""First guesses at rules, and what comes of following the hints that they get."""

from pathlib import Path

from nsp_dsl.formats.text import Source
from nsp_dsl.language.hints.offers import offered
from nsp_dsl.language.ward_file import read_leniently

DATA = Path(__file__).parents[1] / "language" / "data"
UNSAYABLE = "cannot be said"
WARD = """\
period: 2027-02
holidays: [2027-02-11]
shifts:
  E: {name: Early, time: 07:00-15:00}
  L: {name: Late, time: 14:00-22:00}
  N: {name: Night, time: 21:30-07:30}
  AL: {name: Annual leave, leave: true, on_request: true, hours: 7.5}
nurses:
  Ada: {groups: [senior], fte: 1, years: 7, rate: 30, target: 150}
  Bea: {groups: [junior, aide], fte: 0.5, years: 2, rate: 20, target: 75}
  Nurse1: {groups: [agency, team_a], fte: 1, years: 3, rate: 45, target: 150}
rules: |
  assign off for Ada on 17
"""


def guesses(file):
    """Each guess, with the lines that it was meant to be, or None if there are none."""
    lines = (DATA / file).read_text(encoding="utf-8").splitlines()
    pairs = (line.split("  =>  ") for line in lines if not line.startswith("#"))
    return {
        guess: None if meant == UNSAYABLE else [guess] if meant == "same" else meant.split("; ")
        for guess, meant in pairs
    }


def read(lines, ward=WARD):
    text = ward + "".join(f"  {line}\n" for line in lines)
    return read_leniently(Source("ward.yaml", text), DATA)


def followed(guess, ward=WARD):
    """The lines after each hint is applied; None if a mistake has no hint that can be."""
    text = f"  {guess}"
    for error in reversed(read([guess], ward).findings.failure().diagnostics):
        if not (new := offered(error.hint)):
            return None
        start = error.span.column - 1
        text = text[:start] + "\n".join(new) + text[start + error.span.length :]
    return text.strip().split("\n")


def meaning(lines):
    reading = read(lines)
    assert not reading.findings.failed, (lines, reading.findings.failure())
    rules = [(each.statement, each.nurses, each.days, each.soft) for each in reading.ward.rules]
    return rules, reading.ward.counters


def outcome(guess, meant):
    """One of: accepted, corrected, unhelped, misread (with no hint) and misled (by one)."""
    lines = followed(guess)
    if lines is None:
        return "unhelped"
    is_right = meant is not None and (lines == meant or meaning(lines) == meaning(meant))
    if lines == [guess]:
        return "accepted" if is_right else "misread"
    return "corrected" if is_right else "misled"
