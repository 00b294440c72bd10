"""f, which maps each individual to its summary individual, as a temporary table. A summary individual is a *group*."""

from array import array
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from sqlalchemy import Column, MetaData, Table, Text, delete, func, insert, select, update

from workbench.answering.summary.abox import ABox, table_name
from workbench.store import schema
from workbench.store.horn.equality import is_first
from workbench.store.unions import Rows, Statement


class Recipe(NamedTuple):
    """All that it takes to have f again in another transaction."""

    by_type: Mapping[int, int]
    moved: Sequence[int] = ()  # each individual that has left its type's group, and its group


class Part(NamedTuple):
    """Members of a group that have the same features."""

    group: int
    features: str
    size: int


class SummaryMapping:
    def __init__(self, abox: ABox, recipe: Recipe) -> None:
        self._abox, self._recipe = abox, recipe
        self._connection, self._database = abox.connection, abox.database

    @cached_property
    def table(self) -> Table:
        abox, individual, moved = self._abox, schema.individual, self._recipe.moved
        table = self._new(schema.key("individual"), schema.number("grp"))
        types = abox.listed("type grp", self._recipe.by_type.items())
        others = abox.listed("moved grp", list(zip(moved[::2], moved[1::2], strict=True)))
        rows = (
            select(individual.c.id, func.coalesce(others.c.grp, types.c.grp))
            .join_from(individual, types, types.c.type == individual.c.type)
            .outerjoin(others, others.c.moved == individual.c.id)
            .where(*[is_first(individual.c.id)] * bool(abox.reading.model.first_names))
        )
        self._connection.execute(insert(table).from_select(["individual", "grp"], rows))
        schema.create_index(self._connection, table, "grp", "individual")
        self._database.analyse(self._connection, [table])
        return table

    def recipe(self) -> Recipe:
        f, first = self.table.c, max(self._recipe.by_type.values(), default=0)
        moved = self._abox.rows(select(f.individual, f.grp).where(f.grp > first))
        return Recipe(self._recipe.by_type, array("q", chain.from_iterable(moved)))

    def sizes(self) -> dict[int, int]:
        return dict(self._abox.rows(select(self.table.c.grp, func.count()).group_by(self.table.c.grp)))

    def of(self, individuals: Collection[int]) -> dict[int, int]:
        """What is no individual is left out."""
        f, wanted = self.table.c, self._abox.listed("wanted", [(each,) for each in individuals])
        rows = self._abox.joined([wanted, self.table], f.individual == wanted.c.wanted)
        return dict(self._abox.rows(rows.with_only_columns(f.individual, f.grp)))

    def members(self, groups: Iterable[int]) -> Rows:
        """Each with its group."""
        f, chosen = self.table.c, self._chosen(groups)
        return self._abox.joined([chosen, self.table], f.grp == chosen.c.chosen).with_only_columns(f.individual, f.grp)

    def first_members(self, groups: Iterable[int], limit: int) -> Sequence[tuple[int, int]]:
        f = self.table.c
        place = func.row_number().over(partition_by=f.grp, order_by=f.individual).label("place")
        ranked = self.members(groups).add_columns(place).subquery()
        return sorted(self._abox.rows(select(ranked.c.individual, ranked.c.grp).where(ranked.c.place <= limit)))

    def edges(self, role: int, groups: Iterable[int] | None = None) -> set[tuple[int, int]]:
        """R(f(a), f(b)) for each R(a, b), or for those with a in one of the `groups`."""
        return self._edges(role, groups, (None, None))

    def edges_between(self, role: int, a: int | None, b: int | None) -> set[tuple[int, int]]:
        """Likewise. None is any individual."""
        return self._edges(role, None, (a, b))

    def _edges(self, role: int, groups: Iterable[int] | None, ends: Sequence[int | None]) -> set[tuple[int, int]]:
        if (scan := self._abox.edges(role)) is None:
            return set()
        near, far = self.table.alias(), self.table.alias()
        links = [*scan.conditions, near.c.individual == scan.terms[0], far.c.individual == scan.terms[1]]
        links += [term == end for term, end in zip(scan.terms, ends, strict=True) if end is not None]
        if groups is None:
            rows = self._abox.joined([scan.table, near, far], *links)
        else:
            chosen = self._chosen(groups)
            rows = self._abox.joined([chosen, near, scan.table, far], near.c.grp == chosen.c.chosen, *links)
        return set(map(tuple, self._abox.rows(rows.with_only_columns(near.c.grp, far.c.grp).distinct())))

    def with_edges(self, wanted: Collection[tuple[int, int, int, int]]) -> list[Rows]:
        """For each (role, group, other group, feature), the members with such an edge, and the feature."""
        table, selects = self._abox.listed("role near far feature", wanted), []
        starts = self._abox.listed("role near", {row[:2] for row in wanted})
        for role in sorted({row[0] for row in wanted}):
            scan, near, far, each = self._abox.edges(role), self.table.alias(), self.table.alias(), table.c
            assert scan is not None
            rows = self._abox.joined(
                [starts, near, scan.table, far, table],
                *(starts.c.role == role, near.c.grp == starts.c.near, near.c.individual == scan.terms[0]),
                *(*scan.conditions, far.c.individual == scan.terms[1]),
                *(each.role == role, each.near == near.c.grp, each.far == far.c.grp),
            )
            selects.append(rows.with_only_columns(near.c.individual, each.feature))
        return selects

    def parts(self, featured: Statement) -> list[Part]:
        """Of the individuals that `featured` gives a feature, each once. `renumber` then makes groups of them."""
        keyed, f = self._keyed, self.table.c
        individual, feature = (given := featured.subquery()).c
        keys = self._abox.joined([given, self.table], f.individual == individual).group_by(f.individual, f.grp)
        keys = keys.with_only_columns(f.individual, f.grp, self._database.concatenate(feature))
        self._connection.execute(delete(keyed))
        self._connection.execute(insert(keyed).from_select(["individual", "grp", "features"], keys))
        kinds = keyed.c.grp, keyed.c.features
        return sorted(Part(*row) for row in self._abox.rows(select(*kinds, func.count()).group_by(*kinds)))

    def renumber(self, numbers: Sequence[tuple[int, str, int]]) -> None:
        """From a part's group and features to its new group. The members with no feature are the part with ""."""
        f, keyed, new = self.table.c, self._keyed.c, self._numbering.c
        self._connection.execute(delete(self._numbering))
        self._database.append(self._connection, self._numbering, numbers)
        self._database.analyse(self._connection, [self._numbering, self._keyed])
        moving = update(self.table).values(grp=new.number)
        is_like = (new.grp == keyed.grp, new.features == keyed.features)
        self._connection.execute(moving.where(f.individual == keyed.individual, *is_like))
        self._connection.execute(moving.where(f.grp == new.grp, new.features == ""))
        self._database.analyse(self._connection, [self.table])

    def _chosen(self, groups: Iterable[int]) -> Table:
        return self._abox.listed("chosen", [(group,) for group in groups])

    @cached_property
    def _keyed(self) -> Table:
        return self._new(schema.key("individual"), schema.number("grp"), Column("features", Text))

    @cached_property
    def _numbering(self) -> Table:
        return self._new(schema.number("grp"), Column("features", Text), schema.number("number"))

    def _new(self, *columns: Column[int] | Column[str]) -> Table:
        table = Table(table_name(), MetaData(), *columns, prefixes=["TEMPORARY"])
        table.create(self._connection)
        return table
