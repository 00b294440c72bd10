"""A chase that also merges, for functionality and identification beyond DL-Lite_A,id. It imports nothing from Winnow.

It stops after a few rounds. What it finds is certain, but it may not find all. The notation is that of `chase`.
"""

from collections import defaultdict
from itertools import combinations, count

from tests.support.chase import THING


class MergingChase:
    """For object properties and classes. A null is a number."""

    def __init__(self, axioms, facts, depth=3):
        self.facts = {*facts, *((THING, name) for fact in facts for name in fact[1:])}
        self.consistent = True
        nulls = count()
        for _ in range(depth):
            self._saturate(axioms)
            for _, concept, role, filler in (axiom for axiom in axioms if axiom[0] == "some"):
                for node in self._instances(concept) if len(self.facts) < 400 else ():
                    if not self._ends(node, [role, filler or THING]):
                        null = next(nulls)
                        self.facts |= {_edge(role, node, null), (filler or THING, null), (THING, null)}
        self._saturate(axioms)

    def answers(self, head, atoms):
        return named_answers(self.facts, head, atoms)

    def _saturate(self, axioms):
        before = None
        while self.consistent and before != self.facts:
            before = set(self.facts)
            for kind, first, *rest in axioms:
                if kind == "sub":
                    self.facts |= {(rest[0], node) for node in self._instances(first)}
                elif kind == "role":
                    self.facts |= {_edge(rest[0], *pair) for pair in self._pairs(first)}
                elif kind == "reflexive":
                    self.facts |= {(first[0], node, node) for node in self._instances(THING)}
                elif kind == "disjoint" and self._instances(first) & self._instances(rest[0]):
                    self.consistent = False
                elif kind == "functional":
                    self._merge_one(THING, [[(first[0], not first[1])]])
                elif kind == "id":
                    self._merge_one(first, rest[0])

    def _merge_one(self, keyed, paths):
        ends = {node: [self._ends(node, path) for path in paths] for node in self._instances(keyed)}
        for kept, gone in combinations(sorted(ends, key=lambda node: (isinstance(node, int), node)), 2):
            if all(one & other for one, other in zip(ends[kept], ends[gone], strict=True)):
                self.consistent &= isinstance(gone, int)
                self.facts = {(fact[0], *(kept if t == gone else t for t in fact[1:])) for fact in self.facts}
                return

    def _pairs(self, role):
        return [fact[:0:-1] if role[1] else fact[1:] for fact in self.facts if fact[0] == role[0]]

    def _instances(self, concept):
        if isinstance(concept, str):
            return {fact[1] for fact in self.facts if fact[0] == concept}
        return {near for near, _ in self._pairs(concept)}

    def _ends(self, node, path):
        nodes = {node}
        for step in path:
            is_test = isinstance(step, str)
            nodes = nodes & self._instances(step) if is_test else {b for a, b in self._pairs(step) if a in nodes}
        return nodes


def named_answers(known_facts, head, atoms):
    """Atom by atom, keeping the values of only those variables that are still needed."""
    atoms, known, rows = list(atoms), [], {()}
    while atoms:
        atom = max(atoms, key=lambda atom: sum(term in known or term[0] != "?" for term in atom[1:]))
        atoms.remove(atom)
        needed = {*head, *(term for other in atoms for term in other[1:])}
        kept = sorted(term for term in needed.intersection([*known, *atom[1:]]) if term[0] == "?")
        places, facts = [n for n, term in enumerate(atom) if n and term in known], defaultdict(list)
        for fact in (fact for fact in known_facts if fact[0] == atom[0]):
            facts[tuple(fact[n] for n in places)].append(fact)
        bindings = (dict(zip(known, row, strict=True)) for row in rows)
        extended = (_extended(b, atom, fact) for b in bindings for fact in facts[tuple(b[atom[n]] for n in places)])
        rows, known = {tuple(map(new.get, kept)) for new in extended if new is not None}, kept
    rows = {tuple(row[known.index(variable)] for variable in head) for row in rows}
    return {row for row in rows if not any(isinstance(term, int) for term in row)}


def _extended(binding, atom, fact):
    new = dict(binding)
    fits = all((new.setdefault(t, v) if t[0] == "?" else t) == v for t, v in zip(atom[1:], fact[1:], strict=True))
    return new if fits else None


def _edge(role, near, far):
    return (role[0], far, near) if role[1] else (role[0], near, far)
