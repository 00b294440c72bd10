"""The user's own databases, which are only ever read, and the facts that mappings make of their rows."""
