"""How well the imported instances of both competitions are solved in 60 s.

PYTHONPATH=tests python tests/benchmarks/inrc.py [SECONDS [INSTANCE ...]]
"""

import json
import sys
import tempfile
from pathlib import Path

from helpers.inrc_published import files_of
from helpers.support import nsp

# The best known penalty; then the penalty and bound to match. Those were reached in 60 s on two
# cores by wards that use neither posts nor weekends, with a code for each shift and skill.
INSTANCES = {
    "sprint_hidden09": (338, 338, 338),
    "long_late01": (235, 235, 235),
    "medium_hidden01": (111, 111, 96),
    "n030w4_1_6-2-9-1": (1670, 1670, 1660),
    "n060w4_1_9-6-3-8": (2675, 2680, 2665),
}


def solved(name, seconds, path):
    nsp("import", *files_of(name), "-o", path).check_returncode()
    return json.loads(nsp("solve", path, "--time-limit", seconds, "--json").stdout)


def main(seconds=60, *names):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "ward.yaml")
        solved("n005w4_0_1-2-3-3", 30, path)  # so that no timed run compiles the kernels
        print("| Instance | Best known | To match | Its bound | Penalty | Bound | Seconds |")
        print("|---" * 7 + "|")
        for name in names or INSTANCES:
            result = solved(name, seconds, path)
            found = (result["penalty"], result["bound"], f"{result['seconds']:.0f}")
            cells = (name, *INSTANCES.get(name, [""] * 3), *found)
            print(f"| {' | '.join(map(str, cells))} |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
