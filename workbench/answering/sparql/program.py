"""A query in the algebra, made ready to run."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from workbench.answering.plan import describe
from workbench.answering.planning import check_strategy
from workbench.answering.reading import Reading
from workbench.answering.rewriting_strategies import REWRITINGS
from workbench.answering.sparql.describing import Description
from workbench.answering.sparql.evaluation import Evaluation
from workbench.answering.sparql.evaluator import check_size
from workbench.answering.sparql.leaves import Conjunctive
from workbench.answering.sparql.lowering import Lowering, Naming
from workbench.answering.sparql.pushdown import Pushdown
from workbench.answering.sparql.relations import Relation
from workbench.answering.sparql.sources import Sources
from workbench.logic import algebra
from workbench.logic.algebra import AlgebraQuery, Leaf, Select, walk
from workbench.logic.plurals import counted
from workbench.logic.queries import Variable
from workbench.logic.terms import Term
from workbench.store.dictionary import batches, terms_of_ids


def lowered(reading: Reading, query: AlgebraQuery, ground: bool) -> tuple[Select, list[str]]:
    """With the caveats that come of it."""
    reading.model.prepare(reading.progress)
    counts = any(isinstance(part, algebra.Aggregation) for part in walk(query.select))
    lowering = Lowering(reading, Naming.GROUND if ground else Naming.COUNTED if counts else Naming.CERTAIN)
    # Two groups with equal counts are still two rows.
    select = query.select if ground or counts else replace(query.select, distinct=True)
    if not select.columns and query.template is None:
        select = replace(select, limit=1 if select.limit is None else min(1, select.limit))
    return lowering.select(select), list(lowering.caveats)


class Program(Evaluation):
    def __init__(
        self, reading: Reading, query: AlgebraQuery, strategy: str, ground: bool, *, leaves_only: bool = False
    ) -> None:
        """With `leaves_only`, every operator runs in Python."""
        check_strategy(strategy)
        self._reading = reading
        select, self.caveats = lowered(reading, query, ground)
        self._asked_for = strategy
        self._sources = Sources(reading, strategy, ground)
        super().__init__(query, select, self._sources.terms, reading.progress)
        self._pushdown = Pushdown(reading, self._sources, self._evaluator.calculator, leaves_only)
        self._pattern = self._pushdown.pattern(select)
        self._sql = {
            id(part): self._text(part, tuple(self._selected(part)))
            for part in walk(self._pattern)
            if isinstance(part, Relation)
        }

    @property
    def statements(self) -> list[str]:
        return list(self._sql.values())

    @property
    def script(self) -> str:
        return self._sources.builder.script(";\n\n".join(self.statements)) if self._sql else ""

    @property
    def strategy(self) -> str:
        used = {plan.strategy for plan in self._sources.plans.values()} or {self._asked_for}
        return next((each for each in ("filter", *REWRITINGS) if each in used), "split")

    @property
    def reason(self) -> str:
        reasons = [plan.reason for plan in self._sources.plans.values() if plan.strategy == self.strategy]
        if len(set(reasons)) == 1:
            return reasons[0]
        return f"for {counted(len(reasons), 'basic graph pattern')}" if reasons else "no match can be spurious"

    @property
    def plan(self) -> str:
        wording = self._reading.state.wording

        def lines(leaf: Conjunctive) -> Iterable[str]:
            # The result names the strategy once for all.
            return filter(None, describe(self._sources.plans[leaf], wording).splitlines()[1:] or ["No match"])

        return self.described(Description(wording, lines))

    def pages(self) -> Iterator[list[tuple[int, ...]]]:
        if isinstance(self._pattern, Relation) and self._template is None:
            yield from self._reading.fetch(self._sql[id(self._pattern)])
        else:
            yield from super().pages()

    def rows(self, leaf: Leaf) -> Iterable[Iterable[Term | None]]:
        if isinstance(leaf, Relation):
            return self._fetched(self._sql[id(leaf)])
        relation = self._sources.relation(leaf)
        assert isinstance(relation, Relation)
        return self._fetched(self._text(relation, leaf.variables))

    def _text(self, relation: Relation, variables: tuple[Variable, ...]) -> str:
        self._reading.progress.check()
        return self._sources.builder.text(self._pushdown.block().statement(relation, variables))

    def _fetched(self, sql: str) -> Iterator[Iterable[Term | None]]:
        """Read whole before any term is looked up, as the connection serves one statement at a time."""
        pages, size = [], 0
        for page in self._reading.fetch(sql):
            pages.append(array("q", chain.from_iterable(page)))
            check_size(size := size + len(page) * (len(page[0]) + 4))
            width = len(page[0])
        terms: dict[int, Term] = {}
        stored = partial(terms_of_ids, self._reading.connection)
        for ids in pages:
            terms |= self.decode(set(ids).difference(terms), stored)
            yield from batches(map(terms.get, ids), width)
