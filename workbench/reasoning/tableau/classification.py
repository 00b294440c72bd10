"""The subsumers of every class, with as few tests as the forests allow."""

from collections.abc import Collection

from workbench.progress import Progress
from workbench.reasoning.tableau.concepts import BOTTOM, TOP
from workbench.reasoning.tableau.contexts import Contexts
from workbench.reasoning.tableau.satisfiability import Satisfiability
from workbench.reasoning.tableau.shin import Shin


def subsumers(shin: Shin, classes: Collection[int], progress: Progress) -> dict[int, set[int]]:
    """For ⊤ and each of these atoms, unless it is unsatisfiable, those of them that are at or above it."""
    return _Classification(shin, classes, progress).run()


class _Classification:
    """A forest for a class shows its *known* subsumers, which rest on no choice, and its *possible* ones."""

    def __init__(self, shin: Shin, classes: Collection[int], progress: Progress) -> None:
        self._shin = shin
        self._classes = frozenset(classes)
        self._defined = sorted(self._classes & shin.tbox.defined.keys())
        self._progress = progress
        self._contexts = Contexts(shin, progress)
        self._reasoner = Satisfiability(shin, progress)
        self._known: dict[int, set[int]] = {}
        self._possible: dict[int, set[int]] = {}  # the known ones included

    def run(self) -> dict[int, set[int]]:
        everything = [TOP, *sorted(self._classes)]
        self._progress.start("Testing each class", len(everything))
        for concept in everything:
            if (label := self._label(concept)) is not None:
                self._known[concept] = {each for each in self._classes & label.keys() if label[each]}
                self._possible[concept] = self._holding(label)
            self._progress.advance()
        # The general classes come first, since all that is above one is above its subclasses too.
        doubtful = [concept for concept, known in self._known.items() if self._possible[concept] != known]
        self._progress.start("Testing subsumptions", len(doubtful))
        for concept in sorted(doubtful, key=lambda each: len(self._known[each])):
            self._settle(concept)
            self._progress.advance()
        return self._known

    def _label(self, concept: int) -> dict[int, bool] | None:
        if (label := self._contexts.label(concept)) is None:
            return self._reasoner.label([concept])
        return None if BOTTOM in label else dict.fromkeys(label, True)

    def _holding(self, label: dict[int, bool]) -> set[int]:
        """The classes that a root with this label may be in."""
        guards = self._shin.tbox.defined
        unfolded = (atom for atom in self._defined if guards[atom] in label and atom ^ 1 not in label)
        return {*(self._classes & label.keys()), *unfolded}

    def _settle(self, concept: int) -> None:
        known, possible = self._known[concept], self._possible[concept]
        for above in (TOP, *known):
            known |= self._known[above]
        while doubtful := sorted(each for each in possible - known if self._may_be_above(each, possible)):
            # One test can rule them all out. If it does not, its clash tells which to look at more closely.
            while blamed := self._counterexample(concept, doubtful):
                if len(blamed) == 1:
                    known |= self._known[blamed[0]]
                    break
                doubtful = blamed[: len(blamed) // 2]
        possible &= known

    def _may_be_above(self, candidate: int, possible: set[int]) -> bool:
        return candidate in self._known and self._known[candidate] <= possible

    def _counterexample(self, concept: int, candidates: list[int]) -> list[int]:
        """Look for an instance that is in none of the candidates. If there is none, those that are to blame."""
        label = self._reasoner.label([concept, *(each ^ 1 for each in candidates)])
        if label is None:
            return [each for each in candidates if each ^ 1 in self._reasoner.blamed]
        holding = self._holding(label)
        for each in (TOP, *(self._classes & label.keys())):
            self._possible[each] &= holding
        return []
