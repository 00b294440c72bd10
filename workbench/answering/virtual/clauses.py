"""The form between a rewriting and a source's SQL: terms that are made from the rows of a join."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from workbench.store.mapped.binding import Made, Ref
from workbench.store.mapped.relations import Field


class CannotUnfoldError(Exception):
    """One query on one source would not give exactly the answers. The message says why, as a clause."""


class Implied(NamedTuple):
    """A row that a foreign key promises, once the `needed` columns are not NULL."""

    table: "Table"
    columns: dict[str, Field]  # for some of its columns, the one that has the same value
    needed: tuple[Field, ...]


@dataclass(frozen=True, eq=False)
class Table:
    """One of a source's, a mapping's own query, or the union of some `members`."""

    sql: str = ""
    keys: tuple[frozenset[str], ...] = ()
    implies: list[Implied] = field(default_factory=list)
    members: tuple["Clause", ...] = ()


class Same(NamedTuple):
    """The two have one text."""

    one: Ref
    other: Ref


class Is(NamedTuple):
    ref: Ref
    text: str


class Among(NamedTuple):
    ref: Ref
    texts: frozenset[str]


class Known(NamedTuple):
    """It is not NULL."""

    ref: Ref


class Sql(NamedTuple):
    """With a bare column between each two pieces."""

    pieces: tuple[str, ...]
    refs: tuple[Ref, ...]


class Slot(NamedTuple):
    ref: Ref
    is_encoded: bool = False
    base: str = ""  # to put before a relative IRI


@dataclass(frozen=True, slots=True)
class Spelt:
    """The two concatenations are one text. It is the last resort, as no index serves it."""

    sides: tuple[tuple[str | Slot, ...], tuple[str | Slot, ...]]


class Either(NamedTuple):
    alternatives: frozenset[frozenset["Condition"]]


Condition: TypeAlias = Same | Is | Among | Known | Sql | Spelt | Either
Head: TypeAlias = tuple[Made | None, ...]


class Clause(NamedTuple):
    """No column of its head is NULL. With no table it is one row."""

    head: Head
    tables: tuple[Table, ...] = ()
    conditions: frozenset[Condition] = frozenset()
    source: int | None = None  # which database has the tables


def either(alternatives: Iterable[Iterable[Condition]]) -> frozenset[Condition]:
    """With what they all ask for taken out."""
    own = set(map(frozenset, alternatives))
    common = frozenset.intersection(*own)
    return common if common in own else common | {Either(frozenset(each - common for each in own))}


def sql_about(text: str, *refs: Ref) -> Sql:
    """`{}` stands for each of the columns in turn, with its wrap."""
    first, *rest = text.split("{}")
    pieces, places = [first], list[Ref]()
    for ref, after in zip(refs, rest, strict=True):
        start, *others = (ref.field.wrap + after).split("{}")
        pieces[-1:] = [pieces[-1] + start, *others]
        places += [ref] * len(others)
    return Sql(tuple(pieces), tuple(places))


def sql_of_column(text: str, ref: Ref) -> Sql:
    """Each `{}` stands for the bare column."""
    return Sql(tuple(text.split("{}")), (ref,) * text.count("{}"))


def moved(condition: Condition, to: Callable[[Ref], Ref]) -> Condition:
    match condition:
        case Known():
            return Known(to(condition.ref))
        case Same():
            return Same(to(condition.one), to(condition.other))
        case Is() | Among():
            return condition._replace(ref=to(condition.ref))
        case Sql():
            return Sql(condition.pieces, tuple(map(to, condition.refs)))
        case Either():
            return Either(frozenset(frozenset(moved(each, to) for each in own) for own in condition.alternatives))
    left, right = (tuple(p if isinstance(p, str) else p._replace(ref=to(p.ref)) for p in s) for s in condition.sides)
    return Spelt((left, right))


def moved_head(head: Iterable[Made | None], to: Callable[[Ref], Ref]) -> Head:
    return tuple([made and Made(made.form, tuple(map(to, made.refs))) for made in head])


def refs_in(condition: Condition) -> Iterator[Ref]:
    match condition:
        case Known() | Is() | Among():
            yield condition.ref
        case Same():
            yield from condition
        case Sql():
            yield from condition.refs
        case Either():
            yield from (ref for own in condition.alternatives for each in own for ref in refs_in(each))
        case Spelt():
            yield from (piece.ref for side in condition.sides for piece in side if isinstance(piece, Slot))


def refs_of(head: Head) -> list[Ref]:
    return [ref for made in head if made for ref in made.refs]
