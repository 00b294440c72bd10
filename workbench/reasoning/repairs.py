"""Repairs: the maximal sets of facts that hold no conflict. Whether something follows in all of them, or in one."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Set
from functools import cached_property
from itertools import chain, count, islice, product
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from workbench.logic.queries import grouped
from workbench.progress import Progress
from workbench.reasoning.hitting_sets import minimal_hitting_sets
from workbench.reasoning.sat import is_satisfiable

_Fact = TypeVar("_Fact", bound=Hashable)
_MAX_LISTED_CONFLICTS = 200  # in one group


class Gate(NamedTuple):
    """All of its parts, or any. With none it is true, or false."""

    needs_all: bool
    parts: frozenset["Lineage"]


Lineage: TypeAlias = Gate | Hashable  # when something holds, in terms of the facts that a repair keeps
TRUE, FALSE = Gate(True, frozenset()), Gate(False, frozenset())


def all_of(parts: Iterable[Lineage]) -> Lineage:
    return _gate(True, frozenset(parts) - {TRUE}, FALSE)


def any_of(parts: Iterable[Lineage]) -> Lineage:
    return _gate(False, frozenset(parts) - {FALSE}, TRUE)


def _gate(needs_all: bool, parts: frozenset[Lineage], decisive: Gate) -> Lineage:
    return decisive if decisive in parts else next(iter(parts)) if len(parts) == 1 else Gate(needs_all, parts)


class ConflictGraph(Generic[_Fact]):
    def __init__(self, conflicts: Iterable[Collection[_Fact]]) -> None:
        """All the minimal ones."""
        self.conflicts = list(conflicts)
        self._around: dict[Hashable, list[Collection[_Fact]]] = defaultdict(list)
        for conflict in self.conflicts:
            for fact in conflict:
                self._around[fact].append(conflict)
        self.facts = list(dict.fromkeys(chain.from_iterable(self.conflicts)))

    def is_consistent(self, facts: Set[_Fact]) -> bool:
        return not any(facts >= set(conflict) for fact in facts for conflict in self._around.get(fact, ()))

    def in_some_repair(self, lineage: Lineage, progress: Progress) -> bool:
        encoding = _Encoding()
        encoding.clauses.append([encoding.forcing(lineage, True)])
        return self._can_be_consistent(encoding, progress)

    def in_every_repair(self, lineage: Lineage, progress: Progress) -> bool:
        """Not if some consistent facts contradict enough of those that it rests on: they lie in a repair without it."""
        encoding = _Encoding()
        encoding.clauses.append([encoding.forcing(lineage, False)])
        for fact, is_out in list(encoding.out.items()):
            rests = (all_of(other for other in conflict if other != fact) for conflict in self._around[fact])
            encoding.clauses.append([-is_out, encoding.forcing(any_of(rests), True)])
        return not self._can_be_consistent(encoding, progress)

    def _can_be_consistent(self, encoding: "_Encoding", progress: Progress) -> bool:
        kept = encoding.kept
        conflicts = {id(each): each for fact in kept for each in self._around[fact] if all(map(kept.get, each))}
        encoding.clauses += [[-kept[fact] for fact in conflict] for conflict in conflicts.values()]
        return is_satisfiable(encoding.clauses, progress)

    def repairs(self, limit: int) -> list[tuple[_Fact, ...]] | None:
        """What each drops. None if there are more than `limit`."""
        choices, total = [], 1
        for group in self._groups:
            if len(group) > max(_MAX_LISTED_CONFLICTS, limit):
                return None
            choices.append(list(islice(minimal_hitting_sets(group), limit + 1)))
            if (total := total * len(choices[-1])) > limit:
                return None
        return [tuple(chain.from_iterable(dropped)) for dropped in product(*choices)]

    @cached_property
    def _groups(self) -> list[tuple[Collection[_Fact], ...]]:
        """Conflicts that share no fact, even through others, are repaired apart."""
        return grouped(list(self.conflicts), lambda conflict: conflict)


class _Encoding:
    def __init__(self) -> None:
        self.clauses: list[list[int]] = []
        self.kept: dict[Hashable, int] = {}
        self.out: dict[Hashable, int] = {}
        self._gates: dict[tuple[Gate, bool], int] = {}
        self._numbers: Iterator[int] = count(1)

    def forcing(self, lineage: Lineage, value: bool) -> int:
        """A variable that, if it is true, gives the lineage this value."""
        if not isinstance(lineage, Gate):
            facts = self.kept if value else self.out
            return facts.get(lineage) or facts.setdefault(lineage, next(self._numbers))
        if (lineage, value) not in self._gates:
            own = self._gates[lineage, value] = next(self._numbers)
            parts = [self.forcing(part, value) for part in lineage.parts]
            self.clauses += [[-own, part] for part in parts] if lineage.needs_all == value else [[-own, *parts]]
        return self._gates[lineage, value]
