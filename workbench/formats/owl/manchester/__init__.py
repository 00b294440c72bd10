"""Whole documents in Manchester syntax, with the additions that the OWL API writes."""
