"""The Health workspace."""
