"""Rewritings of a query that need no completion: they are right over the told facts."""
