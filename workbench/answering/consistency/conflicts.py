"""Conflicts as the user reads them."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from workbench.answering.consistency.clashes import Clash, Clashing
from workbench.answering.consistency.conflict_search import find_clashes
from workbench.answering.explaining.steps import AxiomText, Justification, Origins, justification, unproved
from workbench.answering.reading import Reading
from workbench.answering.result import Paged
from workbench.answering.stored_fact import StoredFact
from workbench.errors import InconsistentError
from workbench.logic.axioms import Axiom
from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import SAME_AS
from workbench.progress import Progress
from workbench.reasoning.chase import Chase, Finding
from workbench.reasoning.justifications import Grounds, Justifier
from workbench.reasoning.normal_form import is_helper
from workbench.reasoning.repairs import ConflictGraph
from workbench.reasoning.tbox import TBox
from workbench.reasoning.violations import violations
from workbench.store.told import ONTOLOGY_SOURCE, sources

CONTRADICTION = "A contradiction"
BY_OWL_ITSELF = "OWL itself rules this out"


@dataclass(frozen=True)
class Conflict:
    """No model has all of these facts and axioms. Without any one of them, this conflict is gone."""

    facts: tuple[StoredFact, ...]
    axioms: tuple[AxiomText, ...]
    cause: str  # the axiom that is broken
    assumption: str = ""  # which two names it takes for different things, if it needs that

    def __str__(self) -> str:
        lines = [*map(str, self.facts), *(f"against {axiom}" for axiom in self.axioms), self.assumption]
        return "\n".join(f"  {line}" for line in lines if line)


@dataclass(frozen=True, eq=False)
class Conflicts(Paged[Conflict]):
    """Those with one cause are together, and the commonest cause comes first."""

    whole: bool  # if not, there are more
    _clashes: Sequence[Clash] = field(repr=False)
    _origins: Origins = field(repr=False)
    _tbox: TBox = field(repr=False)
    _unique_names: bool = field(repr=False)
    _axioms: dict[Hashable, tuple[AxiomText, ...]] = field(default_factory=dict, repr=False)  # by the facts' shape

    @property
    def kept(self) -> int:
        return len(self._clashes)

    def count(self) -> int:
        return self.kept

    @cached_property
    def causes(self) -> dict[str, int]:
        """Each axiom that is broken, with the number of its conflicts."""
        return {self._cause(axiom): count for axiom, count in Counter(each.broken for each in self._clashes).items()}

    def pick(self, indices: Iterable[int]) -> list[Conflict]:
        return [self._conflict(self._clashes[index]) for index in indices]

    def why(self, index: int) -> Justification:
        if not (clash := self._clashes[index]).is_minimal:
            return unproved(CONTRADICTION, clash.facts, self._origins)
        return justification(self._grounds(clash), CONTRADICTION, self._origins, _plain(clash.facts))

    def repairs(self, limit: int = 50) -> list[tuple[StoredFact, ...]] | None:
        """The facts that each drops. None if there are more than `limit`."""
        if not all(clash.facts for clash in self._clashes):
            return []
        found = ConflictGraph(clash.facts for clash in self._clashes).repairs(limit) if self.whole else None
        return None if found is None else [tuple(map(self._fact, dropped)) for dropped in found]

    def among(self, facts: Collection[Statement]) -> "Conflicts":
        """Not public: those that one of the facts is in."""
        return replace(self, _clashes=[each for each in self._clashes if any(fact in facts for fact in each.facts)])

    def _cause(self, broken: Axiom | None) -> str:
        return BY_OWL_ITSELF if broken is None else AxiomText.of(broken, self._origins.names)

    def _conflict(self, clash: Clash) -> Conflict:
        # Finding the fewest axioms takes a while, and gives the same for the same facts about other individuals.
        terms = [term for fact in clash.facts for term in fact[1:]]
        places = (term if term is None or isinstance(term, Literal) else terms.index(term) for term in terms)
        shape = (*(fact[0] for fact in clash.facts), *places) if _plain(clash.facts) == [*clash.facts] else clash
        form = self._tbox.form
        names_matter = form.horn.values or (form.horn and form.nominals) or (form.different and self._may_merge(clash))
        if (key := (clash.broken, clash if names_matter else shape)) not in self._axioms:
            axioms = self._grounds(clash).axioms if clash.is_minimal else filter(None, [clash.broken])
            self._axioms[key] = tuple(AxiomText.of(each, self._origins.names) for each in axioms)
        both = " and ".join(map(self._origins.names.show, clash.apart))
        assumption = both and f"as {both} are different names, and so different things (the setting unique_names)"
        facts = tuple(map(self._origins.of, _plain(clash.facts)))
        return Conflict(facts, self._axioms[key], self._cause(clash.broken), assumption)

    def _may_merge(self, clash: Clash) -> bool:
        return not self._unique_names or any(fact[0] == SAME_AS for fact in clash.facts)

    def _grounds(self, clash: Clash) -> Grounds:
        def goal(chase: Chase) -> Finding | None:
            found = list(violations(chase, chase.terms, self._unique_names))
            return min(found, key=lambda each: clash.broken not in each.axioms, default=None)

        asserted = {self._asserting(fact): [fact] for fact in clash.facts if is_helper(fact[0])}
        return next(
            iter(Justifier(self._tbox, goal, Progress(), (), asserted, _plain(clash.facts), self._unique_names))
        )

    def _asserting(self, fact: Statement) -> Axiom:
        return self._tbox.form.stated_by[next(iter(self._origins.rows[fact])).position - 1]

    def _fact(self, fact: Statement) -> StoredFact:
        found = self._origins.of(fact)
        is_hidden = is_helper(fact[0]) and found.source == ONTOLOGY_SOURCE
        return replace(found, text=AxiomText.of(self._asserting(fact), self._origins.names)) if is_hidden else found


def _plain(facts: Iterable[Statement]) -> list[Statement]:
    """A helper class stands for an assertion with a class expression, which is among the axioms."""
    return [fact for fact in facts if not is_helper(fact[0])]


def _with_conflicts(reading: Reading) -> Reading:
    if reading.virtual is None:
        return reading
    reading.virtual.must_be_open()
    return reading if reading.consistent else reading.virtual.fragment(reading)


def all_conflicts(reading: Reading) -> Conflicts:
    reading = _with_conflicts(reading)
    return _listed(reading, reading.remembered(find_clashes))


def _listed(reading: Reading, found: Clashing) -> Conflicts:
    ranks = {axiom: rank for rank, (axiom, _) in enumerate(Counter(c.broken for c in found.clashes).most_common())}
    ordered = sorted(found.clashes, key=lambda clash: ranks[clash.broken])
    origins = Origins(found.rows, {source.id: source for source in sources(reading.connection)}, reading.names)
    return Conflicts(found.is_whole, ordered, origins, reading.model.tbox, reading.unique_names)


def must_be_consistent(reading: Reading) -> None:
    if not reading.consistent:
        reading = _with_conflicts(reading)
        (conflict,) = _listed(reading, found := find_clashes(reading, limit=1))
        way_out = "Check the project to see them all, or ask under the semantics iar, ar or brave."
        raise InconsistentError(
            f"The data is inconsistent, so every tuple would be an answer. One conflict:\n{conflict}\n"
            + (way_out if found.clashes[0].facts else "It needs no fact, so only a change of the ontology can mend it.")
        )
