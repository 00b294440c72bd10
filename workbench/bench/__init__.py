"""The LUBM∃ generator and the experiments."""
