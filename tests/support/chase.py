"""Certain answers the slow and obvious way. It imports nothing from Winnow.

A role is (name, inverted). A basic concept is a class name, or a role standing for ∃role. Axioms are
("sub", B, A), ("some", B, role, filler or None), ("role", R, S), ("disjoint", B1, B2) and ("disjoint_roles", R, S).
A fact or an atom is (predicate, term) or (predicate, term, term); variables start with "?".

This is the oblivious chase: every existential gets a fresh child. The tree is infinite, so children are made when
a search first asks for them.
"""

from functools import cached_property

THING = "owl:Thing"


def inverse(role):
    return role[0], not role[1]


class Node:
    def __init__(self, axioms, name=None, parent=None, cause=None):
        self.axioms, self.name, self.parent, self.cause = axioms, name, parent, cause
        self.told = {THING}
        self.edges = {}  # neighbour -> roles, children left out

    def link(self, role, other):
        for step in self._implied(role):
            self.edges.setdefault(other, set()).add(step)
            other.edges.setdefault(self, set()).add(inverse(step))

    def _implied(self, role):
        roles = {role}
        while True:
            new = {axiom[2] for axiom in self.axioms if axiom[0] == "role" and axiom[1] in roles}
            new |= {inverse(axiom[2]) for axiom in self.axioms if axiom[0] == "role" and inverse(axiom[1]) in roles}
            if new <= roles:
                return roles
            roles |= new

    @cached_property
    def concepts(self):
        concepts = self.told.union(*self.edges.values())
        while True:
            new = {axiom[2] for axiom in self.axioms if axiom[0] == "sub" and axiom[1] in concepts}
            for axiom in self.axioms:
                if axiom[0] == "some" and axiom[1] in concepts:
                    new |= self._implied(axiom[2])
            if new <= concepts:
                return concepts
            concepts |= new

    @cached_property
    def neighbours(self):
        causes = [axiom[2:] for axiom in self.axioms if axiom[0] == "some" and axiom[1] in self.concepts]
        for role, filler in dict.fromkeys(causes):
            child = Node(self.axioms, parent=self, cause=(role, filler))
            child.told.add(filler or THING)
            self.link(role, child)
        return self.edges


class Chase:
    def __init__(self, axioms, facts):
        self.axioms = axioms
        self.named = {}
        for predicate, *names in facts:
            nodes = [self.named.setdefault(name, Node(axioms, name)) for name in names]
            if len(nodes) == 1:
                nodes[0].told.add(predicate)
            else:
                nodes[0].link((predicate, False), nodes[1])

    @cached_property
    def representatives(self):
        """The individuals, and one null of each kind: the trees below two nulls of one kind are alike."""
        nodes, kinds = list(self.named.values()) or [Node(self.axioms)], set()
        for node in nodes:
            for other in node.neighbours:
                if other.parent is node and other.cause not in kinds:
                    kinds.add(other.cause)
                    nodes.append(other)
        return nodes

    def is_consistent(self):
        for node in self.representatives:
            for kind, *members in self.axioms:
                if kind == "disjoint" and set(members) <= node.concepts:
                    return False
                if kind == "disjoint_roles" and any(set(members) <= roles for roles in node.neighbours.values()):
                    return False
        return True

    def answers(self, head, atoms):
        found = set()
        for values in self._tuples(len(set(head))):
            binding = dict(zip(dict.fromkeys(head), values, strict=True))
            binding |= {term: self.named.get(term) for atom in atoms for term in atom[1:] if term[0] != "?"}
            if None not in binding.values() and self._holds(list(atoms), binding):
                found.add(tuple(binding[variable].name for variable in head))
        return found

    def _tuples(self, length):
        return (
            [()]
            if length == 0
            else [(*rest, node) for rest in self._tuples(length - 1) for node in self.named.values()]
        )

    def _holds(self, atoms, binding):
        if not atoms:
            return True
        reached = [atom for atom in atoms if any(term in binding for term in atom[1:])]
        if not reached:
            # The topmost term of some component's match can be moved to a representative.
            group = _component(atoms)
            variables = dict.fromkeys(term for atom in group for term in atom[1:])
            starts = ({variable: node} for variable in variables for node in self.representatives)
            rest = [atom for atom in atoms if atom not in group]
            return any(self._holds(group, start) for start in starts) and self._holds(rest, binding)
        atom = min(reached, key=lambda atom: sum(term not in binding for term in atom[1:]))
        rest = [other for other in atoms if other != atom]
        if len(atom) == 2:
            return atom[0] in binding[atom[1]].concepts and self._holds(rest, binding)
        role, near, far = ((atom[0], False), *atom[1:]) if atom[1] in binding else ((atom[0], True), atom[2], atom[1])
        targets = [node for node, roles in binding[near].neighbours.items() if role in roles]
        if far in binding:
            return binding[far] in targets and self._holds(rest, binding)
        return any(self._holds(rest, {**binding, far: node}) for node in targets)


def _component(atoms):
    group = atoms[:1]
    for atom in group:
        group += [other for other in atoms if other not in group and set(other[1:]) & set(atom[1:])]
    return group
