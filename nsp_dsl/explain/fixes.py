"""Turns a plan into fixes, and looks for others.

Each violation of the plan goes to the conflict nearest to it, and that share is the conflict's
first fix. A further fix eases one other rule of the conflict, while the rest of the plan stands.
Where a rule collides nearly everywhere, its number is wrong, so the fix is another number.
"""

import time
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from nsp_dsl.explain.atoms import Atom, Place, Problem, rules_of
from nsp_dsl.explain.conflict import Finding
from nsp_dsl.explain.elastic import Breach, Trial, least_breach
from nsp_dsl.explain.plan import Plan
from nsp_dsl.ward import rules
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.hardness import SEQUENCES_AND_REQUESTS
from nsp_dsl.ward.results import Fix, Violation, hard_units

_MOST_FIXES = 3  # of one rule each
_FEW_EXCEPTIONS = 2  # more than these are harder to read than one new number
_MOST_TRIES = 5  # for one conflict
_PATIENCE = 0.5  # seconds without a better roster
_SECONDS_PER_CELL = 0.003  # for one try
_LEAST_SECONDS = 1.0
_MARGIN_DAYS = 3  # on each side of a conflict, in which its fix may change the plan's roster
_FEW_CELLS = 200  # a ward this small is solved whole each time
_WITH_A_NUMBER = (
    rules.Staff,
    rules.Count,
    rules.Consecutive,
    rules.Interval,
    rules.Rest,
    rules.LongRest,
    rules.Balance,
    rules.Average,
)


