"""Many tests of concepts alone, each of which builds on the forests of those before it."""

from collections.abc import Iterable
from itertools import count

from workbench.progress import Progress
from workbench.reasoning.tableau.assertions import ConceptAssertion
from workbench.reasoning.tableau.search import Tableau
from workbench.reasoning.tableau.shin import Shin


class Satisfiability(Tableau):
    """Each test has a root of its own. Its tree is kept if it has no clash, and then blocks nodes of later ones."""

    def __init__(self, shin: Shin, progress: Progress) -> None:
        super().__init__(shin, progress)
        self.blamed: set[int] = set()  # the concepts behind the last clash
        self._individuals = count()

    def label(self, concepts: Iterable[int]) -> dict[int, bool] | None:
        """That of an instance of them all, with whether each entry is deterministic. None if there is no instance."""
        individual, before = next(self._individuals), self._state()
        if clash := self.add(ConceptAssertion(individual, concept) for concept in concepts):
            self.blamed = {each.concept for each in clash.assertions if isinstance(each, ConceptAssertion)}
            del self._assertions[before.loaded :]
            self._clash = None
            self._restore(before)
            return None
        # No edge leads to this tree, so no later clash can rest on its choices.
        self._choices.clear()
        self._graph.trail.clear()
        return {concept: not why[0] for concept, why in self._graph.roots.pop(individual).label.items()}
