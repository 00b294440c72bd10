"""Which variables of a pattern could lie on a witness, and so would lose answers if they had to be named."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property

from workbench.logic import algebra
from workbench.logic.algebra import (
    Basic,
    Group,
    Link,
    Part,
    Reach,
    Triple,
    Values,
    is_about_axioms,
    read_by,
    variables_in,
    visible,
)
from workbench.logic.askable import TOP_OBJECT_PROPERTY
from workbench.logic.queries import Atom, Variable, variables_of
from workbench.logic.vocabulary import DIFFERENT_FROM, SAME_AS, THING, TYPE
from workbench.reasoning.normal_form import Role, is_listed
from workbench.reasoning.witnesses import AnonymousPart


class Anonymity:
    def __init__(self, part: AnonymousPart) -> None:
        self._part = part

    def pinned(self, part: Part) -> set[Variable]:
        """The variables that it binds, and never to a witness."""
        if not self._part.witnesses:
            return set(visible(part))
        match part:
            case Basic():
                atoms = [condition for condition in part.conditions if isinstance(condition, Atom)]
                others = (condition for condition in part.conditions if not isinstance(condition, Atom))
                return set(variables_of(atoms)).difference(self._part.candidates(atoms)).union(*map(self._ends, others))
            case Reach():
                return self._ends(part)
            case algebra.Union():
                return set.intersection(*map(self.pinned, part.branches))
            case Group():
                read = set[Variable]().union(*map(read_by, part.filters)).intersection(visible(part))
                return read.union(*map(self.pinned, part.parts))
            case algebra.Instances():
                return self.pinned(part.pattern).intersection(part.columns)
            case algebra.Optional():
                return set()
        return set(visible(part))

    def can_turn(self, path: Reach) -> bool:
        """Whether it could lead to a witness, and from there back to a named term."""
        return not self._crossed(path.links, down=True).isdisjoint(self._crossed(path.links, down=False))

    def can_move(self, path: Reach) -> bool:
        """Whether it could lead to a witness or from one."""
        return any(self._crossed(path.links, down=down) for down in (True, False))

    def _crossed(self, links: Collection[Link], *, down: bool) -> frozenset[int]:
        """The witnesses that one of them leads down to, or else away from."""
        if any(name in (None, TOP_OBJECT_PROPERTY) or (name, inverted) == (TYPE, down) for name, inverted in links):
            return frozenset(self._part.witnesses)
        return frozenset[int]().union(
            *(self._part.labelled(Role(str(name), inverted == down)) for name, inverted in links)
        )

    def instances(
        self, triple: Triple, loose: Collection[Variable], atoms: Sequence[Atom]
    ) -> Iterator[tuple[Atom, Values]]:
        """The atoms that the triple can be with a loose variable on a witness, and what each gives its variables."""
        subject, predicate, object_ = triple.terms
        is_open = isinstance(predicate, Variable)
        if subject in loose:
            witnesses = self._part.candidates([*atoms, Atom(THING, (subject,))]).get(subject, ())  # type: ignore[arg-type]
            classes = {name for each in witnesses for name in self._part.types(each) if isinstance(name, str)}
            variables = variables_in((predicate, object_))
            for name in sorted(filter(is_listed, classes)):
                if predicate != object_ and (object_ == name or isinstance(object_, Variable)):
                    row = tuple(TYPE if variable == predicate else name for variable in variables)
                    yield Atom(name, (subject,)), Values(variables, (row,))
        for name in self._properties if is_open else ():
            atom = Atom(name, (subject, object_))
            if not self._part.candidates([*atoms, atom]).keys().isdisjoint(set(atom.terms).intersection(loose)):
                yield atom, Values(variables_in([predicate]), ((name,),))

    def _ends(self, condition: Triple | Reach) -> set[Variable]:
        if isinstance(condition, Reach):
            staying = {SAME_AS, *self._part.reflexive}
            may_stay = condition.operator != "+" or any(link.property in staying for link in condition.links)
            stays = may_stay and all(isinstance(end, Variable) for end in condition.terms)
            return set() if stays or self.can_move(condition) else set(visible(condition))
        if condition.predicate in (SAME_AS, DIFFERENT_FROM):
            return set()
        if is_about_axioms(condition):
            return set(variables_in(condition.terms))
        return set(variables_in([condition.object if condition.predicate == TYPE else condition.predicate]))

    @cached_property
    def _properties(self) -> list[str]:
        """Those that a witness has an edge of."""
        labels = {role.name for witness in self._part.witnesses for role in self._part.labels(witness)}
        return sorted(filter(is_listed, labels | self._part.reflexive))
