"""The editor of mappings from SQL to the ontology."""
