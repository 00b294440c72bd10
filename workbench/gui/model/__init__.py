"""The Model workspace: the canonical model and the loops."""
