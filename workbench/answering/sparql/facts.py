"""The SQL of a triple that has a variable for its class or property."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from sqlalchemy import BigInteger, ColumnElement, false, literal, select

from workbench.answering.reading import Reading
from workbench.answering.sparql.leaves import AnyFact
from workbench.logic.algebra import Triple
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE, is_schema_vocabulary
from workbench.reasoning.normal_form import is_listed
from workbench.store import schema
from workbench.store.model import CanonicalModel, Scan
from workbench.store.unions import Rows, Statement, united


def fact_rows(reading: Reading, leaf: AnyFact, ground: bool, id_of: Callable[[Term], int]) -> Statement:
    """Without `ground`, a set."""
    triple, selects = leaf.triple, list[Rows]()
    constants = {term: id_of(term) for term in (*triple.terms, TYPE) if not isinstance(term, Variable)}
    for predicate, scan in _scans(reading.model, triple, id_of):
        is_class = len(scan.terms) == 1
        row = (
            (scan.terms[0], literal(constants[TYPE], BigInteger), predicate)
            if is_class
            else (scan.terms[0], predicate, scan.terms[1])
        )
        columns: dict[Variable, ColumnElement[Any]] = {}
        conditions = list(scan.conditions)
        for term, column in zip(triple.terms, row, strict=True):
            if not isinstance(term, Variable):
                conditions.append(column == constants[term])
            elif term in columns:
                conditions.append(column == columns[term])
            else:
                columns[term] = column
                if (ground or term in leaf.named) and any(column is own for own in scan.terms):
                    conditions.append(reading.database.is_named(column))
        labelled = [columns[variable].label(f"c{index}") for index, variable in enumerate(leaf.variables)]
        rows = select(*labelled or [literal(1).label("c0")]).select_from(scan.table).where(*conditions)
        selects.append(rows)
    if not selects:
        return select(*(literal(0).label(f"c{index}") for index in range(len(leaf.variables) or 1))).where(false())
    return united(selects, distinct=not ground and len(leaf.variables) < len(columns))


def _scans(
    model: CanonicalModel, triple: Triple, id_of: Callable[[Term], int]
) -> Iterator[tuple[ColumnElement[Any], Scan]]:
    """Each table with the id of a row's predicate."""
    only_types = triple.predicate == TYPE
    if only_types and isinstance(triple.object, str):
        if own := model.extents.get((triple.object, 1)):
            yield literal(own.id if own.id > 0 else id_of(triple.object), BigInteger), model.scan(own, "m")
        return
    for arity, shared, told in (
        (1, schema.shared_class, schema.told_class),
        (2, schema.shared_property, schema.told_property),
    ):
        extents = {iri: extent for (iri, _), extent in sorted(model.extents.items()) if extent.arity == arity}
        wanted = {iri for iri in extents if is_listed(iri) and (arity == 1 or not only_types or iri == TYPE)}
        for iri, extent in extents.items():
            if (extent.has_own_table or model.differs(extent)) and iri in wanted:
                yield literal(extent.id if extent.id > 0 else id_of(iri), BigInteger), model.scan(extent, "m")
        as_stored = [extents[iri] for iri in wanted if not model.differs(extents[iri])]
        if any(extent.size and not extent.has_own_table for extent in as_stored):
            among = _among(shared.c.predicate, [e.id for e in as_stored], [e.id for e in extents.values()])
            yield shared.c.predicate, Scan(shared, tuple(shared.c)[1:], (among,))
        # Statements of the data in the vocabulary of axioms are no part of the model.
        if stated := [extents[iri].id for iri in wanted if is_schema_vocabulary(iri) and not extents[iri].size]:
            rows = select(*tuple(told.c)[: arity + 1]).where(told.c.predicate.in_(sorted(stated))).distinct().subquery()
            yield rows.c.predicate, Scan(rows, tuple(rows.c)[1:], ())


def _among(column: ColumnElement[Any], wanted: Collection[int], every: Collection[int]) -> ColumnElement[bool]:
    """The wanted ones, listed, let the database use its index. A very long list would cost more than it saves."""
    return column.in_(sorted(wanted)) if len(wanted) <= 2_000 else column.not_in(sorted(set(every) - set(wanted)))
