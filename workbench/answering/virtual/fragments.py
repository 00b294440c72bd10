"""Scratch stores with some of the mapped facts, for whatever needs a canonical model.

Conflicts, repairs and explanations are then found by the same code as for imported data.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from workbench.answering.virtual.abox import Mapped, Predicate
from workbench.answering.virtual.clauses import Among, Clause, Is
from workbench.answering.virtual.look import Look, Wanted
from workbench.answering.virtual.unifying import equations
from workbench.logic.positions import MAPPING_SPAN, MAPPING_UNIT
from workbench.logic.terms import Fact, Literal, Term
from workbench.store.dictionary import batches
from workbench.store.mapped.binding import Made
from workbench.store.mapped.forms import Form
from workbench.store.told import Telling

MAX_LISTED = 5_000  # terms. Past that, it is as cheap to take all facts of a predicate
_CLAUSES_PER_STATEMENT = 5


def tellings(look: Look, wanted: Wanted) -> Iterator[Telling]:
    return (Telling(name, MAPPING_UNIT, _facts(look, name, wanted)) for name in look.mappings)


def _facts(look: Look, name: str, wanted: Wanted) -> Iterator[Fact]:
    listings = [(_Listing(terms), predicates) for terms, predicates in wanted.about]
    for predicate, mapped in look.told.abox.mapped.items():
        own = [each for each in mapped if each.name == name]
        if predicate in wanted.whole:
            yield from _fetched(look, predicate, [(each, each.clause) for each in own])
        elif chosen := [listing for listing, predicates in listings if predicate in predicates]:
            narrowed = (
                (each, clause) for each in own for listing in chosen for clause in listing.narrowed(each.clause)
            )
            yield from _fetched(look, predicate, list(narrowed))


def _fetched(look: Look, predicate: Predicate, clauses: Sequence[tuple[Mapped, Clause]]) -> Iterator[Fact]:
    by_line: dict[int, dict[Clause, None]] = defaultdict(dict)
    for mapped, clause in clauses:
        by_line[mapped.bound.assertion.line][clause] = None
    for line, own in by_line.items():
        seen: set[tuple[Term, ...]] = set()
        for statement in (each for some in batches(own, _CLAUSES_PER_STATEMENT) for each in look.statements(some)):
            for row in (row for page in look.pages(statement, is_scoped=False) for row in page if row not in seen):
                seen.add(row)
                yield predicate[0], row[0], row[1] if row[1:] else None, line * MAPPING_SPAN


class _Listing:
    """Narrows clauses to the rows with one of some terms, and perhaps a few more."""

    def __init__(self, terms: Collection[Term]) -> None:
        self._forms = [Form.of(term) for term in terms if not isinstance(term, Literal)]
        self._keys: dict[Form, tuple[int, frozenset[str]] | bool] = {}

    def narrowed(self, clause: Clause) -> list[Clause]:
        found = []
        for made in filter(None, clause.head):
            if (keys := self._keys_of(made)) is True:
                return [clause]
            if keys:
                found.append(clause._replace(conditions=clause.conditions | {Among(made.refs[keys[0]], keys[1])}))
        return found

    def _keys_of(self, made: Made) -> tuple[int, frozenset[str]] | bool:
        """A slot with the values that it has in those terms. Or else whether the template can make one at all."""
        if (form := made.form) not in self._keys:
            solved = [own for other in self._forms if (own := equations.__wrapped__(form, other)) is not None]
            texts = [{each.ref.table: each.text for each in own if isinstance(each, Is)} for own in solved]
            slots = [slot for slot in range(len(made.refs)) if all(slot in own for own in texts)]
            choices = [(slot, frozenset(own[slot] for own in texts)) for slot in slots if texts]
            self._keys[form] = max(choices, key=lambda choice: len(choice[1])) if choices else bool(solved)
        return self._keys[form]
