"""Winnow against the least that the same database could do. Each figure is a ratio taken in one run."""
