"""The told facts that a walk looks at: all that the store has, or only some of those."""

from collections.abc import Collection, Iterator, Sequence
from functools import cache

from sqlalchemy import BigInteger, Connection, literal, select

from workbench.answering.told_patterns import ToldRow, edges, instances, is_iri, is_told
from workbench.logic.vocabulary import NAMED_INDIVIDUAL, THING
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.walks import Support
from workbench.store import schema, tested_values
from workbench.store.model import CanonicalModel


class AllTold:
    def __init__(self, connection: Connection, model: CanonicalModel) -> None:
        self._connection = connection
        self._model = model
        self._types = {type_.id: type_ for type_ in model.told_types(connection)}
        self.names = {
            extent.id: THING if iri == NAMED_INDIVIDUAL else iri for (iri, _), extent in model.extents.items()
        }
        self.concepts = cache(self._concepts)
        self.is_blank = cache(self._is_blank)
        self.value = cache(self._value)
        self.tests_passed = cache(self._tests_passed)

    def stating(self, individual: int, concept: Concept) -> Support[ToldRow]:
        for pattern in instances(self._model, concept):
            if row := pattern.first(self._connection, individual):
                return Support((row,), pattern.axioms)
        raise AssertionError(f"no fact states {concept}")

    def neighbours(self, individual: int, role: Role) -> Iterator[tuple[int, ToldRow]]:
        if is_told(self._model, role):
            edge = edges(self._model, role)
            rows = select(tested_values.value_id(edge.far), *edge.columns).where(
                *edge.conditions, edge.near == individual
            )
            yield from ((far, ToldRow(*row)) for far, *row in self._connection.execute(rows).all())

    def _is_blank(self, term: int) -> bool:
        return term % 2 == 0 and not self._connection.scalar(select(is_iri(literal(term, BigInteger))))

    def _concepts(self, individual: int) -> Sequence[Concept]:
        type_ = self._connection.scalar(select(schema.individual.c.type).where(schema.individual.c.id == individual))
        return () if type_ is None else self._types[type_].concepts

    def _value(self, term: int) -> int:
        synonym = tested_values.synonym.c
        return self._connection.scalar(select(synonym.first).where(synonym.literal == term)) or term

    def _tests_passed(self, predicate: int, value: int) -> list[str]:
        passed = tested_values.passed.c
        tests = select(passed.test).where(passed.predicate == predicate, passed.literal == value)
        return [self.names[test] for test in self._connection.scalars(tests)]


class SomeTold:
    def __init__(self, every: AllTold, facts: Collection[ToldRow]) -> None:
        self._every = every
        self._facts = facts
        self.is_blank = every.is_blank

    def concepts(self, individual: int) -> Sequence[Concept]:
        return [concept for fact in self._facts for concept in self._given(fact, individual)]

    def stating(self, individual: int, concept: Concept) -> Support[ToldRow]:
        return Support((next(fact for fact in self._facts if concept in self._given(fact, individual)),))

    def neighbours(self, individual: int, role: Role) -> Iterator[tuple[int, ToldRow]]:
        for fact in self._facts:
            if Exists(role) in self._given(fact, individual):
                yield fact.subject if role.inverted else self._every.value(fact.object), fact

    def _given(self, fact: ToldRow, individual: int) -> Iterator[Concept]:
        name = self._every.names[fact.predicate]
        if fact.subject == individual:
            yield Exists(Role(name)) if fact.object else name
            yield from self._every.tests_passed(fact.predicate, fact.object) if fact.object % 2 else ()
        if fact.object == individual and individual % 2 == 0:
            yield Exists(Role(name, inverted=True))
