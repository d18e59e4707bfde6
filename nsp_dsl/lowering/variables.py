"""The Boolean variables of a ward, and a literal for any term over them (Tseitin's transformation).

A cell has one variable for each shift that it can hold, of which exactly one is true. Any other
term gets a helper variable, which equal terms share.
"""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator

from nsp_dsl.lowering.domains import Domains
from nsp_dsl.lowering.flat import FALSE, TRUE, Constraint, clause
from nsp_dsl.lowering.tally import Cell, Fails, Free, Holds, Term
from nsp_dsl.ward.model import OFF, Ward
from nsp_dsl.ward.results import Roster


class Variables:
    """A helper is defined in both directions, so the roster fixes it. `Free` bits are not."""

    def __init__(self, ward: Ward, domains: Domains, define: Callable[[Constraint], None]) -> None:
        self._ward, self._define = ward, define
        self.size = TRUE
        self.free: dict[str | None, list[int]] = {}  # the `Free` bits, by their nurse
        self.choices: dict[tuple[str, int], dict[str, int]] = {}
        self._literals: dict[Hashable, int] = {}
        for place, shifts in domains.items():
            codes = [code for code in ward.codes if code in shifts]
            literals = [TRUE] if len(codes) == 1 else [self._new() for _ in codes]
            self.choices[place] = dict(zip(codes, literals, strict=True))
            if len(codes) > 1:
                self._exactly_one(literals)

    def conjuncts(self, term: Term) -> list[int] | None:
        """The literals that are all true when the term is; None if it cannot be."""
        literals = []
        for factor in term:
            literal = self._literals.get(factor)
            if literal is None:
                literal = self._literals[factor] = self._factor(factor)
            if literal == FALSE:
                return None
            if literal != TRUE:
                literals.append(literal)
        return literals

    def literal(self, term: Term) -> int:
        """One that is true exactly when the term is."""
        literals = self.conjuncts(term)
        return FALSE if literals is None else self._all(literals)

    def linear(self, terms: Iterable[Term], weights: Iterable[int]) -> tuple[dict[int, int], int]:
        """A sum as positive weights by literal, each variable once, and a constant."""
        signed: dict[int, int] = {}
        constant = 0
        for term, weight in zip(terms, weights, strict=True):
            literal = self.literal(term) if weight else FALSE
            if literal == TRUE:
                constant += weight
            elif -literal in signed:
                signed[-literal] -= weight
                constant += weight
            elif literal != FALSE:
                signed[literal] = signed.get(literal, 0) + weight
        constant += sum(weight for weight in signed.values() if weight < 0)
        positive = {
            (literal if weight > 0 else -literal): abs(weight)
            for literal, weight in signed.items()
            if weight
        }
        return positive, constant

    def _factor(self, factor: Cell | Holds | Fails | Free) -> int:
        match factor:
            case Cell():
                return self._cell(factor)
            case Holds():
                return self._at_least(factor)
            case Fails():
                return -self.literal(factor.term)
        bit = self._new()
        self.free.setdefault(factor.nurse, []).append(bit)
        return bit

    def _all(self, literals: list[int]) -> int:
        """A literal for their conjunction."""
        literals = list(dict.fromkeys(literals))
        if len(literals) < 2:
            return literals[0] if literals else TRUE
        key = frozenset([TRUE, *literals])  # TRUE tells it from the key of a cell's shifts
        if not key.isdisjoint(-literal for literal in literals):
            return FALSE
        if key not in self._literals:
            both = self._literals[key] = self._new()
            self._define(clause(both, *(-literal for literal in literals)))
            for literal in literals:
                self._define(clause(-both, literal))
        return self._literals[key]

    def _at_least(self, holds: Holds) -> int:
        """A literal for a sum reaching its limit: an "or", an "and", or two big-M constraints."""
        terms, constant = self.linear(holds.terms, holds.weights)
        least, total = holds.least - constant, sum(terms.values())
        if not 0 < least <= total:
            return TRUE if least <= 0 else FALSE
        if least <= min(terms.values()):
            return -self._all([-literal for literal in terms])
        if least > total - min(terms.values()):
            return self._all(list(terms))
        enough, spare = self._new(), total - least + 1
        self._define(Constraint((*terms, -enough), (*terms.values(), least), least, total + least))
        self._define(Constraint((*terms, -enough), (*terms.values(), spare), 0, total))
        return enough

    def _cell(self, cell: Cell) -> int:
        """A literal for the cell holding one of its shifts."""
        choices = self.choices[cell.nurse, cell.day]
        inside = [literal for code, literal in choices.items() if code in cell.shifts]
        if len(inside) in (0, len(choices)):
            return TRUE if inside else FALSE
        if len(inside) == 1:
            return inside[0]
        outside = [literal for code, literal in choices.items() if code not in cell.shifts]
        if len(outside) == 1:
            return -outside[0]
        key = frozenset(inside)
        if key not in self._literals:
            # An equation, not implications, so that the linear relaxation loses nothing.
            member = self._literals[key] = self._new()
            self._literals[frozenset(outside)] = -member
            self._exactly_one([*inside, -member])
            self._exactly_one([*outside, member])
        return self._literals[key]

    def _new(self) -> int:
        self.size += 1
        return self.size

    def _exactly_one(self, literals: list[int]) -> None:
        self._define(Constraint(tuple(literals), (1,) * len(literals), 1, 1))

    def meanings(self) -> Iterator[tuple[int, str, int, str]]:
        """The variable, nurse, day and shift of each choice in the period."""
        for (nurse, day), choices in self.choices.items():
            if day >= 0:
                yield from ((variable, nurse, day, code) for code, variable in choices.items())

    def roster(self, true: Container[int]) -> Roster:
        roster = {nurse.name: [OFF] * self._ward.period.length for nurse in self._ward.nurses}
        for variable, nurse, day, code in self.meanings():
            if variable in true:
                roster[nurse][day] = code
        return roster

    def literals_of(self, roster: Roster) -> tuple[int, ...]:
        """Each choice, negated unless the roster makes it."""
        return tuple(
            variable if roster[nurse][day] == code else -variable
            for variable, nurse, day, code in self.meanings()
            if variable != TRUE
        )
