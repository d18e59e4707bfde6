"""An INRC-II instance: a scenario, a history and a file for each week."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from nsp_dsl.formats.inrc.lines import Lines, as_many_as, pair, weekday
from nsp_dsl.formats.nrp_sections import Field, Line
from nsp_dsl.formats.text import Source
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.limits import MAX_DAYS
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.names import counted, listing

CALL = "nsp import Sc-X.txt H0-X-1.txt WD-X-6.txt WD-X-2.txt ... -o ward.yaml"
_KINDS = {"SCENARIO": "scenario", "HISTORY": "history", "WEEK_DATA": "week"}

Limits = tuple[int, int]


class ShiftType(NamedTuple):
    span: Span
    run: Limits


class Successions(NamedTuple):
    span: Span
    forbidden: tuple[str, ...]  # on the next day


class Contract(NamedTuple):
    span: Span
    shifts: Limits
    work_run: Limits
    off_run: Limits
    most_weekends: int
    has_whole_weekends: bool


class Employee(NamedTuple):
    span: Span
    contract: str
    skills: tuple[str, ...]


class Scenario(NamedTuple):
    name: Field
    weeks: int
    skills: Mapping[str, Span]
    shifts: Mapping[str, ShiftType]
    successions: Mapping[str, Successions]
    contracts: Mapping[str, Contract]
    nurses: Mapping[str, Employee]


class Past(NamedTuple):
    """A nurse's totals, and her runs as they stand on the Sunday before the first week."""

    span: Span
    shifts: int
    weekends: int
    last_shift: str | None
    shift_run: int
    work_run: int
    off_run: int


class Cover(NamedTuple):
    span: Span
    shift: str
    skill: str
    day: int
    minimum: int
    optimal: int


class Request(NamedTuple):
    span: Span
    nurse: str
    shift: str | None  # None for the whole day
    day: int


@dataclass(frozen=True)
class Instance:
    scenario: Scenario
    weeks_gone: int
    history: Mapping[str, Past]
    cover: list[Cover]  # days count from the first Monday that is to be planned
    requests: list[Request]


def kind_of(source: Source) -> str | None:
    """Tell which of an instance's three kinds of file this is, if any."""
    words = source.text.replace("=", " ", 1).split(maxsplit=1)
    return _KINDS.get(words[0]) if words else None


def read_instance(sources: Sequence[Source]) -> Instance:
    """The weeks are taken in the order given."""
    for source in (each for each in sources if kind_of(each) is None):
        message = "this is not a scenario, a history or a week of INRC-II, in the text form"
        hint = f"only those are imported together, as in: {CALL}"
        raise mistake("unknown-format", message, Span(source.file), hint)
    scenario = _scenario(Lines(_the_one("scenario", sources)))
    history_file = _the_one("history", sources)
    weeks_gone, history = _history(Lines(history_file), scenario)
    weeks = [source for source in sources if kind_of(source) == "week"]
    if len(weeks) != (wanted := scenario.weeks - weeks_gone):
        message = f"there are {counted(wanted, 'week')} to plan, but files for {len(weeks)}"
        hint = "give a WD file for each week, in order; the same file may be given again"
        raise mistake("wrong-call", message, Span(scenario.name.span.file), hint)
    cover: list[Cover] = []
    requests: list[Request] = []
    for number, lines in enumerate(map(Lines, weeks)):
        lines.take("WEEK_DATA")
        _require_scenario(lines.take("scenario").fields[0], scenario)
        cover += _cover(lines, scenario, 7 * number)
        requests += _requests(lines, scenario, 7 * number)
        lines.finish()
    return Instance(scenario, weeks_gone, history, cover, requests)


def _the_one(kind: str, sources: Sequence[Source]) -> Source:
    found = [source for source in sources if kind_of(source) == kind]
    if len(found) != 1:
        message = f"an INRC-II instance has one {kind}, but {len(found)} are given"
        at_fault = found[1] if found else sources[0]
        raise mistake("wrong-call", message, Span(at_fault.file), f"write: {CALL}")
    return found[0]


def _by_name(lines: Iterable[Line], reserved: Collection[str] = ()) -> dict[str, Line]:
    found: dict[str, Line] = {}
    for line in lines:
        name, span = line.fields[0].name(), line.fields[0].span
        if name in reserved:
            raise mistake("reserved-name", f"'{name}' already has a meaning", span, "rename it")
        if (earlier := found.setdefault(name, line)) is not line:
            raise mistake("duplicate-name", f"{name} appears twice", span, "keep one", earlier.span)
    return found


def _names(fields: list[Field], known: Collection[str], noun: str) -> tuple[str, ...]:
    """Read a list such as `2 Early Late`."""
    count, *items = fields
    return tuple(dict.fromkeys(item.one_of(known, noun) for item in as_many_as(count, items)))


