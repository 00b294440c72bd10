"""The Query workspace: write a query, and see its answers and its matches."""
