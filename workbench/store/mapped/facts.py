"""The facts of a mapping assertion, from its SQL as it was written."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import Any, NamedTuple

from workbench.errors import InputError
from workbench.logic.mappings import LogicalTable
from workbench.logic.terms import Fact, Literal, Term
from workbench.logic.vocabulary import TYPE
from workbench.store.mapped.binding import Bound, Made, Ref, within
from workbench.store.mapped.source import Session

Triple = tuple[Term, Term, Term]
_Maker = Callable[[Sequence[Any]], Term | None]


class MappedRow(NamedTuple):
    cells: tuple[str | None, ...]  # the texts of the columns that the targets use
    triples: list[Triple]
    problems: list[str]  # its IRIs that are not valid


def used_columns(bound: Bound) -> list[Ref]:
    return list(dict.fromkeys(ref for triple in bound.triples for made in triple.terms for ref in made.refs))


def used_conditions(bound: Bound) -> list[tuple[str, Ref]]:
    return list(dict.fromkeys(each for triple in bound.triples for each in triple.conditions))


def try_query(session: Session, bound: Bound) -> None:
    """Raises `RefusedError` if the database would. Binding does not show it a plain join."""
    session.rows(joint_query(bound, [ref.field.raw(f"t{ref.table}") for ref in used_columns(bound)]) + " LIMIT 0")


def joint_query(bound: Bound, selected: Sequence[str]) -> str:
    """The child is called t0, and the parent t1."""
    assertion = bound.assertion
    tables = [assertion.source, *([assertion.parent.table] if assertion.parent else [])]
    sources = ", ".join(f"({table.sql}\n) AS t{number}" for number, table in enumerate(tables))
    joins = " AND ".join(f"{child.field.raw('t0')} = {parent.field.raw('t1')}" for child, parent in bound.joins)
    return f"SELECT {', '.join(selected) or 1} FROM {sources}{f' WHERE {joins}' if joins else ''}"


def mapped_rows(session: Session, bound: Bound, limit: int) -> Iterator[MappedRow]:
    """The first few, for a preview."""
    texts = [ref.field.family.text for ref in used_columns(bound)]
    errors: list[InputError] = []
    for row, triples in triples_by_row(session, bound, limit, invalid=errors.append):
        cells = (None if value is None else text(value) for text, value in zip(texts, row, strict=False))
        yield MappedRow(tuple(cells), triples, [error.cause for error in errors])
        errors.clear()


def sample_rows(session: Session, table: LogicalTable, limit: int) -> tuple[list[str], list[tuple[str | None, ...]]]:
    """The names of its columns, and the texts of its first rows."""
    fields = session.query(table.sql).fields
    selected = ", ".join(session.dialect.fetched(field.sql("t"), field.family) for field in fields)
    rows = session.rows(f"SELECT {selected} FROM ({table.sql}\n) AS t LIMIT {int(limit)}")
    texts = (tuple(v if v is None else f.family.text(v) for f, v in zip(fields, row, strict=True)) for row in rows)
    return [field.name for field in fields], list(texts)


def as_fact(triple: Triple, position: int) -> Fact:
    subject, predicate, object_ = triple
    assert isinstance(predicate, str) and not isinstance(subject, Literal)
    is_class = predicate == TYPE and isinstance(object_, str)
    return (str(object_), subject, None, position) if is_class else (predicate, subject, object_, position)


def triples_by_row(
    session: Session,
    bound: Bound,
    limit: int | None = None,
    *,
    distinct: bool = False,
    invalid: Callable[[InputError], None] | None = None,
) -> Iterator[tuple[Sequence[Any], list[Triple]]]:
    """A row has the `used_columns`, and then the `used_conditions`.

    If `invalid` is told of an IRI that is not valid, that counts as NULL.
    """
    columns = used_columns(bound)
    conditions = used_conditions(bound)
    selected = [session.dialect.fetched(ref.field.sql(f"t{ref.table}"), ref.field.family) for ref in columns]
    selected += [sql.replace("{}", ref.field.raw(f"t{ref.table}")) for sql, ref in conditions]
    terms = list(dict.fromkeys(made for triple in bound.triples for made in triple.terms))
    makers = [_maker(made, columns) for made in terms]
    makers = [_lenient(make, invalid) for make in makers] if invalid else makers
    plans = [
        ([*map(terms.index, triple.terms)], [len(columns) + conditions.index(each) for each in triple.conditions])
        for triple in bound.triples
    ]
    sql = joint_query(bound, selected) + ("" if limit is None else f" LIMIT {int(limit)}")
    sql = sql.replace("SELECT", "SELECT DISTINCT", 1) if distinct else sql
    with within(bound.assertion, bound.file), closing(session.pages(sql, lazily=True)) as pages:
        for page in pages:
            for row in page:
                made = [make(row) for make in makers]
                found = {
                    (subject, predicate, object_): None
                    for (s, p, o), tests in plans
                    if (subject := made[s]) and (predicate := made[p]) and (object_ := made[o])
                    if not tests or all(row[test] for test in tests)
                }
                yield row, list(found)


def _lenient(make: _Maker, invalid: Callable[[InputError], None]) -> _Maker:
    def attempt(row: Sequence[Any]) -> Term | None:
        try:
            return make(row)
        except InputError as error:
            invalid(error)
            return None

    return attempt


def _maker(made: Made, columns: Sequence[Ref]) -> _Maker:
    make, places = made.form.make, [columns.index(ref) for ref in made.refs]
    if not places:
        constant = make(())
        return lambda _: constant
    return lambda row: None if None in (values := [row[place] for place in places]) else make(values)
