"""Queries beyond unions of conjunctive queries: algebra -> leaves -> SQL where it can, and Python above that."""
