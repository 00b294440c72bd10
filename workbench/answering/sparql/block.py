"""The operators of the algebra in SQL. Each step is a common table expression, so that no statement nests deeply."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from sqlalchemy import (
    CTE,
    BigInteger,
    ColumnElement,
    FromClause,
    and_,
    case,
    false,
    func,
    literal,
    literal_column,
    not_,
    null,
    or_,
    select,
    table,
    true,
    tuple_,
)

from workbench.answering.sparql.conditions import Conditions
from workbench.answering.sparql.expressions import Calculator
from workbench.answering.sparql.leaves import Conjunctive
from workbench.answering.sparql.probes import Probe, fans_out, probes_of
from workbench.answering.sparql.relations import ZERO_COUNT, Column, Columns, Holds, NotInSqlError, Relation
from workbench.answering.sparql.sources import Sources
from workbench.logic import algebra
from workbench.logic.algebra import (
    Aggregation,
    Bind,
    Expression,
    Group,
    Part,
    Pattern,
    Select,
    subexpressions,
    variables_in,
)
from workbench.logic.queries import Variable
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.databases.base import has_subquery
from workbench.store.unions import UNBOUND, Rows, Statement, united

_Sql: TypeAlias = ColumnElement[Any]

_MAX_DEPTH = 60  # of steps on steps
_MAX_COLUMNS = 500
_MAX_TABLES = 30  # SQLite joins 64, and merges the joins of two steps
_MAX_SORT_KEYS = 100
_MAX_NESTED_TESTS = 1
_MAX_REPEATED = 100  # operators and operands of filters, which each probe has again
_SIZE_OF_A_TEST = 30
_NO_LIMIT = 2**62
_ANY = -(2**62)  # no id and no count
_EXTRA = Variable("")  # for a column that no variable has


class Block:
    """Builds one relation from others. Each method raises `NotInSqlError` where it cannot."""

    def __init__(self, database: Database, sources: Sources, calculator: Calculator) -> None:
        self._database = database
        self._sources = sources
        self._conditions = Conditions(database, calculator, sources.id_of, self._exists)
        self._needs: dict[CTE, None] = {}
        self._tables = 0
        self._depth = 0
        self._nested_tests = 0

    def applied(self, left: Relation, part: Part, pattern: Pattern) -> Relation:
        source, columns = self._open(left)
        if isinstance(part, Bind):
            return self._relation(source, {**columns, **self._bound(part, columns)}, pattern)
        is_optional = isinstance(part, algebra.Optional)
        right = part.pattern if isinstance(part, algebra.Optional | algebra.Minus) else part
        if not isinstance(right, Relation):
            raise NotInSqlError
        if isinstance(part, algebra.Minus):
            return self._relation(
                source, columns, pattern, [not_(self._has_match(right, columns, (), overlapping=True))]
            )
        filters = list(part.filters) if isinstance(part, algebra.Optional) else []
        right = self._narrowed(right, source, columns) if is_optional else right
        if not self._database.outer_joins_on_subqueries and (own := [f for f in filters if _reads_only(f, right)]):
            right, filters = self.filtered(right, own, pattern), [each for each in filters if each not in own]
        other, theirs, same = self._beside(columns, right)
        merged = _merged(columns, theirs)
        if isinstance(part, algebra.Optional):
            same += self._all(filters, merged)
            if not self._database.outer_joins_on_subqueries and has_subquery(*same):
                raise NotInSqlError
            merged |= {
                variable: column._replace(is_certain=variable in columns and columns[variable].is_certain)
                for variable, column in merged.items()
            }
        return self._relation(source.join(other, and_(true(), *same), isouter=is_optional), merged, pattern)

    def filtered(self, relation: Relation, filters: Sequence[Expression], pattern: Pattern) -> Relation:
        source, columns = self._open(relation)
        return self._relation(source, columns, pattern, self._all(filters, columns))

    def united(self, branches: Sequence[Relation], pattern: Pattern) -> Relation:
        opened = [self._open(branch) for branch in branches]
        variables = variables_in(variable for branch in branches for variable in branch.variables)
        described = {}
        for variable in variables:
            own = [columns[variable] for _, columns in opened if variable in columns]
            is_certain = len(own) == len(branches) and all(column.is_certain for column in own)
            described[variable] = Column(null(), is_certain, _common(own))
        absent = Column(null().cast(BigInteger))
        selects = [
            _select({v: columns.get(v, absent) for v in variables}).select_from(source) for source, columns in opened
        ]
        return self._made(united(selects, distinct=False), described, pattern)

    def grouped(self, relation: Relation, aggregation: Aggregation) -> Relation:
        source, columns = self._open(relation)
        keys = {key: columns[key] for key in aggregation.keys if key in columns}
        counts = {}
        for each in aggregation.aggregates:
            if each.function != "COUNT" or (aggregation.keys and not keys):
                raise NotInSqlError
            if each.argument is None and not each.distinct:
                counts[each.variable] = Column(func.count(), holds=Holds.COUNT)
            elif isinstance(each.argument, Variable) and each.argument in columns:
                counted = columns[each.argument].sql
                counts[each.variable] = Column(
                    func.count(counted.distinct() if each.distinct else counted), holds=Holds.COUNT
                )
            else:
                raise NotInSqlError
        if not keys and not counts:
            raise NotInSqlError
        rows = _select(keys | counts).select_from(source).group_by(*(column.sql for column in keys.values()))
        if keys and not self._database.has_hash_joins:
            # SQLite takes any grouping for a hundred rows, and would join it without an index. This adds none.
            padding = select(*(literal(UNBOUND) for _ in keys | counts)).select_from(schema.term).where(false())
            return self._made(united([rows, padding], distinct=False), keys | counts, aggregation)
        return self._made(rows, keys | counts, aggregation)

    def selected(self, relation: Relation, query: Select) -> Relation:
        source, columns = self._open(relation)
        wanted = {variable: columns[variable] for variable in query.columns if variable in columns}
        if len(query.order) > _MAX_SORT_KEYS:
            raise NotInSqlError
        order: list[_Sql] = []
        if query.distinct and query.order:
            if set(variables_in(key.expression for key in query.order)) & columns.keys() <= wanted.keys():
                source, wanted = self._open(self._made(_select(wanted).select_from(source).distinct(), wanted, query))
                order = self._order(query, wanted, wanted)
            else:  # a row stands where the first of its duplicates would
                place = Column(func.row_number().over(order_by=self._order(query, columns, wanted)))
                numbered = {**wanted, _EXTRA: place}
                source, wanted = self._open(self._made(_select(numbered).select_from(source), numbered, query))
                order = [func.min(wanted.pop(_EXTRA).sql)]
                if not wanted:
                    raise NotInSqlError
                rows = _select(wanted).select_from(source).group_by(*(column.sql for column in wanted.values()))
                return self._made(_sliced(rows.order_by(*order), query), wanted, query, is_ordered=True)
        elif query.order:
            order = self._order(query, columns, wanted)
        rows = _select(wanted).select_from(source).order_by(*order)
        rows = rows.distinct() if query.distinct and not query.order else rows
        return self._made(_sliced(rows, query), wanted, query, is_ordered=bool(order))

    def statement(self, relation: Relation, variables: Sequence[Variable]) -> Statement:
        """For fetching: it has an id, or 0, for each of the variables, and one column at least."""
        if relation.is_ordered:
            rows, columns = relation.rows, dict(zip(relation.variables, relation.columns, strict=True))
            self._needs |= dict.fromkeys(relation.needs)
        else:
            source, columns = self._open(relation, is_last=True)
            rows = _select({}).select_from(source)
        ids = [_id(columns.get(variable)).label(f"v{index}") for index, variable in enumerate(variables)]
        return rows.with_only_columns(*ids or [literal(1).label("v0")]).add_cte(*self._needs)  # type: ignore[union-attr]

    def _order(self, query: Select, columns: Columns, wanted: Columns) -> list[_Sql]:
        """Ids settle the ties, so that no database's own order shows through."""
        keys = []
        for expression, descending in query.order:
            if isinstance(column := self._conditions.value(expression, columns), Column):
                key = self._conditions.sort_key(column)
                keys.append(key.desc().nulls_last() if descending else key.nulls_first())
        return [*keys, *(column.sql.nulls_first() for column in wanted.values())]

    def _bound(self, bind: Bind, columns: Columns) -> Columns:
        value = self._conditions.value(bind.expression, columns)
        if bind.variable in columns:
            raise NotInSqlError
        if value is None or isinstance(value, Column):
            return {} if value is None else {bind.variable: value}
        id_ = self._sources.id_of(value)
        return {bind.variable: Column(literal(id_, BigInteger), holds=self._sources.holding(id_))}

    def _all(self, filters: Sequence[Expression], columns: Columns) -> list[_Sql]:
        return [self._conditions.condition(each, columns) for each in filters]

    def _correlated(self, filters: Sequence[Expression], columns: Columns) -> list[_Sql]:
        """As `_all`, for a subquery that reads the row around it."""
        tests = self._all(filters, columns)
        if not self._database.correlates_at_any_depth and has_subquery(*tests):
            raise NotInSqlError
        return tests

    def _exists(self, pattern: Pattern, columns: Columns) -> _Sql:
        filters: Sequence[Expression] = ()
        if isinstance(pattern, Group) and len(pattern.parts) == 1:
            filters = pattern.filters
        inner = pattern.parts[0] if isinstance(pattern, Group) and filters else pattern
        if not isinstance(inner, Relation) or self._nested_tests > _MAX_NESTED_TESTS:
            raise NotInSqlError
        self._nested_tests += 1
        test = self._has_match(inner, columns, filters, overlapping=False)
        self._nested_tests -= 1
        return test

    def _has_match(self, other: Relation, columns: Columns, filters: Sequence[Expression], overlapping: bool) -> _Sql:
        """Whether a compatible row of `other` passes the filters, and with `overlapping` has a variable in common."""
        shared = [variable for variable in other.variables if variable in columns]
        is_simple = not filters and all(columns[each].is_certain and each in other.certain for each in shared)
        if probes := self._probes(other, columns, filters):
            return or_(*(self._probed(probe, columns, filters)[0].exists() for probe in probes))
        by_loops = not self._database.has_hash_joins
        # By nested loops it would be computed afresh for each row.
        source, theirs, same = self._beside(columns, other, is_kept=by_loops and not is_simple)
        merged = _merged(columns, theirs)
        if is_simple and shared and by_loops:
            values = select(*(theirs[variable].sql for variable in shared)).select_from(source)
            found = tuple_(*(self._database.unindexed(columns[variable].sql) for variable in shared)).in_(values)
            # Under NOT, SQLite would read all the values for each row that is not among them, in search of a NULL.
            return case((found, true()), else_=false()) if shared[1:] else found
        if overlapping and not (is_simple and shared):
            same.append(or_(false(), *(columns[variable].sql == theirs[variable].sql for variable in shared)))
        return select(literal(1)).select_from(source).where(*same, *self._correlated(filters, merged)).exists()

    def _probes(self, other: Relation, columns: Columns, filters: Sequence[Expression]) -> list[Probe] | None:
        """Only for a join that has two ends given, or one if it fans out. Any other is best computed whole."""
        shared = {variable for variable in other.variables if variable in columns}
        if not shared or not 1 < other.tables <= _MAX_TABLES or not shared <= other.certain:
            return None
        if len(shared) == 1 and not fans_out(other, self._sources):
            return None
        if not all(columns[each].is_certain and columns[each].holds is not Holds.COUNT for each in shared):
            return None
        probes = probes_of(other, self._sources) or []
        repeated = (each for probe in probes[1:] for each in (*filters, *probe.filters))
        return probes if probes and sum(map(_size, repeated)) <= _MAX_REPEATED else None

    def _probed(self, probe: Probe, columns: Columns, filters: Sequence[Expression]) -> tuple[Rows, Columns]:
        """Its rows that agree with `columns` and pass the filters, and the columns of both."""
        sources, known, same = [], dict(columns), []
        for source, theirs in map(self._open, probe.joined):
            sources.append(source)
            same += [known[variable].sql == own.sql for variable, own in theirs.items() if variable in known]
            known |= theirs
        tests = self._correlated([*probe.filters, *filters], known)
        return _select({}).select_from(*sources).where(*same, *tests), known

    def _narrowed(self, other: Relation, source: FromClause, columns: Columns) -> Relation:
        """With only the rows that agree with one of `source`. No database would narrow the right of a LEFT JOIN."""
        if not isinstance(leaf := other.pattern, Conjunctive) or not (probes := self._probes(other, columns, ())):
            return other
        shared = {variable: columns[variable] for variable in other.variables if variable in columns}
        keys, given = self._open(self._made(_select(shared).select_from(source).distinct(), shared, leaf))
        # With no index to build on the keys, the loops start at them.
        given = {variable: key._replace(sql=self._database.unindexed(key.sql)) for variable, key in given.items()}
        selects = []
        for probe in probes:
            rows, known = self._probed(probe, given, ())
            own = _select({variable: known[variable] for variable in other.variables})
            selects.append(rows.select_from(keys).with_only_columns(*own.selected_columns))
        described = dict(zip(other.variables, other.columns, strict=True))
        return self._made(united(selects, self._sources.plans[leaf].distinct), described, leaf)

    def _beside(
        self, columns: Columns, other: Relation, is_kept: bool = False
    ) -> tuple[FromClause, Columns, list[_Sql]]:
        """`other` opened, with the conditions on which its row is compatible with `columns`."""
        shared = [variable for variable in other.variables if variable in columns]
        keys = [variable for variable in shared if variable in other.certain]
        if not keys or any(columns[key].is_certain for key in keys):
            source, theirs = self._open(other, is_kept)
            return source, theirs, [_compatible(columns[variable], theirs[variable]) for variable in shared]
        # "NULL or equal" cannot be hashed. So each row is there twice: under its own value, and for the unbound.
        source, theirs = self._open(other)
        choices = [{**theirs, _EXTRA: key} for key in (theirs[keys[0]], Column(literal(_ANY, BigInteger)))]
        twice = united([_select(choice).select_from(source) for choice in choices], distinct=False)
        source, theirs = self._open(self._made(twice, choices[0], other), is_kept=True)
        same = [_compatible(columns[variable], theirs[variable]) for variable in shared if variable != keys[0]]
        return source, theirs, [theirs.pop(_EXTRA).sql == func.coalesce(columns[keys[0]].sql, _ANY), *same]

    def _open(
        self, relation: Relation, is_kept: bool = False, is_last: bool = False
    ) -> tuple[FromClause, dict[Variable, Column]]:
        """It goes by its name alone, or SQLAlchemy would recurse through every step."""
        if relation.depth >= _MAX_DEPTH and not is_last:
            raise NotInSqlError
        name = self._sources.new_name()
        step = relation.rows.cte(name)
        is_wide = self._database.max_joined_tables is not None and relation.tables > _MAX_TABLES and not is_last
        self._needs |= dict.fromkeys(
            [*relation.needs, step.prefix_with("MATERIALIZED") if is_kept or is_wide else step]
        )
        self._tables += 1 if is_wide else relation.tables
        self._depth = max(self._depth, relation.depth)
        columns = enumerate(zip(relation.variables, relation.columns, strict=True))
        return table(name), {
            variable: column._replace(sql=literal_column(f"{name}.c{index}", BigInteger))
            for index, (variable, column) in columns
        }

    def _relation(self, source: FromClause, columns: Columns, pattern: Pattern, where: Sequence[_Sql] = ()) -> Relation:
        return self._made(_select(columns).select_from(source).where(*where), columns, pattern)

    def _made(self, rows: Statement, columns: Columns, pattern: Pattern, is_ordered: bool = False) -> Relation:
        if len(columns) > _MAX_COLUMNS:
            raise NotInSqlError
        needs, described = tuple(self._needs), tuple(columns.values())
        return Relation(tuple(columns), rows, described, needs, pattern, self._tables, self._depth + 1, is_ordered)


