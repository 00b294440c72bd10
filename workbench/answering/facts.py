"""Browsing the facts about named terms, told and inferred."""

from array import array
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, and_, func, literal, or_, select

from workbench.answering.reading import Reading
from workbench.answering.result import Decoder, Paged
from workbench.answering.stored_fact import StoredFact, stored_fact
from workbench.errors import InputError
from workbench.formats.single_names import resolve_name
from workbench.logic.names import Names, iri_in
from workbench.logic.ordering import natural_key, sorted_gently
from workbench.logic.terms import Term
from workbench.logic.vocabulary import THING
from workbench.store import schema
from workbench.store.dictionary import ids_of, terms_of_ids
from workbench.store.model import CanonicalModel, Scan
from workbench.store.told import Source, sources

WHICH = ("all", "told", "inferred")
MAX_MATCHING_TERMS = 5_000
_WIDTH = 5  # predicate, subject, object or 0, source or 0, position


@dataclass(frozen=True, eq=False)
class Facts(Paged[StoredFact]):
    """A told fact comes once for each place that tells it."""

    whole: bool  # whether no limit cut the list short
    _ids: "array[int]" = field(repr=False)
    _decode: Decoder = field(repr=False)
    _files: Mapping[int, Source] = field(repr=False)
    _names: Names = field(repr=False)

    @property
    def kept(self) -> int:
        return len(self._ids) // _WIDTH

    def pick(self, indices: Iterable[int]) -> list[StoredFact]:
        rows = [self._ids[index * _WIDTH : (index + 1) * _WIDTH] for index in indices]
        terms = self._decode({id_ for row in rows for id_ in row[:3]})
        return [stored_fact(row, terms, self._files, self._names) for row in rows]


class Selection(NamedTuple):
    predicate: tuple[str, int] | None = None  # its IRI and arity
    about: Collection[Term] | None = None  # each fact has one of these
    containing: str = ""  # each fact has a term whose name contains this
    which: str = "all"


def select_facts(names: Names, predicate: str | None, containing: str, which: str) -> Selection:
    if which not in WHICH:
        raise InputError(f'"{which}" is no kind of fact.', hint=f"Choose one of {', '.join(WHICH)}.")
    if predicate is None:
        return Selection(containing=containing, which=which)
    iri = resolve_name(predicate, names, ("class", "property"))
    return Selection((iri, 1 if iri in names.classes else 2), containing=containing, which=which)


def find_facts(reading: Reading, selection: Selection, limit: int | None) -> Facts:
    connection, model, names, progress = reading.connection, reading.model, reading.names, reading.progress
    about = None if selection.about is None else list(ids_of(connection, selection.about).values())
    if selection.containing:
        about = list(connection.scalars(_terms_containing(selection.containing, names).limit(MAX_MATCHING_TERMS + 1)))
    ids, whole = array("q"), about is None or len(about) <= MAX_MATCHING_TERMS
    progress.start("Finding facts")
    for statement in _statements(model, selection, about):
        left = None if limit is None else limit + 1 - len(ids) // _WIDTH
        with connection.execute(statement.limit(left).execution_options(yield_per=2_000)) as rows:
            for batch in rows.partitions():
                ids.extend(chain.from_iterable(batch))
                progress.advance(len(batch))
        if limit is not None and len(ids) > limit * _WIDTH:
            ids, whole = ids[: limit * _WIDTH], False
            break
    return Facts(whole, ids, reading.decode, {source.id: source for source in sources(connection)}, names)


def count_facts(reading: Reading, predicate: tuple[str, int]) -> tuple[int, int]:
    """The distinct told facts of a class or property, and all of them about named terms."""
    if (extent := reading.model.extents.get(predicate)) is None:
        return 0, 0
    told, scan = schema.told_class if extent.arity == 1 else schema.told_property, extent.scan("m")
    stated = select(*tuple(told.c)[1 : 1 + extent.arity]).where(told.c.predicate == extent.id).distinct()
    named = select(*scan.terms).where(*scan.conditions, *(term > 0 for term in scan.terms))
    first, second = (
        reading.connection.scalar(select(func.count()).select_from(rows.subquery())) for rows in (stated, named)
    )
    return first or 0, second or 0


