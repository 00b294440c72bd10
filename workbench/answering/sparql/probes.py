"""A relation taken apart into plain joins, in which the database can look up the values that it has already.

By itself, { ?x :memberOf ?d . ?y :memberOf ?d } pairs all the members of each ?d. Given ?x and ?y, it is two look-ups.
"""

from collections import defaultdict
from itertools import product
from math import prod
from typing import NamedTuple

from workbench.answering.branches import pruned
from workbench.answering.plan import Join
from workbench.answering.sparql.leaves import Conjunctive
from workbench.answering.sparql.relations import Relation
from workbench.answering.sparql.sources import Sources
from workbench.logic import algebra
from workbench.logic.algebra import Expression, Group, Part, read_by, tests_in, variables_in
from workbench.logic.queries import Variable

_MAX_PROBES = 32
_FAN_OUT = 4  # times the rows of a join's largest table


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
        fits = len((plan := sources.plans[pattern]).joins) <= _MAX_PROBES and not plan.program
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


def fans_out(part: Part, sources: Sources) -> bool:
    """Whether computing it whole would give far more rows than it reads."""
    if not isinstance(part, Relation):
        return False
    if isinstance(pattern := part.pattern, Conjunctive):
        return any(_fans_out(join, sources) for join in filter(sources.builder.can_match, sources.plans[pattern].joins))
    inner = algebra.patterns_in(pattern) if isinstance(pattern, Group | algebra.Union) else ()
    return any(fans_out(each, sources) for each in inner)


def _fans_out(join: Join, sources: Sources) -> bool:
    """By the textbook estimate: each equality divides the rows by the larger number of different values."""
    sizes, values = [], defaultdict(list)
    for atom in pruned(join.atoms, variables_in(term for term in join.head if term), join.filtered)[0]:
        extent = sources.extents[atom.predicate, len(atom.terms)]
        sizes.append(extent.size)
        for term, different in zip(atom.terms, (extent.subjects, extent.objects), strict=False):
            values[term].append(different)
    divisor = prod(prod(sorted(each)[isinstance(term, Variable) :]) for term, each in values.items())
    return prod(sizes) > _FAN_OUT * max(sizes, default=1) * divisor
