"""From a plan to SQL over integer ids."""

from collections.abc import Collection, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import (
    CTE,
    BigInteger,
    ColumnElement,
    Connection,
    and_,
    false,
    literal,
    not_,
    select,
)

from workbench.answering.branches import Branch, pruned
from workbench.answering.datalog_sql import DatalogSql
from workbench.answering.emptiness import is_empty
from workbench.answering.join_order import MAX_ORDERED, join_order
from workbench.answering.plan import Anchor, Join, Plan, Typed
from workbench.answering.semi_joins import reductions
from workbench.answering.verdicts import verdict
from workbench.logic.queries import Atom, QueryTerm, Variable, components, terms_of, variables_of
from workbench.progress import Progress
from workbench.reasoning.filter import Filter
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.dictionary import ids_of
from workbench.store.horn.equality import is_first, under_all_names
from workbench.store.model import CanonicalModel, Extent, Scan
from workbench.store.unions import UNBOUND, Rows, Statement, united

_MAX_NESTING = 60  # of branches in branches; SQLite limits the depth of an expression

_Columns: TypeAlias = dict[QueryTerm, ColumnElement[Any]]


class _Scope(NamedTuple):
    """What the SELECTs of one join share."""

    join: Join
    anchors: dict[Atom, Anchor | Typed]  # by the atom that stands for each
    nesting: int  # the levels of branches that may still be cut off

    @property
    def inner(self) -> "_Scope":
        return self._replace(nesting=self.nesting - 1)


