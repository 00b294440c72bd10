"""Who is stated to differ: by the ontology, or by owl:differentFrom and owl:AllDifferent in the data."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from sqlalchemy import select

from workbench.answering.summary.abox import ABox
from workbench.answering.told_patterns import ToldRow
from workbench.logic.axioms import Axiom
from workbench.logic.terms import Term
from workbench.logic.vocabulary import ALL_DIFFERENT, DIFFERENT_FROM, FIRST, OWL, REST
from workbench.reasoning.tableau import Different
from workbench.store import schema
from workbench.store.dictionary import ids_of


class Inequality(NamedTuple):
    names: Sequence[int]  # these differ pairwise
    origin: Axiom | ToldRow


def inequalities(abox: ABox) -> Iterator[Inequality]:
    stated = [(each, axiom) for each, axiom in abox.shin.extra_assertions.items() if isinstance(each, Different)]
    lists = [(cast(Sequence[Term], each.individuals), axiom) for each, axiom in stated]
    ids = ids_of(abox.connection, {term for terms, _ in lists for term in terms})
    yield from (Inequality([ids[term] for term in terms if term in ids], axiom) for terms, axiom in lists)
    yield from (Inequality(row[1:3], row) for row in _told(abox, DIFFERENT_FROM))
    if groups := abox.reading.model.told(1).get(ALL_DIFFERENT):
        told = schema.told_class.c
        subjects = {subject for (subject,) in abox.rows(select(told.subject).where(told.predicate == groups.id))}
        first, rest = ({row.subject: row.object for row in _told(abox, name)} for name in (FIRST, REST))
        for row in (*_told(abox, f"{OWL}members"), *_told(abox, f"{OWL}distinctMembers")):
            cells, cell = dict[int, int](), row.object
            while row.subject in subjects and cell in first and cell not in cells:
                cells[cell], cell = first[cell], rest.get(cell, 0)
            yield Inequality(list(cells.values()), row)


def _told(abox: ABox, name: str) -> list[ToldRow]:
    extent, told = abox.reading.model.told(2).get(name), schema.told_property
    rows = abox.rows(select(told).where(told.c.predicate == extent.id)) if extent else ()
    return sorted(ToldRow(*row) for row in rows)
