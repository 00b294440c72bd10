"""The Ontology workspace: trees, axioms and their editing."""