class SqlBuilder:
    """For one transaction, into which it installs the filter functions that its statements call."""

    def __init__(
        self, database: Database, connection: Connection, model: CanonicalModel, is_whole: bool = False
    ) -> None:
        """Unless a statement `is_whole`, what it is joined with may have a say in the order of its loops."""
        self._is_whole = is_whole
        self._database = database
        self._connection = connection
        self._model = model
        self._aliases = count(1)
        self._ids: dict[QueryTerm, int | None] = {}
        self._definitions: list[str] = []
        self._branches: list[CTE] = []
        self.is_empty = False  # whether the last statement is known to have no row

    def statement(self, plan: Plan, width: int, progress: Progress, *, may_repeat: bool = False) -> Statement:
        """With no answer variable it has one row if the query holds. `may_repeat` leaves DISTINCT to the caller."""
        selects, self._branches, self.is_empty = [], [], False
        for join in (joins := list(filter(self.can_match, plan.joins))):
            progress.check()
            selects.append(self.select(join, plan.distinct or not width))
        if plan.program:
            rewriting = DatalogSql(self._database, self._model, self.id_of, self._aliases)
            selects, self._branches = rewriting.selects(plan.program), rewriting.views
        if not selects:
            self.is_empty = True
            return select(*(literal(UNBOUND).label(f"c{index}") for index in range(width or 1))).where(false())
        if width:
            can_repeat = len(joins) != 1 or joins[0].can_repeat
            statement = united(selects, plan.distinct and can_repeat and not may_repeat)
            if plan.heads and _may_lack_names(plan):
                statement = _under_all_names(statement, plan)
        else:
            statement = united([select(literal(1)).where(rows.exists()) for rows in selects], distinct=False).limit(1)
        # Innermost first, or SQLAlchemy would recurse through all of them.
        return statement.add_cte(*self._branches)

    @property
    def has_functions(self) -> bool:
        """Whether its statements run in this transaction only."""
        return bool(self._definitions)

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
        return (
            all(extent and extent.size for extent in extents)
            and all(self.id_of(term) is not None for term in terms if not isinstance(term, Variable))
            and all(anchor.types for anchor in join.anchors if isinstance(anchor, Typed))
            and not is_empty(join, self._model)
        )

    def select(self, join: Join, as_set: bool) -> Rows:
        """Where duplicates do not count, whatever gives no selected variable its values is only tested."""
        anchors = {Atom(str(index), (anchor.term,)): anchor for index, anchor in enumerate(join.anchors)}
        scope = _Scope(join, anchors, _MAX_NESTING if as_set else 0)
        parts = components([*join.atoms, *anchors], lambda term: isinstance(term, Variable))
        tested = [part for part in parts if as_set and not set(join.head).intersection(variables_of(part))]
        joined = [atom for part in parts if part not in tested for atom in part]
        return self._rows(scope, joined, join.head).where(*(self._holds(scope, part) for part in tested))

    def _rows(self, scope: _Scope, atoms: Sequence[Atom], head: Sequence[QueryTerm | None]) -> Rows:
        columns: _Columns = {}
        selected = [term for term in head if isinstance(term, Variable)]
        rows = self._joined(scope, *_pruned(scope, atoms, selected), columns)
        labelled = [self._value(term, columns).label(f"c{index}") for index, term in enumerate(head)]
        return rows.with_only_columns(*labelled) if labelled else rows

    def _holds(self, scope: _Scope, atoms: Sequence[Atom]) -> ColumnElement[bool]:
        """For a part that shares no variable with the rest. Its trunk is where the fewest rows are."""
        by_size = variables_of(sorted(atoms, key=lambda atom: self._size(scope, [atom])))
        root = [variable for variable in by_size if variable not in scope.join.filtered][:1]
        return self._joined(scope, *_pruned(scope, atoms, root), {}).exists()

    def _joined(self, scope: _Scope, atoms: Sequence[Atom], branches: Sequence[Branch], columns: _Columns) -> Rows:
        """`columns` has those that an enclosing SELECT gives, and gains the others."""
        join, anchors, given = scope.join, scope.anchors, set(columns)
        self._database.check_join(len(atoms))
        has_loops = not self._database.has_hash_joins and not given and anchors.keys().isdisjoint(atoms)
        is_ordered = has_loops and self._is_whole and not join.filtered and 2 < len(atoms) <= MAX_ORDERED
        atoms = join_order(self._extents(atoms)) if is_ordered else atoms
        scans = [self._scan(anchors.get(atom, atom), join) for atom in atoms]
        conditions: list[ColumnElement[bool]] = []
        for atom, scan in zip(atoms, scans, strict=True):
            conditions += scan.conditions
            for term, column in zip(atom.terms, scan.terms, strict=True):
                if isinstance(term, Variable) and term not in columns:
                    columns[term] = column
                else:
                    conditions.append(column == self._value(term, columns))
        own = [variable for variable in columns if variable not in given]
        conditions += [self._database.is_named(columns[variable]) for variable in own if variable in join.named]
        if has_loops:
            by_start = atoms if is_ordered else sorted(atoms, key=self._model.size)
            conditions += self._reductions(join, by_start, columns)
        conditions += [self._semi_join(scope, atoms, branch, columns[branch.variable]) for branch in branches]
        last = list(self._filters([atom for atom in atoms if atom not in anchors], join.filtered, columns))
        if some := [self._database.is_named(columns[variable]) for variable in own if variable in join.not_all_named]:
            last.append(not_(and_(*some)))
        conditions += [self._database.afterwards(each, [scan.terms[0] for scan in scans]) for each in last]
        tables = [scan.table for scan in scans]
        loops = [self._database.in_order(tables)] if is_ordered else tables
        return select(literal(1)).select_from(*loops).where(*conditions).correlate_except(*loops, *tables)

    def _extents(self, atoms: Sequence[Atom]) -> dict[Atom, Extent]:
        return {atom: self._model.extents[atom.predicate, len(atom.terms)] for atom in atoms}

    def _reductions(self, join: Join, atoms: Sequence[Atom], columns: _Columns) -> Iterator[ColumnElement[bool]]:
        for arm in reductions(self._extents(atoms)):
            side = self._rows(_Scope(Join((), (), join.named), {}, 0), arm.atoms, [arm.variable])
            yield self._database.unindexed(columns[arm.variable]).in_(side)

    def _semi_join(
        self, scope: _Scope, trunk: Sequence[Atom], branch: Branch, column: ColumnElement[Any]
    ) -> ColumnElement[bool]:
        """A probe for each row if that is one look-up, or the rows are few and all differ. Else a set, built once."""
        variable, atoms = branch
        is_alone = variables_of(trunk) == (variable,)
        # A probe stops at the first genuine match, where a set would call the filter for all.
        is_filtered = not scope.join.filtered.isdisjoint(variables_of(atoms))
        if len(atoms) == 1 or (is_alone and (is_filtered or self._size(scope, trunk) <= self._size(scope, atoms))):
            return self._joined(scope.inner, *_pruned(scope.inner, atoms, [variable]), {variable: column}).exists()
        values = self._rows(scope.inner, atoms, [variable]).cte(f"b{next(self._aliases)}")
        self._branches.append(values)
        # Inside another loop, an index would be searched for each of the values.
        return (column if is_alone else self._database.unindexed(column)).in_(select(values))

    def _size(self, scope: _Scope, atoms: Sequence[Atom]) -> int:
        """The rows that a join of the atoms would start from, roughly."""
        if not all(isinstance(term, Variable) for term in terms_of(atoms)):
            return 1
        extents = self._model.extents
        return min(
            self._model.individuals if atom in scope.anchors else extents[atom.predicate, len(atom.terms)].size
            for atom in atoms
        )

    def _scan(self, source: Atom | Anchor | Typed, join: Join) -> Scan:
        alias, model = f"t{next(self._aliases)}", self._model
        if isinstance(source, Anchor):
            return model.anchor_scan(source.witnesses, alias)
        if isinstance(source, Typed):
            table = schema.individual.alias(alias)
            return Scan(table, (table.c.id,), (self._database.among(table.c.type, sorted(source.types)),))
        if not model.differs(extent := model.extents[source.predicate, len(source.terms)]):
            return extent.scan(alias)
        anonymous = model.anonymous.candidates(join.atoms).keys() - join.named - {each.term for each in join.anchors}
        return model.scan(extent, alias, named=anonymous.isdisjoint(source.terms))

    def _filters(
        self, atoms: Sequence[Atom], filtered: Collection[Variable], columns: _Columns
    ) -> Iterator[ColumnElement[bool]]:
        """One verdict for each connected group of variables that may be anonymous."""
        edges = [atom for atom in atoms if not atom.is_class and any(term in filtered for term in atom.terms)]
        for group in components(edges, lambda term: term in filtered):
            filter_ = Filter(group, (), self._model.anonymous)
            values = {term: self._value(term, columns) for term in filter_.terms}
            yield verdict(filter_, filtered, values, self._installed)

    def _installed(self, filter_: Filter) -> str:
        name = f"winnow_filter_{len(self._definitions) + 1}"
        function = self._database.install_filter(self._connection, name, filter_)
        self._definitions.append(function.definition)
        return function.name

    def _value(self, term: QueryTerm | None, columns: _Columns) -> ColumnElement[Any]:
        if isinstance(term, Variable):
            return columns[term]
        return literal(UNBOUND if term is None else self.id_of(term), BigInteger)

    def id_of(self, constant: QueryTerm) -> int | None:
        assert not isinstance(constant, Variable)
        if constant not in self._ids:
            self._ids[constant] = ids_of(self._connection, [constant]).get(constant)
        return self._ids[constant]


def _may_lack_names(plan: Plan) -> bool:
    """Each name has its own edge to a witness, so two names of one individual do not meet there by themselves."""
    repeats = any(len(set(head)) < len(head) for head in plan.heads)  # then all strategies must spell a union alike
    return bool(plan.program) or repeats or any(join.anchors or join.filtered for join in plan.joins)


def _under_all_names(statement: Statement, plan: Plan) -> Statement:
    """Two columns that are one variable in every branch get one name."""
    rows, columns = statement.subquery(), list(zip(*plan.heads, strict=True))
    terms = dict(zip(columns, rows.c, strict=True))
    joined, names = under_all_names(rows, terms.values())
    labelled = (names[list(terms).index(column)].label(f"c{index}") for index, column in enumerate(columns))
    return select(*labelled).select_from(joined).where(*map(is_first, rows.c))


def _pruned(scope: _Scope, atoms: Sequence[Atom], selected: Sequence[Variable]) -> tuple[list[Atom], list[Branch]]:
    return pruned(atoms, selected, scope.join.filtered) if scope.nesting > 0 else (list(atoms), [])
