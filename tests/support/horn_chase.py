"""A bounded chase for Horn axioms and equality. It imports nothing from Winnow.

What it finds is certain, and a deeper one finds more. Roles, facts and atoms are as in `chase`, and a null is a number.
A class expression is a name, or

    ("and", C, D)   ("some", R, C)   ("value", R, individual or literal)   ("self", R)   ("data", U, datatype)
    on the left only:  ("or", C, D)   ("one", individual)        on the right only:  ("all", R, C)   ("not", C)

Axioms are

    ("sub", C, D)   ("domain", R, C)   ("range", R, C or datatype)   ("role", R, S)   ("chain", roles, R)
    ("reflexive", R)   ("irreflexive", R)   ("disjoint_roles", R, S)   ("functional", R)   ("key", C, roles)
    ("same", a, b)   ("different", a, b)   ("negative", R, a, b)
"""

from collections import defaultdict
from itertools import combinations, count, product

from tests.support.chase import DATA_PROPERTIES, LITERALS, THING, WIDER
from tests.support.merging_chase import named_answers

NOTHING, SAME_AS, DIFFERENT_FROM = "owl:Nothing", "owl:sameAs", "owl:differentFrom"


class HornChase:
    """With `unique_names`, two names are one only where that is stated."""

    def __init__(self, axioms, facts, unique_names=True, depth=5, nulls=80):
        self._axioms, self._unique_names = axioms, unique_names
        self.classes, self.edges = defaultdict(set), defaultdict(set)  # an unknown value's classes are datatypes
        self.consistent, self._nulls, self._first = True, count(), {}
        self._tell(facts)
        self._saturate()
        made = 0
        for _ in range(depth):
            for node, role, filler in sorted(self._wanted, key=repr) if made < nulls else ():
                if self.consistent and node in self.classes[THING]:
                    self._link(role, node, made := next(self._nulls))
                    self.classes[repr((role, filler))].add(made)
                    self.classes[THING].update([made] * (role[0] not in DATA_PROPERTIES))
            self._saturate()

    def answers(self, head, atoms, ground=False):
        facts = {(name, node) for name, nodes in self.classes.items() for node in nodes}
        facts |= {(name, *pair) for name, pairs in self.edges.items() for pair in pairs}
        if ground:
            facts = {fact for fact in facts if all(isinstance(term, str) for term in fact)}
        rows = named_answers(facts, head, [(name, *map(self.first, terms)) for name, *terms in atoms])
        variables = list(dict.fromkeys(head))
        spelt = (product(*(self.names(row[head.index(variable)]) for variable in variables)) for row in rows)
        return {tuple(row[variables.index(variable)] for variable in head) for some in spelt for row in some}

    def first(self, term):
        while term in self._first:
            term = self._first[term]
        return term

    def names(self, node):
        return [node, *(name for name in self._first if isinstance(name, str) and self.first(name) == node)]

    def pairs(self, role):
        return {pair[::-1] for pair in self.edges[role[0]]} if role[1] else self.edges[role[0]]

    def _tell(self, facts):
        named = {term for fact in facts for term in fact[1:]}.union(*map(_individuals, self._axioms)) - set(LITERALS)
        self.classes[THING] = named or {next(self._nulls)}
        for name, *terms in facts:
            self.edges[name].add(tuple(terms)) if terms[1:] else self.classes[name].add(*terms)
        for kind, *pair in (axiom for axiom in self._axioms if axiom[0] in ("same", "different")):
            self.edges[SAME_AS if kind == "same" else DIFFERENT_FROM].add(tuple(pair))
        for pair in self.edges.pop(SAME_AS, ()):
            self._merge(*pair, is_stated=True)

    def _saturate(self):
        size = None
        while self.consistent and size != (size := self._size()):
            self._wanted = set()
            for axiom in self._axioms:
                self._apply(axiom)
            self._forbid(self.classes[NOTHING] or any(one == other for one, other in self.edges[DIFFERENT_FROM]))
            self._forbid(self.classes["xsd:string"] & self.classes["xsd:decimal"])
            self._forbid(any(kind not in _types(x) for kind in WIDER for x in self.classes[kind] if x in LITERALS))

    def _size(self):
        return len(self._first), sum(map(len, self.classes.values())), sum(map(len, self.edges.values()))

    def _forbid(self, condition):
        self.consistent &= not condition

    def _apply(self, axiom):
        match axiom:
            case "sub", condition, conclusion:
                self._conclude(self._instances(condition), conclusion)
            case "domain", role, conclusion:
                self._conclude({near for near, _ in self.pairs(role)}, conclusion)
            case "range", role, conclusion:
                self._conclude({far for _, far in self.pairs(role)}, conclusion)
            case "role", sub, sup:
                self._apply(("chain", [sub], sup))
            case "chain", steps, sup:
                pairs = set(self.pairs(steps[0]))
                for onward in map(self._neighbours, steps[1:]):
                    pairs = {(start, end) for start, middle in pairs for end in onward[middle]}
                self.edges[sup[0]].update(pair[::-1] if sup[1] else pair for pair in pairs)
            case "reflexive", role:
                self._conclude(self.classes[THING], ("self", role))
            case "irreflexive", role:
                self._forbid(self._instances(("self", role)))
            case "disjoint_roles", *roles:
                self._forbid(set.intersection(*({(a, _identity(b)) for a, b in self.pairs(role)} for role in roles)))
            case "negative", role, near, far:
                self._forbid(self.first(near) in self._instances(("value", role, far)))
            case "functional", role:
                for ends in self._neighbours(role).values():
                    for end in ends:
                        self._merge(min(ends, key=_order), end)
            case "key", keyed, roles:
                ends = [self._neighbours(role) for role in roles]
                for twins in combinations([node for node in self._instances(keyed) if isinstance(node, str)], 2):
                    values = (
                        [{_identity(x) for x in own[twin] if isinstance(x, str)} for twin in twins] for own in ends
                    )
                    if all(ours & theirs for ours, theirs in values):
                        self._merge(*twins)

    def _instances(self, expression):
        match expression:
            case "and", one, other:
                return self._instances(one) & self._instances(other)
            case "or", one, other:
                return self._instances(one) | self._instances(other)
            case "one", name:
                return {self.first(name)}
            case "some" | "data", role, filler:
                fillers = self._instances(filler)
                return {near for near, far in self.pairs(role) if far in fillers}
            case "value", role, value:
                return {near for near, far in self.pairs(role) if _identity(far) == _identity(self.first(value))}
            case "self", role:
                return {near for near, far in self.pairs(role) if near == far}
            case "all" | "not", *_:
                return set()  # none is known to be one
        return self.classes[expression] | {literal for literal in LITERALS if expression in _types(literal)}

    def _conclude(self, nodes, expression):
        match expression:
            case "and", *operands:
                for operand in operands:
                    self._conclude(nodes, operand)
            case "not", operand:
                self._forbid(nodes & self._instances(operand))
            case "all", role, filler:
                self._conclude({far for near, far in self.pairs(role) if near in nodes}, filler)
            case "some" | "data", role, filler:
                made_for_it = repr((role, filler))  # a class of nulls, as a filler such as ∀R.C must go on holding
                served = self._instances(("some", role, ("or", made_for_it, filler)))
                self._wanted.update((node, role, filler) for node in nodes - served)
                self._conclude(set(self.classes[made_for_it]), filler)
            case "value", role, value:
                for node in list(nodes):
                    self._link(role, node, self.first(value))
            case "self", role:
                self.edges[role[0]].update((node, node) for node in nodes)
            case name:
                for wider in WIDER.get(name, [name]):
                    self.classes[wider].update(nodes)

    def _link(self, role, near, far):
        self.edges[role[0]].add((far, near) if role[1] else (near, far))

    def _neighbours(self, role):
        found = defaultdict(set)
        for near, far in self.pairs(role):
            found[near].add(far)
        return found

    def _merge(self, *nodes, is_stated=False):
        kept, gone = sorted(map(self.first, nodes), key=_order)
        if _identity(kept) == _identity(gone):
            return
        self._forbid(gone in LITERALS or (isinstance(gone, str) and self._unique_names and not is_stated))
        self._first[gone] = kept
        for name, members in self.classes.items():
            self.classes[name] = {kept if node == gone else node for node in members}
        for name, pairs in self.edges.items():
            self.edges[name] = {(kept if a == gone else a, kept if b == gone else b) for a, b in pairs}


def _order(node):
    return isinstance(node, int), node


def _identity(node):
    return ("value", LITERALS[node][0]) if node in LITERALS else node


def _types(literal):
    return WIDER[LITERALS[literal][1]]


def _individuals(part):
    """Those that an axiom or an expression names."""
    match part:
        case "same" | "different" | "one", *names:
            return set(names)
        case "value" | "negative", _, *names:
            return set(names)
        case tuple():
            return set().union(*map(_individuals, part))
    return set()
