"""Terms, axioms, facts and queries: frozen values, no I/O."""
