"""The domain of each cell: the shifts that it can hold.

Every cell of the period and of the histories has a domain, and no domain is empty.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product

from nsp_dsl.lowering.tally import Cell, Tally
from nsp_dsl.lowering.timeline import Timeline
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.rules import Assign, Shifts

Domains = dict[tuple[str, int], Shifts]
"""By nurse and day."""


def given_domains(ward: Ward) -> Domains:
    """Find what the history, joining and leaving, posts and `on_request` allow, before any rule."""
    off = frozenset({OFF})
    domains: Domains = {}
    known_days, workable = {}, {}
    shared: dict[Shifts, Shifts] = {}  # so that equal domains share one set
    for nurse in ward.nurses:
        known_days[nurse.name] = Timeline(ward, nurse).known
        workable[nurse.name] = workable_codes(ward, nurse.name)
        usual = shared.setdefault(workable[nurse.name], workable[nurse.name] - ward.on_request)
        for day, code in enumerate(nurse.history, -len(nurse.history)):
            domains[nurse.name, day] = frozenset({code})
        for day in ward.period.days:
            domains[nurse.name, day] = usual if day in known_days[nurse.name] else off
    requested: dict[tuple[str, int], Shifts] = defaultdict(frozenset)
    for rule in ward.rules:
        if isinstance(rule.statement, Assign) and (named := rule.statement.named & ward.on_request):
            for name, day in product(rule.nurses, rule.days):
                if day in known_days[name]:
                    requested[name, day] |= named
    locked = {named: still_locked(ward, named) for named in set(requested.values())}
    for (name, day), named in requested.items():
        domains[name, day] = workable[name] - locked[named]
    return domains


def workable_codes(ward: Ward, name: str) -> Shifts:
    """Find the codes that have a post where one is needed, and none that she may not hold."""
    held = {post.code for post in ward.posts if post.holders is None or name in post.holders}
    return frozenset(
        code
        for code, cell in ward.contents.items()
        if (cell.post.code in held if cell.post else not any(s.needs_post for s in cell.shifts))
    )


def still_locked(ward: Ward, requested: Shifts) -> Shifts:
    """Find the codes that hold an `on_request` shift other than these."""
    return ward.cells_with(lambda shift: shift.on_request and shift.code not in requested)


def banned_cells(tally: Tally) -> list[Cell]:
    """List the cells that a hard tally rules out, if that is all it does."""
    if tally.soft is not None or tally.high != 0 or tally.low:
        return []
    cells = [term[0] for term in tally.terms if len(term) == 1 and isinstance(term[0], Cell)]
    return cells if len(cells) == len(tally.terms) and min(tally.weights, default=0) > 0 else []


def narrowed(domains: Domains, tallies: Iterable[Tally]) -> Domains:
    """Take out of the domains the shifts that some tally simply rules out.

    A ban that would empty a domain is skipped. The tally's constraint then makes the model
    infeasible.
    """
    domains = dict(domains)
    differences: dict[tuple[Shifts, Shifts], Shifts] = {}  # so that equal domains share one set
    for tally in tallies:
        for nurse, day, banned in banned_cells(tally):
            domain = domains[nurse, day]
            if (domain, banned) not in differences:
                differences[domain, banned] = (domain - banned) or domain
            domains[nurse, day] = differences[domain, banned]
    return domains
