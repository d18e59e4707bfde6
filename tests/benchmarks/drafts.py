"""Whether a ward drafted from each example's roster gives a like roster for the next period.

PYTHONPATH=tests python tests/benchmarks/drafts.py [SECONDS [FOLDER [NAME...]]]

SECONDS is the limit of each solve. FOLDER keeps the examples' rosters from one run to the next.
"""

import json
import sys
import tempfile
import time
from pathlib import Path

from helpers.fitness import TEMPLATES, departures, roster_csv, template_ward
from helpers.support import INSTANCES, nsp

from nsp_dsl import lint, load, solve

# From 31 days to 28, from 28 to 31, and from 30 to 31.
MONTHS = ("2027-01", "2027-02", "2027-04")


def examples():
    for path in sorted(INSTANCES.glob("*.yaml")):
        yield path.stem, load(path)
    for name in TEMPLATES:
        for month in MONTHS:
            yield f"template-{name}-{month}", template_ward(name, month)


def roster_of(ward, kept, seconds):
    if not kept.exists():
        kept.write_text(json.dumps(solve(ward, time_limit=seconds).roster))
    return json.loads(kept.read_text())


def variants(ward, roster):
    """The roster itself, its first week or two, and it with one nurse on leave for ten days."""
    dates = ward.period.dates
    yield "whole", dates, roster
    for days in (7, 14):
        if days < len(dates):
            yield f"{days}-days", dates[:days], {name: row[:days] for name, row in roster.items()}
    for code in [shift.code for shift in ward.shifts if shift.leave][:1]:
        name, line = list(roster.items())[len(roster) // 2]
        yield "leave", dates, roster | {name: [*line[:8], *[code] * 10, *line[18:]]}


def measure(title, ward, dates, roster, folder, seconds):
    """Print how the draft fared, and give whether it is like the roster and whether optimal."""
    sheet, draft = folder / f"{title}.csv", folder / f"{title}.yaml"
    sheet.write_text(roster_csv(dates, roster), encoding="utf-8")
    ran = nsp("init", draft, "--from", sheet, "--force")
    assert ran.returncode == 0, ran.stderr
    drafted, start = load(draft), time.monotonic()
    result = solve(drafted, time_limit=seconds)
    took = time.monotonic() - start
    found = departures(ward, dates, roster, drafted.period.dates, result.roster)
    print(f"{title}: {result.status}, penalty {result.penalty}, {took:.1f} s", *found[:4], sep="; ")
    for warning in lint(drafted):
        print(f"  lint: {warning.message}")
    return not found, result.status == "optimal"


def main(seconds, folder, wanted):
    outcomes = []
    for name, ward in examples():
        if any(each.startswith(name) or name.startswith(each) for each in wanted):
            for variant, *past in variants(ward, roster_of(ward, folder / f"{name}.json", seconds)):
                if (title := f"{name}-{variant}").startswith(tuple(wanted)):
                    outcomes.append(measure(title, ward, *past, folder, seconds))
    alike, optimal = map(sum, zip(*outcomes, strict=True))
    print(f"Of {len(outcomes)} drafts, {alike} gave a like roster and {optimal} were optimal.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        limit, kept = float(sys.argv[1]) if sys.argv[1:] else 60, (sys.argv[2:] or [temporary])[0]
        main(limit, Path(kept), sys.argv[3:] or [""])
