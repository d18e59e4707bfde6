"""After what a nurse worked before the period, no schedule keeps her hard rules.

Check the history first. It lists the oldest day first, and ends on the day before the period.
"""

from collections.abc import Iterator

from nsp_dsl.lint.check import Check
from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.dead_ends import dead_ends
from nsp_dsl.ward.diagnostics import Diagnostic

_SHOWN_DAYS = 7
CHECK = Check("history-collides", "A history that collides with the rules", "error")
EXAMPLE = """
history: {Ito: off off N}
rules: |
  consecutive N at least 2
  assign off for Ito on 5
"""


def find(facts: Facts) -> Iterator[Diagnostic]:
    for end in dead_ends(facts):
        if end.needs_history:
            nurse = end.nurse
            spans = end.spans(end.requests[-1] if end.requests else None)
            # The main line is her request if there is one, and otherwise her history.
            spans.insert(1 if end.requests else 0, nurse.history_span or nurse.span)
            shown = " ".join(nurse.history[-_SHOWN_DAYS:])
            shown = shown if len(nurse.history) <= _SHOWN_DAYS else f"... {shown}"
            message = f"after the history '{shown}', {end.words(facts.ward)}"
            hint = "check the history; if it is right, ease one of these rules for this nurse"
            yield CHECK.diagnostic(spans, message, hint, end.first_date(facts.ward))
