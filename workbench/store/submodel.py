"""The canonical model of some of the told facts, as its difference from the stored one. Nothing is written."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from sqlalchemy import BigInteger, ColumnElement, FromClause, Select, literal, select

from workbench.reasoning.normal_form import Role
from workbench.reasoning.witnesses import AnonymousPart
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.layout import PredicateKey
from workbench.store.model import CanonicalModel, Extent, Scan
from workbench.store.unions import united

_Rows = Collection[tuple[int, ...]]


@dataclass(frozen=True, kw_only=True)
class SubModel(CanonicalModel):
    """Each row that is `added` has a witness: one whose work a neighbour did, by a fact that is now left out."""

    is_of_all_facts: ClassVar[bool] = False
    database: Database
    part: AnonymousPart
    span: int  # more than twice any id, so that a pair of ids makes one number
    gone: Mapping[PredicateKey, _Rows] = field(repr=False)
    added: Mapping[PredicateKey, _Rows] = field(repr=False)
    gone_anchors: _Rows = field(repr=False)  # (witness, individual)
    added_anchors: _Rows = field(repr=False)

    @cached_property
    def anonymous(self) -> AnonymousPart:
        return self.part

    def differs(self, extent: Extent) -> bool:
        return extent[:2] in self.gone or extent[:2] in self.added

    def scan(self, extent: Extent, alias: str, *, named: bool = False) -> Scan:
        scan, gone = extent.scan(alias), self.gone.get(extent[:2], ())
        if named:
            scan = scan._replace(conditions=(*scan.conditions, *map(self.database.is_named, scan.terms)))
            return self._patched(scan, [row for row in gone if min(row) > 0], (), alias)
        return self._patched(scan, gone, self.added.get(extent[:2], ()), alias)

    def anchor_scan(self, witnesses: Collection[int], alias: str) -> Scan:
        anchor = schema.anchor.alias(alias)
        stored = Scan(anchor, tuple(anchor.c), (anchor.c.witness.in_(sorted(witnesses)),))
        changes = ([row for row in rows if row[0] in witnesses] for rows in (self.gone_anchors, self.added_anchors))
        scan = self._patched(stored, next(changes), next(changes), alias)
        return scan._replace(terms=scan.terms[1:])

    def _patched(self, scan: Scan, gone: _Rows, added: _Rows, alias: str) -> Scan:
        if gone:
            first, *second = scan.terms
            code = first * self.span + second[0] if second else first
            codes = [row[0] * self.span + row[1] if second else row[0] for row in gone]
            scan = scan._replace(conditions=(*scan.conditions, self.database.not_among(code, sorted(codes))))
        if not added:
            return scan
        kept = select(*(term.label(f"e{place}") for place, term in enumerate(scan.terms))).where(*scan.conditions)
        table: FromClause = united([kept, *self._listed(added)], distinct=False).subquery(alias)
        return Scan(table, tuple(table.c), ())

    def _listed(self, rows: _Rows) -> Iterator[Select[*tuple[Any, ...]]]:
        """One for all the individuals that have an edge with one witness."""
        groups: dict[tuple[int, ...], list[int]] = {}
        for row in sorted(rows):
            groups.setdefault(tuple(min(id_, 0) for id_ in row), []).append(max(row))
        for pattern, individuals in groups.items():
            id_ = schema.individual.alias().c.id
            terms: list[ColumnElement[Any]] = [literal(own, BigInteger) if own else id_ for own in pattern]
            found = select(*(term.label(f"e{place}") for place, term in enumerate(terms)))
            yield found if all(pattern) else found.where(self.database.among(id_, individuals))


def renumbered(part: AnonymousPart, roles: Collection[Role], taken: Collection[int]) -> dict[Role, int]:
    """A number for the witness of each role: the one that it has in `part`, or else one that is not `taken`."""
    numbers = {witness.role: number for number, witness in part.witnesses.items() if not witness.copy}
    lowest = min((0, *taken, *part.witnesses))
    return numbers | {role: lowest - n for n, role in enumerate(sorted(set(roles) - numbers.keys()), 1)}