def class_sizes(reading: Reading, told: bool) -> dict[str, int]:
    """The number of named instances of each class that has some, by name; owl:Thing comes first."""
    model = reading.model
    on_witnesses = Counter(
        concept for witness in model.anonymous.witnesses for concept in model.anonymous.types(witness)
    )
    sizes = {
        iri: min(extent.told, extent.size) if told else extent.size - on_witnesses[iri]
        for (iri, arity), extent in model.extents.items()
        if arity == 1 and iri != THING
    }
    ordered = sorted_gently((natural_key(reading.names.show(iri)), iri) for iri, size in sizes.items() if size)
    return ({THING: model.individuals} if model.individuals else {}) | {iri: sizes[iri] for _, iri in ordered}


def predicates_with_facts(reading: Reading) -> dict[tuple[str, int], str]:
    """Each with its name for people, and in the order of those."""
    titles = {key: reading.names.show(key[0]) for key, extent in reading.model.extents.items() if extent.size}
    return {key: titles[key] for _, key in sorted_gently((natural_key(title), key) for key, title in titles.items())}


def find_individuals(reading: Reading, text: str, limit: int) -> list[Term]:
    """Those whose name contains `text`, the shortest first, so that an exact match leads."""
    individuals = _terms_containing(text, reading.names).where(schema.term.c.id == schema.individual.c.id)
    order = (func.length(schema.term.c.text), schema.term.c.id) if text else (schema.individual.c.id,)
    ids = list(reading.connection.scalars(individuals.order_by(*order).limit(limit)))
    return list(map(terms_of_ids(reading.connection, ids).__getitem__, ids))


def _terms_containing(text: str, names: Names) -> Select[Any]:
    name = func.replace(schema.term.c.text, names.namespace, "")
    typed = _expanded(text, names).removeprefix(names.namespace)
    spellings = dict.fromkeys((typed, iri_in("", typed)))  # a name has its spaces as %20
    return select(schema.term.c.id).where(or_(*(name.icontains(each, autoescape=True) for each in spellings)))


def _expanded(text: str, names: Names) -> str:
    """As the dictionary has a name that is shown as `ex:a`, `<http://…>` or `_:b`."""
    prefix, colon, rest = text.strip("<>").partition(":")
    return {**names.prefixes, "_": ""}.get(prefix, prefix + colon) + rest if colon else prefix


def _statements(
    model: CanonicalModel, selection: Selection, about: list[int] | None
) -> Iterator[Select[*tuple[Any, ...]]]:
    scans: list[tuple[ColumnElement[Any], Scan]]
    if selection.predicate is not None:
        extents = [extent] if (extent := model.extents.get(selection.predicate)) else []
        scans = [(literal(extent.id), extent.scan("m")) for extent in extents]
    else:
        # That everything is a Thing would only be noise.
        scans = list(model.scans(leaving_out=THING))
    for predicate, scan in scans:
        yield _with_origins(predicate, scan, selection.which, about)


def _with_origins(
    predicate: ColumnElement[Any], scan: Scan, which: str, about: list[int] | None
) -> Select[*tuple[Any, ...]]:
    told = schema.told_class if len(scan.terms) == 1 else schema.told_property
    same = and_(told.c.predicate == predicate, *(a == b for a, b in zip(tuple(told.c)[1:], scan.terms, strict=False)))
    conditions = [*scan.conditions, *(term + 0 > 0 for term in scan.terms)]
    if about is not None:
        conditions.append(or_(*(term.in_(about) for term in scan.terms)))
    if which == "inferred":
        conditions.append(told.c.source.is_(None))
    terms = (*scan.terms, literal(0))[:2]
    origin = (func.coalesce(told.c.source, 0), func.coalesce(told.c.position, 0))
    joined = scan.table.join(told, same, isouter=which != "told")
    return select(predicate, *terms, *origin).select_from(joined).where(*conditions)
