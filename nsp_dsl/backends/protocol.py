"""The interface of a backend: a function of a flat model, `Options` and a `Listener`."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf
from typing import Literal, Protocol

from nsp_dsl.lowering.flat import FlatModel

ENCODINGS = ("tuned", "paper")
PORTFOLIO = 8  # with fewer threads, CP-SAT leaves out methods that prove bounds
_LONGEST = 1e9  # seconds; SCIP refuses an endless limit
QUESTION_THREADS = 3  # for a small solve: one to propagate, one to relax, and one for heuristics
DEFAULT_SAT_SOLVER = "kissat404"
Tactic = Literal["propagate", "relax"]


@dataclass(frozen=True)
class Options:
    deadline: float  # on the clock of `time.monotonic`
    threads: int = 1
    seed: int = 0
    hint: tuple[int, ...] = ()  # some literals of a solution that the caller already has
    effort: float | None = None  # a limit on work that is counted, of about that many seconds
    is_repeatable: bool = False
    # These are for CP-SAT alone.
    is_question: bool = False  # one of many small solves, so start-up counts
    tactic: Tactic | None = None  # for one thread: no linear relaxation, or a full one
    floor: int | None = None  # no solution is lower, as the caller knows
    patience: float | None = None  # seconds to wait for a better solution
    # The rest is for SAT alone.
    sat_solver: str = DEFAULT_SAT_SOLVER
    encoding: str = "tuned"
    # "rise" raises the bound, "fall" lowers the penalty, and "both" takes turns. "first" stops at
    # any solution, and "probe" rises for as long as the bound is small.
    direction: Literal["rise", "fall", "both", "first", "probe"] = "both"
    lead: int = 0  # how many steps above the bound a probe starts
    reach: int = 8  # the bound, in steps, at which a probe gives up

    def seconds_left(self) -> float:
        return min(_LONGEST, max(0.0, self.deadline - time.monotonic()))

    def sooner_by(self, share: float) -> "Options":
        """With this share of the time left held back."""
        return replace(self, deadline=self.deadline - share * self.seconds_left())


class Listener(Protocol):
    """Hears of progress at once, since a solver may be stopped at any moment.

    No backend says "optimal": that is the case when a bound meets a solution's penalty.
    """

    def solution(self, true: set[int]) -> None:
        """These variables, and no others, are true in a solution."""

    def bound(self, penalty: int) -> None:
        """Proved: no solution has a lower penalty."""

    def infeasible(self) -> None:
        """Proved: there is no solution."""

    def poll(self) -> tuple[float, float]:
        """Take in what other solvers have found, and give the best bound and penalty of all."""


Backend = Callable[[FlatModel, Options, Listener], None]


class Outcome:
    """A `Listener` that keeps how a solve ended."""

    def __init__(self) -> None:
        self.true: set[int] | None = None
        self.low = 0
        self.is_infeasible = False

    def solution(self, true: set[int]) -> None:
        self.true = true

    def bound(self, penalty: int) -> None:
        self.low = max(self.low, penalty)

    def infeasible(self) -> None:
        self.is_infeasible = True

    def poll(self) -> tuple[float, float]:
        return 0, inf
