"""Virtual mode: a query is rewritten by the ontology, unfolded by the mappings, and run where the data lives."""
