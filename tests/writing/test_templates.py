"""The wards that `nsp init` starts from. tests/benchmarks/templates.py times them."""

import pytest
from helpers.fitness import TEMPLATES, flaws, template_ward
from helpers.support import solved_here

from nsp_dsl import lint, load


@pytest.mark.parametrize(
    ("template", "month"),
    [("two-shift", "2027-05"), ("three-shift", "2028-02"), ("12-hour", "2027-11")],
)
def test_a_template_lints_clean(template, month, write, run):
    assert run("init", "--template", template, "--period", month).status == 0
    ward = load("ward.yaml")
    assert (f"{ward.period.start:%Y-%m}", lint(ward)) == (month, ())
    assert run("init").status == 2  # it would lose the edits


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_template_gives_a_roster_fit_to_post(template):
    incumbent = solved_here(template_ward(template, "2027-02"), "sat", direction="rise")
    assert (incumbent.status, incumbent.penalty) == ("optimal", 0)
    assert flaws(incumbent.best.roster) == []
