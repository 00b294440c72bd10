"""The order of a join's loops, for a database that joins by nested loops only.

SQLite takes it that looking a row up in a class drops no row, so it tests classes last and may start from the wrong
end. How much that costs grows with the data.
"""

from collections.abc import Mapping
from math import prod

from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.store.model import Extent

MAX_ORDERED = 16  # the search is cubic


def join_order(extents: Mapping[Atom, Extent]) -> list[Atom]:
    """From the start that promises the fewest look-ups, always on to the atom that leaves the fewest rows."""
    return min((_from(start, extents) for start in extents), key=lambda plan: plan[0])[1]


def _from(start: Atom, extents: Mapping[Atom, Extent]) -> tuple[float, list[Atom]]:
    order: list[Atom] = []
    values: dict[QueryTerm, int] = {}  # how many each bound variable is drawn from
    rows, cost = 1.0, 0.0

    def columns(atom: Atom) -> dict[QueryTerm, int]:
        return dict(zip(atom.terms, extents[atom].distinct, strict=True))

    def is_bound(term: QueryTerm) -> bool:
        return term in values or not isinstance(term, Variable)

    def fan_out(atom: Atom) -> float:
        """The smaller of two sets of values is taken to lie within the larger."""
        bound = (max(count, values.get(term, 1), 1) for term, count in columns(atom).items() if is_bound(term))
        return extents[atom].size / prod(bound)

    while rest := [atom for atom in extents if atom not in order]:
        atom = min(rest, key=lambda atom: (not any(map(is_bound, atom.terms)), fan_out(atom))) if order else start
        cost += rows * (1 + fan_out(atom) / 2)  # a search, and then rows that lie side by side
        rows *= fan_out(atom)
        values |= {term: min(count, values.get(term, count)) for term, count in columns(atom).items()}
        order.append(atom)
    return cost, order
