"""The Data workspace: sources, facts and the database."""
