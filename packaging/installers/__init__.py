"""Winnow for machines with no Python. docs/installing.md says how these are built and checked."""
