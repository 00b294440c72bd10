"""Ontologies in the syntaxes of OWL 2."""

from workbench.formats.owl.reader import read_ontology

__all__ = ["read_ontology"]
