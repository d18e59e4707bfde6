"""Whether each template gives a roster fit to post within 10 s, in every shape of month.

PYTHONPATH=tests python tests/benchmarks/templates.py [SEEDS]
"""

import json
import sys
import tempfile
import time
from itertools import product
from pathlib import Path
from statistics import median

from helpers.fitness import TEMPLATES, flaws
from helpers.support import nsp

from nsp_dsl.ward.period import month_period


def months():
    """One month of each length and first weekday: 28 in all."""
    every = (month_period(*month) for month in product(range(2027, 2055), range(1, 13)))
    return sorted({(each.length, each.start.weekday()): each.start for each in every}.values())


def measure(template, seeds, path):
    seconds, failures = [], 0
    for month, seed in product(months(), range(seeds)):
        nsp("init", path, "--template", template, "--period", f"{month:%Y-%m}", "--force")
        start = time.monotonic()
        result = json.loads(nsp("solve", path, "--seed", seed, "--json").stdout)
        seconds.append(time.monotonic() - start)
        found = flaws(result["roster"]) if result["status"] == "optimal" else [result["status"]]
        if found or seconds[-1] > 10:
            failures += 1
            print(f"  {month:%Y-%m}, seed {seed}: {seconds[-1]:.1f} s", *found, sep="; ")
    print(
        f"{template}: {len(seconds) - failures} of {len(seconds)} optimal and fit within 10 s; "
        f"median {median(seconds):.1f} s, at most {max(seconds):.1f} s"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for name in TEMPLATES:
            measure(name, int(sys.argv[1]) if sys.argv[1:] else 1, Path(folder, "ward.yaml"))
