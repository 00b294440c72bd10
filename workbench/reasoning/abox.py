"""Told facts, as the chase reads them."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator
from itertools import chain
from typing import Protocol

from workbench.logic.datatypes import Value, value_of
from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Individual, Literal, Term
from workbench.logic.vocabulary import DIFFERENT_FROM, FIRST, NAMED_INDIVIDUAL, THING, is_schema_vocabulary
from workbench.reasoning.data_ranges import contains
from workbench.reasoning.normal_form import Concept, Exists, Purpose, Role, ValueTest
from workbench.reasoning.tbox import TBox


class ABox(Protocol):
    def concepts(self, term: Term) -> Collection[Concept]:
        """Its told type, which is empty if it is no individual."""

    def stating(self, term: Term, concept: Concept) -> Iterable[Statement]:
        """The facts that give it one of its `concepts`."""

    def edges(self, term: Term, role: Role) -> Iterable[Statement]:
        """The facts of just that property which lead from it, or along an inverse to it."""

    def spellings(self, literal: Literal, name: str) -> Iterable[Literal]:
        """The values of a property that equal this one."""


def passes(test: ValueTest, value: Value | None) -> bool | None:
    """None if it cannot be told. A text that its datatype lacks is in no range."""
    inside = value is not None and contains(test.range, value)
    return None if inside is None else inside != (test.purpose is Purpose.RANGE)


def identity(term: Term | None) -> Hashable:
    """The same for 3 and "03"."""
    return (isinstance(term, Literal) and value_of(term)) or term


def holds_under_all_names(predicate: str) -> bool:
    return not is_schema_vocabulary(predicate) or predicate == DIFFERENT_FROM


def stated(tbox: TBox, fact: Statement) -> Iterator[tuple[Individual, Concept]]:
    """What the fact adds to the told type of each of its terms. A label or the cell of a list makes no individual."""
    (name, subject, object_), form = fact, tbox.form
    if is_schema_vocabulary(name) and name != DIFFERENT_FROM:
        return
    if object_ is None:
        yield subject, THING if name == NAMED_INDIVIDUAL else name
        return
    is_of_list = name in form.list_properties
    if name in form.annotation_properties or (is_of_list and name != FIRST):
        return
    if not is_of_list:
        yield subject, Exists(Role(name))
    if not isinstance(object_, Literal):
        yield object_, Exists(Role(name, inverted=True))
    elif tests := tbox.tests_of(name):
        value = value_of(object_)
        yield from ((subject, helper) for helper, test in tests.items() if passes(test, value))


class Listed:
    """Some facts in memory, alone or on top of `others`."""

    def __init__(self, tbox: TBox, facts: Iterable[Statement], others: ABox | None = None) -> None:
        self._tbox, self._others = tbox, [] if others is None else [others]
        self._stating: dict[Term, dict[Concept, list[Statement]]] = defaultdict(lambda: defaultdict(list))
        self._edges: dict[tuple[Term, Role], list[Statement]] = defaultdict(list)
        self.facts: list[Statement] = []
        for fact in dict.fromkeys(facts):
            self.add(fact)

    def add(self, fact: Statement) -> None:
        self.facts.append(fact)
        for term, concept in stated(self._tbox, fact):
            self._stating[term][concept].append(fact)
        if (object_ := fact[2]) is not None:
            self._edges[fact[1], Role(fact[0])].append(fact)
            self._edges[object_, Role(fact[0], inverted=True)].append(fact)

    @property
    def terms(self) -> list[Term]:
        return list(dict.fromkeys(term for fact in self.facts for term in fact[1:] if term is not None))

    def concepts(self, term: Term) -> Collection[Concept]:
        return dict.fromkeys(chain(self._stating.get(term, ()), *(other.concepts(term) for other in self._others)))

    def stating(self, term: Term, concept: Concept) -> Iterable[Statement]:
        yield from self._stating.get(term, {}).get(concept, ())
        for other in self._others:
            yield from other.stating(term, concept) if concept in other.concepts(term) else ()

    def edges(self, term: Term, role: Role) -> Iterable[Statement]:
        return chain(self._edges.get((term, role), ()), *(other.edges(term, role) for other in self._others))

    def spellings(self, literal: Literal, name: str) -> Iterable[Literal]:
        values = (fact[2] for fact in self.facts if fact[0] == name)
        own = [value for value in values if isinstance(value, Literal) and identity(value) == identity(literal)]
        return dict.fromkeys(chain(own, *(other.spellings(literal, name) for other in self._others)))
