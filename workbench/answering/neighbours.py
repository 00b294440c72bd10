"""An individual's surroundings in the canonical model, asked of the database a few rows at a time."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from sqlalchemy import func, select

from workbench.answering.reading import Reading
from workbench.reasoning.normal_form import Role
from workbench.store import schema


class Link(NamedTuple):
    property: str
    subject: int
    object: int
    told: bool


class Neighbours:
    def __init__(self, reading: Reading) -> None:
        self._connection = reading.connection
        self._model = reading.model
        self._iris = {extent.id: iri for (iri, _), extent in reading.model.extents.items()}
        self._scans = list(reading.model.scans())

    def counts(self, individuals: Collection[int]) -> dict[int, dict[Role, int]]:
        """For each, the number of its named neighbours along each role."""
        counts: dict[int, dict[Role, int]] = defaultdict(dict)
        for predicate, scan in self._scans:
            for inverted in (False, True) if individuals and len(scan.terms) == 2 else ():
                near, far = scan.terms[::-1] if inverted else scan.terms
                edges = (
                    select(predicate.label("p"), near.label("near")).where(near.in_(individuals), far > 0).subquery()
                )
                for id_, individual, count in self._connection.execute(select(edges, func.count()).group_by(*edges.c)):
                    counts[individual][Role(self._iris[id_], inverted)] = count
        return counts

    def along(self, individual: int, role: Role, limit: int) -> list[int]:
        scan = self._model.extents[role.name, 2].scan("m")
        near, far = scan.terms[::-1] if role.inverted else scan.terms
        named = select(far).where(*scan.conditions, near == individual, far > 0)
        return list(self._connection.scalars(named.order_by(far).limit(limit)))

    def links(self, terms: Collection[int]) -> Iterator[Link]:
        """The edges among these named terms."""
        told = schema.told_property.c
        for predicate, scan in self._scans:
            if len(scan.terms) == 2:
                subject, object_ = scan.terms
                stated = select(told.source).where(
                    told.predicate == predicate, told.subject == subject, told.object == object_
                )
                edges = select(predicate, subject, object_, stated.exists()).where(
                    subject.in_(terms), (object_ + 0).in_(terms)
                )
                for id_, one, other, is_told in self._connection.execute(edges).all():
                    yield Link(self._iris[id_], one, other, bool(is_told))

    def classes(self, individuals: Collection[int]) -> dict[int, list[str]]:
        classes: dict[int, list[str]] = defaultdict(list)
        for predicate, scan in self._scans:
            if len(scan.terms) == 1:
                members = select(predicate, *scan.terms).where(scan.terms[0].in_(individuals))
                for id_, individual in self._connection.execute(members).all():
                    classes[individual].append(self._iris[id_])
        return classes

    def anchors(self, individuals: Collection[int]) -> list[tuple[int, int]]:
        """Each of them with each witness that it generates."""
        anchor = schema.anchor.c
        rows = select(anchor.individual, anchor.witness).where(anchor.individual.in_(individuals))
        return sorted((individual, witness) for individual, witness in self._connection.execute(rows))

    def generators(self, witness: int, limit: int) -> tuple[list[int], int]:
        """Some of the individuals that generate it, and the number of all."""
        anchor = schema.anchor.c
        some = select(anchor.individual).where(anchor.witness == witness).order_by(anchor.individual).limit(limit)
        count = self._connection.scalar(select(func.count()).where(anchor.witness == witness))
        return list(self._connection.scalars(some)), count or 0

    def individuals(self, limit: int) -> list[int]:
        return list(
            self._connection.scalars(select(schema.individual.c.id).order_by(schema.individual.c.id).limit(limit))
        )

    def with_most_witnesses(self) -> list[int]:
        """One individual, from among the first few that have any."""
        some = select(schema.anchor.c.individual).order_by(schema.anchor.c.individual).limit(500)
        return [individual for individual, _ in Counter(self._connection.scalars(some)).most_common(1)]
