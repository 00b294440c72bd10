"""Unions of conjunctive queries."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from workbench.logic.terms import Literal

_T = TypeVar("_T")


@dataclass(frozen=True, slots=True)
class Variable:
    """A query's blank node is a variable too; its name starts with `_:`."""

    name: str

    def __str__(self) -> str:
        return self.name if self.name.startswith("_:") else f"?{self.name}"


QueryTerm: TypeAlias = Variable | str | Literal


@dataclass(frozen=True, slots=True)
class Atom:
    """A(t) with one term, P(s, t) with two."""

    predicate: str
    terms: tuple[QueryTerm, ...]

    @property
    def is_class(self) -> bool:
        return len(self.terms) == 1


@dataclass(frozen=True, slots=True)
class ConjunctiveQuery:
    """`head` has one entry per column of the result; None leaves the column unbound, as a SPARQL UNION may."""

    head: tuple[Variable | None, ...]
    atoms: tuple[Atom, ...]

    @property
    def variables(self) -> tuple[Variable, ...]:
        return variables_of(self.atoms)


@dataclass(frozen=True, slots=True)
class Query:
    """A union. `columns` names the answer variables, without `?`; with none the query is Boolean."""

    columns: tuple[str, ...]
    branches: tuple[ConjunctiveQuery, ...]
    distinct: bool = False  # whether the text asks for it; certain answers are a set either way
    warnings: tuple[str, ...] = ()

    @property
    def predicates(self) -> frozenset[str]:
        return frozenset(atom.predicate for branch in self.branches for atom in branch.atoms)


def terms_of(atoms: Iterable[Atom]) -> tuple[QueryTerm, ...]:
    """term(q), in order of first use."""
    return tuple(dict.fromkeys(term for atom in atoms for term in atom.terms))


def variables_of(atoms: Iterable[Atom]) -> tuple[Variable, ...]:
    return tuple(term for term in terms_of(atoms) if isinstance(term, Variable))


def components(atoms: Collection[Atom], links: Callable[[QueryTerm], bool]) -> list[tuple[Atom, ...]]:
    """The atoms in groups, in their own order; two that share a term for which `links` holds are in one group."""
    return grouped(list(atoms), lambda atom: filter(links, atom.terms))


def grouped(items: Sequence[_T], ties: Callable[[_T], Iterable[object]]) -> list[tuple[_T, ...]]:
    """The items in groups, in their own order; two that have a tie in common are in one group."""
    own, having = [set(ties(item)) for item in items], defaultdict(list)
    for index, each in enumerate(own):
        for tie in each:
            having[tie].append(index)
    groups, placed = [], set()
    for first in range(len(items)):
        if first not in placed:
            placed.add(first)
            group = [first]
            for index in group:  # grows while it is read
                new = {other for tie in own[index] for other in having.pop(tie, ())} - placed
                placed |= new
                group += new
            groups.append(tuple(items[index] for index in sorted(group)))
    return groups
