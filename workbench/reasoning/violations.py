"""Where the chase breaks a negative axiom, functionality or a key."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import TypeAlias

from workbench.logic.terms import BlankNode, Literal, Term
from workbench.logic.vocabulary import NOTHING, SAME_AS
from workbench.reasoning.abox import identity
from workbench.reasoning.chase import ANYTHING, Chase, Claim, Element, Finding, Link, Member
from workbench.reasoning.normal_form import Concept, Exists, Functionality, Key, Role, enough

_Path: TypeAlias = Sequence[Role | Concept]


def violations(chase: Chase, terms: Iterable[Term], unique_names: bool) -> Iterator[Finding]:
    """Some, if there is any that involves one of `terms` or a witness below one."""
    named = [Element(term) for term in terms if not isinstance(term, Literal)]
    elements, seen = [*named, ANYTHING], set[Role]()
    for element in elements:  # grows while it is read
        yield from _clashes(chase, element)
        for child in chase.children(element):
            if (role := child.roles[-1]) not in seen and chase.tbox.clashes.is_unsatisfiable(Exists(role)):
                seen.add(role)
                elements.append(child)
    for constraint, element in product(chase.tbox.form.constraints, named):
        if isinstance(constraint, Functionality):
            yield from _second_values(chase, constraint, element, unique_names)
        elif unique_names:
            for one, other in _suspects(chase, constraint, element):
                yield from breaches(chase, constraint, one, other) if _are_apart(chase, one, other) else ()


def _are_apart(chase: Chase, one: Term, other: Term) -> bool:
    return isinstance(one, Literal) or not chase.holds(Link(Element(one), Role(SAME_AS), Element(other)))


def sharing_an_end(chase: Chase, key: Key, terms: Sequence[Term]) -> Iterator[tuple[Term, Term]]:
    """The pairs, in their order, that agree on the first path. No other is a breach."""
    by_end = defaultdict[Hashable, list[Term]](list)
    for term in terms:
        for end in _routes(chase, Element(term), key.paths[0], key.named_only) if key.paths else [None]:
            by_end[end].append(term)
    return iter(dict.fromkeys(pair for group in by_end.values() for pair in combinations(group, 2)))


def breaches(chase: Chase, key: Key, one: Term, other: Term) -> Iterator[Finding]:
    """Each way in which the two are instances that share an end of each path."""
    members = tuple(Member(Element(term), key.keyed) for term in (one, other))
    if not all(map(chase.holds, members)):
        return
    ways = []
    for path in key.paths:
        ours, theirs = (_routes(chase, member.element, path, key.named_only) for member in members)
        ways.append([(*first, *second) for end in ours for first in ours[end] for second in theirs.get(end, ())])
    for routes in product(*ways):
        yield Finding((*(claim for route in routes for claim in route), *members), [key.axiom], (one, other))


def _clashes(chase: Chase, element: Element) -> Iterator[Finding]:
    form, types = chase.tbox.form, chase.types(element)
    if NOTHING in types:
        yield Finding((Member(element, NOTHING),), [])
    for one, other, origins in chase.tbox.clashes.disjoint_in(types):
        yield Finding((Member(element, one), Member(element, other)), enough(origins))
    for role, origins in form.irreflexive_roles.items():
        if Exists(role) in types and chase.holds(loop := Link(element, role, element)):
            yield Finding((loop,), enough(origins))
    for group, origins in form.disjoint_roles.items():
        for roles in (group, [role.inverse for role in group]):
            for first, second in combinations([role for role in roles if Exists(role) in types], 2):
                ours, theirs = (_ends(chase, element, role) for role in (first, second))
                for end in (end for end in ours if end in theirs):
                    links = Link(element, first, ours[end]), Link(element, second, theirs[end])
                    yield Finding(links, enough(origins))


def _ends(chase: Chase, element: Element, role: Role) -> dict[Hashable, Element]:
    by_value = chase.tbox.generation.leads_to_value(role)
    return {_by_value(end) if by_value else end: end for end in chase.step(element, role)}


def _by_value(element: Element) -> Hashable:
    return identity(element.root), element.roles


def _second_values(chase: Chase, functional: Functionality, start: Element, unique_names: bool) -> Iterator[Finding]:
    role, by_value = functional.role, chase.tbox.generation.leads_to_value(functional.role)
    if Exists(role) in chase.types(start) and (by_value or unique_names):
        kind = Literal if by_value else str
        ends = {end.name: end for end in _ends(chase, start, role).values() if end.name and isinstance(end.name, kind)}
        for pair in (each for each in combinations(ends, 2) if _are_apart(chase, *each)):
            links = tuple(Link(start, role, ends[name]) for name in pair)
            yield Finding(links, [functional.axiom], () if by_value else pair)


def _routes(chase: Chase, start: Element, path: _Path, named_only: bool) -> dict[Hashable, list[tuple[Claim, ...]]]:
    """The ways along the path, by where they end."""
    reached: list[tuple[Element, tuple[Claim, ...]]] = [(start, ())]
    for step in path:
        if isinstance(step, Role):
            reached = [(end, (*way, Link(at, step, end))) for at, way in reached for end in chase.step(at, step)]
        else:
            reached = [(at, (*way, Member(at, step))) for at, way in reached if step in chase.types(at)]
    routes = defaultdict(list)
    for end, way in reached:
        if not (named_only and isinstance(end.root, BlankNode)):
            routes[_by_value(end)].append(way)
    return routes


def _suspects(chase: Chase, key: Key, element: Element) -> Iterator[tuple[str, str]]:
    """The pairs that the key could take for one, by paths of which one passes through the element."""
    prefixes = [(), *(path[: length + 1] for path in key.paths for length in range(len(path)))]
    for one in dict.fromkeys(start for prefix in prefixes for start in _starts(chase, [element], prefix)):
        if isinstance(one.name, str) and key.keyed in chase.types(one):
            ends = [one]
            for step in (path := key.paths[0] if key.paths else ()):
                ends = [end for at in ends for end in (chase.step(at, step) if isinstance(step, Role) else [at])]
            others = _starts(chase, ends, path) if key.paths else chase.named
            yield from ((one.name, other.name) for other in others if isinstance(other.name, str) and other != one)


def _starts(chase: Chase, ends: Iterable[Element], path: _Path) -> list[Element]:
    """Where the path's roles can have come from."""
    reached = list(ends)
    for role in (step for step in reversed(path) if isinstance(step, Role)):
        spelled = (each for end in reached for each in _spellings(chase, end, role))
        reached = list(dict.fromkeys(start for end in spelled for start in chase.step(end, role.inverse)))
    return reached


def _spellings(chase: Chase, end: Element, role: Role) -> Iterator[Element]:
    yield end
    if isinstance(end.name, Literal):
        for sub in sorted(chase.tbox.hierarchy.roles.below(role)):
            yield from map(Element, chase.abox.spellings(end.name, sub.name))
