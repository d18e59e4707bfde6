"""What each output takes, against the time that `nsp_dsl/cli/output_time.py` reserves for it.

python tests/benchmarks/outputs.py
"""

import io
import random
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

from large_wards import ward as ward_files

from nsp_dsl import Result, load
from nsp_dsl.cli import output_time
from nsp_dsl.cli.results import write_results
from nsp_dsl.report.console import console
from nsp_dsl.report.terminal import print_result
from nsp_dsl.ward.errors import Findings

# Nurses, days and shifts. The first pays for the imports.
SIZES = [(5, 7, 2), (25, 28, 3), (150, 91, 3), (1000, 14, 2), (150, 364, 30), (20, 364, 200)]
OUTPUTS = [output for output in output_time.COSTS if output != ".txt"]  # which needs posts


def seconds_for(output, ward):
    """The slower of a first roster and its revision, which has earlier calendars to read."""
    with tempfile.TemporaryDirectory() as folder:
        return max(seconds_once(output, ward, folder) for _ in range(2))


def seconds_once(output, ward, folder):
    roster = {name: random.choices(ward.codes, k=ward.period.length) for name in ward.nurse_named}
    result = Result("optimal", "auto", 0, ward.period.dates, roster, 0, 0)
    started = time.perf_counter()
    if output == "grid":
        with redirect_stdout(io.StringIO()):
            print_result(console(), ward, result)
    else:
        write_results([Path(folder, f"r{output}")], ward, result, Findings())
    return time.perf_counter() - started


def main():
    print(f"The probe takes {output_time.probe():.3f} s, against {output_time.PROBE_SECONDS}.")
    print("Seconds taken / reserved:\n")
    print(f"| Size | {' | '.join(OUTPUTS)} |\n|---{'|---' * len(OUTPUTS)}|")
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            path = Path(folder, "ward.yaml")
            path.write_text(ward_files(*size, ["forbid s0 s1 soft"])["ward.yaml"], encoding="utf-8")
            ward = load(path)
            cells = [
                f"{seconds_for(output, ward):.2f} / "
                f"{output_time.output_seconds([ward], [output]):.2f}"
                for output in OUTPUTS
            ]
            print(f"| {' × '.join(map(str, size))} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
