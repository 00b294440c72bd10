"""Consistency: the smallest sets of told facts that the ontology rules out.

A clash among witnesses shows as an unsatisfiable concept of the individual that they hang from.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, literal, not_, select

from workbench.answering.reading import Reading
from workbench.answering.stored_fact import StoredFact, stored_fact
from workbench.errors import InconsistentError
from workbench.formats.owl.functional_writer import render
from workbench.logic.axioms import Axiom
from workbench.logic.names import Names
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, THING
from workbench.reasoning.normal_form import Concept, Exists, Role, is_helper
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids
from workbench.store.model import CanonicalModel
from workbench.store.told import sources


@dataclass(frozen=True)
class Conflict:
    """No model has all of these facts and axioms. Without any one of the facts, this conflict is gone."""

    facts: tuple[StoredFact, ...]
    axioms: tuple[str, ...]

    def __str__(self) -> str:
        return "\n".join([*(f"  {fact}" for fact in self.facts), *(f"  against {axiom}" for axiom in self.axioms)])


class _Pattern(NamedTuple):
    """The told facts of one predicate, seen from one end."""

    columns: tuple[ColumnElement[Any], ...]  # predicate, subject, object or 0, source, position
    near: ColumnElement[Any]
    far: ColumnElement[Any]
    conditions: tuple[ColumnElement[bool], ...]


class _Found(NamedTuple):
    places: dict[tuple[int, ...], tuple[int, ...]]  # (predicate, subject, object or 0) -> (source, position)
    axioms: list[Axiom]


def must_be_consistent(reading: Reading) -> None:
    if not reading.consistent:
        (conflict,) = find_conflicts(reading.connection, reading.model, reading.names, limit=1)
        raise InconsistentError(
            f"The data is inconsistent, so every tuple would be an answer. One conflict:\n{conflict}\n"
            "Check the project to see them all."
        )


def find_conflicts(connection: Connection, model: CanonicalModel, names: Names, limit: int) -> list[Conflict]:
    """At most `limit` of them, and none only if the data is consistent with the axioms that the engine uses."""
    clashes = model.tbox.clashes
    if clashes.is_unsatisfiable(THING):
        return [Conflict((), _rendered(clashes.why_unsatisfiable(THING), names))]
    found = list(islice(_minimal(connection, model, limit), limit))
    terms = terms_of_ids(connection, {id_ for places, _ in found for fact in places for id_ in fact})
    files = {source.id: source for source in sources(connection)}

    return [
        Conflict(
            # A helper class stands for an assertion with a class expression, which is among the axioms.
            tuple(
                stored_fact((*fact, *place), terms, files, names)
                for fact, place in places.items()
                if not is_helper(str(terms[fact[0]]))
            ),
            _rendered(axioms, names),
        )
        for places, axioms in found
    ]


def _rendered(axioms: list[Axiom], names: Names) -> tuple[str, ...]:
    return tuple(render(axiom, names) for axiom in dict.fromkeys(axioms))


def _minimal(connection: Connection, model: CanonicalModel, limit: int) -> Iterator[_Found]:
    """Single facts first, so that a pair that contains one can be passed over."""
    searches = sorted(_searches(connection, model), key=lambda search: len(search[0]))
    seen: set[frozenset[tuple[int, ...]]] = set()
    for patterns, joined, axioms in searches:
        columns = [column for pattern in patterns for column in pattern.columns]
        conditions = [condition for pattern in patterns for condition in pattern.conditions]
        # A row is passed over if it repeats a conflict, so the limit cannot be left to the database.
        with connection.execute(
            select(*columns).where(*conditions, *joined).execution_options(yield_per=limit)
        ) as rows:
            for row in rows:
                places = {
                    tuple(row[start : start + 3]): tuple(row[start + 3 : start + 5]) for start in range(0, len(row), 5)
                }
                if seen.isdisjoint([frozenset(places), *(frozenset([fact]) for fact in places)]):
                    seen.add(frozenset(places))
                    yield _Found(places, axioms)


_Search = tuple[Sequence[_Pattern], Sequence[ColumnElement[bool]], list[Axiom]]


def _searches(connection: Connection, model: CanonicalModel) -> Iterator[_Search]:
    clashes = model.tbox.clashes
    ruled_out = {
        concepts: axioms
        for type_ in model.told_types(connection)
        for concepts, axioms in clashes.among_concepts(type_.concepts)
    }
    for concepts, axioms in ruled_out.items():
        first, *others = (_instances(model, concept) for concept in concepts)
        yield [first, *others], [first.near == other.near for other in others], axioms
        match concepts:
            case (Exists(role), Exists(other)) if role == other.inverse:
                yield [first], [first.near == first.far], axioms

    roles = [Role(iri, inverted) for iri in model.told(2) for inverted in (False, True)]
    for role, axioms in clashes.irreflexive(roles):
        edge = _edges(model, role)
        yield [edge], [edge.near == edge.far], axioms
    for role, other, axioms in clashes.among_roles([r for r in roles if not clashes.is_unsatisfiable(Exists(r))]):
        first, second = _edges(model, role), _edges(model, other)
        yield [first, second], [first.near == second.near, first.far == second.far], axioms
        if role == other.inverse:
            yield [first], [first.near == first.far], axioms


def _instances(model: CanonicalModel, concept: Concept) -> _Pattern:
    if isinstance(concept, Exists):
        return _edges(model, concept.role)
    assert concept not in (THING, NAMED_INDIVIDUAL), "everything is a Thing, so it takes no part in a smallest clash"
    told = schema.told_class.alias().c
    columns = (told.predicate, told.subject, literal(0), told.source, told.position)
    return _Pattern(columns, told.subject, told.subject, (told.predicate == model.extents[concept, 1].id,))


def _edges(model: CanonicalModel, role: Role) -> _Pattern:
    told = schema.told_property.alias().c
    chosen = told.predicate == model.extents[role.name, 2].id
    if role.inverted:
        return _Pattern(tuple(told), told.object, told.subject, (chosen, not_(schema.is_literal(told.object))))
    return _Pattern(tuple(told), told.subject, told.object, (chosen,))
