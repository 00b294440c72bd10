"""The Horn rules as Datalog over the named individuals, cut down to what some told predicates can set off.

Each relation is binary: a class holds of (a, a). Each join is on the subjects of two, so one index serves all.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, NOTHING, THING
from workbench.reasoning.inclusions import helper_name
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.tbox import TBox


class Kind(IntEnum):
    # What is told or concluded.
    CLASS = 0
    EDGE = 1
    CLOSED = 2  # the transitive closure of a property
    # What rules read. It follows from the above by DL-Lite.
    IS = 3
    HAS_OUT = 4
    HAS_IN = 5
    OUT = 6
    IN = 7
    STEP = 8  # backwards over an edge that no transitivity gave, so that a closure takes linear joins
    VALUE = 9  # from a literal to its subject
    PASSES = 10  # a literal passes a value test
    TESTED = 11  # one of an individual's values does


CONCLUDED = (Kind.CLASS, Kind.EDGE, Kind.CLOSED)


class Relation(NamedTuple):
    kind: Kind
    name: str


class End(IntEnum):
    """Of a copy's premise. In a join, these are the objects of its first and its second premise."""

    FIRST = -1
    SECOND = -2


class When(IntEnum):
    ALWAYS = 0
    INDIVIDUAL = 1  # is the object
    LITERAL = 2
    LOOP = 3


class Copy(NamedTuple):
    """premise(a, b) gives head(subject, object)"""

    premise: Relation
    head: Relation
    subject: End
    object: End | Term
    when: When = When.ALWAYS


class Join(NamedTuple):
    """first(y, a) and second(y, b) give head(subject, object). Fewer rules share the first than the second."""

    first: Relation
    second: Relation
    head: Relation
    subject: End
    object: End


@dataclass
class Program:
    copies: set[Copy] = field(default_factory=set)
    joins: set[Join] = field(default_factory=set)
    tests: set[tuple[str, str]] = field(default_factory=set)  # a property, and a test that is asked of its values


def horn_program(tbox: TBox, classes: Collection[str], properties: Collection[str]) -> Program:
    """For the told facts of these predicates. It is empty if no Horn rule can apply to an individual."""
    if not tbox.form.horn or not (classes or properties):
        return Program()
    return _Compiler(tbox, classes, properties).program


def member(concept: Concept) -> Relation:
    if isinstance(concept, Exists):
        return Relation(Kind.HAS_IN if concept.role.inverted else Kind.HAS_OUT, concept.role.name)
    return Relation(Kind.IS, concept)


def along(role: Role) -> Relation:
    return Relation(Kind.IN if role.inverted else Kind.OUT, role.name)


_A, _B = End.FIRST, End.SECOND


