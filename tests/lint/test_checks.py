"""Each check's example with all that it prints, which is also docs/lint.md; and the command."""

import inspect
import json

import pytest
from helpers.snapshot import SNAPSHOTS, assert_snapshot
from helpers.support import INSTANCES, ROOT, make_ward, parse, solve_here, ward_text

from nsp_dsl import lint, load
from nsp_dsl.lint.run import checks
from nsp_dsl.report.diagnostics import render

BASE = {
    "period": "period: 2027-04-05..2027-04-11\n",
    "shifts": "shifts: [D, N]\n",
    "nurses": "nurses: {Sato: [senior], Ito: [senior], Mori: [novice]}\n",
}
INTRODUCTION = f"""# Lint checks

`nsp lint` finds mistakes without a solver, and runs by itself before every solve. An **error** is a
proof that no roster exists. A **warning** is something that is probably not meant. A ward with no
errors can still be impossible: then `nsp explain` gives the reason.

One run gives every independent error that lint can prove, by date. When it finds one, it sets those
rules aside for that nurse and those days, and goes on. So a later error's figures leave out what an
earlier one has shown. The lines that an error cites have no roster by themselves, with the ward's
nurses and history. If the same lines fail on several days or for several nurses, one error names
them all.

Like warnings are grouped, and those that can make a roster unfit to work come first. The first of a
group is shown in full, and the others by their line numbers. `nsp lint --all` shows each in full,
and `--json` lists them all, with an error's first date as `day`.
`solve`, `repair` and `explain` print a digest of at most 12 lines.

To silence a warning, end its line with `# lint: ignore CODE`, or `# lint: ignore` for all. Errors
cannot be silenced. Mistakes of spelling and syntax are reported when the ward is read, with codes
such as `syntax` and `unknown-name`.

Every figure in a message can be worked out from the ward, and is tested against brute force. The
wording says whether a figure is exact or a bound:

| Words | Meaning |
|---|---|
| "Sato can have only", "must have" | the nearest that her sum gets under the other lines shown |
| "no more than", "at least" | a bound on that, where the exact figure would take too long |
| a day or the period "needs" | no roster has less. The working is in brackets |
| "can work only", "allows only" | no roster has more. Other rules may allow less still |
| "net" | the sum, less the shifts that it subtracts or is compared with |

A rule can have too many windows to study quickly, as `in any 119 days` has for 60 nurses over a
year. Lint then studies an even sample of them, and says so with the warning `partly-linted`. It may
miss a mistake in the other windows, but `solve` and `check` keep them all.

This page is made from the checks' source by `NSP_UPDATE=1 pytest tests/lint`. Its examples
start from this invented ward:

```yaml
{"".join(BASE.values())}```
"""


def example(module):
    own = module.EXAMPLE.lstrip("\n")
    return "".join(line for key, line in BASE.items() if f"{key}:" not in own) + own


def codes(ward, severity=None):
    return [found.code for found in lint(ward) if severity in (None, found.severity)]


@pytest.mark.parametrize("module", checks(), ids=lambda module: module.CHECK.code)
def test_the_example_shows_the_check(module):
    ward = parse(example(module))
    is_error = module.CHECK.severity == "error"
    assert codes(ward).count(module.CHECK.code) >= 1
    assert codes(ward, "error") == ([module.CHECK.code] if is_error else [])
    assert (solve_here(ward, "cpsat")[0] == "infeasible") == is_error


def test_the_manual_is_made_from_the_checks():
    files = {path.stem for path in (ROOT / "nsp_dsl/lint/checks").glob("[a-z]*.py")}
    assert files == {module.__name__.rpartition(".")[2] for module in checks()}
    parts = [INTRODUCTION, "| Code | Severity | Name |\n|---|---|---|"]
    for code, name, severity in (module.CHECK for module in checks()):
        parts[-1] += f"\n| [`{code}`](#{code}) | {severity} | {name} |"
    parts[-1] += "\n"
    for module in checks():
        diagnostics = lint(parse(example(module)))
        first = next(found for found in diagnostics if found.code == module.CHECK.code)
        parts += [
            f"## {module.CHECK.code}\n\n{inspect.getdoc(module)}\n",
            f"```yaml{module.EXAMPLE}```\n\n```text\n{render(first).plain}```\n",
        ]
    assert_snapshot(ROOT / "docs" / "lint.md", "\n".join(parts))


@pytest.mark.parametrize(
    "ward", sorted((SNAPSHOTS / "lint").glob("*.yaml")), ids=lambda path: path.stem
)
def test_what_is_printed_matches_its_snapshot(ward, run, monkeypatch):
    monkeypatch.chdir(ward.parent)
    assert_snapshot(ward.with_suffix(".txt"), run("lint", "--capacity", ward.name).out)


@pytest.mark.parametrize("path", sorted(INSTANCES.glob("*.yaml")), ids=lambda path: path.stem)
def test_the_example_wards_are_clean(path):
    assert lint(load(path)) == ()


@pytest.mark.parametrize(
    ("comment", "is_reported"),
    [
        ("", True),
        ("lint: ignore", False),
        ("lint: ignore never-binds", False),
        ("lint: ignore no-row", True),
    ],
)
def test_a_comment_silences_a_warning_but_never_an_error(comment, is_reported):
    assert ("never-binds" in codes(make_ward(f"count N at most 40  # {comment}"))) == is_reported
    assert codes(make_ward(f"count N 40  # {comment}"), "error") == ["no-row"]


def test_exit_statuses_and_json(write, run):
    good, bad = write("good.yaml", ward_text("")), write("bad.yaml", ward_text("staff D 2"))
    typo = write("typo.yaml", ward_text("forbd N D"))
    assert [run("lint", path).status for path in (good, bad, typo, "absent.yaml")] == [0, 1, 1, 2]
    status, out, _ = run("lint", good, bad, typo, "--json", "--capacity")
    report = json.loads(out)
    errors = [
        (found["code"], found["line"])
        for found in report["diagnostics"]
        if found["severity"] == "error"
    ]
    assert (status, errors) == (1, [("day-short", 5), ("syntax", 5)])
    assert [
        (entry["wanted"], entry["supply"], entry["missing"]) for entry in report["capacity"]
    ] == [(14, 7, 1)]
