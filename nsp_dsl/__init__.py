"""Turn a hospital ward's rules into a roster. The public API is what this module exports."""

# These packages share their names with functions, which keep the names only if they come later.
import nsp_dsl.check
import nsp_dsl.deadline  # this one is early so as to note the time
import nsp_dsl.explain
import nsp_dsl.lint  # noqa: F401
from nsp_dsl.api import check, cover, explain, lint, load, repair, solve, swap, to_cpmpy, why
from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.errors import InputError, InternalError, SolverError
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import (
    Answer,
    Change,
    Conflict,
    Edit,
    Explanation,
    Fix,
    Level,
    Member,
    Progress,
    Result,
    Roster,
    Score,
    Status,
    Violation,
)
from nsp_dsl.ward.trials import Candidate, Cover, Swap

__all__ = [
    "Answer",
    "Candidate",
    "Change",
    "Conflict",
    "Cover",
    "Diagnostic",
    "Edit",
    "Explanation",
    "Fix",
    "InputError",
    "InternalError",
    "Level",
    "Member",
    "Progress",
    "Result",
    "Roster",
    "Score",
    "SolverError",
    "Span",
    "Status",
    "Swap",
    "Violation",
    "Ward",
    "check",
    "cover",
    "explain",
    "lint",
    "load",
    "repair",
    "solve",
    "swap",
    "to_cpmpy",
    "why",
]
