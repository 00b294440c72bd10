"""The caveats that the strategy lifts, and those that it leaves or adds."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cache

from workbench.answering.caveats import caveat_line, merged_witnesses, query_caveats
from workbench.answering.horn_caveats import gaps, unused_axioms
from workbench.answering.reading import Reading
from workbench.answering.sparql.doubts import NOT_MONOTONE, is_monotone, predicates_of
from workbench.answering.summary.signature import Signature
from workbench.logic import axioms as ax
from workbench.logic.algebra import AlgebraQuery
from workbench.logic.queries import Query
from workbench.reasoning.locality import is_top_local
from workbench.reasoning.normal_form import Functionality
from workbench.reasoning.tableau import Shin
from workbench.reasoning.unused import COUNTING, UnusedAxiom
from workbench.store.model import CanonicalModel

# They have no meaning in OWL, so the tableau does nothing about them.
_ANNOTATING = (ax.SubAnnotationPropertyOf, ax.AnnotationPropertyDomain, ax.AnnotationPropertyRange)
_MAX_ASKED = 50


class Doubts:
    def __init__(self, reading: Reading, query: Query | AlgebraQuery, horn: Sequence[str]) -> None:
        """`horn` are the query's caveats under the other strategies."""
        self._reading, self._query, self._horn = reading, query, horn
        self._predicates = query.predicates if isinstance(query, Query) else predicates_of(query.select)
        kept = (
            caveat_line(each, reading.names) for each in unused_axioms(reading) if isinstance(each.axiom, _ANNOTATING)
        )
        self._kept = {*reading.caveats, *kept}
        self._lifted = set(query_caveats(reading, self._predicates)).intersection(horn) - self._kept
        self.is_complete = cache(self._is_complete)

    @property
    def can_lift(self) -> bool:
        return bool(self._lifted)

    def caveats(self, by_cases: Collection[str], asks_about_axioms: bool) -> list[str]:
        found = [
            line for line in self._horn if line != NOT_MONOTONE and (asks_about_axioms or line not in self._lifted)
        ]
        if asks_about_axioms:
            found.append("The strategy summary finds facts only, and no further axioms, equalities or inequalities.")
        if by_cases:
            found.append(
                "An answer can hold by cases, with another match in each model. "
                f"Those are not looked for where the query has {', '.join(by_cases)}."
            )
        read = None if self._predicates is None else [name for name in self._predicates if not self.is_complete(name)]
        found += (caveat_line(each, self._reading.names) for each in beyond_shin(self._reading.model, read))
        is_fickle = isinstance(self._query, AlgebraQuery) and not is_monotone(self._query.select)
        return list(dict.fromkeys(found)) + [NOT_MONOTONE] * bool(found and is_fickle)

    def _is_complete(self, name: str) -> bool:
        """Whether the Horn model has all of this class or property, on witnesses too."""
        is_few = self._predicates is not None and len(self._predicates) <= _MAX_ASKED
        return is_few and self._kept.issuperset(query_caveats(self._reading, [name]))


def beyond_shin(model: CanonicalModel, predicates: Iterable[str] | None) -> list[UnusedAxiom]:
    """Those in the ⊤-module of the predicates. Where there are cases, whatever rules one out can add an answer.

    That the Horn model uses an axiom is not enough: it does not apply it to what holds by cases.
    """
    tbox = model.tbox
    unused = [*tbox.derived(Shin.of).unused, *_uncompared_values(model)]
    if predicates is None or not unused:
        return unused
    guarded, module, users = set(predicates), set[ax.Axiom](), defaultdict(list)
    pending = [each for each in tbox.ontology.axioms if not isinstance(each, ax.Declaration | ax.AnnotationAssertion)]
    for axiom in pending:
        for entity in axiom.entities():
            users[entity.iri].append(axiom)
    while pending:
        if (axiom := pending.pop()) not in module and not _is_local(axiom, guarded):
            module.add(axiom)
            guarded |= (new := {entity.iri for entity in axiom.entities()} - guarded)
            pending += (user for name in new for user in users[name])
    return [each for each in unused if each.axiom in module]


def _uncompared_values(model: CanonicalModel) -> Iterator[UnusedAxiom]:
    """Two values of a functional property keep their subjects apart, which the tableau does not know."""
    signature, census = model.tbox.derived(Signature), model.census
    roles = (signature.shin.rbox.names[role ^ side] for role in signature.counted for side in (0, 1))
    mergeable = frozenset[int]().union(*map(census.with_named_neighbour, roles))
    for role, axiom in (each for each in model.tbox.form.constraints if isinstance(each, Functionality)):
        if role.name in model.tbox.form.data_properties and not mergeable.isdisjoint(census.with_named_neighbour(role)):
            yield UnusedAxiom(axiom, "values are not compared where individuals are merged by cases", True, COUNTING)


def _is_local(axiom: ax.Axiom, guarded: set[str]) -> bool:
    relates = ax.InverseObjectProperties | ax.EquivalentObjectProperties | ax.SymmetricObjectProperty
    if isinstance(axiom, relates | ax.ReflexiveObjectProperty | ax.ObjectPropertyAssertion):
        return guarded.isdisjoint(entity.iri for entity in axiom.entities())
    return is_top_local(axiom, guarded)


def liftable(reading: Reading, caveats: Collection[str]) -> Callable[[], bool]:
    """Tells whether one of them is of an axiom in SHIN. It works only when called, and needs no transaction."""
    edges = reading.remembered(gaps).edges.values()
    entries, names = (unused_axioms(reading), merged_witnesses(reading), *edges), reading.names

    @cache
    def tell() -> bool:
        lines = set(caveats)
        axioms = (each.axiom for own in entries for each in own if caveat_line(each, names) in lines)
        return any(not isinstance(axiom, _ANNOTATING) and not Shin([axiom]).unused for axiom in axioms)

    return tell
