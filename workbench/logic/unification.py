"""Making terms equal."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from workbench.logic.queries import Atom, QueryTerm, Variable

Substitution: TypeAlias = Mapping[Variable, QueryTerm]  # it maps none of its own images


def unified(
    same: Substitution,
    pairs: Iterable[tuple[QueryTerm | None, QueryTerm | None]],
    rank: Callable[[QueryTerm], Any] = lambda term: 0,
) -> Substitution | None:
    """The most general extension of `same` that makes each pair equal. None in a pair is equal to anything.

    Of two terms it keeps the constant, else the one of lower `rank`, else the first.
    """
    for one, other in pairs:
        if one is not None and other is not None and (one := image(one, same)) != (other := image(other, same)):
            kept, gone = sorted((one, other), key=lambda term: (isinstance(term, Variable), rank(term)))
            if not isinstance(gone, Variable):
                return None
            same = {variable: kept if term == gone else term for variable, term in same.items()} | {gone: kept}
    return same


def image(term: QueryTerm, same: Substitution) -> QueryTerm:
    return same.get(term, term) if isinstance(term, Variable) else term


def substituted(atom: Atom, same: Substitution) -> Atom:
    return Atom(atom.predicate, tuple(image(term, same) for term in atom.terms))
