"""A query in the algebra over mapped sources: each basic graph pattern runs there, and the operators in Python."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from workbench.answering.reading import Reading
from workbench.answering.sparql.describing import Description
from workbench.answering.sparql.evaluation import NODE_LEAVES, Evaluation
from workbench.answering.sparql.expressions import Solution
from workbench.answering.sparql.leaves import AnyFact, Axioms, Conjunctive
from workbench.answering.sparql.program import lowered
from workbench.answering.sparql.relations import LocalTerms
from workbench.answering.virtual import leaves
from workbench.answering.virtual.clauses import CannotUnfoldError
from workbench.answering.virtual.leaves import Unfolded, looked
from workbench.answering.virtual.narrowing import MAX_VALUES, Test, narrowed, tests_by, tests_of
from workbench.answering.virtual.shortcuts import counted_in_source, enough_rows, followers, is_plain, only_leaf
from workbench.logic.algebra import (
    Aggregation,
    AlgebraQuery,
    Group,
    Leaf,
    Part,
    Reach,
    Select,
    Triple,
    Values,
    visible,
    walk,
)
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.logic.vocabulary import DIFFERENT_FROM, SAME_AS, is_schema_vocabulary
from workbench.reasoning.cases.branches import conditions_in

_VOCABULARY = "it asks what the data says in the vocabulary of OWL"


class VirtualProgram(Evaluation):
    def __init__(self, reading: Reading, query: AlgebraQuery, strategy: str, ground: bool) -> None:
        self._reading, self._look, self._strategy, self._ground = reading, looked(reading), strategy, ground
        possible = replace(reading.state, model=self._look.told.possible_model)
        select, self.caveats = lowered(replace(reading, state=possible), query, ground)
        super().__init__(query, select, LocalTerms(), reading.progress)
        compares = any(
            isinstance(each, Triple) and each.predicate == DIFFERENT_FROM for each in conditions_in(query.select)
        )
        if compares and self._has_vocabulary:
            raise CannotUnfoldError(_VOCABULARY)
        parts = list(walk(select))
        groups = [part for part in parts if isinstance(part, Group)]
        # By identity, as each leaf stands in one place.
        self._tests = {id(own): list(tests_of(group)) for group in groups for own in group.parts}
        self._leaders = {id(leaf): id(group.parts[0]) for group in groups for leaf in followers(group)}
        self._few: dict[int, Values] = {}  # the rows of each leaf that has been read, unless they are many
        selects = (part for part in parts if isinstance(part, Select))
        self._limits = {id(leaf): limit for each in selects for leaf, limit in enough_rows(each, ground)}
        own = [part for part in parts if isinstance(part, Leaf)]
        own += NODE_LEAVES if any(map(_starts_anywhere, parts)) else []
        self.unfolded = {id(leaf): found for leaf in own if (found := self._unfolded(leaf))}
        self._counted: set[int] = set()
        for part in (part for part in parts if isinstance(part, Aggregation)):
            leaf = only_leaf(part.pattern)
            if is_plain(leaf) and (found := counted_in_source(part, leaf, self.unfolded[id(leaf)])):
                self.unfolded[id(leaf)] = found
                self._counted.add(id(part))

    @property
    def plan(self) -> str:
        def lines(leaf: Conjunctive) -> list[str]:
            found = self.unfolded[id(leaf)]
            return [f"In the source: {found.summary}", *found.lines]

        return self.described(Description(self._reading.state.wording, lines))

    def rows(self, leaf: Leaf) -> Iterable[Iterable[Term | None]]:
        found, limit = self.unfolded[id(leaf)], self._limits.get(id(leaf))
        if few := self._few.get(self._leaders.get(id(leaf), 0)):
            with suppress(CannotUnfoldError):
                found = self._unfolded(leaf, tests_by(few)) or found
        rows = islice(chain.from_iterable(found.pages(self._look, limit=limit)), limit)
        if len(first := tuple(islice(rows, MAX_VALUES + 1))) <= MAX_VALUES:
            self._few[id(leaf)] = Values(leaf.variables, first)
        return chain(first, rows)

    def groups(self, aggregation: Aggregation) -> Iterable[Solution] | None:
        if id(aggregation) not in self._counted:
            return None
        names = [variable.name for variable in visible(aggregation)]
        pages = self.unfolded[id(only_leaf(aggregation.pattern))].pages(self._look)
        return (dict(zip(names, row, strict=True)) for page in pages for row in page)

    @property
    def _has_vocabulary(self) -> bool:
        return any(is_schema_vocabulary(name) for name, _ in self._look.told.abox.mapped)

    def _unfolded(self, leaf: Leaf, more: Iterable[Test] = ()) -> Unfolded | None:
        if isinstance(leaf, Conjunctive):
            narrow = partial(narrowed, [*self._tests.get(id(leaf), []), *more] if is_plain(leaf) else [])
            return leaves.conjunctive(
                self._reading, leaf.branches, self._strategy, ground=leaf.ground, is_set=not leaf.ground, narrow=narrow
            )
        if isinstance(leaf, AnyFact):
            return leaves.any_fact(self._reading, leaf, self._strategy, self._ground)
        if isinstance(leaf, Axioms) and (self._has_vocabulary or leaf.triple.predicate == SAME_AS):
            raise CannotUnfoldError(_VOCABULARY)
        if not isinstance(leaf, Values):
            raise CannotUnfoldError("one of its patterns needs the canonical model")
        return None


def _starts_anywhere(part: Part) -> bool:
    return isinstance(part, Reach) and part.operator != "+" and all(isinstance(end, Variable) for end in part.terms)
