"""The database: told facts, the term dictionary and the canonical model."""
