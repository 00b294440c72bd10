"""Query testing bases, after Cuenca Grau and Stoilos, "What to Ask to an Incomplete Semantic Web Reasoner?"."""
