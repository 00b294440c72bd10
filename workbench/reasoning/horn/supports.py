"""All the smallest sets of told facts that a concluded fact rests on."""

from collections.abc import Callable, Collection, Iterable
from typing import TypeAlias

from workbench.logic.fact_edits import Statement
from workbench.progress import Progress
from workbench.reasoning.chase import Chase
from workbench.reasoning.horn.concluding import TooLongError

Sets: TypeAlias = list[frozenset[Statement]]  # any one will do, and none holds another

_MAX_SETS = 2_000


def minimal_supports(
    chase: Chase,
    wanted: Iterable[Statement],
    told: Collection[Statement],
    counts: Callable[[Statement], bool],
    progress: Progress,
) -> dict[Statement, Sets]:
    """The facts that do not `count` are taken for granted."""
    ways: dict[Statement, list[list[frozenset[Statement]]]] = {}  # for each inference, what gives each of its claims
    for fact in (pending := list(dict.fromkeys(wanted))):  # grows while it is read
        if fact not in ways:
            claims = (map(chase.supports, inference.claims) for inference in chase.inferences.get(fact, ()))
            ways[fact] = [[facts for facts in own if facts is not None] for own in claims]
            pending += (other for way in ways[fact] for facts in way for other in facts if other not in ways)
    found: dict[Statement, Sets] = {fact: [frozenset([fact] * counts(fact))] * (fact in told) for fact in ways}
    ordered, is_growing = sorted((fact for fact in ways if ways[fact]), key=chase.rank), True
    while is_growing:
        is_growing = False
        for fact in ordered:
            progress.check()
            more = (together(either(found[each] for each in facts) for facts in way) for way in ways[fact])
            before, found[fact] = found[fact], either([found[fact], *more])
            is_growing |= set(before) != set(found[fact])
    return found


def either(choices: Iterable[Sets]) -> Sets:
    kept: Sets = []
    for facts in sorted({facts for sets in choices for facts in sets}, key=len):
        if not any(other <= facts for other in kept):
            kept.append(facts)
            if len(kept) > _MAX_SETS:
                raise TooLongError
    return kept


def together(needs: Iterable[Sets]) -> Sets:
    found: Sets = [frozenset()]
    for sets in needs:
        if len(found) * len(sets) > 50 * _MAX_SETS:
            raise TooLongError
        found = either([[one | other for one in found for other in sets]])
    return found
