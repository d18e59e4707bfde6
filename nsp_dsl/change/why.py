"""Answers "what would this rule cost?" by solving, or repairing, with it and without it."""

import time
from dataclasses import replace

from nsp_dsl.change.absences import is_given
from nsp_dsl.change.repair import Repair
from nsp_dsl.check.score import score
from nsp_dsl.explain.run import explain_result
from nsp_dsl.search.run import Settings, run
from nsp_dsl.ward.diagnostics import Span
from nsp_dsl.ward.errors import mistake
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.results import Answer, Explanation, Level, Result


def with_new_rules_as_facts(extended: Ward, ward: Ward) -> Ward:
    """Mark the rule that is asked about, since to drop it would be no answer."""
    if (extended.rules, extended.outlook) == (ward.rules, ward.outlook):
        hint = 'give one, such as "assign off for Sato on 12"'
        raise mistake("wrong-call", "this adds no rule to the ward", Span(""), hint)
    rules = (replace(rule, is_fact=True) if is_given(rule) else rule for rule in extended.rules)
    return replace(extended, rules=tuple(rules))


def compare(ward: Ward, extended: Ward, deadline: float) -> Answer:
    """Solve `ward` and `extended`, which has more rules. If that one is impossible, say why."""

    def solve(which: Ward, share: float, other: Result | None = None) -> Result:
        """Solve in a share of the time left, starting from the other's roster if that is valid."""
        start = other.roster if other else None
        if start and not score(which, start).valid:
            start = None
        return run(which, replace(_in_share_of_time(share, deadline), start=start), which)

    # With the rule first: its roster is nearly always one of the ward's too, so the cost that is
    # reported cannot be negative merely because time ran out.
    after = solve(extended, 0.5)
    if after.status == "infeasible":
        before = solve(ward, 0.4)
        return Answer(before, explain_result(extended, after, deadline))
    if after.interrupted:
        return _interrupted(after)
    return Answer(solve(ward, 1, after), Explanation(after))


def compare_repairs(repair: Repair, ward: Ward, deadline: float) -> Answer:
    """Make a repair whose ward has more rules than `ward`, and the same repair without them."""
    before = _as_posted(ward, repair)
    after = repair.solve(_in_share_of_time(1 if before else 0.6, deadline))
    if after.interrupted and not before:
        return _interrupted(after)
    is_refuted = after.status == "infeasible"
    if not before:
        settings = _in_share_of_time(0.5 if is_refuted else 1, deadline)
        before = replace(repair, ward=ward).solve(settings)
    return Answer(before, repair.explain(after, deadline) if is_refuted else Explanation(after))


def _as_posted(ward: Ward, repair: Repair) -> Result | None:
    """If the posted roster is valid, it is its own best repair, and no solver is needed."""
    verdict = score(ward, repair.posted)
    if not verdict.valid:
        return None
    penalty, dates = verdict.penalty, ward.period.dates
    levels = tuple(
        Level(at, verdict.penalty_at(at), verdict.penalty_at(at)) for at in ward.priorities
    )
    result = Result("optimal", "auto", 0, dates, repair.posted, penalty, penalty)
    return replace(result, violations=verdict.violations, levels=levels, changes=())


def _in_share_of_time(share: float, deadline: float) -> Settings:
    now = time.monotonic()
    return Settings("auto", now + share * (deadline - now))


def _interrupted(after: Result) -> Answer:
    unsolved = Result("unknown", "auto", 0, after.days, None, None, None, interrupted=True)
    return Answer(unsolved, Explanation(after))
