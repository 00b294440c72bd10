"""Names of one individual. Each fact is given under all of them, so no query has to know."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import combinations, product
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, FromClause, exists, func, select

from workbench.logic.partitions import Partition
from workbench.logic.vocabulary import DIFFERENT_FROM, SAME_AS, THING
from workbench.store import schema
from workbench.store.dictionary import ids_of, terms_of_ids
from workbench.store.draft import Draft
from workbench.store.horn.coding import as_stored
from workbench.store.scratch import Row, rows_of

# An edge between two individuals with so many names each is a million facts.
MAX_NAMES = 1_000
STATED = -1


class Merge(NamedTuple):
    """Why two names are one. With the merges before it, a constraint makes them so, or it is stated."""

    one: int
    other: int
    constraint: int = STATED  # its place in the normal form
    # For functionality, those whose edges lead to the two.
    from_one: int = 0
    from_other: int = 0


def stated_merges(draft: Draft) -> list[Merge]:
    if (id_ := draft.rules.ids.get(SAME_AS)) is None:
        return []
    told = schema.told_property.c
    pairs = select(told.subject, told.object).where(told.predicate == id_, ~schema.is_literal(told.object))
    return [Merge(*pair) for pair in sorted(rows_of(draft.connection, pairs))]


def store_merges(draft: Draft, merges: Iterable[Merge]) -> tuple[dict[int, int], int]:
    """Returns the first name of each merged one, and the number of individuals with too many names to be merged."""
    sets, needed = Partition[int](), []
    for merge in merges:
        if sets.unite(merge.one, merge.other):
            needed.append(merge)
    groups = sets.groups()
    kept = [group for group in groups if len(group) <= MAX_NAMES]
    terms = terms_of_ids(draft.connection, [name for group in kept for name in group])
    first: dict[int, int] = {}
    for group in kept:  # a blank node stands for others only if all are blank
        first |= dict.fromkeys(group, min(group, key=lambda name: (not isinstance(terms[name], str), str(terms[name]))))
    draft.database.append(draft.connection, schema.same, sorted(first.items()))
    steps = [(step, *merge) for step, merge in enumerate(needed) if merge.one in first]
    draft.database.append(draft.connection, schema.merge, steps)
    schema.create_index(draft.connection, schema.same, "first", "name")
    draft.database.analyse(draft.connection, [schema.same])
    return first, len(groups) - len(kept)


def first_names(connection: Connection) -> dict[int, int]:
    return dict(rows_of(connection, select(schema.same)))


def facts_of_sameness(draft: Draft, merges: Iterable[Merge], first: Mapping[int, int]) -> Iterator[Row]:
    """What holds between an individual's names, and is not one fact under other names."""
    groups, form = by_first(first), draft.tbox.form
    draft.rules.identify([THING, SAME_AS, DIFFERENT_FROM, *draft.tbox.hierarchy.reflexive])
    ids = draft.rules.ids
    yield from ((ids[THING], name, 0) for merge in merges for name in merge[:2])
    for role, group in product([SAME_AS, *draft.tbox.hierarchy.reflexive], groups.values()):
        yield from ((ids[role], *pair) for pair in product(group, repeat=2) if pair[0] != pair[1])
    known = ids_of(draft.connection, {as_stored(member) for members in form.different for member in members})
    for members in form.different:
        merged = (id_ for member in members if (id_ := known.get(as_stored(member), 0)) in first)
        for group in by_first({id_: first[id_] for id_ in merged}).values():
            if next(combinations(group, 2), None):
                yield ids[DIFFERENT_FROM], first[group[0]], first[group[0]]


def by_first(first: Mapping[int, int]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for name in sorted(first):
        groups[first[name]].append(name)
    return groups


def spellings(facts: Iterable[Row], first: Mapping[int, int], groups: Mapping[int, Collection[int]]) -> set[Row]:
    """Each fact under all the names of its terms."""
    return {(p, *ends) for p, *terms in facts for ends in product(*(groups.get(first.get(t, 0), (t,)) for t in terms))}


def under_all_names(
    rows: FromClause, terms: Iterable[ColumnElement[Any]]
) -> tuple[FromClause, list[ColumnElement[Any]]]:
    """For terms that are first names."""
    named: list[ColumnElement[Any]] = []
    for term in terms:
        same = schema.same.alias()
        rows = rows.outerjoin(same, same.c.first == term)
        named.append(func.coalesce(same.c.name, term))
    return rows, named


def first_name(term: ColumnElement[Any]) -> ColumnElement[Any]:
    same = schema.same.alias()
    return func.coalesce(select(same.c.first).where(same.c.name == term).correlate_except(same).scalar_subquery(), term)


def is_first(term: ColumnElement[Any]) -> ColumnElement[bool]:
    """Whether it stands for all the names that it has. Most terms have but one."""
    same = schema.same.alias()
    return ~exists().where(same.c.name == term, same.c.first != same.c.name).correlate_except(same)
