"""Ontologies in the syntaxes of OWL 2."""

from workbench.formats.owl.exact_text import axioms_from_text, axioms_to_text
from workbench.formats.owl.header import OntologyHeader, ontology_header
from workbench.formats.owl.reader import ONTOLOGY_SUFFIXES, read_ontology
from workbench.formats.owl.writing.saving import declarations_to_export, exported_bytes, ontology_bytes
from workbench.formats.owl.writing.target import EXPORT_SYNTAXES

__all__ = [
    "EXPORT_SYNTAXES",
    "ONTOLOGY_SUFFIXES",
    "OntologyHeader",
    "axioms_from_text",
    "axioms_to_text",
    "declarations_to_export",
    "exported_bytes",
    "ontology_bytes",
    "ontology_header",
    "read_ontology",
]
