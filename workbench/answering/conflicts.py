"""Consistency: the smallest sets of told facts that the ontology rules out."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, islice
from typing import NamedTuple

from sqlalchemy import Connection

from workbench.answering.clash_searches import Search, bears_on, functionality_searches, negative_searches
from workbench.answering.keys import KeyChecker
from workbench.answering.reading import Reading
from workbench.answering.stored_fact import StoredFact, stored_fact
from workbench.answering.told_patterns import ToldRow
from workbench.errors import InconsistentError
from workbench.formats.owl.functional_writer import render
from workbench.logic.axioms import Axiom
from workbench.logic.names import Names
from workbench.logic.terms import Term
from workbench.logic.vocabulary import THING
from workbench.reasoning.normal_form import Breach, Functionality, Key, is_helper
from workbench.store.dictionary import terms_of_ids
from workbench.store.model import CanonicalModel
from workbench.store.told import sources
from workbench.store.update import News

_WIDTH = len(ToldRow._fields)
_ROWS_PER_FETCH = 200


@dataclass(frozen=True)
class Conflict:
    """No model has all of these facts and axioms. Without any one of the facts, this conflict is gone."""

    facts: tuple[StoredFact, ...]
    axioms: tuple[str, ...]
    assumption: str = ""  # which two names it takes for different things, if it needs that

    def __str__(self) -> str:
        lines = [*map(str, self.facts), *(f"against {axiom}" for axiom in self.axioms), self.assumption]
        return "\n".join(f"  {line}" for line in lines if line)


class _Found(NamedTuple):
    facts: Sequence[ToldRow]
    axioms: Sequence[Axiom]
    apart: Sequence[int] = ()


def must_be_consistent(reading: Reading) -> None:
    if not reading.consistent:
        (conflict,) = find_conflicts(reading, limit=1)
        raise InconsistentError(
            f"The data is inconsistent, so every tuple would be an answer. One conflict:\n{conflict}\n"
            "Check the project to see them all."
        )


def has_clash(connection: Connection, model: CanonicalModel, news: News | None) -> bool:
    """Whether there is a conflict that does not rest on unique names. With `news`, there was none before."""
    if model.tbox.clashes.is_unsatisfiable(THING):
        return True
    return next(_found(connection, _searches(connection, model, False, news)), None) is not None


def find_conflicts(reading: Reading, limit: int) -> list[Conflict]:
    """At most `limit` of them, and none only if the data is consistent with the axioms that the engine uses."""
    connection, model, names = reading.connection, reading.model, reading.names
    if reading.consistent:
        return []
    if (clashes := model.tbox.clashes).is_unsatisfiable(THING):
        return [Conflict((), _rendered(clashes.why_unsatisfiable(THING), names))]
    pairs = _found(connection, _searches(connection, model, reading.unique_names))
    found = list(islice(_minimal(chain(pairs, _against_keys(reading))), limit))
    terms = terms_of_ids(connection, {id_ for each in found for fact in each.facts for id_ in (*fact[:3], *each.apart)})
    files = {source.id: source for source in sources(connection)}
    return [
        Conflict(
            # A helper class stands for an assertion with a class expression, which is among the axioms.
            tuple(
                stored_fact(fact, terms, files, names) for fact in facts if not is_helper(str(terms[fact.predicate]))
            ),
            _rendered(axioms, names),
            _assumption(apart, terms, names) if facts else "",
        )
        for facts, axioms, apart in found
    ]


def _rendered(axioms: Iterable[Axiom], names: Names) -> tuple[str, ...]:
    return tuple(render(axiom, names) for axiom in dict.fromkeys(axioms))


def _assumption(apart: Sequence[int], terms: Mapping[int, Term], names: Names) -> str:
    both = " and ".join(names.show(terms[id_]) for id_ in apart)
    return both and f"as {both} are different names, and so different things (the setting unique_names)"


def _searches(
    connection: Connection, model: CanonicalModel, unique_names: bool, news: News | None = None
) -> list[Search]:
    """Single facts first, so that a pair that contains one can be passed over."""
    functional = [c for c in model.tbox.form.constraints if isinstance(c, Functionality) and bears_on(news, model, c)]
    searches = chain(
        negative_searches(connection, model, news), *(functionality_searches(model, f) for f in functional)
    )
    return sorted((search for search in searches if unique_names or not search.apart), key=lambda search: search.facts)


def _found(connection: Connection, searches: Iterable[Search]) -> Iterator[_Found]:
    for search in searches:
        end = _WIDTH * len(search.patterns)
        # A row is passed over if it repeats a conflict, so no limit can be left to the database.
        with connection.execute(search.rows(named=True).execution_options(yield_per=_ROWS_PER_FETCH)) as rows:
            for row in rows:
                facts = (ToldRow(*row[start : start + _WIDTH]) for start in range(0, end, _WIDTH))
                yield _Found(list({fact[:3]: fact for fact in facts}.values()), search.axioms, row[end:])


def _against_keys(reading: Reading) -> Iterator[_Found]:
    checker = KeyChecker(reading.database, reading.connection, reading.model, reading.progress)
    for index, key in enumerate(reading.model.tbox.form.constraints):
        if isinstance(key, Key) and reading.unique_names and reading.state.breaches.get(index) is Breach.NAMES:
            for broken, pair, (facts, axioms) in map(checker.smallest, checker.twins(key, named=True)):
                yield _Found(facts, (*axioms, broken.axiom), pair)


def _minimal(conflicts: Iterable[_Found]) -> Iterator[_Found]:
    seen: set[frozenset[tuple[int, ...]]] = set()
    for found in conflicts:
        facts = frozenset(fact[:3] for fact in found.facts)
        if seen.isdisjoint([facts, *(frozenset(some) for size in (1, 2) for some in combinations(facts, size))]):
            seen.add(facts)
            yield found
