"""The told edges of a few terms, while the model is still that of the facts before a change."""

from collections.abc import Collection, Mapping
from functools import cached_property

from sqlalchemy import Subquery, Table, literal, select, union_all

from workbench.logic.vocabulary import is_schema_vocabulary
from workbench.store import schema
from workbench.store.databases import Ids
from workbench.store.draft import Draft
from workbench.store.scratch import Row
from workbench.store.told_types import seen_from


class Reach:
    def __init__(self, draft: Draft, changes: Mapping[Row, int]) -> None:
        self._draft = draft
        self._changes = changes
        # The told facts have no index on their objects. A property's extent has, and holds all but the new ones.
        self._indexed = {
            id_
            for name, id_ in draft.given(2).items()
            if draft.database.has_indexes
            and draft.extents.catalogue[id_, 2].has_own_table
            and not is_schema_vocabulary(name)
        }

    @cached_property
    def _added(self) -> Table:
        added = (fact for fact, count in self._changes.items() if count > 0 and fact[2])
        return self._draft.scratch.table("predicate subject object", added)

    def edges(self, properties: Collection[int], terms: Ids, inverted: bool) -> Subquery:
        """Those that start at one of `terms`, or if `inverted` end there, as `predicate`, `near` and `far`."""
        given = self._draft.facts.properties
        told, indexed = given.c, sorted(self._indexed.intersection(properties if inverted else ()))
        others = self._draft.database.among(told.predicate, sorted(set(properties).difference(indexed)))
        parts = [seen_from(given, inverted).where(others, (told.object if inverted else told.subject).in_(terms))]
        for id_ in indexed:
            known = schema.own_table(id_, 2).c
            is_told = select(told.source).where(
                told.predicate == id_, told.subject == known.subject, told.object == known.object
            )
            parts.append(
                select(literal(id_), known.object, known.subject).where(known.object.in_(terms), is_told.exists())
            )
        if indexed:
            added = self._added.c
            parts.append(seen_from(self._added, inverted).where(added.predicate.in_(indexed), added.object.in_(terms)))
        return union_all(*parts).subquery()
