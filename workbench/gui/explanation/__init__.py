"""Explanations, as the Query and Health workspaces show them."""
