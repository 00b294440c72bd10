"""A query unfolded by the ontology into the smallest patterns of facts that give it an answer.

In DL-Lite they are its rewriting, and there are finitely many. A recursive Horn rule is unfolded only a few times.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import NamedTuple, TypeAlias

from workbench.logic.datalog import Rule
from workbench.logic.queries import Atom, ConjunctiveQuery, QueryTerm, Variable
from workbench.logic.terms import BlankNode
from workbench.logic.unification import image, substituted, unified
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.reasoning.hierarchy import Preorder
from workbench.reasoning.normal_form import Concept, Exists, Purpose, Role, is_helper
from workbench.reasoning.rewriting.subsumption import minimal
from workbench.reasoning.tbox import TBox
from workbench.reasoning.testing.queries import X, Y
from workbench.reasoning.testing.values import value_for
from workbench.reasoning.ways import Kind, ways
from workbench.reasoning.witnesses import edge_atom

RECURSION = 2
_MAX_KEPT = 2_000  # patterns of one concept
_MAX_JOINED = 6_000
_MAX_CONJUNCTS = 8  # of one term, one within the other


class Patterns(NamedTuple):
    rules: list[Rule]  # the smallest first
    is_whole: bool = True


class _Body(NamedTuple):
    """Of a rule for a helper class of x: what x is, and what is at the end of an edge. With no filler, that is x."""

    concepts: tuple[Concept, ...] = ()
    role: Role | None = None
    filler: Concept | None = None


_Part: TypeAlias = tuple[tuple[QueryTerm, ...], Patterns]
_CUT = Patterns([], is_whole=False)


class Unfolding:
    def __init__(self, tbox: TBox, progress: Progress) -> None:
        self._tbox, self._progress, self._hierarchy = tbox, progress, tbox.hierarchy
        self._bodies, self._recursive = tbox.derived(_bodies), tbox.derived(_recursive)
        self._members = tbox.derived(_members)
        self._concept, self._edge = cache(self._of_concept), cache(self._of_edge)

    def of(self, branches: Iterable[ConjunctiveQuery]) -> Patterns:
        """Raises `OverBudgetError` if a branch can lie on the witnesses in too many ways."""
        annotations, found = self._tbox.form.annotation_properties, []
        for branch in branches:
            for way in ways(branch, self._tbox, lambda role: role.name not in annotations, self._progress):
                found.append(self._all(way.head, [(each.terms, self._of_demand(each)) for each in way.demands]))
        return self._any(found)

    def _of_demand(self, demand: Atom | Kind) -> Patterns:
        if isinstance(demand, Kind):
            return self._any(self._concept(each, frozenset(), RECURSION) for each in sorted(demand.concepts, key=repr))
        if demand.is_class:
            return self._concept(demand.predicate, frozenset(), RECURSION)
        return self._edge(Role(demand.predicate), RECURSION)

    def _of_concept(self, concept: Concept, asked: frozenset[Concept], depth: int) -> Patterns:
        """It serves to conclude those `asked` of the same term, so whatever gives one of them outright is no help."""
        if len(asked) > _MAX_CONJUNCTS:
            return _CUT
        above, found = self._hierarchy.concepts.above, []
        for sub in sorted(self._hierarchy.concepts.below(concept), key=repr):
            if asked.isdisjoint(above(sub)):
                found.append(Patterns(list(self._told(sub))))
                found += (self._of_body(sub, body, asked | {concept}, depth) for body in self._bodies.get(sub, ()))
        return self._any(found)

    def _told(self, concept: Concept) -> Iterator[Rule]:
        form = self._tbox.form
        if isinstance(concept, Exists):
            if not is_helper(concept.role.name) and not self._tbox.generation.leads_to_value(concept.role.inverse):
                yield Rule((X,), (edge_atom(concept.role, X, Y),))
        elif not is_helper(concept):
            yield Rule((X,), (Atom(concept, (X,)),))
        elif (test := form.value_tests.get(concept)) and test.purpose is Purpose.CONDITION:
            for role in sorted(self._hierarchy.roles.below(test.role)):
                if not is_helper(role.name) and (value := value_for(self._tbox, role.name, 1, test)):
                    yield Rule((X,), (Atom(role.name, (X, value)),))
        else:
            yield from (Rule((name,), ()) for name in self._members.get(concept, ()))

    def _of_body(self, head: Concept, body: _Body, asked: frozenset[Concept], depth: int) -> Patterns:
        parts: list[_Part] = []
        for concept in body.concepts:
            if (own := self._concept(concept, asked, depth)) == Patterns([]):
                return own
            parts.append(((X,), own))
        if body.role and body.filler is None:
            parts.append(((X, X), self._edge(body.role, depth)))
        elif body.role:
            if (depth := depth - (head in self._recursive)) < 0:
                return _CUT
            parts += [((X, Y), self._edge(body.role, depth)), ((Y,), self._concept(body.filler, frozenset(), depth))]
        return self._all((X,), parts)

    def _of_edge(self, role: Role, depth: int) -> Patterns:
        below, horn, found = self._hierarchy.roles.below(role), self._tbox.form.horn, []
        found.append(
            Patterns([Rule((X, Y), (edge_atom(sub, X, Y),)) for sub in sorted(below) if not is_helper(sub.name)])
        )
        if role.name in self._hierarchy.reflexive:
            found.append(Patterns([Rule((X, X), (Atom(THING, (X,)),))]))
        for chain in (each for each in self._tbox.triggers.paths.chains if each.head in below):
            if (left := depth - (chain.head.name in self._recursive)) < 0:
                found.append(_CUT)
                continue
            terms = [X, *(Variable(f"z{n}") for n in range(1, len(chain.steps))), Y]
            # Only the last step is unfolded further than once, or the paths would double with each level.
            depths = [min(left, 0) if step.name == chain.head.name else left for step in chain.steps[:-1]] + [left]
            found.append(
                self._all(
                    (X, Y),
                    [((terms[n], terms[n + 1]), self._edge(step, depths[n])) for n, step in enumerate(chain.steps)],
                )
            )
        for concept, own, value in horn.values:
            if isinstance(value, BlankNode):
                continue
            end: QueryTerm = X if value is None else value
            for way, head in ((own, (X, end)), (own.inverse, (end, X))):
                if way in below:
                    left = depth - (own.name in self._recursive)
                    found.append(
                        _CUT if left < 0 else self._all(head, [((X,), self._concept(concept, frozenset(), left))])
                    )
        return self._any(found)

    def _any(self, choices: Iterable[Patterns]) -> Patterns:
        listed = list(choices)
        rules = [rule for each in listed for rule in each.rules]
        if any(rule.body[1:] for rule in rules) or any(atom.predicate == THING for rule in rules for atom in rule.body):
            rules = minimal(sorted(rules, key=_size)[:_MAX_JOINED], self._progress) if rules else []
        rules = sorted(dict.fromkeys(rules), key=_size)
        is_whole = all(each.is_whole for each in listed) and sum(len(each.rules) for each in listed) <= _MAX_JOINED
        return Patterns(rules[:_MAX_KEPT], is_whole and len(rules) <= _MAX_KEPT)

    def _all(self, head: Sequence[QueryTerm | None], parts: Sequence[_Part]) -> Patterns:
        """One pattern of each part, with its terms put in."""
        terms = tuple(dict.fromkeys([*filter(None, head), *(term for own, _ in parts for term in own)]))
        so_far, is_whole = [Rule(terms, ())], all(patterns.is_whole for _, patterns in parts)
        for own, patterns in sorted(parts, key=lambda part: len(part[1].rules)):
            # Where the parts so far already give the next, that keeps the product small.
            so_far = minimal(so_far, self._progress) if len(so_far) > 1 else so_far
            self._progress.check()
            places = [terms.index(term) for term in own]
            pairs = islice(_diagonally(so_far, patterns.rules), _MAX_JOINED)
            is_whole &= len(so_far) * len(patterns.rules) <= _MAX_JOINED
            so_far = sorted(filter(None, (_joined(rule, places, other) for rule, other in pairs)), key=_size)
        chosen = (
            Rule(tuple(None if t is None else rule.head[terms.index(t)] for t in head), rule.body) for rule in so_far
        )
        return Patterns([_tidied(rule) for rule in chosen], is_whole)


def _size(rule: Rule) -> int:
    return len(rule.body)


def _diagonally(ones: Sequence[Rule], others: Sequence[Rule]) -> Iterator[tuple[Rule, Rule]]:
    """Each pair, those of two early ones first."""
    for total in range(len(ones) + len(others) - 1):
        for place in range(max(0, total - len(others) + 1), min(total + 1, len(ones))):
            yield ones[place], others[total - place]


def _joined(rule: Rule, places: Sequence[int], other: Rule) -> Rule | None:
    terms = {*other.head, *(term for atom in other.body for term in atom.terms)}
    apart = {term: Variable(f"{len(rule.body)}.{places}.{term.name}") for term in terms if isinstance(term, Variable)}
    pairs = ((rule.head[place], term and image(term, apart)) for place, term in zip(places, other.head, strict=True))
    if (same := unified({}, pairs)) is None:
        return None
    body = (substituted(atom, same) for atom in (*rule.body, *(substituted(each, apart) for each in other.body)))
    return Rule(tuple(term and image(term, same) for term in rule.head), tuple(body))


def _tidied(rule: Rule) -> Rule:
    """With its variables numbered, and no ⊤ of a term that another atom has."""
    atoms = dict.fromkeys(rule.body)
    others = {term for atom in atoms if atom.predicate != THING for term in atom.terms}
    body = [atom for atom in atoms if atom.predicate != THING or atom.terms[0] not in others]
    terms = dict.fromkeys((*rule.head, *(term for atom in body for term in atom.terms)))
    numbered = {term: Variable(f"v{n}") for n, term in enumerate(terms) if isinstance(term, Variable)}
    return Rule(
        tuple(term and image(term, numbered) for term in rule.head), tuple(substituted(a, numbered) for a in body)
    )


def _bodies(tbox: TBox) -> dict[Concept, list[_Body]]:
    horn, found = tbox.form.horn, defaultdict[Concept, list[_Body]](list)
    if not horn:
        return {}
    for one, other, head in horn.conjunctions:
        found[head].append(_Body((one, other)))
    for role, head in horn.loops:
        found[head].append(_Body((), role))
    fillers: list[Concept] = list(dict.fromkeys([THING, *(filler for _, filler, _ in horn.existentials)]))
    for filler in fillers:  # grows while it is read, by the states of chains
        for along, head, _, goal in tbox.triggers.handings(filler):
            fillers += [head] * (head != goal and head not in found)
            found[head].append(_Body((), along, filler) if along else _Body((filler,)))
    for role in tbox.generation.roles:
        for head in tbox.saturation.gives(role):
            found[head].append(_Body((Exists(role),)))
    return dict(found)


def _recursive(tbox: TBox) -> set[Concept]:
    """The names that may feed themselves, and the states of chains."""
    feeds = tbox.feeding.feeds
    graph = Preorder((sub, name, []) for name in list(feeds) for sub in feeds[name])
    cyclic = (name for names in graph.equivalents() for name in names if names[1:] or name in feeds.get(name, ()))
    return {*cyclic, *(tbox.derived(_bodies).keys() - feeds.keys())}


def _members(tbox: TBox) -> dict[Concept, list[str]]:
    found = defaultdict[Concept, list[str]](list)
    for name, subject, _, _ in tbox.form.facts:
        if name in tbox.form.nominals and isinstance(subject, str):
            found[name].append(subject)
    return found
