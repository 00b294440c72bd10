"""A query in the algebra over mapped sources: each basic graph pattern runs there, and the operators in Python."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from workbench.answering.reading import Reading
from workbench.answering.sparql.describing import Description
from workbench.answering.sparql.evaluation import NODE_LEAVES, Evaluation
from workbench.answering.sparql.leaves import AnyFact, Axioms, Conjunctive
from workbench.answering.sparql.program import lowered
from workbench.answering.sparql.relations import LocalTerms
from workbench.answering.virtual import leaves
from workbench.answering.virtual.clauses import CannotUnfoldError
from workbench.answering.virtual.leaves import Unfolded, looked
from workbench.answering.virtual.narrowing import comparisons, narrowed
from workbench.logic.algebra import AlgebraQuery, Expression, Group, Leaf, Part, Reach, Select, Triple, Values, walk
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
        filters = {id(own): part.filters for part in parts if isinstance(part, Group) for own in part.parts}
        self._limits = dict(filter(None, (_limit(part) for part in parts if isinstance(part, Select))))
        own = [part for part in parts if isinstance(part, Leaf)]
        own += NODE_LEAVES if any(map(_starts_anywhere, parts)) else []
        self.unfolded = {id(leaf): found for leaf in own if (found := self._unfolded(leaf, filters.get(id(leaf), ())))}

    @property
    def plan(self) -> str:
        def lines(leaf: Conjunctive) -> list[str]:
            found = self.unfolded[id(leaf)]
            return [f"In the source: {found.summary}", *found.lines]

        return self.described(Description(self._reading.state.wording, lines))

    def rows(self, leaf: Leaf) -> Iterable[Iterable[Term | None]]:
        found, limit = self.unfolded[id(leaf)], self._limits.get(id(leaf))
        return islice(chain.from_iterable(found.pages(self._look, limit=limit)), limit)

    @property
    def _has_vocabulary(self) -> bool:
        return any(is_schema_vocabulary(name) for name, _ in self._look.told.abox.mapped)

    def _unfolded(self, leaf: Leaf, filters: Iterable[Expression]) -> Unfolded | None:
        if isinstance(leaf, Conjunctive):
            has_one_head = all(branch.head == leaf.variables for branch in leaf.branches)
            narrow = partial(narrowed, list(comparisons(filters)) if has_one_head else [])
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


def _limit(select: Select) -> tuple[int, int] | None:
    """A leaf, and how many of its rows will do."""
    pattern: Part = select.pattern
    while isinstance(pattern, Group) and len(pattern.parts) == 1 and not pattern.filters:
        pattern = pattern.parts[0]
    if select.limit is None or select.order or not isinstance(pattern, Conjunctive | AnyFact):
        return None
    is_set = not isinstance(pattern, Conjunctive) or not pattern.ground
    if select.distinct and not (is_set and set(pattern.variables) <= set(select.columns)):
        return None
    return id(pattern), select.offset + select.limit
