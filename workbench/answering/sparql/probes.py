"""A relation taken apart into plain joins, in which the database can look up the values that it has already.

By itself, { ?x :memberOf ?d . ?y :memberOf ?d } pairs all the members of each ?d. Given ?x and ?y, it is two look-ups.
"""

from itertools import product
from math import prod
from typing import NamedTuple

from workbench.answering.sparql.leaves import Conjunctive
from workbench.answering.sparql.relations import Relation
from workbench.answering.sparql.sources import Sources
from workbench.logic import algebra
from workbench.logic.algebra import Expression, Group, Part, read_by, tests_in

_MAX_PROBES = 32


class Probe(NamedTuple):
    joined: tuple[Relation, ...]
    filters: tuple[Expression, ...] = ()  # they read only what `joined` binds


def probes_of(part: Part, sources: Sources) -> list[Probe] | None:
    """Together they have its rows, some of them twice. None if it cannot be taken apart, or into too many."""
    if not isinstance(part, Relation):
        return None
    pattern = part.pattern
    if isinstance(pattern, Conjunctive):
        is_plain = part.variables and part.certain == set(part.variables)
        fits = len(sources.plans[pattern].joins) <= _MAX_PROBES
        return [Probe((join,)) for join in sources.joins(part)] if is_plain and fits else None
    if not isinstance(pattern, Group | algebra.Union) or tests_in(pattern):
        return None
    inner = []
    for each in algebra.patterns_in(pattern):
        if (probes := probes_of(each, sources)) is None:
            return None
        inner.append(probes)
    if isinstance(pattern, algebra.Union):
        return [probe for probes in inner for probe in probes] if sum(map(len, inner)) <= _MAX_PROBES else None
    if prod(map(len, inner)) > _MAX_PROBES or any(read_by(each) - part.certain for each in pattern.filters):
        return None
    return [
        Probe(sum((each.joined for each in choice), ()), sum((each.filters for each in choice), pattern.filters))
        for choice in product(*inner)
    ]
