"""Runs `explain`'s work in this process, and judges what it gives."""

import time
from collections import Counter
from pathlib import Path

from nsp_dsl import Explanation, Result, lint
from nsp_dsl.check.score import score
from nsp_dsl.explain import tasks
from nsp_dsl.formats.text import Source
from nsp_dsl.ward.hardness import hard_priority
from nsp_dsl.ward.results import hard_units
from nsp_dsl.writing.amend.files import edited_texts

CASES = Path(__file__).parents[1] / "explain" / "cases"


class Latest:
    """A channel that keeps the last thing told."""

    value = None

    def send(self, event):
        self.value = event.value


def explained(ward, penalty=None, seconds=100, text=None):
    """Of an impossible ward, or else of one with this penalty. `text` stands for its file."""
    status = "infeasible" if penalty is None else "optimal"
    channel = Latest()
    channel.value = Explanation(
        Result(status, "", 0, (), None, penalty, None, diagnostics=lint(ward))
    )
    arguments = (ward, channel.value, time.monotonic() + seconds, channel)
    if penalty is None:
        tasks.explain_impossible(*arguments, opened(text) if text else None)
    else:
        tasks.explain_penalty(*arguments)
    return channel.value


def opened(text):
    return {Path("ward.yaml").resolve(): Source("ward.yaml", text)}


def edited(text, fix):
    assert fix.edits, (text, fix.violations)
    return edited_texts(fix.edits, opened(text))["ward.yaml"][1]


def units(ward, roster):
    """How far a roster breaks each hard priority, from 5 down to 0.

    Absences and `on_request` are not relaxed, so a roster that breaks them has none.
    """
    broken = Counter()
    for violation in score(ward, roster).violations:
        if violation.hard and violation.rule not in ward.rules:
            return None
        if violation.hard:
            broken[hard_priority(violation.rule, ward)] += hard_units(violation)
    return [broken[priority] for priority in range(5, -1, -1)]