class Fixer:
    """Keeps the fixes that are known so far. It knows the conflicts by their numbers."""

    def __init__(
        self, problem: Problem, findings: Sequence[Finding], plan: Plan, may_loosen: bool
    ) -> None:
        self._problem, self._ward, self._findings = problem, problem.ward, findings
        self._may_loosen = may_loosen
        self._index_of = {rule.key: index for index, rule in enumerate(self._ward.rules)}
        self._places = [
            {place for atom in finding.atoms for place in problem.places(atom)}
            for finding in findings
        ]
        self._wrong_numbers = [self._colliding_everywhere(finding.atoms) for finding in findings]
        self._all = range(len(findings))
        self._adopt(plan)

    def _adopt(self, plan: Plan) -> None:
        self._breach = plan.breach
        self.plan = replace(self._fix(plan.breach, self._all), proved=plan.is_proved)
        self._whole = [self.plan]
        shares = (self._fix(plan.breach, [number]) for number in self._all)
        self._own = [[share] if share.violations else [] for share in shares]

    def for_ward(self) -> list[Fix]:
        """The fixes that each mend the whole ward."""
        fixes = [each for fix in self._whole for each in self._with_another_number(fix)]
        return sorted(fixes, key=self._reluctance)

    def for_conflict(self, number: int) -> list[Fix]:
        """The plan's share comes first, so that the conflicts' first fixes go together."""
        if len(self._findings) == 1:
            return self.for_ward()
        return [*self._own[number][:1], *sorted(self._own[number][1:], key=self._reluctance)]

    def _reluctance(self, fix: Fix) -> tuple[object, ...]:
        """The most humane first; among those, an edit of one line, and then the smallest."""
        units = self._units(fix)
        highest = max(units)
        is_few = len(fix.violations) <= _FEW_EXCEPTIONS
        is_short = _is_of_one_line(fix) and (bool(fix.loosened) or is_few)
        # A lasting change had better leave the staffing alone, as the patients need that.
        changes_staffing = isinstance(fix.violations[0].rule.statement, rules.Staff)
        lasting = (bool(fix.loosened), bool(fix.loosened) and changes_staffing)
        return highest, not is_short, units[highest], fix.amount, lasting

    def _with_another_number(self, fix: Fix) -> Iterator[Fix]:
        """Exceptions to one rule can also be had by moving its number, unless that voids it."""
        yield fix
        rule = fix.violations[0].rule
        if (
            self._may_loosen
            and isinstance(rule.statement, _WITH_A_NUMBER)
            and not (fix.loosened or rule.in_pack or rule.span.cell)
            and all(each.rule is rule and each.found > 0 for each in fix.violations)
        ):
            yield replace(fix, loosened=(rule.span,))

    def add(self, breach: Breach) -> None:
        """Take in another way to mend the whole ward."""
        self._take(self._fix(breach, self._all))
        for number, own in enumerate(self._own):
            share = self._fix(breach, [number])
            if share.violations and _is_new(share, own):
                own.append(share)

    def even_out(self, deadline: float) -> None:
        """Spread the plan's misses of any wrong number, where that takes no more units."""
        evened = self._evened(self._breach, self._all, deadline, may_break_more=False)
        if evened is not self._breach:
            self._adopt(Plan(evened, self.plan.proved))

    def find_more(self, deadline: float) -> Iterator[None]:
        """Yield whenever there is a new fix, until there are enough or time runs out."""
        shared = set.intersection(*(rules_of(finding.atoms) for finding in self._findings))
        found = int(_is_of_one_line(self.plan))
        for index in self._worth_trying(shared, self.plan):
            if found < _MOST_FIXES and (fix := self._easing(index, self._all, deadline)):
                self._take(fix)
                found += 1
                yield
        if len(self._findings) > 1:
            yield from self._improve_own(deadline)

    def _take(self, fix: Fix) -> None:
        """A fix of one rule takes the place of a plan of several, if it breaks no more."""
        if not _is_new(fix, self._whole):
            return
        is_as_good = _is_of_one_line(fix) and self._units(fix) == self._units(self.plan)
        if is_as_good and len(self._findings) == 1 and not _is_of_one_line(self.plan):
            self._whole.remove(self.plan)
            fix = self.plan = replace(fix, proved=self.plan.proved)
        self._whole.append(fix)

    def _units(self, fix: Fix) -> Counter[int]:
        units = Counter[int]()
        for violation in fix.violations:
            units[self._priority(violation)] += hard_units(violation)
        return units

    def _improve_own(self, deadline: float) -> Iterator[None]:
        """Give each conflict one try in turn, so that all have a choice if time is short."""
        tries = [
            self._worth_trying(rules_of(finding.atoms), own[0] if own else self.plan)
            for finding, own in zip(self._findings, self._own, strict=True)
        ]
        for turn in range(_MOST_TRIES):
            for number, own in enumerate(self._own):
                if turn >= len(tries[number]) or len(own) >= _MOST_FIXES:
                    continue
                fix = self._easing(tries[number][turn], [number], deadline)
                if fix and _is_new(fix, own):
                    own.append(fix)
                    yield

    def _worth_trying(self, rule_indices: Iterable[int], known: Fix) -> list[int]:
        """List the rules that might mend it alone, the most expendable first.

        Leave is not among them unless the `known` fix already has to break some.
        """
        ward = self._ward
        broken = {self._index_of[violation.rule.key] for violation in known.violations}
        highest = max(SEQUENCES_AND_REQUESTS, *map(self._priority, known.violations))

        def reluctance(index: int) -> tuple[int, bool, bool, int]:
            is_request = isinstance(ward.rules[index].statement, rules.Assign | rules.Avoid)
            return self._problem.priorities[index], ward.rules[index].in_pack, not is_request, index

        worth = (
            index
            for index in rule_indices
            if not ward.rules[index].is_fact and self._problem.priorities[index] <= highest
        )
        return [index for index in sorted(worth, key=reluctance) if {index} != broken][:_MOST_TRIES]

    def _priority(self, violation: Violation) -> int:
        return self._problem.priorities[self._index_of[violation.rule.key]]

    def _easing(self, rule_index: int, numbers: Sequence[int], deadline: float) -> Fix | None:
        """Mend these conflicts by easing one rule. The others stay as the plan has them."""
        if time.monotonic() >= deadline:
            return None
        others = [atom for atom in self._breach.atoms if self._owner_of_atom(atom) not in numbers]
        eased = {*self._problem.of_rules({rule_index}), *others}
        trial = Trial(eased, _PATIENCE, self._breach, self._surroundings(numbers))
        breach = least_breach(self._problem, trial, self._end_of_try(deadline))
        if breach is None:
            return None
        breach = self._evened(breach, numbers, deadline, may_break_more=True)
        fix = self._fix(breach, numbers)
        if {self._index_of[violation.rule.key] for violation in fix.violations} != {rule_index}:
            return None
        # A long list of exceptions is no help beside a short one.
        is_short = fix.amount <= 2 * self._fix(self._breach, numbers).amount + 2
        return fix if is_short or fix.loosened else None

    def _end_of_try(self, deadline: float) -> float:
        cells = len(self._ward.nurses) * self._ward.period.length
        return min(deadline, time.monotonic() + max(_LEAST_SECONDS, _SECONDS_PER_CELL * cells))

    def _surroundings(self, numbers: Sequence[int]) -> set[Place] | None:
        """The days around these conflicts, and the whole line of a nurse who has one to herself."""
        ward = self._ward
        places = {place for number in numbers for place in self._places[number]}
        margin = range(-_MARGIN_DAYS, _MARGIN_DAYS + 1)
        days = {day + step for _, day in places for step in margin}.intersection(ward.period.days)
        if len(ward.nurses) * ward.period.length <= _FEW_CELLS or len(days) == ward.period.length:
            return None
        nurses = {name for name, _ in places}
        whole_lines = nurses if len(nurses) <= len(numbers) else set()
        return {
            (name, day)
            for name in ward.nurse_named
            for day in (ward.period.days if name in whole_lines else days)
        }

    def _evened(
        self, breach: Breach, numbers: Sequence[int], deadline: float, may_break_more: bool
    ) -> Breach:
        """Make the largest miss of each wrong number small, since that is how far it must move."""
        wrong = {index for number in numbers for index in self._wrong_numbers[number]}
        eased = {*breach.atoms, *self._problem.of_rules(self._largest_misses(breach, wrong))}

        def within(limits: dict[int, int]) -> Breach | None:
            if time.monotonic() >= deadline:
                return None
            trial = Trial(eased, _PATIENCE, breach, largest_miss=limits)
            found = least_breach(self._problem, trial, self._end_of_try(deadline))
            is_acceptable = found and (may_break_more or found.is_no_worse_than(breach.units))
            return found if is_acceptable else None

        largest = self._largest_misses(breach, wrong)
        if max(largest.values(), default=0) > 1:
            breach = within(largest) or breach
        for index in list(largest):
            too_small = 0  # binary search, in which a try that runs out of time counts as failed
            while too_small + 1 < (now := self._largest_misses(breach, wrong).get(index, 0)):
                units = (too_small + now) // 2
                found = within(largest | {index: units})
                if found and self._largest_misses(found, wrong).get(index, 0) < now:
                    breach, largest[index] = found, units
                else:
                    too_small = units
        return breach

    def _largest_misses(self, breach: Breach, rule_indices: Collection[int]) -> dict[int, int]:
        largest: dict[int, int] = {}
        for violation in breach.violations:
            if (index := self._index_of[violation.rule.key]) in rule_indices:
                largest[index] = max(largest.get(index, 0), hard_units(violation))
        return largest

    def _colliding_everywhere(self, atoms: Collection[Atom]) -> set[int]:
        """The rules with a number that are in a conflict for most of their nurses or days."""
        wrong = set()
        for index in rules_of(atoms) if self._may_loosen else ():
            if isinstance(self._ward.rules[index].statement, _WITH_A_NUMBER):
                every = {atom.nurse or atom.day for atom in self._problem.of_rules({index})}
                colliding = {atom.nurse or atom.day for atom in atoms if atom.rule_index == index}
                is_one_day = len(colliding) == 1 and isinstance(next(iter(colliding)), int)
                is_most = 2 * len(colliding) > len(every) and not is_one_day
                if is_most or self._problem.is_indivisible(index):
                    wrong.add(index)
        return wrong

    def _fix(self, breach: Breach, numbers: Sequence[int]) -> Fix:
        """The part of a breach that belongs to these conflicts."""
        violations = tuple(found for found in breach.violations if self._owner(found) in numbers)
        wrong = {index for number in numbers for index in self._wrong_numbers[number]}
        loosened: dict[Span, None] = {
            found.rule.span: None for found in violations if self._index_of[found.rule.key] in wrong
        }
        return Fix(violations, breach.roster, tuple(loosened))

    def _owner(self, violation: Violation) -> int:
        days = list(map(self._ward.period.day_of, violation.days))
        is_personal = isinstance(violation.rule.statement, rules.Personal)
        nurse = violation.nurses[0] if is_personal else None
        return self._nearest(self._index_of[violation.rule.key], nurse, days)

    def _owner_of_atom(self, atom: Atom) -> int:
        days = [day for _, day in self._problem.places(atom)]
        return self._nearest(atom.rule_index, atom.nurse, days)

    def _nearest(self, rule_index: int, nurse: str | None, days: Collection[int]) -> int:
        """The conflict with that nurse, and then with the nearest day, and then with that rule."""

        def distance(number: int) -> tuple[bool, int, bool]:
            atoms = self._findings[number].atoms
            own = [atom for atom in atoms if atom.rule_index == rule_index and atom.nurse == nurse]
            places = {place for atom in own for place in self._problem.places(atom)}
            near = {day for name, day in places or self._places[number] if nurse in (None, name)}
            gaps = (abs(day - other) for day in days for other in near)
            return not near, min(gaps, default=0), not own

        return min(range(len(self._findings)), key=distance)


def _is_of_one_line(fix: Fix) -> bool:
    return len(_lines(fix)) == 1


def _lines(fix: Fix) -> set[Span]:
    return {violation.rule.span for violation in fix.violations}


def _is_new(fix: Fix, known: Iterable[Fix]) -> bool:
    return not any(_lines(other) == _lines(fix) and other.amount <= fix.amount for other in known)
