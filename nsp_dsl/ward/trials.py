"""What trying a small change to a posted roster gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from nsp_dsl.ward.diagnostics import Diagnostic, Span
from nsp_dsl.ward.results import Change, Roster, Violation

POSTED_ROSTER = Span("<roster>")  # the place of what the roster says, and no rule does
MAKE_UP = 2  # by default, a nurse who misses more shifts than this is asked to make up none


@dataclass(frozen=True, slots=True)
class Trial:
    """A change to a roster, as the checker judges it. Only what it makes worse counts."""

    changes: tuple[Change, ...]
    roster: Roster  # with the changes made
    violations: tuple[Violation, ...]  # new or worse; the hard ones first
    mended: tuple[Violation, ...]  # hard violations of the old roster that are gone or smaller
    costs: Mapping[int, int]  # what it adds to the penalty at each priority, the highest first
    warnings: tuple[Diagnostic, ...]  # if it is allowed: of new overlaps and dead ends

    @property
    def allowed(self) -> bool:
        return not any(violation.hard for violation in self.violations)


@dataclass(frozen=True, slots=True)
class Candidate(Trial):
    """One nurse taking a shift that needs cover."""

    nurse: str
    moved: bool  # from another shift, and not called in from a day off


@dataclass(frozen=True, slots=True)
class Cover:
    """Who can take some shifts."""

    nurse: str | None  # who gives them up; None if they are extra
    shifts: Mapping[date, str]
    can: tuple[Candidate, ...]  # the best first
    cannot: tuple[Candidate, ...]
    standing: tuple[Violation, ...]  # what her absence breaks, whoever covers
    roster: Roster  # without her shifts, before anyone takes them
    try_days: tuple[date, ...] = ()  # if nobody can: more of her days, which somebody can take


@dataclass(frozen=True, slots=True)
class Swap(Trial):
    """Two nurses exchanging what they have on some days."""

    try_days: tuple[date, ...] = ()  # if they may not: more days, on which they may
