"""Rules with every name resolved. docs/statements.md gives their meanings."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal
from uuid import uuid4

from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.windows import Window

Shifts = frozenset[str]
Pattern = tuple[Shifts, ...]
Number = int | Fraction
Times = tuple[int, int]
"""A start and an end, in minutes after a roster day's 00:00."""


def exact(number: Number) -> Number:
    """An int where possible, since fractions are slow."""
    return number.numerator if number.denominator == 1 else number


@dataclass(frozen=True, slots=True)
class Band:
    low: Number | None = None
    high: Number | None = None


@dataclass(frozen=True, slots=True)
class Soft:
    """What a violation costs, and beyond how many units the rule is hard again."""

    weight: int = 1
    up_to: int | None = None
    curve: Literal["linear", "squared", "once"] = "linear"
    priority: int = 1
    free: int = 0  # units that cost nothing; only a relaxed rule has any

    def price(self, amount: int) -> int:
        amount = max(0, amount - self.free)
        if self.curve == "linear":
            return self.weight * amount
        return self.weight * (amount**2 if self.curve == "squared" else min(amount, 1))


@dataclass(frozen=True, slots=True)
class Part:
    """One thing that a sum adds up: each start of a pattern or, with no pattern, a number.

    It is worth `weight` times each of these `attributes` of the nurse. If it `counts` weekends, the
    pattern has a step for each day of a weekend, and it is enough that one of them fits. If it
    counts a kind of shift, all of its matches in a window count as one.
    """

    pattern: Pattern
    weight: Number = 1
    attributes: tuple[str, ...] = ()
    days: frozenset[int] | None = None  # these two narrow the rule's own
    nurses: frozenset[str] | None = None
    counts: Literal["matches", "weekends", "kind"] = "matches"

    def is_on(self, day: int) -> bool:
        return self.days is None or day in self.days


Sum = tuple[Part, ...]


def days_of(shifts: Shifts) -> Sum:
    return (Part((shifts,)),)


def shifts_in(parts: Sum) -> Shifts:
    return frozenset().union(*(step for part in parts for step in part.pattern))


def overhang(parts: Sum) -> int:
    """How many days a match can run past the day on which it starts."""
    return max((len(part.pattern) - 1 for part in parts if part.pattern), default=0)


def plain_shifts(parts: Sum) -> Shifts | None:
    """The shifts of a sum that just counts cells."""
    if len(parts) == 1 and len(parts[0].pattern) == 1 and parts[0] == Part(parts[0].pattern):
        return parts[0].pattern[0]
    return None


@dataclass(frozen=True, slots=True)
class Consecutive:
    shifts: Shifts
    shortest: int = 0
    longest: int | None = None
    cut_at_edges: bool = False  # an unknown day ends a run, which can then be too short


@dataclass(frozen=True, slots=True)
class WeekendRuns:
    """`consecutive weekends with`. A weekend is in a run if one of its days fits its step."""

    weekday: int  # on which a weekend starts; 0 for Monday
    steps: Pattern
    shortest: int = 0
    longest: int | None = None
    cut_at_edges: bool = False

    @property
    def reach(self) -> int:
        """How many days from a weekend the others that bear on it can lie."""
        return 7 * (max(self.shortest, self.longest or 0) + 1)


@dataclass(frozen=True, slots=True)
class Interval:
    shifts: Shifts
    shortest: int = 0
    longest: int | None = None


@dataclass(frozen=True, slots=True)
class Forbid:
    pattern: Pattern


@dataclass(frozen=True, slots=True)
class After:
    trigger: Pattern
    required: Part
    within: int = 1  # the number of days on which `required` may start
    one_for_one: bool = False  # a day serves one trigger only; both patterns are then of one day


@dataclass(frozen=True, slots=True)
class Rest:
    minutes: int
    after: Pattern = ()


@dataclass(frozen=True, slots=True)
class LongRest:
    """Each window holds one unbroken rest of this length."""

    minutes: int
    window: Window


