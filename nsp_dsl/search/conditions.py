"""The conditions in the table of `strategy`: questions about the ward and the search so far."""

from nsp_dsl.search.methods import columns, cpsat, sizes
from nsp_dsl.search.methods.interface import Context
from nsp_dsl.ward.model import Ward
from nsp_dsl.ward.rules import Average, Balance, Count, Rule, Staff, Total

_NEAR_ZERO = 10  # steps of penalty; CP-SAT may prove so few even on a ward that is not small


def is_small(context: Context) -> bool:
    return context.state.ward.size <= sizes.SMALL


def is_medium(context: Context) -> bool:
    return sizes.SMALL < context.state.ward.size <= sizes.MEDIUM


def fits_a_model(context: Context) -> bool:
    """The ward is small or medium, so a solver can make use of a model of all of it."""
    return context.state.ward.size <= sizes.MEDIUM


def suits_sat(context: Context) -> bool:
    """The ward is small and has no weighted sums, which make large formulas and slow SAT down."""
    ward = context.state.ward
    return is_small(context) and not any(_has_weighted_sum(rule, ward) for rule in ward.rules)


def _has_weighted_sum(rule: Rule, ward: Ward) -> bool:
    """A term for shifts given only on request has too few cells to matter, whatever its weight."""
    statement = rule.statement
    if isinstance(statement, Balance) and (statement.share or statement.measure == "hours"):
        return True
    if isinstance(statement, Count | Staff | Balance | Total):
        rare = ward.on_request
        common = (part for part in statement.parts if not any(map(rare.issuperset, part.pattern)))
        return len({part.weight for part in common}) > 1
    return isinstance(statement, Average)


def is_first_round(context: Context) -> bool:
    return context.round_number == 1


def is_later_round(context: Context) -> bool:
    return context.round_number > 1


def has_roster(context: Context) -> bool:
    return context.state.roster is not None


def lacks_roster(context: Context) -> bool:
    return context.state.roster is None


def is_near_zero(context: Context) -> bool:
    """The best roster's penalty is only a few steps above 0."""
    state = context.state
    # Finding the size of a step builds CP-SAT's model, which can fail as CP-SAT can.
    step = context.guard.run(cpsat.FAMILY, lambda: state.flat().unit)
    return step is not None and state.penalty <= _NEAR_ZERO * step


def cpsat_has_failed(context: Context) -> bool:
    return not context.guard.allows(cpsat.FAMILY)


def can_leave_the_proof(context: Context) -> bool:
    """False for the prover of a small ward, whose time is best spent on CP-SAT's proof."""
    return context.role != "prover" or not is_small(context) or cpsat_has_failed(context)


def columns_are_unstarted(context: Context) -> bool:
    return not context.has_run(columns.START)


def columns_are_exact(context: Context) -> bool:
    """Column generation models every rule, and has not failed."""
    return columns.is_exact(context)


def columns_are_inexact(context: Context) -> bool:
    return not columns.is_exact(context)


def columns_lead(context: Context) -> bool:
    """Column generation is the best source of rosters.

    If it leaves out rules it gives little but the bound, unless the ward is too large for the rest.
    """
    return columns.is_exact(context) or (_is_very_large(context) and columns.can_improve(context))


def columns_do_not_lead(context: Context) -> bool:
    return not columns_lead(context)


def prover_needs_columns(context: Context) -> bool:
    """The improvers work out the bound, so the prover starts on columns only for their rosters."""
    return lacks_roster(context) or _is_very_large(context) or columns.is_exact(context)


def _is_very_large(context: Context) -> bool:
    """Too large for neighbourhoods. On a large ward, the prover alone holds the model they need."""
    limit = sizes.LARGE if context.role == "prover" else sizes.MEDIUM
    return context.state.ward.size > limit
