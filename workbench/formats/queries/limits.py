"""How large a query may be. Each limit is far above real use, and keeps the parser quick and within its stack."""

MAX_CHARACTERS = 1_000_000
MAX_TOKENS = 200_000
MAX_COLUMNS = 1_000
MAX_NESTING = 50  # of { }, [ ] and ( ) together
MAX_OPERATOR_DEPTH = 100  # a + b + c has two
MAX_PARTS = 5_000  # groups, filters, bindings and paths with alternatives or repetition
MAX_BRANCHES = 1_000  # rules, or conjunctive queries once UNION is multiplied out
MAX_ATOMS = 1_000  # in one rule or basic graph pattern
