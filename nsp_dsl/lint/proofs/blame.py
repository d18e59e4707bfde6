"""Chooses the sum to blame when a nurse has no schedule, and finds how near it gets to its band."""

from dataclasses import replace

from nsp_dsl.lint.facts import Facts
from nsp_dsl.lint.proofs.sum_miss import SumMiss, sum_miss
from nsp_dsl.lint.schedules.exact_reach import TrackedSum, exact_reach
from nsp_dsl.lint.schedules.study import (
    MOST_STATES,
    NurseStudy,
    Range,
    without_banned_cells,
)
from nsp_dsl.lowering.automaton import TooManyStatesError
from nsp_dsl.lowering.schedules import NurseRules, ScheduleSum, graph_for, rules_of_nurse
from nsp_dsl.lowering.tally import hard_part
from nsp_dsl.ward.rules import Rule, Soft

_MOST_TRIED = 4


def blamed_sum(
    facts: Facts, rules: list[Rule], proof: NurseStudy, is_eased: bool
) -> tuple[list[Rule], SumMiss | None]:
    """Find a sum that her other rules keep out of its band. Return the rules needed, and its miss.

    The proof's own figures will not do. They take the sum's own band for granted, so they can be
    anything, even negative. If the proof `is_eased` by exemptions, the miss is only a bound.
    """
    lowered = proof.rules.under(rules)
    is_whole = not is_eased and rules_of_nurse(facts.ward, lowered.nurse, rules).is_complete
    suspects = [broken.tally.origin for broken in proof.broken_sums()]
    if proof.crowding:
        suspects.append(proof.crowding.major.tally.origin)
    suspects_first = sorted(lowered.sums, key=lambda target: target.tally.origin not in suspects)
    for target in suspects_first[:_MOST_TRIED]:
        try:
            reach, is_exact = _exact_range(facts, lowered, target), is_whole
        except TooManyStatesError:
            reach, is_exact = _bounded_range(facts, lowered, target), False
        if reach is None:  # the other rules leave no schedule by themselves
            others = [rule for rule in rules if rule.key != target.tally.origin.rule_key]
            return blamed_sum(facts, others, proof, is_eased)
        hard = hard_part(target.tally)
        miss = sum_miss(facts.ward, hard, *reach, is_exact) if hard else None
        if miss:
            return rules, miss
    return rules, None


def _sums_of_other_rules(lowered: NurseRules, target: ScheduleSum) -> list[ScheduleSum]:
    rule_key = target.tally.origin.rule_key
    return [other for other in lowered.sums if other.tally.origin.rule_key != rule_key]


def _exact_range(facts: Facts, lowered: NurseRules, target: ScheduleSum) -> Range | None:
    """Find the range of `target` under her other rules; None if they leave her no schedule."""
    graph = graph_for(facts.ward, [lowered], None, 0, MOST_STATES)
    with_longer = [schedule_sum for schedule_sum in lowered.sums if schedule_sum.longer]
    channels = {schedule_sum: channel for channel, schedule_sum in enumerate(with_longer, 1)}
    others = [
        TrackedSum(replace(other, tally=hard), channels.get(other))
        for other in _sums_of_other_rules(lowered, target)
        if (hard := hard_part(other.tally))
    ]
    given = facts.given_cells[lowered.nurse.name]
    allowed = without_banned_cells(given, lowered, facts.codes)
    start = graph.starts[lowered.nurse.history]
    return exact_reach(graph, start, allowed, TrackedSum(target, channels.get(target)), others)


def _bounded_range(facts: Facts, lowered: NurseRules, target: ScheduleSum) -> Range | None:
    """Do as `_exact_range` does, but quickly, with a range that may be too wide."""
    softened = replace(target, tally=target.tally._replace(soft=Soft()))
    relaxed = replace(lowered, sums=[softened, *_sums_of_other_rules(lowered, target)])
    (study,) = facts.study([relaxed])
    if study.is_impossible:
        return None
    if softened not in study.rules.sums:
        # Its patterns were too many to follow. A range that meets the band claims nothing.
        return Range(target.tally.low or 0, target.tally.high or 0)
    reach = study.sum_ranges[0]
    return reach if reach.least <= reach.most else None
