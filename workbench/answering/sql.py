"""From a plan to SQL over integer ids."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any, TypeAlias

from sqlalchemy import (
    BigInteger,
    Boolean,
    ColumnElement,
    CompoundSelect,
    Connection,
    Select,
    and_,
    false,
    func,
    literal,
    not_,
    or_,
    select,
    union,
    union_all,
)

from workbench.answering.plan import Anchor, Join, Plan
from workbench.answering.semi_joins import reductions
from workbench.errors import UnfinishedError
from workbench.logic.queries import Atom, QueryTerm, Variable, components, terms_of, variables_of
from workbench.reasoning.filter import Filter
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import batches, ids_of
from workbench.store.model import CanonicalModel, Scan

Rows: TypeAlias = Select[*tuple[Any, ...]]
Statement: TypeAlias = Rows | CompoundSelect[*tuple[Any, ...]]

UNBOUND = 0  # the id of no term
_SELECTS_PER_UNION = 200  # SQLite takes 500


class SqlBuilder:
    """For one transaction, into which it installs the filter functions that its statements call."""

    def __init__(self, database: Database, connection: Connection, model: CanonicalModel) -> None:
        self._database = database
        self._connection = connection
        self._model = model
        self._aliases = count(1)
        self._ids: dict[QueryTerm, int | None] = {}
        self._definitions: list[str] = []

    def statement(self, plan: Plan, width: int) -> Statement:
        """With no answer variable it has one row if the query holds, and none otherwise."""
        selects = [self.select(join, plan.distinct or not width) for join in plan.joins if self.can_match(join)]
        if not selects:
            return select(*(literal(UNBOUND) for _ in range(width or 1))).where(false())
        if not width:
            return _united([select(literal(1)).where(rows.exists()) for rows in selects], distinct=False).limit(1)
        return _united(selects, plan.distinct)

    def text(self, statement: Statement) -> str:
        """For people to read. It holds numbers only, so it is also what runs."""
        compiled = statement.compile(self._connection, compile_kwargs={"literal_binds": True})
        return str(compiled)

    def script(self, sql: str) -> str:
        """`sql` with all that it relies on."""
        setting = [f"SET search_path = {self._database.schema};"] if self._database.schema else []
        return "\n".join([*setting, *self._definitions, "\n".join(line.rstrip() for line in sql.splitlines()) + ";"])

    def can_match(self, join: Join) -> bool:
        extents = (self._model.extents.get((atom.predicate, len(atom.terms))) for atom in join.atoms)
        terms = (*terms_of(join.atoms), *(anchor.term for anchor in join.anchors))
        return all(extent and extent.size for extent in extents) and all(
            self.id_of(term) is not None for term in terms if not isinstance(term, Variable)
        )

    def select(self, join: Join, as_set: bool) -> Rows:
        """Where duplicates do not count, a part that shares no variable with the head is only tested."""
        anchors = {Atom(str(index), (anchor.term,)): anchor for index, anchor in enumerate(join.anchors)}
        parts = components([*join.atoms, *anchors], lambda term: isinstance(term, Variable))
        tested = [part for part in parts if as_set and not set(join.head).intersection(variables_of(part))]
        joined = [atom for part in parts if part not in tested for atom in part]
        rows = self._joined(join, joined, anchors, join.head)
        return rows.where(*(self._joined(join, part, anchors, ()).exists() for part in tested))

    def _joined(
        self, join: Join, atoms: Sequence[Atom], anchors: dict[Atom, Anchor], head: Sequence[QueryTerm | None]
    ) -> Rows:
        if (limit := self._database.max_joined_tables) and len(atoms) > limit:
            raise UnfinishedError(
                f"SQLite joins at most {limit} atoms, and this query has {len(atoms)}. Use PostgreSQL."
            )
        columns: dict[QueryTerm, ColumnElement[Any]] = {}
        scans = [self._scan(anchors.get(atom, atom)) for atom in atoms]
        conditions: list[ColumnElement[bool]] = []
        for atom, scan in zip(atoms, scans, strict=True):
            conditions += scan.conditions
            for term, column in zip(atom.terms, scan.terms, strict=True):
                if isinstance(term, Variable) and term not in columns:
                    columns[term] = column
                else:
                    conditions.append(column == self._value(term, columns))
        conditions += [self._database.is_named(columns[variable]) for variable in columns if variable in join.named]
        if not self._database.has_hash_joins and anchors.keys().isdisjoint(atoms):
            for arm in reductions({atom: self._model.extents[atom.predicate, len(atom.terms)] for atom in atoms}):
                side = self._joined(Join((), (), join.named), arm.atoms, {}, [arm.variable])
                conditions.append(self._database.unindexed(columns[arm.variable]).in_(side))
        if some := [
            self._database.is_named(columns[variable]) for variable in columns if variable in join.not_all_named
        ]:
            conditions.append(not_(and_(*some)))
        conditions += self._filters([atom for atom in atoms if atom not in anchors], join.filtered, columns)
        selected: list[ColumnElement[Any]] = [
            self._value(term, columns).label(f"c{index}") for index, term in enumerate(head)
        ]
        return select(*(selected or [literal(1)])).select_from(*(scan.table for scan in scans)).where(*conditions)

    def _scan(self, source: Atom | Anchor) -> Scan:
        alias = f"t{next(self._aliases)}"
        if isinstance(source, Atom):
            return self._model.extents[source.predicate, len(source.terms)].scan(alias)
        table = schema.anchor.alias(alias)
        return Scan(table, (table.c.individual,), (table.c.witness.in_(sorted(source.witnesses)),))

    def _filters(
        self, atoms: Sequence[Atom], filtered: Collection[Variable], columns: dict[QueryTerm, ColumnElement[Any]]
    ) -> Iterator[ColumnElement[bool]]:
        """One call for each connected group of variables that may be anonymous, made only if one of them is."""
        edges = [atom for atom in atoms if not atom.is_class and any(term in filtered for term in atom.terms)]
        for group in components(edges, lambda term: term in filtered):
            filter_ = Filter(group, (), self._model.anonymous)
            name = f"winnow_filter_{len(self._definitions) + 1}"
            function = self._database.install_filter(self._connection, name, filter_)
            self._definitions.append(function.definition)
            call: Any = func
            for part in function.name.split("."):
                call = getattr(call, part)
            all_named = and_(*(self._database.is_named(columns[term]) for term in filter_.terms if term in filtered))
            yield or_(all_named, call(*(self._value(term, columns) for term in filter_.terms), type_=Boolean))

    def _value(self, term: QueryTerm | None, columns: dict[QueryTerm, ColumnElement[Any]]) -> ColumnElement[Any]:
        if isinstance(term, Variable):
            return columns[term]
        return literal(UNBOUND if term is None else self.id_of(term), BigInteger)

    def id_of(self, constant: QueryTerm) -> int | None:
        assert not isinstance(constant, Variable)
        if constant not in self._ids:
            self._ids[constant] = ids_of(self._connection, [constant]).get(constant)
        return self._ids[constant]


def _united(selects: list[Rows], distinct: bool) -> Statement:
    if len(selects) == 1:
        return selects[0].distinct() if distinct else selects[0]
    if len(selects) > _SELECTS_PER_UNION:
        groups = batches(selects, _SELECTS_PER_UNION)
        return _united([select(_united(group, distinct).subquery()) for group in groups], distinct)
    return union(*selects) if distinct else union_all(*selects)
