"""Which conjunctive queries of a union add nothing to the others."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from workbench.logic.datalog import Rule
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.progress import Progress

_MAX_ENUMERATED = 8  # predicates, whose subsets are looked up


def subsumes(general: Rule, special: Rule) -> bool:
    """Whether there is a homomorphism from the first into the second."""
    mapping: dict[QueryTerm | None, QueryTerm | None] = {}
    targets = defaultdict(list)
    for atom in special.body:
        targets[atom.predicate].append(atom.terms)

    def extended(sources: Sequence[QueryTerm | None], images: Sequence[QueryTerm | None]) -> list[QueryTerm] | None:
        new: list[QueryTerm] = []
        for term, image in zip(sources, images, strict=False):
            if isinstance(term, Variable) and term not in mapping and image is not None:
                mapping[term] = image
                new.append(term)
            elif mapping.get(term, term) != image:
                for variable in new:
                    del mapping[variable]
                return None
        return new

    def maps(atoms: Sequence[Atom]) -> bool:
        if not atoms:
            return True
        atom = min(atoms, key=lambda each: sum(term not in mapping for term in each.terms))
        for terms in targets[atom.predicate]:
            if len(terms) == len(atom.terms) and (new := extended(atom.terms, terms)) is not None:
                if maps([other for other in atoms if other is not atom]):
                    return True
                for variable in new:
                    del mapping[variable]
        return False

    return extended(general.head, special.head) is not None and maps(general.body)


def condensed(rule: Rule) -> Rule:
    """With no atom to spare."""
    rule = rule._replace(body=tuple(dict.fromkeys(rule.body)))
    for atom in rule.body[::-1]:
        rest = rule._replace(body=tuple(other for other in rule.body if other != atom))
        if any(other.predicate == atom.predicate for other in rest.body) and subsumes(rule, rest):
            rule = rest
    return rule


def minimal(rules: Iterable[Rule], progress: Progress) -> list[Rule]:
    """Of two that are equivalent, the first stays."""
    # A query can only subsume one that has all of its predicates.
    groups: dict[frozenset[str], list[Rule]] = defaultdict(list)
    listed = [(frozenset(atom.predicate for atom in rule.body), rule) for rule in dict.fromkeys(map(condensed, rules))]
    for names, rule in sorted(listed, key=lambda entry: (len(entry[0]), len(entry[1].body))):
        progress.check()
        if len(names) <= _MAX_ENUMERATED:
            keys = [frozenset(some) for size in range(len(names) + 1) for some in combinations(names, size)]
        else:
            keys = [key for key in groups if key <= names]
        if not any(subsumes(other, rule) for key in keys for other in groups.get(key, ())):
            groups[names] = [*(other for other in groups[names] if not subsumes(rule, other)), rule]
    kept = {rule for group in groups.values() for rule in group}
    return [rule for _, rule in listed if rule in kept]
