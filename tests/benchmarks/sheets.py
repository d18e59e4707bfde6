"""How generated sheets are read, and how long a large one takes.

python tests/benchmarks/sheets.py accuracy [FIRST_SEED [COUNT]]
python tests/benchmarks/sheets.py speed
"""

import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from helpers.ward_sheets.files import SHAPES, SUFFIXES, sample, verdict

# In a new process, so that loading the readers and the languages is counted.
TIMED_READ = """
import sys, time
from pathlib import Path
start = time.perf_counter()
from nsp_dsl.formats.sheets.files import read_sheets
from nsp_dsl.formats.sheets.layout.choice import find_layout
from nsp_dsl.formats.sheets.layout.query import Query
from nsp_dsl.formats.sheets.layout.tables import draft_table
from nsp_dsl.ward.layout import StatedLayout
query = Query("draft", StatedLayout())
table = draft_table(find_layout(read_sheets(Path(sys.argv[1])), query), query)
print(f"{len(table.rows)} nurses, {len(table.days)} days:", end=" ")
print(f"{time.perf_counter() - start:.2f} s ({time.process_time():.2f} s of CPU in all)")
"""


def accuracy(folder, first=0, count=1000):
    verdicts = Counter()
    for seed in range(first, first + count):
        each = sample(seed)
        outcome, details = verdict(each, folder)
        verdicts[outcome] += 1
        if outcome != "right":
            print(seed, each.shape, outcome, details.replace(f"{folder}/", "")[:230])
    print(dict(verdicts))


def speed(folder):
    """Seed 5 is a month in a language of the Latin script, of which most have to be loaded."""
    kinds = [("across", suffix) for suffix in SUFFIXES] + [(each, ".xlsx") for each in SHAPES][1:]
    for shape, suffix in kinds:
        each = sample(5, size=200, shape=shape, suffix=suffix)
        (path := folder / each.name).write_bytes(each.data)
        print(f"{shape}{suffix}: ", end="", flush=True)
        subprocess.run([sys.executable, "-c", TIMED_READ, path], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        {"accuracy": accuracy, "speed": speed}[sys.argv[1]](Path(name), *map(int, sys.argv[2:]))
