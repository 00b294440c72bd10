"""A project's mappings: their files and sources, checking them, and materialising them."""
