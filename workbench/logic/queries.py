"""Unions of conjunctive queries."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import TypeAlias

from workbench.logic.terms import Literal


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
    remaining = list(atoms)
    groups = []
    while remaining:
        group = [remaining.pop(0)]
        for atom in group:  # grows while it is read
            shared = {term for term in atom.terms if links(term)}
            group += [other for other in remaining if not shared.isdisjoint(other.terms)]
            remaining = [other for other in remaining if shared.isdisjoint(other.terms)]
        groups.append(tuple(atom for atom in atoms if atom in group))
    return groups
