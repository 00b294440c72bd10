"""Winnow against Ontop and Konclude, in answers and in time. docs/peers.md has the method."""
