"""Turns a plan into fixes, and looks for others.

Each violation of the plan goes to the conflict nearest to it, and that share is the conflict's
first fix. A further fix eases one other rule of the conflict, while the rest of the plan stands.
Where a rule collides nearly everywhere, its number is wrong, so the fix is another number, which
`numbers` finds.
"""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from nsp_dsl.explain import numbers
from nsp_dsl.explain.atoms import Atom, Place, Problem, rules_of
from nsp_dsl.explain.conflict import Finding
from nsp_dsl.explain.elastic import Breach, Trial, least_breach
from nsp_dsl.explain.plan import Plan
from nsp_dsl.explain.shares import Shares
from nsp_dsl.ward import rules
from nsp_dsl.ward.cycles import is_endless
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


class Fixer:
    """Keeps the fixes that are known so far. It knows the conflicts by their numbers."""

    def __init__(
        self, problem: Problem, findings: Sequence[Finding], plan: Plan, may_loosen: bool
    ) -> None:
        self._problem, self._ward, self._findings = problem, problem.ward, findings
        self._may_loosen = may_loosen
        self._shares = Shares(problem, findings)
        self._all = range(len(findings))
        self._wrong_numbers = [
            numbers.wrong_numbers(problem, finding.atoms, self._amount(plan.breach, [number]))
            if may_loosen
            else set()
            for number, finding in enumerate(findings)
        ]
        self._adopt(plan)

    def _adopt(self, plan: Plan) -> None:
        self._breach = plan.breach
        self.plan = replace(self._fix(plan.breach, self._all), proved=plan.is_proved)
        self._whole = [self.plan]
        shares = (self._fix(plan.breach, [number]) for number in self._all)
        self._own = [[share] if share.violations else [] for share in shares]

    @property
    def has_wrong_numbers(self) -> bool:
        return any(self._wrong_numbers)

    def for_ward(self) -> list[Fix]:
        """The fixes that each mend the whole ward."""
        fixes = [each for fix in self._whole for each in self._with_another_number(fix)]
        return sorted(fixes, key=self._reluctance)

    def for_conflict(self, number: int) -> list[Fix]:
        """The plan's share comes first, so that the conflicts' first fixes go together.

        Only a wrong number that is put right comes before it.
        """
        if len(self._findings) == 1:
            return self.for_ward()
        own = self._own[number]
        by_reluctance = sorted(own, key=self._reluctance)
        return sorted(
            by_reluctance, key=lambda fix: not self._is_right_number(fix) and fix != own[0]
        )

    def _reluctance(self, fix: Fix) -> tuple[object, ...]:
        """A wrong number put right comes first. Then the most humane, one line, the smallest."""
        units = self._units(fix)
        highest = max(units)
        if self._is_right_number(fix):
            return 0, highest, numbers.relative_move(fix.violations), _changes_staffing(fix)
        is_few = len(fix.violations) <= _FEW_EXCEPTIONS
        is_short = _is_of_one_line(fix) and (bool(fix.loosened) or is_few)
        # A lasting change had better leave the staffing alone, as the patients need that.
        lasting = (bool(fix.loosened), bool(fix.loosened) and _changes_staffing(fix))
        # A plan may share a shortage out among many lines, where one number would do.
        lines = len(_lines(fix)) if self.has_wrong_numbers else 0
        return 1, highest, not is_short, lines, units[highest], fix.amount, lasting

    def _is_right_number(self, fix: Fix) -> bool:
        is_wrong = self._index_of(fix.violations[0]) in self._wrong_in(self._all)
        return is_wrong and bool(fix.loosened) and _is_of_one_line(fix) and not _voids_it(fix)

    def _with_another_number(self, fix: Fix) -> Iterator[Fix]:
        """Exceptions to one rule can also be had by moving its number, unless that voids it."""
        yield fix
        rule = fix.violations[0].rule
        if (
            self._may_loosen
            and isinstance(rule.statement, numbers.WithNumber)
            and self._index_of(fix.violations[0]) not in self._wrong_in(self._all)
            and not (rule.in_pack or rule.span.cell)
            and all(each.rule is rule and each.found > 0 for each in fix.violations)
            and not any(is_endless(self._ward, each) for each in fix.violations)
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
        breach, wrong = self._breach, self._wrong_in(self._all)
        limits = {
            index: numbers.even_miss(self._problem, index, sum(misses))
            for index in wrong
            if (misses := numbers.misses_of(self._problem, index, breach.violations))
        }
        if all(self._is_even(index, breach) for index in limits):
            return
        eased = {*breach.atoms, *self._problem.of_rules(limits)}
        found = self._attempt(Trial(eased, _PATIENCE, largest_miss=limits), deadline)
        if found and found.is_no_worse_than(breach.units):
            self._adopt(Plan(found, self.plan.proved))

    def find_numbers(self, deadline: float) -> Iterator[None]:
        """Yield whenever another number is found that mends a conflict, or the whole ward."""
        in_all = set.intersection(*self._wrong_numbers)
        searches: list[tuple[Sequence[int], set[int]]] = [(self._all, in_all)]
        searches += (([number], own - in_all) for number, own in enumerate(self._wrong_numbers))
        for conflicts, wrong in searches:
            found = 0
            for index in sorted(self._worth_trying(wrong), key=self._is_staffing):
                if found == _MOST_FIXES:
                    break
                whole = self._renumbered(index, conflicts, deadline)
                if whole is None:
                    continue
                # The number is for all of the rule's nurses and days, near any conflict.
                own = tuple(each for each in whole.violations if self._index_of(each) == index)
                fix = replace(whole, violations=own)
                if own and not (found and _voids_it(fix)):
                    if conflicts == self._all or not found:
                        self._take(whole)
                    self._offer(fix, conflicts)
                    found += 1
                    yield

    def find_more(self, deadline: float) -> Iterator[None]:
        """Yield whenever there is a new fix, until there are enough or time runs out."""
        shared = set.intersection(*(rules_of(finding.atoms) for finding in self._findings))
        for index in self._worth_trying(shared - self._wrong_in(self._all), self.plan):
            has_room = sum(map(_is_of_one_line, self._whole)) < _MOST_FIXES
            if has_room and (fix := self._easing(index, self._all, deadline)):
                self._take(fix)
                yield
        if len(self._findings) > 1:
            yield from self._improve_own(deadline)

    def _offer(self, fix: Fix, conflicts: Sequence[int]) -> None:
        for own in (self._own[number] for number in conflicts):
            if _is_new(fix, own):
                own.append(fix)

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
            self._worth_trying(rules_of(finding.atoms) - wrong, own[0] if own else None)
            for finding, wrong, own in zip(
                self._findings, self._wrong_numbers, self._own, strict=True
            )
        ]
        for turn in range(_MOST_TRIES):
            for number, own in enumerate(self._own):
                if turn >= len(tries[number]) or len(own) >= _MOST_FIXES:
                    continue
                fix = self._easing(tries[number][turn], [number], deadline)
                if fix and _is_new(fix, own):
                    own.append(fix)
                    yield

    def _worth_trying(self, rule_indices: Iterable[int], known: Fix | None = None) -> list[int]:
        """List the rules that might mend it alone, the most expendable first.

        Leave is not among them unless the `known` fix already has to break some.
        """
        ward, violations = self._ward, known.violations if known else ()
        broken = set(map(self._index_of, violations))
        lowest_in_plan = min(map(self._priority, self.plan.violations))
        highest = max(SEQUENCES_AND_REQUESTS, lowest_in_plan, *map(self._priority, violations))

        def reluctance(index: int) -> tuple[int, bool, bool, int]:
            is_request = isinstance(ward.rules[index].statement, rules.Assign | rules.Avoid)
            return self._problem.priorities[index], ward.rules[index].in_pack, not is_request, index

        worth = (
            index
            for index in rule_indices
            if not ward.rules[index].is_fact and self._problem.priorities[index] <= highest
        )
        return [index for index in sorted(worth, key=reluctance) if {index} != broken][:_MOST_TRIES]

    def _index_of(self, violation: Violation) -> int:
        return self._shares.index_of[violation.rule.key]

    def _priority(self, violation: Violation) -> int:
        return self._problem.priorities[self._index_of(violation)]

    def _is_staffing(self, rule_index: int) -> bool:
        return isinstance(self._ward.rules[rule_index].statement, rules.Staff)

    def _wrong_in(self, conflicts: Iterable[int]) -> set[int]:
        return {index for number in conflicts for index in self._wrong_numbers[number]}

    def _easing(self, rule_index: int, conflicts: Sequence[int], deadline: float) -> Fix | None:
        """Mend these conflicts by exceptions to one rule. The others stay as the plan has them."""
        eased = {*self._problem.of_rules({rule_index}), *self._broken_for_others(conflicts)}
        trial = Trial(eased, _PATIENCE, self._breach, self._surroundings(conflicts))
        breach = self._attempt(trial, deadline)
        fix = self._fix(breach, conflicts) if breach else None
        if fix is None or set(map(self._index_of, fix.violations)) != {rule_index}:
            return None
        # A long list of exceptions is no help beside a short one.
        return fix if fix.amount <= 2 * self._amount(self._breach, conflicts) + 2 else None

    def _renumbered(self, rule_index: int, conflicts: Sequence[int], deadline: float) -> Fix | None:
        """Mend these conflicts by another number in one rule, and the others as the plan does."""
        problem, others = self._problem, self._broken_for_others(conflicts)
        guess = numbers.even_miss(problem, rule_index, self._amount(self._breach, conflicts))
        attempt = partial(self._attempt, deadline=deadline)
        breach = numbers.nearest_number(problem, rule_index, guess, others, attempt, deadline)
        span = self._ward.rules[rule_index].span
        if breach is None or self._has_endless_run(rule_index, breach):
            return None
        return Fix(breach.violations, breach.roster, (span,))

    def _has_endless_run(self, rule_index: int, breach: Breach) -> bool:
        """No other number would allow it."""
        endless = (found for found in breach.violations if is_endless(self._ward, found))
        return rule_index in map(self._index_of, endless)

    def _broken_for_others(self, conflicts: Sequence[int]) -> list[Atom]:
        owner = self._shares.owner_of_atom
        return [atom for atom in self._breach.atoms if owner(atom) not in conflicts]

    def _attempt(self, trial: Trial, deadline: float) -> Breach | None:
        now, cells = time.monotonic(), len(self._ward.nurses) * self._ward.period.length
        until = min(deadline, now + max(_LEAST_SECONDS, _SECONDS_PER_CELL * cells))
        return least_breach(self._problem, trial, until) if now < deadline else None

    def _surroundings(self, conflicts: Sequence[int]) -> set[Place] | None:
        """The days around these conflicts, and the whole line of a nurse who has one to herself."""
        ward = self._ward
        places = {place for number in conflicts for place in self._shares.places[number]}
        margin = range(-_MARGIN_DAYS, _MARGIN_DAYS + 1)
        days = {day + step for _, day in places for step in margin}.intersection(ward.period.days)
        if len(ward.nurses) * ward.period.length <= _FEW_CELLS or len(days) == ward.period.length:
            return None
        nurses = {name for name, _ in places}
        whole_lines = nurses if len(nurses) <= len(conflicts) else set()
        return {
            (name, day)
            for name in ward.nurse_named
            for day in (ward.period.days if name in whole_lines else days)
        }

    def _fix(self, breach: Breach, conflicts: Sequence[int]) -> Fix:
        """The part of a breach that belongs to these conflicts.

        Misses that are uneven stay exceptions, since a number would move further than it must.
        """
        violations = self._shares.of(breach.violations, conflicts)
        wrong = self._wrong_in(conflicts).intersection(map(self._index_of, violations))
        even = (index for index in sorted(wrong) if self._is_even(index, breach))
        loosened = dict.fromkeys(self._ward.rules[index].span for index in even)
        return Fix(violations, breach.roster, tuple(loosened))

    def _is_even(self, rule_index: int, breach: Breach) -> bool:
        if self._has_endless_run(rule_index, breach):
            return False
        misses = numbers.misses_of(self._problem, rule_index, breach.violations)
        return max(misses) <= numbers.even_miss(self._problem, rule_index, sum(misses))

    def _amount(self, breach: Breach, conflicts: Sequence[int]) -> int:
        return sum(map(hard_units, self._shares.of(breach.violations, conflicts)))


def _changes_staffing(fix: Fix) -> bool:
    return isinstance(fix.violations[0].rule.statement, rules.Staff)


def _voids_it(fix: Fix) -> bool:
    """Tell whether a lower limit would have to be 0."""
    return any(found.short and not found.found for found in fix.violations)


def _is_of_one_line(fix: Fix) -> bool:
    return len(_lines(fix)) == 1


def _lines(fix: Fix) -> set[Span]:
    return {violation.rule.span for violation in fix.violations}


def _is_new(fix: Fix, known: Iterable[Fix]) -> bool:
    def size(each: Fix) -> int:
        return max(map(hard_units, each.violations)) if each.loosened else each.amount

    alike = (each for each in known if (_lines(each), each.loosened) == (_lines(fix), fix.loosened))
    return all(size(fix) < size(other) for other in alike)
