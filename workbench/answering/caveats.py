"""What could make a result incomplete."""

from collections.abc import Iterable, Iterator

from sqlalchemy import Connection, select

from workbench.answering.reading import Reading
from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import DECLARATION_VOCABULARY, IMPORTS, SAME_AS, TYPE, is_schema_vocabulary
from workbench.reasoning.unused import Merges
from workbench.store import schema
from workbench.store.model import CanonicalModel


def query_caveats(reading: Reading, predicates: Iterable[str] | None) -> list[str]:
    """Those of a query that reads these classes and properties; None if it may read any, or the axioms themselves."""
    tbox, names = reading.model.tbox, reading.names
    unused = tbox.form.unused if predicates is None else tbox.relevance.to(predicates, reading.unique_names)
    return reading.caveats + [
        f"{'Partly used' if entry.partly_used else 'Not used'} ({entry.reason}): {render(entry.axiom, names)}"
        for entry in unused
    ]


def general_caveats(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    """Those that hold for every query, because nothing is known of what was left out."""
    ontology = model.tbox.ontology
    for iri in dict.fromkeys([*ontology.imports, *_imports_in_data(connection, model)]):
        if iri not in (ontology.iri, ontology.version_iri):
            yield f"The import <{iri}> is not loaded."
    for (iri, _), extent in sorted(model.extents.items()):
        if extent.told and (reason := _why_unused(iri)):
            yield f"Not used ({reason}): {counted(extent.told, f'{names.show(iri)} statement')} in the data"
    yield from _merged_blank_nodes(connection, model, names)


def _why_unused(predicate: str) -> str | None:
    if predicate == SAME_AS:
        return "individuals are not merged"
    if predicate == TYPE:  # with a named class, the statement is stored under that class
        return "a class in the data must be an IRI"
    if is_schema_vocabulary(predicate) and predicate not in DECLARATION_VOCABULARY and predicate != IMPORTS:
        return "axioms are read from the ontology only"
    return None


def _merged_blank_nodes(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    """A blank node has no name to be unique, so counting can make it any other individual."""
    merging = [entry.axiom for entry in model.tbox.form.unused if entry.effect.merges is Merges.BY_COUNTING]
    if merging and model.has_blank_individuals(connection):
        more = f" and {counted(len(merging) - 1, 'other axiom')}" if merging[1:] else ""
        yield f"Not used (blank nodes are not merged with other individuals): {render(merging[0], names)}{more}"


def _imports_in_data(connection: Connection, model: CanonicalModel) -> list[str]:
    if (extent := model.told(2).get(IMPORTS)) is None:
        return []
    told, term = schema.told_property.c, schema.term.c
    return sorted(connection.scalars(select(term.text).where(told.predicate == extent.id, term.id == told.object)))
