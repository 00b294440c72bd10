"""Consistency: the smallest sets of told facts that the ontology rules out."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, product

from sqlalchemy import Connection, select

from workbench.answering.consistency.clash_searches import Search, bears_on, functionality_searches, role_searches
from workbench.answering.consistency.clashes import Clash, Clashing
from workbench.answering.consistency.keys import KeyChecker
from workbench.answering.consistency.traced_clashes import Tracer, broken_in
from workbench.answering.reading import Reading
from workbench.answering.told_abox import ToldABox
from workbench.answering.told_patterns import ToldRow, instances
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.vocabulary import NOTHING, SAME_AS, THING
from workbench.reasoning.chase import ANYTHING, Member
from workbench.reasoning.hitting_sets import minimal_hitting_sets
from workbench.reasoning.horn.concluding import chase_of
from workbench.reasoning.normal_form import Breach, Concept, Functionality, Key
from workbench.reasoning.proofs import prove
from workbench.reasoning.violations import violations
from workbench.store import schema
from workbench.store.dictionary import batches
from workbench.store.model import CanonicalModel
from workbench.store.update import News

MAX_CONFLICTS = 300_000
_WIDTH = len(ToldRow._fields)
_ROWS_PER_FETCH = 2_000
_CLASHES_TRACED_AT_ONCE = 200


def has_clash(connection: Connection, model: CanonicalModel, news: News | None) -> bool:
    """Whether there is a conflict that does not rest on unique names. With `news`, there was none before."""
    clashes, types = model.tbox.clashes, news.types if news else model.told_types()
    if model.tbox.is_unsatisfiable(THING) or any(next(clashes.among_concepts(each.concepts), None) for each in types):
        return True
    searches = _searches(model, False, news)
    return any(connection.execute(search.rows(named=True).limit(1)).first() for search in searches)


def find_clashes(reading: Reading, limit: int = MAX_CONFLICTS) -> Clashing:
    """At most `limit`, and none only if the data is consistent with the axioms that the engine uses."""
    if reading.consistent:
        return Clashing([], True, {})
    if reading.model.tbox.is_unsatisfiable(THING):
        return Clashing([Clash((), _broken_by_anything(reading))], True, {})
    told, found = ToldABox(reading.connection, reading.model), dict[frozenset[Statement], Clash]()
    reading.progress.start("Finding the conflicts")
    clashes: Iterable[Clash] = chain(_of_concepts(reading, told), _of_edges(reading, told), _of_keys(reading, told))
    if tracer := Tracer(reading, told) if reading.model.is_beyond_ql else None:
        pages = batches(clashes, min(limit, _CLASHES_TRACED_AT_ONCE))
        clashes = (clash for page in pages for clash in tracer.traced(page, wants_all=limit > 1))
    for clash in clashes:
        reading.progress.advance()
        found.setdefault(frozenset(clash.facts), clash)
        if len(found) > limit:
            break
    listed = list(islice(found.values(), limit))
    is_whole, rows = len(found) <= limit and (tracer is None or tracer.is_whole), (tracer or told).rows
    # Only among all of them does it show which have a smaller one inside.
    minimal = _minimal(listed if is_whole else [_shrunk(reading, clash) for clash in listed])
    return Clashing(minimal, is_whole, {fact: rows[fact] for clash in minimal for fact in clash.facts})


def _broken_by_anything(reading: Reading) -> Axiom | None:
    if (tbox := reading.model.tbox).clashes.is_unsatisfiable(THING):
        return _last(tbox.clashes.why_unsatisfiable(THING))
    return broken_in([prove(chase_of(tbox, (), reading.progress), Member(ANYTHING, NOTHING))])


def _last(axioms: Sequence[Axiom]) -> Axiom | None:
    return axioms[-1] if axioms else None


def _of_concepts(reading: Reading, told: ToldABox) -> Iterator[Clash]:
    """A clash among witnesses shows as an unsatisfiable concept of the individual that they hang from."""
    connection, model, among = reading.connection, reading.model, reading.database.among
    ruled_out = {
        type_.id: found
        for type_ in model.told_types()
        if (found := list(model.tbox.clashes.among_concepts(type_.concepts)))
    }
    for types in batches(ruled_out, reading.database.values_per_statement):
        typed = connection.execute(select(schema.individual).where(among(schema.individual.c.type, types))).all()
        for individuals in batches(sorted(map(tuple, typed)), reading.database.values_per_statement):
            wanted: dict[Concept, set[int]] = defaultdict(set)
            for id_, type_ in individuals:
                for concept in (concept for concepts, _ in ruled_out[type_] for concept in concepts):
                    wanted[concept].add(id_)
            stating = _stating(reading, told, wanted)
            for id_, type_ in individuals:
                for concepts, axioms in ruled_out[type_]:
                    for facts in product(*(stating[id_, concept] for concept in concepts)):
                        yield Clash(tuple(dict.fromkeys(facts)), _last(axioms))


def _stating(
    reading: Reading, told: ToldABox, wanted: dict[Concept, set[int]]
) -> dict[tuple[int, Concept], dict[Statement, None]]:
    places, rows = [], []
    for concept, ids in wanted.items():
        reading.progress.check()
        for pattern in instances(reading.model, concept):
            found = select(pattern.near, *pattern.columns).where(*pattern.conditions)
            for near, *row in sorted(
                reading.connection.execute(found.where(reading.database.among(pattern.near, ids)))
            ):
                places.append((near, concept))
                rows.append(ToldRow(*row))
    stating = defaultdict[tuple[int, Concept], dict[Statement, None]](dict)
    for place, fact in zip(places, told.statements(rows), strict=True):
        stating[place][fact] = None
    return stating


def _searches(model: CanonicalModel, unique_names: bool, news: News | None = None) -> Iterator[Search]:
    functional = [c for c in model.tbox.form.constraints if isinstance(c, Functionality) and bears_on(news, model, c)]
    searches = chain(role_searches(model, news), *(functionality_searches(model, each) for each in functional))
    return (search for search in searches if unique_names or not search.apart)


def _of_edges(reading: Reading, told: ToldABox) -> Iterator[Clash]:
    for search in _searches(reading.model, reading.unique_names):
        rows, end, wanted, done = search.rows(named=True), _WIDTH * len(search.patterns), _ROWS_PER_FETCH, set()
        # Terms are looked up between the reads, so each is whole. The first is short: the caller may want few.
        while page := [row for row in map(tuple, reading.connection.execute(rows.limit(wanted))) if row not in done]:
            done.update(page)
            page.sort()
            facts = told.statements([ToldRow(*row[at : at + _WIDTH]) for row in page for at in range(0, end, _WIDTH)])
            for row, own in zip(page, batches(facts, len(search.patterns)), strict=True):
                yield Clash(
                    tuple(dict.fromkeys(own)), _last(search.axioms), tuple(map(told.terms.__getitem__, row[end:]))
                )
            if len(done) < wanted:
                break
            wanted *= 10


def _of_keys(reading: Reading, told: ToldABox) -> Iterator[Clash]:
    checker = KeyChecker(reading.database, reading.connection, reading.model, reading.progress, told)
    for index, key in enumerate(reading.model.tbox.form.constraints):
        if isinstance(key, Key) and reading.unique_names and reading.state.breaches.get(index) is Breach.NAMES:
            for breach in checker.twins(key, named=True):
                needs = [each for each in map(checker.chase.supports, breach.claims) if each is not None]
                for facts in minimal_hitting_sets([sorted(each, key=repr) for each in needs]):
                    yield Clash(facts, key.axiom, breach.apart)


def _minimal(clashes: Iterable[Clash]) -> list[Clash]:
    kept: list[Clash] = []
    small: set[frozenset[Statement]] = set()
    larger: dict[Statement, list[frozenset[Statement]]] = defaultdict(list)  # by one of their facts
    for clash in sorted(clashes, key=lambda clash: len(clash.facts)):
        if not (facts := frozenset(clash.facts)):
            return [clash]
        if small.isdisjoint(map(frozenset, product(facts, repeat=2))):
            if len(facts) <= 2:
                small.add(facts)
            elif any(other <= facts for fact in facts for other in larger.get(fact, ())):
                continue
            else:
                larger[clash.facts[0]].append(facts)
            kept.append(clash)
    return kept


def _shrunk(reading: Reading, clash: Clash) -> Clash:
    tbox = reading.model.tbox
    for fact in clash.facts if clash.facts[1:] and clash.is_minimal else ():
        rest = tuple(other for other in clash.facts if other != fact)
        chase = chase_of(tbox, rest, reading.progress, reading.unique_names)
        if fact[0] != SAME_AS and (found := next(violations(chase, chase.terms, reading.unique_names), None)):
            clash = Clash(rest, _last(found.axioms) or clash.broken, found.apart)
    return clash
