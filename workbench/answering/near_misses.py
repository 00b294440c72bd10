"""A literal in a pattern matches as it is written. This warns where the data has it only in another form."""

from collections.abc import Iterable, Iterator
from itertools import islice

from sqlalchemy import select

from workbench.answering.reading import Reading
from workbench.logic.expressions import Datatype
from workbench.logic.names import Names, iri_in
from workbench.logic.ordinals import ordinal
from workbench.logic.queries import Atom
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import XSD
from workbench.store import schema
from workbench.store.dictionary import ids_of, terms_of_ids
from workbench.store.model import Extent

_MAX_LITERALS = 20  # each may read a property's values


def near_misses(reading: Reading, atoms: Iterable[Atom]) -> Iterator[str]:
    names = reading.names
    asked = ((atom.predicate, term) for atom in atoms for term in atom.terms[1:] if isinstance(term, Literal))
    for name, literal in islice(dict.fromkeys(asked), _MAX_LITERALS):
        extent = reading.model.extents.get((name, 2))
        if extent and _suits(names, name, literal) and (near := _instead_of(reading, extent, literal)):
            shown = names.prefixed(near) if isinstance(near, str) else names.show(near)
            yield (
                f"{names.prefixed(name)} never has the value {names.show(literal)}, as a literal matches only as it is"
                f" written. Did you mean {shown}?"
            )


def _suits(names: Names, name: str, literal: Literal) -> bool:
    """Whether the ontology expects such a value. If not, the parser has warned already."""
    if isinstance(stated := names.ranges.get(name), Datatype) and stated.iri.startswith(XSD):
        return stated.iri == literal.datatype
    return name in names.data_properties or name not in names.object_properties


def _instead_of(reading: Reading, extent: Extent, literal: Literal) -> Term | None:
    """If the property lacks the literal, one of its values that has the same text, or else is equal to it."""
    connection, scan, term = reading.connection, extent.scan("t"), schema.term.c
    values = select(value := scan.terms[1]).where(*scan.conditions).limit(1)
    if (own := ids_of(connection, [literal]).get(literal)) and connection.scalar(values.where(value == own)):
        return None
    texts = literal.lexical, iri_in(reading.names.namespace, literal.lexical)
    found = connection.scalar(values.where(value.in_(select(term.id).where(term.text.in_(texts)))))
    if found is None and (key := ordinal(literal).key):
        found = connection.scalar(values.where(select(term.sort_key).where(term.id == value).scalar_subquery() == key))
    return None if found is None else terms_of_ids(connection, [found])[found]
