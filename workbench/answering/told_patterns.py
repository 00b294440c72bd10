"""SQL patterns for the given facts that put an individual in a basic concept, or give it an edge."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, exists, literal, not_

from workbench.logic.vocabulary import NAMED_INDIVIDUAL, THING
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.store import schema, tested_values
from workbench.store.dictionary import IRI_TAG
from workbench.store.model import CanonicalModel, Extent


class ToldRow(NamedTuple):
    predicate: int
    subject: int
    object: int  # 0 for a class
    source: int
    position: int


class Pattern(NamedTuple):
    """The told facts of one predicate, seen from one end."""

    columns: tuple[ColumnElement[Any], ...]  # those of a `ToldRow`
    near: ColumnElement[Any]
    far: ColumnElement[Any]
    conditions: tuple[ColumnElement[bool], ...]
    extent: Extent


def instances(model: CanonicalModel, concept: Concept) -> Iterator[Pattern]:
    """For a concept of a told type. Values under several properties can pass one test."""
    if isinstance(concept, Exists):
        yield edges(model, concept.role)
    elif test := model.tbox.form.value_tests.get(concept):
        for role in told_below(model, test.role):
            edge, passed = edges(model, role), tested_values.passed.alias().c
            same = (passed.predicate == edge.columns[0], passed.literal == edge.far)
            yield edge._replace(conditions=(*edge.conditions, *same, passed.test == model.extents[concept, 1].id))
    else:
        for name in (THING, NAMED_INDIVIDUAL) if concept == THING else (concept,):
            if extent := model.extents.get((name, 1)):
                told = model.facts.classes.alias().c
                columns = (told.predicate, told.subject, literal(0), told.source, told.position)
                yield Pattern(columns, told.subject, told.subject, (told.predicate == extent.id,), extent)


def edges(model: CanonicalModel, role: Role) -> Pattern:
    told, extent = model.facts.properties.alias().c, model.extents[role.name, 2]
    chosen = told.predicate == extent.id
    if role.inverted:
        return Pattern(tuple(told), told.object, told.subject, (chosen, not_(schema.is_literal(told.object))), extent)
    return Pattern(tuple(told), told.subject, told.object, (chosen,), extent)


def is_told(model: CanonicalModel, role: Role) -> bool:
    return (extent := model.extents.get((role.name, 2))) is not None and extent.given > 0


def told_below(model: CanonicalModel, role: Role) -> list[Role]:
    return sorted(sub for sub in model.tbox.hierarchy.roles.below(role) if is_told(model, sub))


def is_iri(term: ColumnElement[Any]) -> ColumnElement[bool]:
    entry = schema.term.alias()
    return exists().where(entry.c.id == term, entry.c.tag == IRI_TAG).correlate_except(entry)
