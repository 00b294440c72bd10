"""All facts about named terms as triples, streamed from the store."""

from collections.abc import Generator, Iterator
from typing import Any

from sqlalchemy import Select, select

from workbench.answering.reading import Reading
from workbench.formats.rdf_terms import Triple
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, SAME_AS, THING, TYPE, is_schema_vocabulary
from workbench.reasoning.normal_form import is_helper
from workbench.store import schema
from workbench.store.dictionary import terms_of_ids

_ROWS_AT_ONCE = 5_000


def fact_triples(reading: Reading, with_inferred: bool) -> Generator[Triple, None, None]:
    """Each once, and no witness. That everything is an owl:Thing is said only where it is told."""
    connection = reading.connection
    for statement in _statements(reading, with_inferred):
        with connection.execute(statement.execution_options(yield_per=_ROWS_AT_ONCE)) as result:
            for rows in result.partitions():
                terms: dict[int, Any] = terms_of_ids(connection, {id_ for row in rows for id_ in row})
                for row in rows:
                    subject, predicate = terms[row[0]], terms[row[1]]
                    yield (subject, predicate, terms[row[2]]) if len(row) == 3 else (subject, TYPE, predicate)
                reading.progress.advance(len(rows))


def _statements(reading: Reading, with_inferred: bool) -> Iterator[Select[*tuple[Any, ...]]]:
    """Each gives a subject, a class or property, and the property's object."""
    for arity, table in ((1, schema.told_class), (2, schema.told_property)):
        told = reading.model.told(arity)
        predicate, subject, *object_ = tuple(table.c)[: 1 + arity]
        if with_inferred:
            condition = predicate.in_([extent.id for iri, extent in told.items() if _is_only_told(iri)])
        else:
            condition = predicate.not_in([extent.id for iri, extent in told.items() if is_helper(iri)])
        yield select(subject, predicate, *object_).where(condition).distinct().order_by(subject, predicate, *object_)
    if with_inferred:
        left_out = [extent.id for (iri, _), extent in reading.model.extents.items() if _is_only_told(iri)]
        for id_, scan in reading.model.scans(leaving_out=THING):
            named = (term + 0 > 0 for term in scan.terms)
            rows = select(scan.terms[0], id_, *scan.terms[1:]).where(*scan.conditions, *named, id_.not_in(left_out))
            yield rows.order_by(*scan.terms)


def _is_only_told(iri: str) -> bool:
    """The model has no such facts, or has them of everything."""
    return (is_schema_vocabulary(iri) and iri != SAME_AS) or iri in (THING, NAMED_INDIVIDUAL)
