"""The canonical model with the facts that the tableau has found, so that any query's SQL can read them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import ClassVar, TypeAlias

from sqlalchemy import MetaData, Table, func, insert, select, union

from workbench.answering.reading import Latest, Reading
from workbench.answering.summary.abox import ABox, table_name
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.witnesses import AnonymousPart
from workbench.store import schema
from workbench.store.census import Census
from workbench.store.dictionary import ids_of
from workbench.store.layout import PredicateKey
from workbench.store.model import CanonicalModel, Extent, Scan

Facts: TypeAlias = dict[tuple[str, int], set[tuple[int, ...]]]  # by IRI and arity


class _OpenCensus(Census):
    """An individual of any told type may have one of the new facts."""

    def __init__(self, model: CanonicalModel, names: Collection[str]) -> None:
        super().__init__(model.tbox.hierarchy, model.told_types())
        self._names, self._all = names, frozenset(id_ for id_, _ in model.type_codes)

    def instances(self, concept: Concept) -> frozenset[int]:
        name = concept.role.name if isinstance(concept, Exists) else concept
        return self._all if name in self._names else super().instances(concept)

    def with_named_neighbour(self, role: Role) -> frozenset[int]:
        return self._all if role.name in self._names else super().with_named_neighbour(role)


@dataclass(frozen=True, kw_only=True)
class ExtendedModel(CanonicalModel):
    """For one transaction. An extent whose name the dictionary lacks has a negative id."""

    is_of_all_facts: ClassVar[bool] = False
    part: AnonymousPart = field(repr=False)
    tables: Mapping[PredicateKey, Table] = field(repr=False)

    @cached_property
    def anonymous(self) -> AnonymousPart:
        return self.part

    def differs(self, extent: Extent) -> bool:
        return extent[:2] in self.tables

    def scan(self, extent: Extent, alias: str, *, named: bool = False) -> Scan:
        if not self.differs(extent):
            return extent.scan(alias)
        table = self.tables[extent.id, extent.arity].alias(alias)
        return Scan(table, tuple(table.c), ())


def extended(abox: ABox, facts: Facts) -> Reading:
    """An extent that gains is copied: its table's indexes and statistics then serve the join as any other's do."""
    reading, connection, database = abox.reading, abox.connection, abox.database
    model, ids = reading.model, ids_of(connection, {name for name, _ in facts})
    extents, tables = dict(model.extents), {}
    for number, ((name, arity), rows) in enumerate(sorted(facts.items()), 1):
        extent, columns = (
            extents.get((name, arity), Extent(ids.get(name, -number), arity)),
            ["subject", "object"][:arity],
        )
        table = tables[extent.id, arity] = schema.clustered(table_name(), MetaData(), *columns, temporary=True)
        table.create(connection)
        scan, new = extent.scan("stored"), select(abox.listed(" ".join(columns), rows))
        connection.execute(insert(table).from_select(columns, union(select(*scan.terms).where(*scan.conditions), new)))
        if arity == 2:
            schema.create_index(connection, table, "object", "subject")
        database.analyse(connection, [table])
        counts = select(func.count(), *(func.count(column.distinct()) for column in table.c))
        size, *distinct = connection.execute(counts).one()
        extents[name, arity] = extent._replace(size=size, subjects=distinct[0], objects=distinct[-1])
    own = {each.name: getattr(model, each.name) for each in fields(CanonicalModel)}
    own |= {"extents": extents, "_census": [_OpenCensus(model, {name for name, _ in facts})]}
    wider = ExtendedModel(**own, part=model.anonymous, tables=tables)
    return replace(reading, state=replace(reading.state, model=wider, translations=Latest(), memory={}))
