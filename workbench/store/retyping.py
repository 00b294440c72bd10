"""The told types of the individuals that some changed facts are about."""

from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import func, select, union

from workbench.store import schema
from workbench.store.draft import Draft
from workbench.store.reach import Reach
from workbench.store.scratch import Row, exchange
from workbench.store.tested_values import passing_subjects
from workbench.store.told_types import PARTS, ToldType, Typing, parse_type


class Retyped(NamedTuple):
    # For each term of the facts, whether it was an individual, and whether it is.
    was: dict[int, bool]
    is_: dict[int, bool]
    # Memberships in classes.
    lost: list[Row]
    gained: list[Row]
    new_types: list[ToldType]
    individuals: int


def retype(draft: Draft, typing: Typing, facts: Collection[Row], reach: Reach, is_retested: bool) -> Retyped:
    """Updates the individuals, their types and the rules of those."""
    connection, individual, told_type = draft.connection, schema.individual.c, schema.told_type.c
    terms = {term for _, *ends in facts for term in ends if term and term % 2 == 0}
    listed = draft.scratch.ids(terms)
    typed = select(individual.id, told_type.id, told_type.concepts).where(individual.type == told_type.id)
    old = {term: (id_, codes) for term, id_, codes in connection.execute(typed.where(individual.id.in_(listed)))}

    # What the other predicates state of them has not changed.
    touched = {fact[0] for fact in facts}
    asked = touched.union(draft.tests.values() if is_retested else ())
    stated = defaultdict(set, {term: set(map(int, codes.split(","))) for term, (_, codes) in old.items()})
    for codes in stated.values():
        codes.difference_update([code for code in codes if code // PARTS in asked])
    member, among = draft.facts.classes.c, draft.database.among
    members = select(draft.facts.classes).where(among(member.predicate, touched), member.subject.in_(listed)).subquery()
    parts = typing.stated(members, *(reach.edges(touched, listed, inverted) for inverted in (False, True)))
    if is_retested:
        parts.append(passing_subjects(edges := draft.facts.properties, PARTS).where(edges.c.subject.in_(listed)))
    for term, code in connection.execute(union(*parts)):
        stated[term].add(code)
    wanted = {term: ",".join(map(str, sorted(codes))) for term, codes in stated.items() if codes}

    known = among(told_type.concepts, {*wanted.values(), *(codes for _, codes in old.values())})
    stored = {row.id: tuple(row) for row in connection.execute(select(schema.told_type).where(known))}
    ids = {codes: id_ for id_, codes, _ in stored.values()}
    last, individuals = connection.execute(select(func.max(told_type.id), func.sum(told_type.individuals))).one()
    unknown = dict(enumerate(sorted(set(wanted.values()) - ids.keys()), last + 1))
    ids |= {codes: id_ for id_, codes in unknown.items()}
    before = {(term, id_) for term, (id_, _) in old.items()}
    after = {(term, ids[codes]) for term, codes in wanted.items()}
    exchange(connection, schema.individual, before - after, after - before)

    sizes = Counter({id_: size for id_, _, size in stored.values()})
    sizes.subtract(id_ for _, id_ in before)
    sizes.update(id_ for _, id_ in after)
    concepts = {id_: codes for id_, codes, _ in stored.values()} | unknown
    rows = {(id_, concepts[id_], size) for id_, size in sizes.items() if size}
    exchange(connection, schema.told_type, set(stored.values()) - rows, rows.difference(stored.values()))

    types = {id_: parse_type(id_, concepts[id_], typing.names) for _, id_ in before ^ after}
    classes, needs = draft.rules.of_types(types.values())
    for table, rules, place in ((schema.class_rule, classes, 1), (schema.need_rule, needs, 0)):
        gone = [rule for rule in rules if not sizes[rule[place]]]
        exchange(connection, table, gone, [rule for rule in rules if rule[place] in unknown])
    classes_of = defaultdict(list)
    for class_, id_ in classes:
        classes_of[id_].append(class_)
    had, has = (
        {(class_, term, 0) for term, id_ in pairs for class_ in classes_of[id_]}
        for pairs in (before - after, after - before)
    )
    return Retyped(
        was={term: term in old for term in terms},
        is_={term: term in wanted for term in terms},
        lost=list(had - has),
        gained=list(has - had),
        new_types=[types[id_] for id_ in unknown],
        individuals=int(individuals) + len(after) - len(before),
    )
