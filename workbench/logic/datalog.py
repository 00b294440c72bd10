"""Non-recursive Datalog. A union of conjunctive queries is a program with no other predicate than its goal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import NamedTuple

from workbench.logic.queries import Atom, QueryTerm


class Rule(NamedTuple):
    head: tuple[QueryTerm | None, ...]
    body: tuple[Atom, ...]  # an atom of a defined predicate has any number of terms


@dataclass(frozen=True, eq=False)
class Program:
    goal: Sequence[Rule]
    defined: Mapping[str, Sequence[Rule]] = field(default_factory=dict)  # each after those that it uses

    @property
    def size(self) -> int:
        return len(self.goal) + sum(map(len, self.defined.values()))

    def is_view(self, name: str) -> bool:
        """Whether each of its rules reads one told predicate."""
        return all(len(rule.body) == 1 and rule.body[0].predicate not in self.defined for rule in self.defined[name])

    @property
    def unfolded_size(self) -> int:
        """How many conjunctive queries it stands for."""
        sizes: dict[str, int] = {}

        def size(rules: Sequence[Rule]) -> int:
            return sum(prod(sizes.get(atom.predicate, 1) for atom in rule.body) for rule in rules)

        for name, rules in self.defined.items():
            sizes[name] = size(rules)
        return size(self.goal)