class _Compiler:
    def __init__(self, tbox: TBox, classes: Collection[str], properties: Collection[str]) -> None:
        self._tbox, self._hierarchy, self._triggers = tbox, tbox.hierarchy, tbox.triggers
        self.program = Program()
        self._classes, self._properties = set[str](), set[str]()  # that are told or concluded
        self._concepts, self._roles = set[Concept](), set[Role]()  # that individuals can have
        self._pending: list[Concept] = []
        self._waiting: dict[Role, list[tuple[Concept, str]]] = defaultdict(list)  # each ∃R.A ⊑ B, for an R-edge
        self._have(THING)
        for name in classes:
            self._class(name)
        for name in properties:
            self._property(name)
        for name in self._hierarchy.reflexive:
            self._link(Role(name))
        while self._pending:
            while self._pending:
                self._fire(self._pending.pop())
            self._follow_edges()
        self._feed()

    def _have(self, concept: Concept) -> None:
        self._concepts |= (new := self._hierarchy.concepts.above(concept) - self._concepts)
        self._pending += new

    def _link(self, role: Role) -> None:
        for way in (role, role.inverse):
            self._roles |= self._hierarchy.roles.above(way)
            self._have(Exists(way))

    def _class(self, name: str) -> Relation:
        self._classes.add(name)
        self._have(name)
        return Relation(Kind.CLASS, name)

    def _property(self, name: str) -> Relation:
        self._properties.add(name)
        self._link(Role(name))
        for test in self._tbox.tests_of(name):
            self._have(test)
        return Relation(Kind.EDGE, name)

    def _fire(self, concept: Concept) -> None:
        triggers, premise, program = self._triggers, member(concept), self.program
        others = triggers.conjunctions.get(concept, {})
        for other in others.keys() & self._concepts:
            rare, common = sorted((concept, other), key=lambda each: (len(triggers.conjunctions[each]), repr(each)))
            program.joins.update(
                Join(member(rare), member(common), self._class(head), _A, _A) for head in others[other]
            )
        for role, head, _, _ in triggers.handings(concept):
            if role is None:
                program.copies.add(Copy(premise, self._class(head), _A, _A))
            else:
                self._waiting[role].append((concept, head))
        for head in self._tbox.saturation.gives(concept.role) if isinstance(concept, Exists) else ():
            if head != NOTHING or not self._tbox.clashes.is_unsatisfiable(concept):
                program.copies.add(Copy(premise, self._class(head), _A, _A))
        for role, value, _ in triggers.valuings.get(concept, ()):
            # A constant is always the object, so the edges of an inverse take two steps.
            edge = self._property(role.name)
            if role.inverted and value is not None:
                program.copies.add(Copy(turned := along(Role(helper_name("turned", role))), edge, _B, _A))
                edge = turned
            program.copies.add(Copy(premise, edge, _A, _A if value is None else value))

    def _follow_edges(self) -> None:
        horn, program, known = self._tbox.form.horn, self.program, -1
        while known < len(self._roles):
            known = len(self._roles)
            for steps, head in horn.chains:
                if self._roles.issuperset(steps):
                    self._chain(steps, head)
        for role in self._roles & self._waiting.keys():
            for filler, name in self._waiting.pop(role):
                program.joins.add(Join(member(filler), along(role.inverse), self._class(name), _B, _B))
        for role, name in horn.loops:
            if role in self._roles:
                program.copies.add(Copy(along(role), self._class(name), _A, _A, When.LOOP))

    def _chain(self, steps: tuple[Role, ...], head: Role) -> None:
        if steps == (head, head):
            step, closed = Relation(Kind.STEP, head.name), Relation(Kind.CLOSED, head.name)
            self.program.copies.add(Copy(step, closed, _B, _A))
            self.program.joins.add(Join(step, closed, closed, _A, _B))
            return
        so_far = along(steps[0].inverse)
        for length in range(2, len(steps)):
            longer = along(Role(helper_name(steps[:length]), inverted=True))
            self.program.joins.add(Join(so_far, along(steps[length - 1]), longer, _B, _A))
            so_far = longer
        ends = (_B, _A) if head.inverted else (_A, _B)
        self.program.joins.add(Join(so_far, along(steps[-1]), self._property(head.name), *ends))

    def _feed(self) -> None:
        """The copies from what is told or concluded to what the rules read."""
        program = self.program
        self._read = {copy.premise for copy in program.copies}.union(*(join[:2] for join in program.joins))
        copies = [c for name in self._classes for c in self._types(Relation(Kind.CLASS, name), _as_concept(name), _A)]
        for name in self._properties:
            edge = Relation(Kind.EDGE, name)
            copies += self._types(edge, Exists(Role(name)), _A)
            copies += self._types(edge, Exists(Role(name, inverted=True)), _B, When.INDIVIDUAL)
            copies += [*self._edges(edge), *self._values(edge)]
        copies += [copy for each in self._read if each.kind is Kind.CLOSED for copy in self._edges(each)]
        for kind, name in self._read:
            if kind in (Kind.OUT, Kind.IN) and name in self._hierarchy.reflexive:
                copies.append(Copy(member(THING), Relation(kind, name), _A, _A))
        program.copies.update(copies)
        if any(copy.premise == member(THING) for copy in copies) and member(THING) not in self._read:
            self._feed()

    def _types(self, premise: Relation, concept: Concept, end: End, when: When = When.ALWAYS) -> Iterator[Copy]:
        for head in self._read.intersection(map(member, self._hierarchy.closure([concept]))):
            yield Copy(premise, head, end, end, when)

    def _edges(self, premise: Relation) -> Iterator[Copy]:
        for label in self._hierarchy.roles.above(Role(premise.name)):
            heads = [(along(label), _A, _B), (along(label.inverse), _B, _A)]
            if premise.kind is Kind.EDGE:
                heads.append((Relation(Kind.STEP, label.name), *((_A, _B) if label.inverted else (_B, _A))))
            yield from (Copy(premise, *head, When.INDIVIDUAL) for head in heads if head[0] in self._read)

    def _values(self, edge: Relation) -> Iterator[Copy]:
        value, anyway = Relation(Kind.VALUE, edge.name), self._hierarchy.closure([Exists(Role(edge.name))])
        for test in self._tbox.tests_of(edge.name):
            if not self._read.isdisjoint(map(member, self._hierarchy.closure([test]) - anyway)):
                self.program.tests.add((edge.name, test))
                tested = Relation(Kind.TESTED, test)
                self.program.joins.add(Join(Relation(Kind.PASSES, test), value, tested, _B, _B))
                yield Copy(edge, value, _B, _A, When.LITERAL)
                yield from self._types(tested, test, _A)


def literals_in(program: Program) -> Iterator[tuple[str, Literal]]:
    """The values that its rules give, each with its property."""
    return ((copy.head.name, copy.object) for copy in program.copies if isinstance(copy.object, Literal))


def _as_concept(name: str) -> str:
    return THING if name == NAMED_INDIVIDUAL else name
