"""The witnesses of the individuals that some changed facts are about, and of their neighbours."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator

from sqlalchemy import select

from workbench.store import schema
from workbench.store.draft import Draft
from workbench.store.reach import Reach
from workbench.store.retyping import Retyped
from workbench.store.scratch import Row, exchange, rows_of, synchronise


def anchor_again(draft: Draft, retyped: Retyped, reach: Reach, satisfiers: set[Row]) -> tuple[set[Row], set[Row]]:
    """Returns the anchors that went, and those that came."""
    connection, anchor, need, individual = draft.connection, schema.anchor.c, schema.need_rule.c, schema.individual.c
    synchronise(connection, schema.satisfier_rule, satisfiers)
    around = draft.scratch.ids([*retyped.was, *_neighbours(draft, reach, retyped.lost + retyped.gained, satisfiers)])
    needed = select(need.witness, individual.id).where(need.type == individual.type, individual.id.in_(around))
    wanted = rows_of(connection, needed)
    wanted -= set(_satisfied(draft, reach, wanted, satisfiers))
    stored = rows_of(connection, select(schema.anchor).where(anchor.individual.in_(around)))
    exchange(connection, schema.anchor, went := stored - wanted, came := wanted - stored)
    draft.anchored.subtract(witness for witness, _ in went)
    draft.anchored.update(witness for witness, _ in came)
    return went, came


def _neighbours(draft: Draft, reach: Reach, memberships: Iterable[Row], satisfiers: Collection[Row]) -> Iterator[int]:
    """Those whose ∃R.C may be satisfied by an individual that has joined C or left it."""
    members = defaultdict(list)
    for class_, member, _ in memberships:
        members[class_].append(member)
    for way in (False, True):
        if found := {(id_, filler) for inverted, id_, _, filler in satisfiers if inverted == way and filler in members}:
            ends = draft.scratch.ids(member for _, filler in found for member in members[filler])
            edges = reach.edges({id_ for id_, _ in found}, ends, not way)
            yield from draft.connection.scalars(select(edges.c.far).distinct()).all()


def _satisfied(draft: Draft, reach: Reach, needs: Collection[Row], satisfiers: Collection[Row]) -> Iterator[Row]:
    """Witnesses with the individuals whose neighbours do their work."""
    connection, individual, rule = draft.connection, schema.individual.c, schema.class_rule.c
    needed = {witness for witness, _ in needs}
    for way in (False, True):
        own = defaultdict(list)
        for inverted, property_, witness, filler in satisfiers:
            if inverted == way and witness in needed:
                own[property_].append((witness, filler))
        if own:
            pairs = {pair for each in own.values() for pair in each}
            witnesses, fillers = {witness for witness, _ in pairs}, {filler for _, filler in pairs}
            edges = reach.edges(own, draft.scratch.ids(term for witness, term in needs if witness in witnesses), way).c
            type_ = select(individual.type).where(individual.id == edges.far).scalar_subquery()
            found = rows_of(connection, select(edges.predicate, edges.near, type_).distinct())
            types = draft.database.among(rule.type, {row[2] for row in found} - {None})
            classes = rows_of(
                connection, select(rule.target, rule.type).where(draft.database.among(rule.target, fillers), types)
            )
            yield from (
                (w, near) for p, near, its_type in found for w, filler in own[p] if (filler, its_type) in classes
            )
