"""Ontologies in the syntaxes of OWL 2."""

from workbench.formats.owl.exact_text import axioms_from_text, axioms_to_text
from workbench.formats.owl.reader import read_ontology
from workbench.formats.owl.writing.saving import ontology_bytes

__all__ = ["axioms_from_text", "axioms_to_text", "ontology_bytes", "read_ontology"]
