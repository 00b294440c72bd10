"""What could make a result incomplete."""

from collections.abc import Iterable, Iterator

from sqlalchemy import Connection, select

from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import DECLARATION_VOCABULARY, IMPORTS, SAME_AS, is_schema_vocabulary
from workbench.reasoning.unused import UnusedAxiom
from workbench.store import schema
from workbench.store.model import CanonicalModel


def axiom_caveats(unused: Iterable[UnusedAxiom], names: Names) -> list[str]:
    return [
        f"{'Partly used' if entry.partly_used else 'Not used'}: {render(entry.axiom, names)}, because {entry.reason}."
        for entry in unused
    ]


def general_caveats(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    """Those that hold for every query, because nothing is known of what was left out."""
    ontology = model.tbox.ontology
    for iri in dict.fromkeys([*ontology.imports, *_imports_in_data(connection, model)]):
        if iri not in (ontology.iri, ontology.version_iri):
            yield f"The import <{iri}> is not loaded."
    for (iri, _), extent in sorted(model.extents.items()):
        if extent.told and is_schema_vocabulary(iri) and iri not in DECLARATION_VOCABULARY and iri != IMPORTS:
            statements = counted(extent.told, f"{names.show(iri)} statement")
            why = "individuals are not merged" if iri == SAME_AS else "axioms are read from the ontology only"
            yield f"Not used: {statements} in the data, because {why}."


def _imports_in_data(connection: Connection, model: CanonicalModel) -> list[str]:
    if (extent := model.told(2).get(IMPORTS)) is None:
        return []
    told, term = schema.told_property.c, schema.term.c
    return sorted(connection.scalars(select(term.text).where(told.predicate == extent.id, term.id == told.object)))
