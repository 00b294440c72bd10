"""Which predicates get a table of their own. `python -m workbench.bench layouts` measures the choices."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

# A class and a property may have the same IRI, so a predicate is its id and its arity.
PredicateKey: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class Layout:
    """A planner keeps statistics by table, so big predicates need their own; the rest share two."""

    min_rows: int = 200
    max_tables: int = 300

    def own_tables(self, sizes: Mapping[PredicateKey, int], taken: int = 0) -> frozenset[PredicateKey]:
        """`taken` tables belong to other predicates already."""
        largest = sorted(sizes, key=lambda key: (-sizes[key], key))[: max(0, self.max_tables - taken)]
        return frozenset(key for key in largest if sizes[key] >= self.min_rows)
