"""Winnow: exact, fast and explained answers to queries over an ontology and its data."""

__version__ = "0.1.0"
