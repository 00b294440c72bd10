"""One reader or writer per syntax."""
