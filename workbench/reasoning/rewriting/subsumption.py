"""Which conjunctive queries of a union add nothing to the others."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import reduce
from itertools import product
from operator import and_

from workbench.logic.datalog import Rule
from workbench.logic.queries import QueryTerm, Variable
from workbench.progress import Progress

_Values = list[tuple[QueryTerm | None] | None]  # for each term, its image if it has one yet


def subsumer(general: Rule) -> Callable[[Rule], bool]:
    """The test of whether there is a homomorphism from it into another rule.

    The order of the search is worked out once: each atom shares a term with an earlier one, if any does.
    """
    slots = {term: number for number, term in enumerate(dict.fromkeys(_terms(general)))}
    fixed: _Values = [None if isinstance(term, Variable) else (term,) for term in slots]
    head = [slots[term] for term in general.head]
    steps: list[tuple[str, list[int]]] = []
    left = [(atom.predicate, [slots[term] for term in atom.terms]) for atom in general.body]
    known = {*head, *(number for number, value in enumerate(fixed) if value)}
    while left:
        steps.append(min(left, key=lambda step: (known.isdisjoint(step[1]), len(set(step[1]) - known))))
        left.remove(steps[-1])
        known.update(steps[-1][1])

    def matches(special: Rule) -> bool:
        targets = defaultdict(list)
        for atom in special.body:
            targets[atom.predicate].append(atom.terms)

        def maps(values: _Values | None, done: int) -> bool:
            if values is None or done == len(steps):
                return values is not None
            predicate, places = steps[done]
            return any(maps(_extended(values, places, terms), done + 1) for terms in targets[predicate])

        is_bound_alike = all((a is None) == (b is None) for a, b in zip(general.head, special.head, strict=True))
        return is_bound_alike and maps(_extended(fixed, head, special.head), 0)

    return matches


def _terms(rule: Rule) -> list[QueryTerm | None]:
    return [*rule.head, *(term for atom in rule.body for term in atom.terms)]


def _extended(values: _Values, places: Sequence[int], images: Sequence[QueryTerm | None]) -> _Values | None:
    if len(places) != len(images):
        return None
    new = list(values)
    for place, image in zip(places, images, strict=True):
        if new[place] is None:
            new[place] = (image,)
        elif new[place] != (image,):
            return None
    return new


def condensed(rule: Rule) -> Rule:
    """With no atom to spare."""
    rule = rule._replace(body=tuple(dict.fromkeys(rule.body)))
    is_subsumed = subsumer(rule)
    for atom in rule.body[::-1]:
        rest = rule._replace(body=tuple(other for other in rule.body if other != atom))
        if any(other.predicate == atom.predicate for other in rest.body) and is_subsumed(rest):
            rule = rest
    return rule


def minimal(rules: Iterable[Rule], progress: Progress) -> list[Rule]:
    """Of two that are equivalent, one stays."""
    listed = sorted(dict.fromkeys(rules), key=lambda rule: len(rule.body))  # short ones subsume the most
    having: dict[Hashable, int] = defaultdict(int)  # sets of rules, as bits
    for number, rule in enumerate(listed):
        progress.check()
        for feature in _features(rule):
            having[feature] |= 1 << number
    kept = (1 << len(listed)) - 1
    for number, rule in enumerate(listed):
        if not kept >> number & 1:
            continue
        candidates = reduce(and_, map(having.__getitem__, _features(rule)), kept ^ 1 << number)
        is_subsumed = subsumer(rule)
        while candidates:
            progress.check()
            other = candidates.bit_length() - 1
            candidates ^= 1 << other
            if is_subsumed(listed[other]):
                kept ^= 1 << other
    return [condensed(rule) for number, rule in enumerate(listed) if kept >> number & 1]


def _features(rule: Rule) -> set[Hashable]:
    """What every homomorphism keeps: the pairs of places that hold one term, or the two ends of one edge."""
    places: dict[QueryTerm | None, list[Hashable]] = defaultdict(list)
    for number, term in enumerate(rule.head):
        places[term].append(number)
    for atom in rule.body:
        for number, term in enumerate(atom.terms):
            places[term].append((atom.predicate, number))
    found: set[Hashable] = {pair for shared in places.values() for pair in product(shared, repeat=2)}
    for atom in (atom for atom in rule.body if not atom.is_class):
        subject, object_ = atom.terms
        found.update(product(places[subject], [atom.predicate], places[object_]))
    return found
