"""Whether one run of `nsp explain` names every slip that is planted in an example ward.

    python tests/benchmarks/conflicts.py [RUNS [SEED]]

Each run plants 2 to 8 slips, each of which makes the ward impossible by itself, as CP-SAT confirms.
They are independent: no two are about the same nurse within a week, or the staffing of nearby
days, and there is one mistyped number at most. A slip is named if a conflict cites its line.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

from slips import mistyped_number

from nsp_dsl import InputError
from nsp_dsl.explain.atoms import Problem, hard_atoms
from nsp_dsl.explain.oracle import OutOfTimeError, can_hold
from nsp_dsl.formats.text import Source
from nsp_dsl.language.ward_file import parse_ward
from nsp_dsl.lowering.domains import given_domains
from nsp_dsl.ward.spelling import quote, spell_names

INSTANCES = Path(__file__).parents[2] / "instances"
POOL, TRIES = 8, 60  # of each kind of slip, for each ward
SECONDS = 1.5  # to confirm a slip


class Slip(NamedTuple):
    kind: str
    lines: list[str]  # added; or the one line as it is mistyped
    nurses: frozenset[str] = frozenset()
    days: range = range(0)
    original: str = ""  # of a mistyped line

    def planted_in(self, text):
        if self.original:
            return text.replace(f"  {self.original}", f"  {self.lines[0]}", 1)
        return text + "".join(f"  {line}\n" for line in self.lines)

    def is_apart_from(self, other):
        if self.original or other.original:
            return not (self.original and other.original)
        gap = max(self.days.start - other.days.stop, other.days.start - self.days.stop)
        if self.nurses & other.nurses and gap < 7:
            return False
        return gap >= 3 or "absent" not in (self.kind, other.kind)


def read(text):
    return parse_ward(Source("ward.yaml", text), INSTANCES)


def request(ward, code, names, days):
    first, last = ward.period.date_of(days[0]), ward.period.date_of(days[-1])
    return f"assign {quote(code)} for {spell_names(names)} on {first}..{last}"


def some_days(ward, rng, length):
    first = rng.randrange(ward.period.length - length + 1)
    return range(first, first + length)


def usual_codes(ward):
    return [shift.code for shift in ward.shifts if not shift.on_request]


def two_requests(text, ward, rng):
    """A nurse is promised two shifts in a row."""
    name, days = rng.choice(ward.nurses).name, some_days(ward, rng, 2)
    lines = [request(ward, rng.choice(usual_codes(ward)), [name], [day]) for day in days]
    return Slip("pair", lines, frozenset([name]), days)


def long_request(text, ward, rng):
    """One shift is promised for days on end."""
    name, days = rng.choice(ward.nurses).name, some_days(ward, rng, rng.randint(3, 8))
    line = request(ward, rng.choice(usual_codes(ward)), [name], days)
    return Slip("run", [line], frozenset([name]), days)


def many_absent(text, ward, rng):
    """Most of a group, or of the ward, get the same day off."""
    group = rng.choice([None, *sorted({name for nurse in ward.nurses for name in nurse.groups})])
    names = [nurse.name for nurse in ward.nurses if group is None or group in nurse.groups]
    names, days = (
        rng.sample(names, rng.randint(-(-len(names) // 2), len(names))),
        some_days(ward, rng, 1),
    )
    return Slip("absent", [request(ward, "off", names, days)], frozenset(names), days)


def wrong_number(text, ward, rng):
    if changed := mistyped_number(text, ward, rng):
        pairs = zip(text.splitlines(), changed[0].splitlines(), strict=True)
        old = next((old.strip() for old, new in pairs if old != new), "")
        original = next((rule.text for rule in ward.rules if old.startswith(rule.text)), None)
        return original and Slip("number", [changed[1]], original=original)
    return None


def is_impossible(slip, text, base):
    """Asks about the slip's own nurse or days, so that a slip that does no harm is soon seen."""
    try:
        ward = read(slip.planted_in(text))
    except InputError:
        return False
    known = len(base.ward.rules)
    atoms = (
        hard_atoms(ward)
        if slip.original
        else base.atoms | hard_atoms(ward, range(known, len(ward.rules)))
    )
    problem = Problem(ward, given_domains(ward), atoms)

    def is_near(atom):
        if slip.kind == "absent":
            return atom.day is not None and abs(atom.day - slip.days.start) <= 1
        return bool(slip.original) or atom.nurse in slip.nurses

    try:
        return not can_hold(problem, filter(is_near, atoms), time.monotonic() + SECONDS)
    except OutOfTimeError:
        return False


def pool_for(text, rng):
    ward = read(text)
    base, pool = Problem(ward, {}, hard_atoms(ward)), []
    for kind in (two_requests, long_request, many_absent, wrong_number):
        size, tries = (POOL // 2, TRIES // 6) if kind is wrong_number else (POOL, TRIES)
        slips = filter(None, (kind(text, ward, rng) for _ in range(tries)))
        pool += islice((slip for slip in slips if is_impossible(slip, text, base)), size)
    return pool


def independent(pool, count, rng):
    chosen = []
    for slip in rng.sample(pool, len(pool)):
        if len(chosen) < count and all(slip.is_apart_from(other) for other in chosen):
            chosen.append(slip)
    return chosen


def explain(text):
    with tempfile.TemporaryDirectory() as folder:
        ward = Path(folder, "ward.yaml")
        ward.write_text(text, encoding="utf-8")
        started = time.monotonic()
        command = [sys.executable, "-m", "nsp_dsl", "explain", ward, "--json"]
        ran = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    assert ran.returncode == 1, ran.stderr
    return json.loads(ran.stdout), time.monotonic() - started


def runs(count, seed):
    """Yield each run's ward, its text, and its slips."""
    rng = random.Random(seed)
    texts = {path.stem: path.read_text("utf-8") for path in sorted(INSTANCES.glob("*.yaml"))}
    pools = {name: pool_for(text, rng) for name, text in texts.items()}
    plantings = ((name, independent(pools[name], rng.randint(2, 8), rng)) for name in cycle(texts))
    for name, slips in islice((each for each in plantings if len(each[1]) > 1), count):
        text = texts[name]
        for slip in slips:
            text = slip.planted_in(text)
        yield name, text, slips


def main(count="50", seed="0"):
    planted = named = planned = 0
    seconds = []
    for name, text, slips in runs(int(count), seed):
        found, took = explain(text)
        cited = {member["rule"] for each in found["conflicts"] for member in each["members"]}
        missed = [slip.lines for slip in slips if cited.isdisjoint(slip.lines)]
        planted, named = planted + len(slips), named + len(slips) - len(missed)
        planned += bool(found["plan"])
        seconds.append(took)
        print(
            f"{name}: {len(slips)} slips, {len(found['conflicts'])} conflicts, {took:.1f} s",
            *missed,
            flush=True,
        )
    print(f"Named {named} of {planted} slips ({named / planted:.1%}); {planned} runs had a plan")
    print(f"Median {statistics.median(seconds):.1f} s, longest {max(seconds):.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