@dataclass(frozen=True, slots=True)
class Count:
    """Also `hours`, whose numbers are minutes, and the statements that judge weekends."""

    parts: Sum
    band: Band
    window: Window | None = None
    unit: int = 1
    measure: Literal["count", "hours", "weekends", "whole weekends", "identical weekends"] = "count"
    pro_rata: bool = False  # set only for a nurse who joins or leaves; see `ward/pro_rata.py`
    during: Times | None = field(default=None, compare=False)  # for lint; the parts allow for it


@dataclass(frozen=True, slots=True)
class Assign:
    shifts: Shifts
    named: Shifts = frozenset()  # those asked for by name, which unlocks an `on_request` shift


@dataclass(frozen=True, slots=True)
class Avoid:
    shifts: Shifts
    offset: int = 0  # with `during`: how many days after those that `on` picks its own days lie


@dataclass(frozen=True, slots=True)
class Ending:
    """`forbid dead ends`: she can keep the rules of the ward's outlook after the period."""


@dataclass(frozen=True, slots=True)
class Staff:
    """Also `apart`. Every pattern is of one day."""

    parts: Sum
    band: Band
    during: Times | None = None


@dataclass(frozen=True, slots=True)
class Together:
    shifts: Shifts
    partners: tuple[tuple[str, tuple[str, ...]], ...]  # a nurse, and those of whom she needs one


@dataclass(frozen=True, slots=True)
class Balance:
    parts: Sum
    within: Number
    share: str | None = None  # the attribute that each nurse's sum is divided by
    unit: int = 1
    measure: Literal["count", "hours"] = "count"


@dataclass(frozen=True, slots=True)
class Average:
    parts: Sum
    band: Band
    least: Number | None = None  # a nurse whose `own_parts` add up to less is left out
    unit: int = 1
    measure: Literal["count", "hours"] = "count"
    limit_parts: int = 0  # how many of the last `parts` are the limit's, such as `30 * fte`

    @property
    def own_parts(self) -> Sum:
        return self.parts[: len(self.parts) - self.limit_parts]


@dataclass(frozen=True, slots=True)
class Total:
    """One sum over all of the rule's nurses.

    With `meetings`, it is instead the number of days that the first of them shares with any of the
    others. They share a day if she has the first set of one of these pairs, and the other nurse the
    second.
    """

    parts: Sum
    band: Band
    window: Window | None = None
    unit: int = 1
    measure: Literal["count", "hours"] = "count"
    meetings: tuple[tuple[Shifts, Shifts], ...] = ()


@dataclass(frozen=True, slots=True)
class Test:
    """One side of an `if`. An `assign` there is staffing by all of its nurses."""

    staff: Staff
    nurses: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Conditional:
    condition: Test
    consequence: Test


Personal = (
    Consecutive
    | WeekendRuns
    | Interval
    | Forbid
    | After
    | Rest
    | LongRest
    | Count
    | Assign
    | Avoid
    | Ending
)
"""Statements that judge each nurse's row by itself."""
Shared = Staff | Together | Balance | Average | Total | Conditional
Statement = Personal | Shared


@dataclass(frozen=True, slots=True)
class Rule:
    statement: Statement
    nurses: tuple[str, ...]
    days: tuple[int, ...]  # ascending; outside the period only where the statement looks there
    soft: Soft | None
    span: Span
    text: str
    label: str = ""
    who: str = ""  # the `for` clause as written; empty when the rule is for everyone
    in_pack: bool = False
    hard_priority: int | None = None  # as written; `ward/hardness.py` has the defaults
    is_fact: bool = False  # such as a sickness: it is never relaxed, and no fix eases it
    # Tells this rule from an equal one, in any process. A changed copy gets a key of its own.
    key: int = field(default_factory=lambda: uuid4().int, init=False, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Counter:
    """A sum that runs on over periods.

    A nurse's total at the period's end is her attribute of its name, or 0, plus its `parts`.
    For a nurse without that attribute, the parts hold the totals of the counters inside it.
    """

    name: str
    parts: Sum
    measure: Literal["count", "hours"]