def _size(expression: Expression) -> int:
    return sum(_SIZE_OF_A_TEST if isinstance(node, algebra.Exists) else 1 for node in subexpressions(expression))


def _select(columns: Columns) -> Rows:
    return select(
        *[column.sql.label(f"c{index}") for index, column in enumerate(columns.values())] or [literal(1).label("c0")]
    )


def _sliced(rows: Rows, query: Select) -> Rows:
    """With OFFSET alone, SQLAlchemy would add a parameter for SQLite."""
    limit = _NO_LIMIT if query.limit is None else query.limit
    return rows.limit(literal(limit, BigInteger)).offset(literal(query.offset, BigInteger)) if query.is_sliced else rows


def _id(column: Column | None) -> _Sql:
    if column is None:
        return literal(UNBOUND)
    id_ = column.sql + literal(ZERO_COUNT, BigInteger) if column.holds is Holds.COUNT else column.sql
    return id_ if column.is_certain else func.coalesce(id_, UNBOUND)


def _compatible(*both: Column) -> _Sql:
    return or_(*(column.sql.is_(None) for column in both if not column.is_certain), both[0].sql == both[1].sql)


def _reads_only(expression: Expression, relation: Relation) -> bool:
    """Whether each row of the relation settles it, whatever the row is joined with."""
    nodes = list(algebra.subexpressions(expression))
    is_plain = not any(isinstance(node, algebra.Exists) for node in nodes)
    return is_plain and all(node in relation.certain for node in nodes if isinstance(node, Variable))


def _merged(left: Columns, right: Columns) -> dict[Variable, Column]:
    """The columns of two compatible solutions as one."""
    merged = {**left, **right}
    for variable, one in left.items():
        if (other := right.get(variable)) is not None:
            either = Column(func.coalesce(one.sql, other.sql), other.is_certain, _common([one, other]))
            merged[variable] = one if one.is_certain else either
    return merged


def _common(columns: Sequence[Column]) -> Holds:
    kinds = {column.holds for column in columns}
    if len(kinds) > 1 and Holds.COUNT in kinds:
        raise NotInSqlError
    return kinds.pop() if len(kinds) == 1 else Holds.LOCAL
