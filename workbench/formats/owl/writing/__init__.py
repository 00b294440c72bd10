"""Saving an ontology: axioms -> triples -> trees -> text, which is then read back and compared."""
