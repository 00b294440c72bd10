"""A query in the algebra, made ready to run."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain

from workbench.answering.planning import check_strategy
from workbench.answering.reading import Reading
from workbench.answering.rewriting_strategies import REWRITINGS
from workbench.answering.sparql.describing import Description
from workbench.answering.sparql.evaluator import Evaluator, check_size
from workbench.answering.sparql.expressions import Solution
from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.answering.sparql.lowering import Lowering, Naming
from workbench.answering.sparql.pushdown import Pushdown
from workbench.answering.sparql.relations import Relation
from workbench.answering.sparql.sources import Sources
from workbench.logic import algebra
from workbench.logic.algebra import AlgebraQuery, Leaf, Select, Triple, Values, is_written, walk
from workbench.logic.plurals import counted
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import THING
from workbench.store.dictionary import batches, terms_of_ids
from workbench.store.unions import UNBOUND

TRIPLE_COLUMNS = ("subject", "predicate", "object")

_ROWS_PER_PAGE = 5_000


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


class Program:
    def __init__(
        self, reading: Reading, query: AlgebraQuery, strategy: str, ground: bool, *, leaves_only: bool = False
    ) -> None:
        """With `leaves_only`, every operator runs in Python."""
        check_strategy(strategy)
        self._reading = reading
        self._template = query.template
        select, self.caveats = lowered(reading, query, ground)
        self._columns = select.columns
        self._asked_for = strategy
        self._sources = Sources(reading, strategy, ground)
        self._evaluator = Evaluator(self, query.base, reading.progress)
        self._pushdown = Pushdown(reading, self._sources, self._evaluator.calculator, leaves_only)
        self._pattern = self._pushdown.pattern(select)
        self._sql = {
            id(part): self._text(part, self._columns if part is self._pattern else part.variables)
            for part in walk(self._pattern)
            if isinstance(part, Relation)
        }
        self.variables = query.columns if query.template is None else TRIPLE_COLUMNS
        self.decode = self._sources.terms.decode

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
        lines = Description(self._reading.state.wording, self._sources.plans).lines(self._pattern)
        return "\n".join([*(["Construct triples from each row of:"] if self._template is not None else []), *lines])

    def pages(self) -> Iterator[list[tuple[int, ...]]]:
        """The rows as ids. A Boolean query has one row if it holds."""
        if isinstance(self._pattern, Relation) and self._template is None:
            yield from self._reading.fetch(self._sql[id(self._pattern)])
            return
        solutions = self._evaluator.solutions(self._pattern, {})
        rows: Iterable[tuple[Term | None, ...]]
        if self._template is None:
            names = [column.name for column in self._columns]
            rows = (tuple(map(solution.get, names)) for solution in solutions)
        else:
            rows = _unique(triple for solution in solutions for triple in self._triples(self._template, solution))
        local_id = self._sources.terms.local_id
        for page in batches(rows, _ROWS_PER_PAGE):
            self._reading.progress.check()
            yield [tuple([UNBOUND if term is None else local_id(term) for term in row]) or (1,) for row in page]

    # These two are what the evaluator asks for.
    def solutions(self, leaf: Leaf) -> Iterator[Solution]:
        names = [variable.name for variable in (self._columns if leaf is self._pattern else leaf.variables)]
        if isinstance(leaf, Values):
            rows: Iterable[Iterable[Term | None]] = leaf.rows
        else:
            rows = self._fetched(self._sql[id(leaf)])
        return ({name: term for name, term in zip(names, row, strict=False) if term is not None} for row in rows)

    def nodes(self) -> Iterable[Term]:
        return self._nodes

    @cached_property
    def _nodes(self) -> list[Term]:
        node, other, link = map(Variable, ("node", "other", "link"))
        triples = (Triple(node, link, other), Triple(other, link, node))
        leaves: list[Leaf] = [AnyFact((node,), triple, frozenset({node})) for triple in triples]
        leaves.append(Conjunctive((node,), (ConjunctiveQuery((node,), (Atom(THING, (node,)),)),)))
        found: dict[Term | None, None] = {}
        for leaf in leaves:
            relation = self._sources.relation(leaf)
            assert isinstance(relation, Relation)
            found |= dict.fromkeys(term for row in self._fetched(self._text(relation, (node,))) for term in row)
        return [term for term in found if term is not None]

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

    def _triples(self, template: Iterable[Triple], solution: Solution) -> Iterator[tuple[Term, Term, Term]]:
        """Each solution has blank nodes of its own. What would be no RDF triple is left out."""
        nodes: dict[Variable, Term] = {}

        def value(term: QueryTerm) -> Term | None:
            if not isinstance(term, Variable):
                return term
            if not is_written(term) and term not in nodes:
                nodes[term] = self._evaluator.calculator.new_node()
            return nodes.get(term) or solution.get(term.name)

        for triple in template:
            subject, predicate, object_ = map(value, triple.terms)
            if subject and not isinstance(subject, Literal) and isinstance(predicate, str) and object_:
                yield subject, predicate, object_


def _unique(triples: Iterable[tuple[Term, Term, Term]]) -> Iterator[tuple[Term, Term, Term]]:
    seen = set()
    for triple in triples:
        if triple not in seen:
            seen.add(triple)
            check_size(3 * len(seen))
            yield triple
