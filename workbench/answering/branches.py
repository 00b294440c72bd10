"""The parts of a join that need only be tested: they hold no selected variable, and hang on the rest by one variable.

Joined in, their matches would be multiplied out, only for DISTINCT to drop them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from workbench.logic.queries import Atom, Variable, variables_of


class Branch(NamedTuple):
    variable: Variable  # the only one that it shares with the rest
    atoms: tuple[Atom, ...]


def pruned(
    atoms: Sequence[Atom], selected: Sequence[Variable], filtered: Collection[Variable]
) -> tuple[list[Atom], list[Branch]]:
    """The trunk, which still holds every selected variable, and the largest branches.

    No cut is made at a filtered variable, as the filter needs all of its atoms in one row.
    """
    trunk, branches, reached = list(atoms), [], list(dict.fromkeys(selected))
    if set(reached).issuperset(variables_of(atoms)):
        return trunk, []
    for variable in reached:  # grows while it is read, outwards
        hanging = [] if variable in filtered else sorted(_hanging(trunk, variable, selected), key=len)
        cut = {atom for part in hanging for atom in part}
        if all(atom in cut for atom in trunk if variable in atom.terms):
            hanging = hanging[1:]  # one stays, to give the variable its values
            cut = {atom for part in hanging for atom in part}
        branches += [Branch(variable, part) for part in hanging]
        trunk = [atom for atom in trunk if atom not in cut]
        reached += [other for other in variables_of(a for a in trunk if variable in a.terms) if other not in reached]
    return trunk, branches


def _hanging(atoms: Sequence[Atom], variable: Variable, selected: Collection[Variable]) -> Iterator[tuple[Atom, ...]]:
    """The parts that only `variable` ties to the selected variables."""
    positions: dict[Variable, list[int]] = defaultdict(list)
    for position, atom in enumerate(atoms):
        for term in atom.terms:
            if isinstance(term, Variable):
                positions[term].append(position)
    seen = {variable}
    for start in variables_of(atoms[position] for position in positions[variable]):
        if start in seen:
            continue
        group = [start]
        seen.add(start)
        for member in group:  # grows while it is read
            new = [other for other in variables_of(atoms[p] for p in positions[member]) if other not in seen]
            seen.update(new)
            group += new
        if set(group).isdisjoint(selected):
            yield tuple(atoms[p] for p in sorted({position for member in group for position in positions[member]}))
