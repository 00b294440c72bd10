"""Leaves as SQL."""

from dataclasses import replace
from itertools import count

from sqlalchemy import BigInteger, column, false, func, literal, literal_column, null, select, values

from workbench.answering.plan import Plan
from workbench.answering.planning import make_plan
from workbench.answering.reading import Reading
from workbench.answering.result import FIRST_LOCAL
from workbench.answering.sparql.facts import fact_rows
from workbench.answering.sparql.leaves import AnyFact, Conjunctive
from workbench.answering.sparql.relations import Column, Holds, LocalTerms, Relation
from workbench.logic.algebra import Leaf, Values
from workbench.logic.queries import Query
from workbench.logic.terms import Term
from workbench.logic.vocabulary import TYPE
from workbench.reasoning.normal_form import is_listed
from workbench.store.unions import UNBOUND, Statement

_MAX_VALUES = 10_000  # cells; a larger table stays in Python
_MAX_COLUMNS = 500


class Sources:
    def __init__(self, reading: Reading, strategy: str, ground: bool) -> None:
        self._reading = reading
        self._strategy = strategy
        self._ground = ground
        self._numbers = count(1)
        self._ids: dict[Term, int] = {}
        self.builder = reading.builder()
        self.extents = reading.model.extents
        self.terms = LocalTerms(reading.decode)
        self.plans: dict[Conjunctive, Plan] = {}

    def relation(self, leaf: Leaf) -> Leaf:
        """The leaf itself, if it is too large for SQL."""
        if isinstance(leaf, Conjunctive):
            return self._conjunctive(leaf)
        if isinstance(leaf, AnyFact):
            rows = fact_rows(self._reading, leaf, self._ground, self.id_of)
            unlisted = (iri for (iri, _), extent in self.extents.items() if extent.id < 0 and is_listed(iri))
            column_ = Column(null(), holds=self.holding(max(map(self.id_of, (TYPE, *unlisted)))))
            return Relation(leaf.variables, rows, (column_,) * len(leaf.variables), (), leaf, tables=self._many)
        assert isinstance(leaf, Values)
        fits = len(leaf.variables) <= _MAX_COLUMNS and len(leaf.rows) * (len(leaf.variables) or 1) <= _MAX_VALUES
        return self._values(leaf) if fits else leaf

    def joins(self, relation: Relation) -> list[Relation]:
        """Those of a conjunctive leaf, one by one and with their duplicates, so that the database can merge each."""
        assert isinstance(relation.pattern, Conjunctive)
        plan, width, progress = self.plans[relation.pattern], len(relation.variables), self._reading.progress
        plans = (replace(plan, joins=(join,)) for join in filter(self.builder.can_match, plan.joins))
        return [
            replace(relation, rows=self.builder.statement(each, width, progress, may_repeat=True)) for each in plans
        ]

    def id_of(self, term: Term) -> int:
        if term not in self._ids:
            self._ids |= self.terms.ids(self._reading.connection, [term])
        return self._ids[term]

    def holding(self, id_: int) -> Holds:
        return Holds.LOCAL if id_ >= FIRST_LOCAL else Holds.STORED

    def new_name(self) -> str:
        return f"r{next(self._numbers)}"

    @property
    def _many(self) -> int:
        """SQLite would merge a union of many tables into a join by copying the join for each."""
        return self._reading.database.max_joined_tables or 1

    def _conjunctive(self, leaf: Conjunctive) -> Relation:
        reading, width = self._reading, len(leaf.variables)
        if leaf.ground and not width:  # each match counts, which a Boolean query would not tell
            query, width = Query(("",), tuple(replace(branch, head=(None,)) for branch in leaf.branches)), 1
        else:
            query = Query(tuple(variable.name for variable in leaf.variables), leaf.branches)
        plan = self.plans[leaf] = make_plan(query, reading.model, self._strategy, leaf.ground, reading.progress)
        rows: Statement = self.builder.statement(plan, width, reading.progress)
        certain = [all(branch.head[index] for branch in leaf.branches) for index in range(len(leaf.variables))]
        if not all(certain):
            inner = rows.subquery()
            rows = select(*(func.nullif(each, UNBOUND).label(f"c{index}") for index, each in enumerate(inner.c)))
        columns = tuple(Column(null(), is_certain) for is_certain in certain)
        tables = max(
            (len(join.atoms) + len(join.anchors) for join in plan.joins), default=self._many if plan.program else 1
        )
        return Relation(leaf.variables, rows, columns, (), leaf, tables)

    def _values(self, leaf: Values) -> Relation:
        ids = self.terms.ids(self._reading.connection, (term for row in leaf.rows for term in row if term is not None))
        cells = [tuple(UNBOUND if term is None else ids[term] for term in row) or (UNBOUND,) for row in leaf.rows]
        names = [f"c{index}" for index in range(len(leaf.variables) or 1)]
        listed = values(*(column(name, BigInteger) for name in names)).data(cells or [(UNBOUND,) * len(names)])
        table = listed.cte(self.new_name())
        rows = select(
            *(func.nullif(literal_column(f"{table.name}.{name}"), literal(UNBOUND)).label(name) for name in names)
        )
        rows = rows.select_from(table)
        by_variable = [[row[index] for row in cells] for index in range(len(leaf.variables))]
        columns = tuple(Column(null(), UNBOUND not in own, self.holding(max(own, default=0))) for own in by_variable)
        if all(each.is_certain for each in columns):
            rows = select(table)
        return Relation(leaf.variables, rows if cells else rows.where(false()), columns, (), leaf)
