"""Semi-join reduction, for a database that joins by nested loops only.

In A(x), R(x, z), S(y, z), B(y), loops that start at A visit every y of every z, though few are in B. Finding the
z of the B side once, and testing each z against that set, skips them.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from workbench.logic.queries import Atom, Variable, terms_of
from workbench.store.model import Extent

# The estimates are rough, so a reduction must promise to save this many times its cost.
_MARGIN = 4


class Arm(NamedTuple):
    """B(y), S(y, z), seen from z."""

    variable: Variable
    atoms: tuple[Atom, Atom]
    rows: float
    fan_in: float  # edges of S for each z
    selectivity: float  # the share of the edges of S that B keeps


def reductions(extents: Mapping[Atom, Extent]) -> Iterator[Arm]:
    """The arms that are worth computing first, for one connected join whose loops begin at the first atom."""
    atoms = list(extents)
    if not all(isinstance(term, Variable) for term in terms_of(atoms)):
        return  # the loops start at a constant, and visit little
    arms = list(_arms(atoms, extents))
    for first in (arm for arm in arms if arm.atoms[0] == atoms[0]):
        for arm in arms:
            if arm.variable == first.variable and arm.atoms[1] != first.atoms[1]:
                visited = first.rows * arm.fan_in
                if arm.selectivity * _MARGIN < 1 and visited > _MARGIN * arm.rows:
                    yield arm


def _arms(atoms: Sequence[Atom], extents: Mapping[Atom, Extent]) -> Iterator[Arm]:
    for edge in (atom for atom in atoms if not atom.is_class and atom.terms[0] != atom.terms[1]):
        size, distinct = extents[edge].size, extents[edge].distinct
        for near, far in ((0, 1), (1, 0)):
            classes = [atom for atom in atoms if atom.terms == (edge.terms[far],)]
            if classes and isinstance(variable := edge.terms[near], Variable):
                smallest = min(classes, key=lambda atom: extents[atom].size)
                selectivity = min(1, extents[smallest].size / distinct[far])
                yield Arm(variable, (smallest, edge), size * selectivity, size / distinct[near], selectivity)
