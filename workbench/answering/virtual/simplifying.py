"""Joining clauses, and dropping the tables that keys and foreign keys make needless."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations
from typing import TypeAlias

from workbench.answering.virtual.clauses import (
    CannotUnfoldError,
    Clause,
    Condition,
    Head,
    Same,
    Table,
    moved,
    moved_head,
    refs_in,
    refs_of,
)
from workbench.answering.virtual.knowledge import Knowledge
from workbench.answering.virtual.unifying import equations, unifier
from workbench.store.mapped.binding import Made, Ref
from workbench.store.mapped.relations import Field

_Step: TypeAlias = tuple[int, Callable[[Ref], Ref]]  # a table that goes, and where its columns are found instead


def beside(one: Clause, other: Clause) -> Clause:
    """Their product, with the two heads in a row."""
    if None not in (one.source, other.source) and one.source != other.source:
        raise CannotUnfoldError("it joins tables of two databases")
    offset = len(one.tables)

    def shifted(ref: Ref) -> Ref:
        return Ref(ref.table + offset, ref.field)

    conditions = one.conditions.union(moved(each, shifted) for each in other.conditions)
    source = other.source if one.source is None else one.source
    return Clause(one.head + moved_head(other.head, shifted), one.tables + other.tables, conditions, source)


def joined(one: Clause, other: Clause, pairs: Sequence[tuple[int, int]], kept: Iterable[int]) -> Clause | None:
    """The terms at each of `pairs` are one. All places count through both heads. None if it can have no row."""
    terms = one.head + other.head
    for left, right in ((terms[first], terms[second]) for first, second in pairs):
        if left is None or right is None:
            if left is not right:
                return None
        elif equations(left.form, right.form) is None:
            return None
    both, conditions = beside(one, other), list[Condition]()
    for left, right in ((both.head[first], both.head[second]) for first, second in pairs):
        conditions += (left and right and unifier(left, right)) or ()
    head = tuple(both.head[place] for place in kept)
    return simplified(both._replace(head=head, conditions=both.conditions.union(conditions)))


def simplified(clause: Clause) -> Clause | None:
    """None if it can have no row. Where two tables would do, the earlier stays."""
    head, tables, conditions = clause.head, dict(enumerate(clause.tables)), clause.conditions
    while (known := Knowledge(conditions)).is_possible:
        conditions = frozenset(known.conditions())
        step = next(_same_rows(tables, known), None) or next(_needless(tables, head, conditions, known), None)
        if step is None:
            break
        del tables[step[0]]
        head, conditions = moved_head(head, step[1]), frozenset(moved(each, step[1]) for each in conditions)
    else:
        return None
    if len(tables) < len(clause.tables):
        numbers = {old: new for new, old in enumerate(tables)}

        def renumbered(ref: Ref) -> Ref:
            return Ref(numbers[ref.table], ref.field)

        head, conditions = moved_head(head, renumbered), frozenset(moved(each, renumbered) for each in conditions)
    return Clause(head, tuple(tables.values()), conditions, clause.source)


def is_same(one: Made, other: Made, clause: Clause) -> bool:
    """Whether the two are one term in each row."""
    conditions = unifier(one, other)
    return one == other or (conditions is not None and all(map(Knowledge(clause.conditions).entails, conditions)))


def _onto(number: int, other: int, columns: Mapping[str, Field] | None = None) -> Callable[[Ref], Ref]:
    return lambda ref: Ref(other, columns[ref.field.name] if columns else ref.field) if ref.table == number else ref


def _same_rows(tables: dict[int, Table], known: Knowledge) -> Iterator[_Step]:
    """A self-join on a key."""
    for (first, table), (second, other) in combinations(tables.items(), 2):
        if table is other and table.keys:
            own = (ref for ref in known.groups if ref.table == second)
            agreed = {ref.field.name for ref in own if known.same(ref, Ref(first, ref.field))}
            if any(key <= agreed for key in table.keys):
                yield second, _onto(second, first)


def _needless(
    tables: dict[int, Table], head: Head, conditions: frozenset[Condition], known: Knowledge
) -> Iterator[_Step]:
    """A table that asks for nothing that another's row, or the row that a foreign key promises, does not give."""
    for number, table in reversed(tables.items()):
        if not (images := list(_images(tables, number, table, known))):
            continue
        own = [each for each in conditions if any(ref.table == number for ref in refs_in(each))]
        shown = [ref for ref in refs_of(head) if ref.table == number]
        used = {ref.field for ref in (*shown, *(ref for each in own for ref in refs_in(each))) if ref.table == number}
        for to, columns in images:
            if columns is not None and not all(field.is_plain and field.name in columns for field in used):
                continue
            wanted = [*(Same(ref, to(ref)) for ref in shown), *(moved(each, to) for each in own)]
            if all(map(known.entails, wanted)):
                yield number, to


def _images(
    tables: dict[int, Table], number: int, table: Table, known: Knowledge
) -> Iterator[tuple[Callable[[Ref], Ref], set[str] | None]]:
    """Each with the columns that it has, or None for all."""
    for place, other in tables.items():
        if place != number:
            if other is table:
                yield _onto(number, place), None
            for implied in other.implies:
                if implied.table is table and all(known.is_known(Ref(place, field)) for field in implied.needed):
                    yield _onto(number, place, implied.columns), set(implied.columns)
