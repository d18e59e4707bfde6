"""Explains a result within a time limit, by running the work in a child process."""

import threading
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from nsp_dsl.formats.text import Source
from nsp_dsl.search.events import Channel
from nsp_dsl.search.reports import told_by
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Explanation, Level, Result

_MARGIN = 0.2  # the child aims to stop this much sooner, so that its last report arrives
_LINT_SHARE = 0.1  # of the time


def refuted_by_lint(ward: Ward, deadline: float) -> Result | None:
    """The result of a solve that lint's proof makes needless; None if lint has none."""
    from nsp_dsl.lint.facts import Facts
    from nsp_dsl.lint.run import is_quick_to_lint, lint

    started = time.monotonic()
    until = started + _LINT_SHARE * (deadline - started)
    found = lint(Facts(ward), until) if is_quick_to_lint(ward) else ()
    if not any(diagnostic.severity == "error" for diagnostic in found):
        return None
    result = Result(
        "infeasible", "auto", time.monotonic() - started, ward.period.dates, None, None, None
    )
    levels = tuple(Level(priority, None, 0) for priority in ward.priorities)
    return replace(result, levels=levels, proved_by="lint", diagnostics=found)


def explain_result(
    ward: Ward,
    result: Result,
    deadline: float,
    stopped: threading.Event | None = None,
    opened: Mapping[Path, Source] | None = None,
) -> Explanation:
    """Explain an infeasible result or a penalty, as far as can be done by the deadline.

    `opened` are files in an editor, whose text counts in place of what is saved.
    """
    bare = Explanation(result)
    if (result.status != "infeasible" and not result.penalty) or result.interrupted:
        return bare
    # The child sends this back with each report, and needs neither of these.
    brief = Explanation(replace(result, roster=None, violations=()))
    latest, failures, interrupted = told_by(
        "explain", partial(_work, ward, brief, deadline - _MARGIN, opened), deadline, stopped
    )
    result = replace(result, notes=(*result.notes, *failures), interrupted=interrupted)
    return replace(latest if isinstance(latest, Explanation) else bare, result=result)


def _work(
    ward: Ward,
    so_far: Explanation,
    deadline: float,
    opened: Mapping[Path, Source] | None,
    channel: Channel,
) -> None:
    from nsp_dsl.explain import tasks  # only the child loads solvers

    if so_far.result.status == "infeasible":
        tasks.explain_impossible(ward, so_far, deadline, channel, opened)
    else:
        tasks.explain_penalty(ward, so_far, deadline, channel)
