"""Conflicts and merges: what the negative axioms and the constraints make of the data."""
