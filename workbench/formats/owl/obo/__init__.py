"""The OBO flat file format, versions 1.2 and 1.4, read as OWL."""
