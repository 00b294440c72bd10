"""Data restrictions as atoms. SHIN has no values, so ∃U.D is a class that an individual gets from a told one."""

from collections.abc import Container, Iterator, Mapping

from workbench.logic import expressions as owl
from workbench.logic.axioms import Axiom
from workbench.logic.datatypes import value_of
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import BOTTOM_PROPERTIES, LITERAL
from workbench.reasoning.data_ranges import Hull, contains, expanded, is_ql
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.inclusions import helper_name
from workbench.reasoning.normal_form import Purpose, Role
from workbench.reasoning.tableau.absorption import Inclusion
from workbench.reasoning.tableau.concepts import BOTTOM, Concepts
from workbench.reasoning.tableau.dependencies import FREE, jointly, told

ANY_VALUE = owl.Datatype(LITERAL)


class Values:
    def __init__(self, concepts: Concepts, datatypes: Mapping[str, owl.DataRange]) -> None:
        self.properties: set[str] = set()
        self.order: Preorder[str] = Preorder(())
        self.ranges: dict[str, list[tuple[owl.DataRange, Axiom]]] = {}
        self.inexact: dict[int, str] = {}  # the atoms, and their negations, that say less than they stand for
        self._concepts = concepts
        self._datatypes = datatypes
        self._atoms: dict[int, tuple[str, owl.DataRange]] = {}
        self._conditions: dict[str, list[int]] = {}
        self._demands: list[tuple[str, owl.DataRange]] = []

    def some(self, name: str, values: owl.DataRange = ANY_VALUE) -> int:
        """∃U.D, under the name of the normal form's value test."""
        if name in BOTTOM_PROPERTIES or values == owl.DataComplementOf(ANY_VALUE):
            return BOTTOM
        atom = self._concepts.atom(helper_name(Role(name), values, Purpose.CONDITION.name))
        self.properties.add(name)
        self._atoms[atom] = name, expanded(values, self._datatypes)
        return atom

    def restrict(self, name: str, values: owl.DataRange, axiom: Axiom) -> int:
        """Note a range. It gives the class of what has a told value outside it."""
        self.ranges.setdefault(name, []).append((expanded(values, self._datatypes), axiom))
        return self._concepts.atom(helper_name(Role(name), values, Purpose.RANGE.name))

    def inclusions(self, occurring: Container[int], tested: Container[str] | None) -> Iterator[Inclusion]:
        """What holds between the atoms. `occurring` has an atom if it is concluded, and its negation if it is asked."""
        atoms = list(self._atoms.items())
        for atom, (name, values) in atoms:
            if values != ANY_VALUE:
                yield Inclusion(atom, self.some(name), FREE)
                if atom ^ 1 in occurring:
                    self._conditions.setdefault(name, []).append(atom)
                    if tested is not None and self._concepts.name[atom] not in tested:
                        self.inexact[atom ^ 1] = "told values are not tested against this data range"
        for atom, (name, values) in atoms:
            if atom in occurring:
                self._demands.append((name, values))
                yield from self._of_unknown_value(atom, name, values)

    def _of_unknown_value(self, atom: int, name: str, values: owl.DataRange) -> Iterator[Inclusion]:
        above = sorted(self.order.above(name))
        stated = [(sup, *each) for sup in above for each in self.ranges.get(sup, ())]
        ranges = [values, *(range_ for _, range_, _ in stated)]
        why = [each for sup, _, axiom in stated for each in (axiom, *self.order.why(name, sup))]
        hull = Hull.of(*ranges)
        if hull.is_empty:
            yield Inclusion(atom, BOTTOM, jointly(map(told, why)))
            return
        if not hull.is_plenty:
            self.inexact[atom] = "an unknown value is not tried against each value of a range that may have few"
        for sup in above:
            for condition in self._conditions.get(sup, ()):
                asked = self._atoms[condition][1]
                if asked in ranges or hull.is_within(Hull.of(asked)) or _lists_only(values, asked):
                    yield Inclusion(atom, condition, jointly(map(told, [*why, *self.order.why(name, sup)])))
                elif not is_ql(asked) and not (hull & Hull.of(asked)).is_empty:
                    self.inexact[condition ^ 1] = "an unknown value is not tried both inside and outside the data range"

    def may_be_identified(self, functional: str) -> bool:
        """Whether a demanded value of the property would say something new of another value, if they were one."""
        return any(
            functional in self.order.above(name) and (name, values) != (functional, ANY_VALUE)
            for name, values in self._demands
        )

    def concepts_from(self, name: str, literal: Literal) -> list[int] | None:
        """What a told value makes of its subject. None if some range cannot be tested."""
        value, above = value_of(literal), sorted(self.order.above(name))
        tests = [(atom, self._atoms[atom][1]) for sup in above for atom in self._conditions.get(sup, ())]
        tests += [(BOTTOM, owl.DataComplementOf(range_)) for sup in above for range_, _ in self.ranges.get(sup, ())]
        verdicts = [(atom, contains(range_, value) if value else None) for atom, range_ in tests]
        if any(verdict is None for _, verdict in verdicts):
            return None
        return [atom for atom, verdict in verdicts if verdict]


def _lists_only(listed: owl.DataRange, range_: owl.DataRange) -> bool:
    return isinstance(listed, owl.DataOneOf) and all(
        value and contains(range_, value) for value in map(value_of, listed.values)
    )
