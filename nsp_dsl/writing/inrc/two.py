"""An INRC-II instance as a ward file, in which the skills are posts."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

from nsp_dsl.formats.inrc.two import Contract, Cover, Instance, Limits, Past, Scenario
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.model import OFF
from nsp_dsl.ward.period import Period
from nsp_dsl.ward.spelling import quote, spell_names
from nsp_dsl.writing.inrc.ward_text import Names, Stiffening, WardText, Wish, any_of, bands
from nsp_dsl.writing.yaml_text import flow_list, history_lines, scalar

# The files have no dates. From this Monday, the days of four weeks are numbered 1 to 28.
_FIRST_DAY = date(2027, 3, 1)

# The weights are fixed by the competition's rules.
_COVER, _SHIFT_RUN, _WORK_RUN, _OFF_RUN = 30, 15, 30, 30
_REQUEST, _WHOLE_WEEKEND, _SHIFTS, _WEEKENDS = 10, 30, 20, 30


def inrc_two_text(instance: Instance, files: Sequence[str], stiffening: Stiffening) -> WardText:
    return _Writer(instance, files, stiffening).write()


class _Writer:
    def __init__(self, instance: Instance, files: Sequence[str], stiffening: Stiffening) -> None:
        self._instance, self._scenario = instance, instance.scenario
        scenario, gone = instance.scenario, instance.weeks_gone
        period = Period(_FIRST_DAY + timedelta(weeks=gone), 7 * (scenario.weeks - gone))
        self._text = WardText(files, scenario.name.name(), period, stiffening)
        names, nurses = Names(scenario.nurses), scenario.nurses.values()
        self._contracts = {
            key: names.new(key, "contract")
            for key in scenario.contracts
            if any(nurse.contract == key for nurse in nurses)
        }
        self._skills = {
            skill: names.new(skill, "skill")
            for skill in scenario.skills
            if any(skill in nurse.skills for nurse in nurses)
        }
        self._counters: tuple[str, str] | None = None  # of shifts and of weekends
        if any(past.shifts or past.weekends for past in instance.history.values()):
            names = Names(scenario.shifts)
            self._counters = names.new("shifts_worked", ""), names.new("weekends_worked", "")

    def write(self) -> WardText:
        text, scenario = self._text, self._scenario
        if self._instance.weeks_gone:
            text.add(f"since: {_FIRST_DAY}")
        self._add_shifts_and_nurses()
        self._add_history()
        text.section("rules: |")
        text.heading("Shifts")
        for code, (span, forbidden) in scenario.successions.items():
            if forbidden:
                text.rule(span, f"forbid {quote(code)} {any_of(forbidden)}")
        for code, shift in scenario.shifts.items():
            self._add_runs(shift.span, quote(code), shift.run, _SHIFT_RUN)
        if self._counters:
            text.heading("Totals, which go on from those under 'carried'")
            text.add(f"  counter {self._counters[0]} = work")
            text.add(f"  counter {self._counters[1]} = weekends with work")
        for key in self._contracts:
            text.heading(f"Contract {key}")
            self._add_contract(key, scenario.contracts[key])
        text.heading("Staffing: the optimal number, which may be missed down to the minimum")
        self._add_cover()
        text.wishes(self._wishes())
        return text

    def _add_shifts_and_nurses(self) -> None:
        text, scenario = self._text, self._scenario
        text.section("shifts:")
        for code, shift in scenario.shifts.items():
            text.add(f"  {scalar(code)}: {{needs_post: true}}", shift.span)
        text.section("posts:")
        for skill, span in scenario.skills.items():
            holders = self._skills.get(skill, "nobody")
            text.add(f"  {scalar(skill)}: {{for: {scalar(holders)}}}", span)
        text.section("nurses:")
        for name, nurse in scenario.nurses.items():
            groups = [self._contracts[nurse.contract], *map(self._skills.__getitem__, nurse.skills)]
            text.add(f"  {scalar(name)}: {flow_list(groups)}", nurse.span)

    def _add_history(self) -> None:
        text, history = self._text, self._instance.history
        days = {name: own for name, past in history.items() if (own := _days(past, self._scenario))}
        if days:
            text.section("# Only the last runs are known. The days before them are made up.")
            text.add("history:")
            for name, line in zip(days, history_lines(days), strict=True):
                text.add(line, history[name].span)
        if self._counters:
            text.section("carried:")
            for name, past in history.items():
                totals = f"{self._counters[0]}: {past.shifts}, {self._counters[1]}: {past.weekends}"
                text.add(f"  {scalar(name)}: {{{totals}}}", past.span)

    def _add_contract(self, key: str, contract: Contract) -> None:
        text, span, group = self._text, contract.span, self._contracts[key]
        shifts, weekends = "count work", "weekends with work"
        if self._counters:
            shifts, weekends = (f"count {counter}" for counter in self._counters)
        for band in bands(*contract.shifts):
            text.rule(span, f"{shifts} {band}", group, soft=text.soft(_SHIFTS))
        self._add_runs(span, "work", contract.work_run, _WORK_RUN, key)
        self._add_runs(span, OFF, contract.off_run, _OFF_RUN, key)
        most = f"{weekends} at most {contract.most_weekends}"
        text.rule(span, most, group, soft=text.soft(_WEEKENDS))
        if contract.has_whole_weekends:
            text.rule(span, "whole weekends", group, soft=text.soft(_WHOLE_WEEKEND))

    def _add_runs(
        self, span: Span, shifts: str, limits: Limits, weight: int, contract: str | None = None
    ) -> None:
        text, who = self._text, self._contracts[contract] if contract else ""
        for band in bands(*limits):
            text.rule(span, f"consecutive {shifts} {band}", who, soft=text.soft(weight))
        # With no history the day before is unknown, so `consecutive` cannot find the first run too
        # short. The competition does.
        newcomers = spell_names(
            name
            for name, past in self._instance.history.items()
            if not (past.work_run or past.off_run)
            if contract in (None, self._scenario.nurses[name].contract)
        )
        days = 7 * (self._scenario.weeks - self._instance.weeks_gone)
        for length in range(1, min(limits[0], days)) if newcomers else ():
            statement = f"forbid {shifts}{{{length}}} (not {shifts})"
            price = text.soft(weight, limits[0] - length)
            text.rule(span, statement, newcomers, text.days([0]), price)

    def _add_cover(self) -> None:
        """A miss of the minimum is hard and costs nothing, which `soft ... up to` says."""
        text, scenario = self._text, self._scenario
        shifts, skills = _places(scenario.shifts), _places(scenario.skills)
        alike: dict[tuple[int, int, int, int], list[Cover]] = {}
        for cover in self._instance.cover:
            if wanted := max(cover.minimum, cover.optimal):
                key = (shifts[cover.shift], skills[cover.skill], wanted, cover.minimum)
                alike.setdefault(key, []).append(cover)
        for (_, _, wanted, minimum), own in sorted(alike.items()):
            cell = f"{quote(own[0].shift)} as {quote(own[0].skill)}"
            price = text.soft_staffing(_COVER, wanted - minimum if minimum else None)
            days = text.days(cover.day for cover in own)
            text.rule(own[0].span, f"staff {cell} at least {wanted}", on=days, soft=price)

    def _wishes(self) -> Iterator[Wish]:
        order = _places(self._scenario.nurses)
        for request in sorted(self._instance.requests, key=lambda request: order[request.nurse]):
            statement = f"avoid {quote(request.shift)}" if request.shift else f"assign {OFF}"
            yield Wish(request.span, statement, request.nurse, request.day, _REQUEST)


def _places(named: Mapping[str, object]) -> dict[str, int]:
    return {name: place for place, name in enumerate(named)}


def _days(past: Past, scenario: Scenario) -> list[str]:
    """Make up last days that have her runs, with a day before them to show where they start."""
    if past.last_shift is None:
        return [next(iter(scenario.shifts)), *[OFF] * past.off_run] if past.off_run else []
    last = past.last_shift
    barred = [code for code, each in scenario.successions.items() if last in each.forbidden]
    others = sorted((code for code in scenario.shifts if code != last), key=barred.__contains__)
    return [OFF, *others[:1] * (past.work_run - past.shift_run), *[last] * past.shift_run]
