"""The part of running a query that is the same wherever its leaves' rows come from."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from workbench.answering.sparql.describing import Description
from workbench.answering.sparql.evaluator import Evaluator, check_size
from workbench.answering.sparql.expressions import Solution
from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.answering.sparql.relations import LocalTerms
from workbench.logic.algebra import Aggregation, AlgebraQuery, Leaf, Pattern, Select, Triple, Values, is_written
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.terms import Literal, Term
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.store.dictionary import batches
from workbench.store.unions import UNBOUND

TRIPLE_COLUMNS = ("subject", "predicate", "object")

_ROWS_PER_PAGE = 5_000
_NODE, _OTHER, _LINK = map(Variable, ("node", "other", "link"))
# Between them they have every subject and object.
NODE_LEAVES = (
    AnyFact((_NODE,), Triple(_NODE, _LINK, _OTHER), frozenset({_NODE})),
    AnyFact((_NODE,), Triple(_OTHER, _LINK, _NODE), frozenset({_NODE})),
    Conjunctive((_NODE,), (ConjunctiveQuery((_NODE,), (Atom(THING, (_NODE,)),)),)),
)


class Evaluation(ABC):
    caveats: list[str]

    def __init__(self, query: AlgebraQuery, select: Select, terms: LocalTerms, progress: Progress) -> None:
        self.variables = query.columns if query.template is None else TRIPLE_COLUMNS
        self.decode = terms.decode
        self._template, self._columns, self._terms, self._progress = query.template, select.columns, terms, progress
        self._evaluator = Evaluator(self, query.base, progress)
        self.lowered = select
        self._pattern: Pattern = select

    @abstractmethod
    def rows(self, leaf: Leaf) -> Iterable[Iterable[Term | None]]: ...

    def described(self, description: Description) -> str:
        heading = ["Construct triples from each row of:"] if self._template is not None else []
        return "\n".join([*heading, *description.lines(self._pattern)])

    def pages(self) -> Iterator[list[tuple[int, ...]]]:
        """The rows as ids. A Boolean query has one row if it holds."""
        solutions = self._evaluator.solutions(self._pattern, {})
        rows: Iterable[tuple[Term | None, ...]]
        if self._template is None:
            names = [column.name for column in self._columns]
            rows = (tuple(map(solution.get, names)) for solution in solutions)
        else:
            rows = _unique(triple for solution in solutions for triple in self._triples(self._template, solution))
        local_id = self._terms.local_id
        for page in batches(rows, _ROWS_PER_PAGE):
            self._progress.check()
            yield [tuple([UNBOUND if term is None else local_id(term) for term in row]) or (1,) for row in page]

    # These three are what the evaluator asks for.
    def solutions(self, leaf: Leaf) -> Iterator[Solution]:
        names = [variable.name for variable in self._selected(leaf)]
        rows = leaf.rows if isinstance(leaf, Values) else self.rows(leaf)
        return ({name: term for name, term in zip(names, row, strict=False) if term is not None} for row in rows)

    def groups(self, aggregation: Aggregation) -> Iterable[Solution] | None:
        return None

    def nodes(self) -> Iterable[Term]:
        return self._nodes

    def _selected(self, leaf: Leaf) -> Sequence[Variable]:
        return self._columns if leaf is self._pattern else leaf.variables

    @cached_property
    def _nodes(self) -> list[Term]:
        found = {term: None for leaf in NODE_LEAVES for row in self.rows(leaf) for term in row}
        return [term for term in found if term is not None]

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
