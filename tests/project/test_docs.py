"""The manual's examples run and give the results that it states, and its links lead somewhere."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import product

import pytest
from helpers.pages import blocks, with_rules
from helpers.support import ROOT, parse

from nsp_dsl import check, load, solve
from nsp_dsl.change.repair import Repair
from nsp_dsl.cli.main import main

LANGUAGE = "docs/language.md"
PAGES_WITH_EXAMPLES = [LANGUAGE, "docs/statements.md", "docs/duties.md", "docs/edges.md"]
PAGES = ["README.md", *(f"docs/{path.name}" for path in sorted((ROOT / "docs").glob("*.md")))]
REPAIRED_FROM = date(2027, 4, 9)


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


@dataclass(frozen=True)
class Example:
    """A row of a table whose first column is "Rule" and whose last is "Result".

    The other columns are "History", "Cyclic", "Repaired" and the nurses. A nurse's cell has a
    line for each period, and the result opens with the verdict on each period, in bold.
    """

    page: str
    rules: list[str]
    history: list[str]
    cyclic: list[str]
    lines: dict[str, list[str]]
    repaired: list[str]
    verdicts: list[str]

    def ward_text(self):
        """The page's ward with the example's rules and history, and only its nurses."""
        text = with_rules(self.page, "\n".join(self.rules))
        for name in parse(blocks(self.page, "yaml")[0]).nurse_named.keys() - self.lines.keys():
            text = re.sub(rf"^  {name}:.*\n", "", text, flags=re.MULTILINE)
        if self.history:
            (nurse,), (history,) = self.lines, self.history
            text = f"history:\n  {nurse}: {history}\n{text}"
        return "".join(f"cyclic: {value}\n" for value in self.cyclic) + text

    def roster(self, ward, period_index=0):
        """A line that stops early is off from there on."""
        roster = {}
        for name in ward.nurse_named:
            codes = self.lines[name][period_index].split()
            roster[name] = codes + ["off"] * (ward.period.length - len(codes))
        return roster


def cells_of(row):
    return [cell.strip().replace(r"\|", "|") for cell in re.split(r"(?<!\\)\|", row)[1:-1]]


def examples_on(page):
    for table in re.findall(r"^\| Rule \|.*\| Result \|\n(?:\|.*\n)+", text_of(page), re.MULTILINE):
        headings, _, *rows = map(cells_of, table.splitlines())
        for *cells, result in rows:
            code = {
                heading: re.findall(r"`(.+?)`", cell)
                for heading, cell in zip(headings[:-1], cells, strict=True)
            }
            yield Example(
                page,
                rules=code.pop("Rule"),
                history=code.pop("History", []),
                cyclic=code.pop("Cyclic", []),
                repaired=code.pop("Repaired", []),
                lines=code,
                verdicts=re.match(r"\*\*(.+?)\.\*\*", result)[1].lower().split(", then "),
            )


EXAMPLES = [example for page in PAGES_WITH_EXAMPLES for example in examples_on(page)]


def for_each(examples):
    return pytest.mark.parametrize("example", examples, ids=lambda example: example.rules[-1])


def verdict(score):
    """In the manual's words."""
    if not score.valid:
        amounts = (str(violation.amount) for violation in score.violations if violation.hard)
        return "broken by " + " + ".join(amounts)
    return f"costs {score.penalty}" if score.penalty else "kept"


def test_no_stated_result_is_passed_over():
    stated = re.findall(r"\*\*(?:Kept|Broken|Costs)", "".join(map(text_of, PAGES)))
    assert len(EXAMPLES) == len(stated) > 0


@for_each([example for example in EXAMPLES if len(example.verdicts) == 1 and not example.repaired])
def test_an_example_of_one_period(example):
    ward = parse(example.ward_text())
    assert [verdict(check(ward, example.roster(ward)))] == example.verdicts


@for_each([example for example in EXAMPLES if len(example.verdicts) > 1])
def test_an_example_of_two_periods(example, tmp_path):
    first_file, second_file, roster_file = (
        tmp_path / name for name in ("a.yaml", "b.yaml", "a.csv")
    )
    first_file.write_text(example.ward_text(), encoding="utf-8")
    first = load(first_file)
    rows = {"Name": map(str, first.period.dates)} | example.roster(first)
    roster_file.write_text("\n".join(",".join([name, *row]) for name, row in rows.items()))

    assert main(["next", str(first_file), str(roster_file), "-o", str(second_file)]) == 0

    assert example.verdicts == [
        verdict(check(ward, example.roster(ward, period_index)))
        for period_index, ward in enumerate([first, load(second_file)])
    ]


@for_each([example for example in EXAMPLES if example.repaired])
def test_an_example_of_a_repair(example):
    """No way to fill the open days is better than the manual's, by the repair's own measure."""
    ward = parse(example.ward_text())
    posted, fixed_days = example.roster(ward), ward.period.day_of(REPAIRED_FROM)
    (nurse,), repaired = posted, example.repaired[0].split()
    problem = Repair(ward, posted, fixed_days).problem()
    scores = {
        open_days: check(problem, {nurse: list(open_days)})
        for open_days in product(ward.codes, repeat=problem.period.length)
    }
    stated = scores[tuple(repaired[fixed_days:])]

    assert repaired[:fixed_days] == posted[nurse][:fixed_days]
    assert stated.valid
    assert stated.penalty == min(score.penalty for score in scores.values() if score.valid)
    assert [verdict(check(ward, {nurse: repaired}))] == example.verdicts


@pytest.mark.parametrize("rules", blocks(LANGUAGE, "rules"), ids=lambda rules: rules.split()[0])
def test_the_language_reference(rules):
    ward = parse(with_rules(LANGUAGE, rules))
    assert len(ward.rules) > 1
    assert solve(ward, solver="cpsat").status == "optimal"


def anchors_in(path):
    headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists()
        assert not anchor or anchor in anchors_in(target)


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    for example in blocks("docs/python.md", "python"):
        exec(example, {})
    assert "history of Ito" in capsys.readouterr().out
