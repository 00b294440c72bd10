"""What follows from the ontology alone: normal form, hierarchy, witnesses, the filter."""
