"""Cites the lines that hold each nurse to the least or the most that she can work."""

from collections import Counter
from collections.abc import Iterable

from nsp_dsl.lint.facts import Facts, Measure
from nsp_dsl.lint.minimal import minimal
from nsp_dsl.lint.schedules.cores import is_request
from nsp_dsl.lint.schedules.study import firm_rules_in
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.rules import Count, Rule

_MOST_TRACED = 3  # nurses for whom a minimal set of rules is searched out


def limiting_spans(
    facts: Facts, supply: dict[str, int], measure: Measure, is_least: bool, spare: int = 0
) -> list[Span]:
    """List lines that hold the nurses to their numbers in `supply`, give or take `spare` in all.

    A few typical nurses' rules usually hold everyone. For those whom they do not, all requests are
    cited, and if that is too little, all rules.
    """
    own = {name: facts.ranged_studies[name].rules for name in supply}

    def looseness(names: Iterable[str], kept: list[Rule]) -> dict[str, int]:
        """Find the nurses whom these rules do not hold to their numbers, and by how much."""
        studies = facts.study([own[name].under(kept) for name in names], [measure])
        gaps = {}
        for study in studies:
            name = study.rules.nurse.name
            for least, most in study.measure_ranges:  # none if she has no schedule
                gaps[name] = supply[name] - least if is_least else most - supply[name]
        return {name: gap for name, gap in gaps.items() if gap > 0}

    def needed_for(name: str) -> list[Rule]:
        rules = firm_rules_in(own[name])
        quick = [rule for rule in rules if is_request(rule) or isinstance(rule.statement, Count)]
        rules = rules if looseness([name], cited + quick) else quick
        return minimal(rules, lambda kept: not looseness([name], cited + kept))

    cited: list[Rule] = []
    loose = looseness(supply, cited)
    for attempt in range(_MOST_TRACED + 2):
        if sum(loose.values()) <= spare:
            break
        if attempt < _MOST_TRACED:
            ((usual, _),) = Counter(supply[name] for name in loose).most_common(1)
            cited += needed_for(next(name for name in loose if supply[name] == usual))
        else:
            rules = [rule for name in loose for rule in firm_rules_in(own[name])]
            cited += filter(is_request, rules) if attempt == _MOST_TRACED else rules
        loose = looseness(loose, cited)
    return [rule.span for rule in cited]
