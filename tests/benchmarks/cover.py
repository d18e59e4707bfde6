"""How long `nsp cover` and `nsp swap` take, and whether they agree with the whole checker.

PYTHONPATH=tests python tests/benchmarks/cover.py [WARD[=ROSTER]...]

Each time is of the whole command. A ward that is given without a roster is solved first.
"""

import json
import random
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from helpers.support import INSTANCES, ROOT, nsp

from nsp_dsl import load
from nsp_dsl.check.score import score
from nsp_dsl.formats.roster_files import read_roster

REAL_WARD_OF_40 = ROOT.parent / "shared" / "wards" / "yamanashi-icu.yaml"
WARDS = [INSTANCES / "two-shift-large.yaml", REAL_WARD_OF_40, INSTANCES / "large.yaml"]
QUESTIONS = 10


def agrees(ward, posted, answer, standing=()):
    """Make an answer's changes, and score both rosters whole. The posted one must be valid."""
    roster = {name: list(line) for name, line in posted.items()}
    for change in answer["changes"]:
        roster[change["nurse"]][list(map(str, ward.period.dates)).index(change["day"])] = change[
            "to"
        ]
    before, after = score(ward, posted), score(ward, roster)
    costs = [after.penalty_at(at) - before.penalty_at(at) for at in ward.priorities]
    is_valid = sum(found.hard for found in after.violations) == sum(
        found["hard"] for found in standing
    )
    reasons = [found for found in answer["violations"] if found["hard"]]
    goes_without_saying = any(found["file"] == "<roster>" for found in reasons)
    is_same_verdict = goes_without_saying or answer["allowed"] == is_valid
    return is_same_verdict and costs == [level["cost"] for level in answer["costs"]]


def asked(*arguments):
    started = time.monotonic()
    answer = json.loads(nsp(*arguments, "--json").stdout)
    return answer, time.monotonic() - started


def measure(path, roster_path):
    ward, rng = load(path), random.Random(0)
    posted = read_roster(roster_path, ward)
    shifts = [
        (name, when)
        for name, line in posted.items()
        for when, code in zip(ward.period.dates, line, strict=True)
        if code in ward.work
    ]
    seconds, agreed = {"cover": [], "swap": []}, []
    for name, when in rng.sample(shifts, QUESTIONS):
        cover, took = asked("cover", path, roster_path, name, when)
        seconds["cover"].append(took)
        for candidate in cover["can"] + cover["cannot"]:
            agreed.append(agrees(ward, posted, candidate, cover["standing"]))
        other = rng.choice([other for other in posted if other != name])
        swap, took = asked("swap", path, roster_path, name, other, when)
        seconds["swap"].append(took)
        agreed.append(agrees(ward, posted, swap))
    times = " | ".join(f"{median(each):.2f} s, {max(each):.2f} s" for each in seconds.values())
    print(f"| {Path(path).name} | {len(posted)} | {times} | {sum(agreed)} of {len(agreed)} |")


def main():
    print("| Ward | Nurses | `cover`: median, longest | `swap`: median, longest | Agree |")
    print("|---|---|---|---|---|")
    for given in sys.argv[1:] or [str(path) for path in WARDS if path.exists()]:
        path, _, roster_path = given.partition("=")
        with tempfile.TemporaryDirectory() as folder:
            if not roster_path:
                roster_path = Path(folder, "roster.csv")
                nsp("solve", path, "--time-limit", 30, "-o", roster_path)
            measure(path, roster_path)


if __name__ == "__main__":
    main()
