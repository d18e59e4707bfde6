"""Two spellings of one meaning score alike on random rosters.

NSP_WIDE sets the number of seeded wards. The pairs take them in turn.
"""

import os
from collections import Counter

import pytest
from helpers.spellings import PAIRS, Setting
from helpers.support import parse

from nsp_dsl.check.score import score

SEEDS = range(int(os.environ.get("NSP_WIDE", 5 * len(PAIRS))))
ROSTERS = 2


def read(spelling, folder):
    for name, text in spelling.files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return parse(spelling.text, folder)


def verdict(ward, roster):
    """Every violation of a written rule, apart from the words and days that it is shown with."""
    return Counter(
        (each.nurses, each.amount, each.hard, each.cost, each.rule.soft and each.rule.soft.priority)
        for each in score(ward, roster).violations
        if each.rule in ward.rules
    )


@pytest.mark.parametrize("name", PAIRS)
def test_two_spellings_score_alike(name, tmp_path):
    seeds, broken = SEEDS[list(PAIRS).index(name) :: len(PAIRS)], 0
    for seed in seeds:
        setting = Setting(seed)
        one, other = PAIRS[name](setting)
        wards = read(one, tmp_path), read(other, tmp_path)
        for roster in (setting.roster() for _ in range(ROSTERS)):
            found, expected = (verdict(ward, roster) for ward in wards)
            assert found == expected, f"seed {seed}\n{one.text}\n{other.text}\n{roster}"
            broken += bool(found)
    # Rules that no roster breaks would be alike whatever they meant.
    assert broken >= len(seeds) * ROSTERS // 4
