"""Which atoms of a query are to blame when it has no match."""

from collections.abc import Collection, Sequence
from itertools import count, islice

from workbench.answering.explaining.instances import holds, parts
from workbench.answering.reading import Reading
from workbench.logic.queries import Atom, Variable
from workbench.reasoning.hitting_sets import minimal_hitting_sets

_MAX_PROBES = 400  # past these, a minimal set has to do for a smallest
_MAX_COMPARED = 2_000


class Prober:
    """Asks the database about one connected part at a time, and never what it can tell from earlier replies."""

    def __init__(self, reading: Reading, named: Collection[Variable]) -> None:
        self._reading, self._named = reading, named
        self._replies: dict[bool, list[frozenset[Atom]]] = {True: [], False: []}

    @property
    def is_spent(self) -> bool:
        return sum(map(len, self._replies.values())) > _MAX_PROBES

    def holds(self, atoms: Sequence[Atom]) -> bool:
        if any(each.issubset(atoms) for each in self._replies[False]):
            return False
        for part in sorted(parts(atoms), key=len):
            if not any(each.issuperset(part) for each in self._replies[True]):
                self._replies[verdict := holds(self._reading, part, self._named)].append(frozenset(part))
                if not verdict:
                    return False
        return True

    def core(self, atoms: Sequence[Atom]) -> list[Atom]:
        """A minimal part that has no match, of atoms that have none."""
        kept = list(atoms)
        for atom in reversed(atoms):
            kept = kept if self.holds(rest := [other for other in kept if other != atom]) else rest
        return kept


def failing_atoms(prober: Prober, atoms: Sequence[Atom]) -> list[Atom]:
    """The fewest without which the rest has a match. Each core needs one of them."""
    cores: list[list[Atom]] = []
    failing: Collection[Atom] = ()
    while not prober.holds(rest := [atom for atom in atoms if atom not in failing]):
        cores.append(prober.core(rest))
        if prober.is_spent:
            failing = (*failing, cores[-1][-1])
        else:
            failing = min(islice(minimal_hitting_sets([core[::-1] for core in cores]), _MAX_COMPARED), key=len)
    return [atom for atom in atoms if atom in failing]


def smallest_empty(prober: Prober, atoms: Sequence[Atom]) -> list[Atom]:
    """Of atoms that have no match together. A smallest set is connected, so sets are grown one neighbour at a time."""
    best, level = prober.core(atoms), [frozenset([atom]) for atom in atoms]
    for size in count(1):
        if size >= len(best):
            break
        for chosen in level:
            if prober.is_spent:
                return best
            if not prober.holds(some := [atom for atom in atoms if atom in chosen]):
                return some
        grown = dict.fromkeys(chosen | {atom} for chosen in level for atom in atoms if atom not in chosen)
        level = [chosen for chosen in islice(grown, _MAX_COMPARED * 10) if len(parts(list(chosen))) == 1]
    return best
