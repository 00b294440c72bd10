"""Which answers another reasoner would miss: a testing base, and the degrees of some systems on it."""
