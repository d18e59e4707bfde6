"""What minding dead ends costs and gains: python tests/benchmarks/endings.py SECONDS WARD...

Each ward is solved twice: with no regard to endings, and as `solve` does it.
"""

import sys
import time

from nsp_dsl import load
from nsp_dsl.check.ending_warnings import dead_end_warnings
from nsp_dsl.search.run import Settings, run


def measure(path, seconds):
    ward = load(path)
    for minds_endings in (False, True):
        settings = Settings("auto", time.monotonic() + seconds, minds_endings=minds_endings)
        result = run(ward, settings, None)
        if result.roster is None:
            print(f"{path}: {result.status}")
            return
        fresh, started = load(path), time.monotonic()  # with nothing left from the solve
        dead_ends = len(dead_end_warnings(fresh, result.roster))
        checking = time.monotonic() - started
        penalties = [level.penalty for level in result.levels]
        print(
            f"{path}, {'minded' if minds_endings else 'ignored'}: {result.status} {penalties} "
            f"in {result.seconds:.1f} s, {dead_ends} dead ends, found in {checking:.3f} s"
        )


if __name__ == "__main__":
    for ward_file in sys.argv[2:]:
        measure(ward_file, float(sys.argv[1]))
