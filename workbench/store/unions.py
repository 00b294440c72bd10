"""Rows of ids in SQL, and their union."""

from typing import Any, TypeAlias

from sqlalchemy import CompoundSelect, Select, select, union, union_all

from workbench.store.dictionary import batches

Rows: TypeAlias = Select[*tuple[Any, ...]]
Statement: TypeAlias = Rows | CompoundSelect[*tuple[Any, ...]]

UNBOUND = 0  # the id of no term
_SELECTS_PER_UNION = 200  # SQLite takes 500


def united(selects: list[Rows], distinct: bool) -> Statement:
    if len(selects) == 1:
        return selects[0].distinct() if distinct else selects[0]
    if len(selects) > _SELECTS_PER_UNION:
        groups = batches(selects, _SELECTS_PER_UNION)
        return united([select(united(group, distinct).subquery()) for group in groups], distinct)
    return union(*selects) if distinct else union_all(*selects)
