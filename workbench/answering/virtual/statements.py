"""A union of clauses as one SQL statement, and its rows as terms.

The statement selects keys, and never builds an IRI. A column of the answer has its template's number, if it has more
than one, and the values for that.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, combinations, filterfalse, pairwise, starmap
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from workbench.answering.virtual.blocks import Block, Writer
from workbench.answering.virtual.clauses import Clause
from workbench.answering.virtual.unifying import equations, is_injective
from workbench.errors import UnfinishedError
from workbench.logic.mappings import TermType
from workbench.logic.terms import BlankNode, Term
from workbench.store.mapped.families import Family
from workbench.store.mapped.forms import Form
from workbench.store.mapped.source import Dialect, Page, RefusedError, Session, UndecodableError
from workbench.store.told import scoped_node

Converter: TypeAlias = Callable[[Iterable[Term | None]], list[Any]]

_NUMBER = Form(TermType.LITERAL, ("", ""), (Family.INTEGER,), Family.INTEGER.datatype)
_MAX_COMPARED = 60  # templates of one column, for whether two can meet


class _Column(NamedTuple):
    forms: list[Form | None]
    slots: list[tuple[Family, int]]  # a family, and which of a template's slots of that family

    @classmethod
    def of(cls, forms: Iterable[Form | None]) -> "_Column":
        own = list(dict.fromkeys(forms))
        return cls(own, list(dict.fromkeys(slot for form in own for slot in _slots(form))))

    @property
    def width(self) -> int:
        return len(self.slots) + self.has_number

    @property
    def has_number(self) -> bool:
        return len(self.forms) > 1 or not self.slots

    @property
    def can_repeat(self) -> bool:
        """Whether other values may give the same term."""
        forms = [form for form in self.forms if form]
        pairs = combinations(forms, 2)
        meet = len(forms) > _MAX_COMPARED or any(equations(one, other) is not None for one, other in pairs)
        return meet or not all(map(is_injective, forms))


def _slots(form: Form | None) -> list[tuple[Family, int]]:
    families = form.families if form else ()
    return [(family, families[:place].count(family)) for place, family in enumerate(families)]


@dataclass(frozen=True, eq=False)
class Statement:
    source: int
    sql: str
    values: Sequence[object]
    shown: str
    columns: Sequence[_Column]
    joins: int

    @property
    def cells(self) -> list[range]:
        """The places of each column's, in a row of the SQL."""
        return list(starmap(range, pairwise(accumulate((column.width for column in self.columns), initial=0))))

    @cached_property
    def can_repeat(self) -> bool:
        return any(column.can_repeat for column in self.columns)


def statements(clauses: Iterable[Clause], dialects: Sequence[Dialect]) -> list[Statement]:
    """One for each source that has some of them."""
    by_source: dict[int | None, list[Clause]] = defaultdict(list)
    for clause in clauses:
        by_source[clause.source].append(clause)
    if constant := by_source.pop(None, None):
        by_source[next(iter(by_source), 0)] += constant
    return [_statement(source or 0, own, Writer(dialects[source or 0])) for source, own in by_source.items()]


def _statement(source: int, clauses: Sequence[Clause], writer: Writer) -> Statement:
    shapes = [tuple(made and made.form for made in clause.head) for clause in clauses]
    columns, times = [_Column.of(forms) for forms in zip(*shapes, strict=True)], Counter(shapes)
    numbers = [{form: number for number, form in enumerate(column.forms)} for column in columns]
    are_apart, selects, dialect = max(times.values()) == 1, [], writer.dialect
    for clause, shape in zip(clauses, shapes, strict=True):
        block, cells = Block(writer, clause), []
        for made, form, column, own in zip(clause.head, shape, columns, numbers, strict=True):
            filled = dict(zip(_slots(form), map(block.sql, made.refs if made else ()), strict=True))
            cells += [str(own[form])] * column.has_number
            cells += [dialect.fetched(filled.get(slot) or dialect.null(slot[0]), slot[0]) for slot in column.slots]
        needs_distinct = bool(columns) and are_apart and not block.is_distinct
        selects.append(block.select(cells, "SELECT DISTINCT" if needs_distinct else "SELECT"))
    sql = writer.united(selects, "UNION" if columns and not are_apart else "UNION ALL") + "\nLIMIT 1" * (not columns)
    return Statement(source, *writer.finished(sql), columns, len(clauses))


def counting(statement: Statement, keys: Sequence[int], distinct: Sequence[int | None]) -> Statement | None:
    """For each group of rows with the same `keys`: their number for each None, and else that of a column's terms."""
    columns = statement.columns
    if not columns or statement.can_repeat or any(at is not None and columns[at].width > 1 for at in distinct):
        return None
    cells = [[f"c{place}" for place in own] for own in statement.cells]
    grouped = [cell for key in keys for cell in cells[key]]
    counts = ["count(*)" if at is None else f"count(DISTINCT {cells[at][0]})" for at in distinct]
    if not grouped + counts:
        return None
    start = f"SELECT {', '.join(grouped + counts)} FROM (\n"
    end = "\n) AS matches" + f"\nGROUP BY {', '.join(grouped)}" * bool(grouped)
    own = [*(columns[key] for key in keys), *[_Column.of([_NUMBER])] * len(counts)]
    return replace(statement, sql=start + statement.sql + end, shown=start + statement.shown + end, columns=own)


def _terms(column: _Column, keys: Sequence[Any], is_scoped: bool) -> Iterable[Term | None]:
    """A key is the column's cells, or its one cell."""
    rows = keys if column.width > 1 else zip(keys)
    if not column.has_number and (only := column.forms[0]) and only.type is not TermType.BLANK_NODE:
        return only.make_each(rows)
    places = [[column.slots.index(slot) + column.has_number for slot in _slots(form)] for form in column.forms]

    def make(cells: Sequence[Any]) -> Term | None:
        number = cells[0] if column.has_number else 0
        if (form := column.forms[number]) is None:
            return None
        term = form.make([cells[place] for place in places[number]])
        return scoped_node(term, form.tag) if is_scoped and form.tag and isinstance(term, BlankNode) else term

    return map(make, rows)


def pages(
    session: Session,
    statement: Statement,
    convert: Converter = list,
    *,
    limit: int | None = None,
    is_scoped: bool = True,
) -> Generator[list[tuple[Any, ...]], None, None]:
    """Unless `is_scoped`, blank nodes have the labels that the mapping gives them."""
    getters = [itemgetter(*own) for own in statement.cells]
    memos = [dict[Any, Any]() for _ in statement.columns]  # a term is made once, however many rows have it

    def converted(page: Page) -> Iterator[Iterable[Any]]:
        for column, getter, memo in zip(statement.columns, getters, memos, strict=True):
            keys = list(map(getter, page))
            new = list(filterfalse(memo.__contains__, dict.fromkeys(keys)))
            memo.update(zip(new, convert(_terms(column, new, is_scoped)), strict=True))
            yield map(memo.__getitem__, keys)

    sql = statement.sql + (f"\nLIMIT {limit}" if limit is not None and statement.columns else "")
    try:
        with closing(session.pages(sql, statement.values)) as found:
            for page in found:
                session.progress.advance(len(page))
                yield list(zip(*converted(page), strict=True)) or [()]
    except UndecodableError:
        raise
    except RefusedError as error:
        raise UnfinishedError(f"The source could not run the unfolded query. {error}") from None