def _scenario(lines: Lines) -> Scenario:
    name = lines.value("SCENARIO", "name")
    weeks = lines.value("WEEKS", "number").number(1, MAX_DAYS // 7)
    skill_lines = _by_name(lines.section("SKILLS", "skill", least=1))
    skills = {skill: line.span for skill, line in skill_lines.items()}
    shift_lines = lines.section("SHIFT_TYPES", "shift (least,most)", least=1)
    shifts = {
        code: ShiftType(line.span, pair(line.fields[1]))
        for code, line in _by_name(shift_lines, (OFF, "Any", "None")).items()
    }
    lines.take("FORBIDDEN_SHIFT_TYPES_SUCCESSIONS")
    successions = {
        fields[0].one_of(shifts, "shift"): Successions(span, _names(fields[1:], shifts, "shift"))
        for span, fields in _by_name(lines.until("CONTRACTS", "shift number ...")).values()
    }
    form = "contract (shifts) (work) (off) weekends complete"
    contract_lines = _by_name(lines.section("CONTRACTS", form))
    contracts = {key: _contract(line) for key, line in contract_lines.items()}
    nurse_lines = _by_name(lines.section("NURSES", "nurse contract number ...", least=1))
    nurses = {
        nurse: Employee(
            span, fields[1].one_of(contracts, "contract"), _names(fields[2:], skills, "skill")
        )
        for nurse, (span, fields) in nurse_lines.items()
    }
    lines.finish()
    return Scenario(name, weeks, skills, shifts, successions, contracts, nurses)


def _contract(line: Line) -> Contract:
    _, shifts, work, off, weekends, whole = line.fields
    is_whole = whole.number(0, 1) == 1
    return Contract(line.span, pair(shifts), pair(work), pair(off), weekends.number(), is_whole)


def _require_scenario(name: Field, scenario: Scenario) -> None:
    if name.name() != scenario.name.name():
        message = f"this file is for {name.name()}, but the scenario is {scenario.name.name()}"
        hint = "give files of one data set"
        raise mistake("wrong-call", message, name.span, hint, scenario.name.span)


def _history(lines: Lines, scenario: Scenario) -> tuple[int, dict[str, Past]]:
    lines.take("HISTORY")
    weeks_gone, name = lines.take("weeks scenario").fields
    _require_scenario(name, scenario)
    heading = lines.take("NURSE_HISTORY")
    form = "nurse shifts weekends last-shift its-run work-run off-run"
    history = {
        line.fields[0].one_of(scenario.nurses, "nurse"): _past(line, scenario)
        for line in _by_name(lines.until(None, form)).values()
    }
    if missing := [nurse for nurse in scenario.nurses if nurse not in history]:
        message = f"the history has no line for {listing(missing)}"
        raise mistake("missing-nurse", message, heading.span, "every nurse needs one")
    return weeks_gone.number(0, scenario.weeks - 1), history


def _past(line: Line, scenario: Scenario) -> Past:
    _, shifts, weekends, last, *runs = line.fields
    shift = last.one_of((*scenario.shifts, "None"), "shift")
    shift_run, work_run, off_run = (run.number(0, MAX_DAYS - 1) for run in runs)
    if shift == "None":
        is_possible = shift_run == work_run == 0
    else:
        longest_work = shift_run if len(scenario.shifts) == 1 else MAX_DAYS
        is_possible = off_run == 0 and 1 <= shift_run <= work_run <= longest_work
    if not is_possible:
        message = f"no days that end in {shift} have these three runs"
        hint = "write the days in a row on that shift, at work, and off, as in 2 4 0 or 0 0 3"
        raise mistake("inrc-syntax", message, line.span, hint)
    totals, last_shift = (shifts.number(), weekends.number()), None if shift == "None" else shift
    return Past(line.span, *totals, last_shift, shift_run, work_run, off_run)


def _cover(lines: Lines, scenario: Scenario, monday: int) -> Iterator[Cover]:
    heading, seen = lines.take("REQUIREMENTS"), dict[tuple[str, str], Span]()
    for span, fields in lines.until("SHIFT_OFF_REQUESTS", "shift skill" + " (min,optimal)" * 7):
        shift = fields[0].one_of(scenario.shifts, "shift")
        skill = fields[1].one_of(scenario.skills, "skill")
        if (earlier := seen.setdefault((shift, skill), span)) is not span:
            message = f"{shift} {skill} appears twice"
            raise mistake("duplicate-name", message, span, "keep one", earlier)
        for day, field in enumerate(fields[2:], monday):
            yield Cover(span, shift, skill, day, *pair(field))
    for shift, skill in product(scenario.shifts, scenario.skills):
        if (shift, skill) not in seen:
            message = f"the requirements have no line for {shift} {skill}"
            raise mistake("inrc-syntax", message, heading.span, "add one, with (0,0) for no need")


def _requests(lines: Lines, scenario: Scenario, monday: int) -> Iterator[Request]:
    for span, (nurse, written, day) in lines.section("SHIFT_OFF_REQUESTS", "nurse shift day"):
        name = nurse.one_of(scenario.nurses, "nurse")
        shift = written.one_of((*scenario.shifts, "Any"), "shift")
        yield Request(span, name, None if shift == "Any" else shift, monday + weekday(day))
