"""Minimal justifications, and many at once."""

from collections.abc import Callable, Iterable

from workbench.progress import Progress
from workbench.reasoning.tableau.assertions import Assertion, Justification
from workbench.reasoning.tableau.search import Tableau
from workbench.reasoning.tableau.shin import Shin


def minimal(shin: Shin, justification: Justification, progress: Progress | None = None) -> Justification:
    """One among its assertions from which none can be left out."""
    needed: set[Assertion] = set()
    while doubtful := [each for each in justification.assertions if each not in needed]:
        rest = [each for each in justification.assertions if each != doubtful[0]]
        if smaller := Tableau(shin, progress).add(rest):
            justification = smaller
        else:
            needed.add(doubtful[0])
    return justification


def justifications(
    shin: Shin,
    assertions: Iterable[Assertion],
    retract: Callable[[Justification], Iterable[Assertion]],
    progress: Progress | None = None,
) -> list[Justification]:
    """Enough of them that the ABox is consistent without what `retract` picks from each.

    None has an assertion that was picked from an earlier one. If nothing is picked in a run, the search ends.
    """
    rest, found = dict.fromkeys(assertions), []
    while True:
        size = len(rest)
        for clash in sorted(Tableau(shin, progress).clashes(rest), key=lambda each: len(each.assertions)):
            if all(assertion in rest for assertion in clash.assertions):
                found.append(clash)
                for assertion in retract(clash):
                    rest.pop(assertion, None)
        if len(rest) == size:
            return list(dict.fromkeys(found))
