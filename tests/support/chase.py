"""Certain answers the slow and obvious way. It imports nothing from Winnow.

A role is (name, inverted). A basic concept is a class name, a role standing for ∃role, or (name, False, datatype).
A fact or an atom is (predicate, term) or (predicate, term, term); variables start with "?". Axioms are

    ("sub", B, A)   ("some", B, R, class or datatype or None)   ("role", R, S)   ("reflexive", R)
    ("disjoint", B1, B2)   ("disjoint_roles", R, S)   ("irreflexive", R)   ("range", R, datatype)
    ("functional", R)   ("id", B, paths of roles and class names)   ("key", B, roles)

Nothing is merged: the last three only rule out data in which two different names would be one thing.

This is the oblivious chase: every existential gets a fresh child. The tree is infinite, so children are made when
a search first asks for them.
"""

from functools import cached_property
from itertools import combinations

THING = "owl:Thing"
DATA_PROPERTIES = "de"

# Each datatype with those that hold it.
WIDER = {
    "xsd:decimal": {"xsd:decimal"},
    "xsd:integer": {"xsd:integer", "xsd:decimal"},
    "xsd:nonNegativeInteger": {"xsd:nonNegativeInteger", "xsd:integer", "xsd:decimal"},
    "xsd:string": {"xsd:string"},
}
# As Turtle writes them, with the value and its narrowest datatype.
LITERALS = {
    "3": (3, "xsd:nonNegativeInteger"),
    "03": (3, "xsd:nonNegativeInteger"),
    "3.0": (3, "xsd:nonNegativeInteger"),
    "-1": (-1, "xsd:integer"),
    "2.5": (2.5, "xsd:decimal"),
    '"3"': ("3", "xsd:string"),
}


def inverse(role):
    return role[0], not role[1]


class Node:
    def __init__(self, axioms, name=None, parent=None, cause=None):
        self.axioms, self.name, self.parent, self.cause = axioms, name, parent, cause
        self.is_value = name in LITERALS or (cause is not None and cause[0][0] in DATA_PROPERTIES)
        self.identity = LITERALS[name][0] if name in LITERALS else self
        self.told = set() if self.is_value else {THING}
        self.edges = {}  # neighbour -> roles, children left out
        for axiom in axioms:
            if axiom[0] == "reflexive" and not self.is_value:
                self.link(axiom[1], self)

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

    def _ranges(self, roles):
        return [axiom[2] for axiom in self.axioms if axiom[0] == "range" and axiom[1] in roles]

    def _datatypes_of_null(self, role, filler):
        return set().union(*(WIDER[each] for each in [filler, *self._ranges(self._implied(role))] if each))

    @cached_property
    def datatypes(self):
        return WIDER[LITERALS[self.name][1]] if self.name else self._datatypes_of_null(*self.cause)

    def is_in_its_ranges(self):
        incoming = {inverse(role) for roles in self.edges.values() for role in roles}
        return set(self._ranges(incoming)) <= self.datatypes and not {"xsd:string", "xsd:decimal"} <= self.datatypes

    @cached_property
    def concepts(self):
        if self.is_value:
            return set()
        concepts = self.told.union(*self.edges.values())
        for other, roles in self.edges.items():
            concepts |= {(*role, datatype) for role in roles if other.is_value for datatype in other.datatypes}
        while True:
            new = {axiom[2] for axiom in self.axioms if axiom[0] == "sub" and axiom[1] in concepts}
            for axiom in self.axioms:
                if axiom[0] == "some" and axiom[1] in concepts:
                    new |= self._implied(axiom[2])
                    if axiom[2][0] in DATA_PROPERTIES:
                        datatypes = self._datatypes_of_null(*axiom[2:])
                        new |= {(*role, datatype) for role in self._implied(axiom[2]) for datatype in datatypes}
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

    def ends(self, path):
        nodes = {self}
        for step in path:
            if isinstance(step, str):
                nodes = {node for node in nodes if step in node.concepts}
            else:
                nodes = {other for node in nodes for other, roles in node.neighbours.items() if step in roles}
        return nodes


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
        return not any(
            not node.is_in_its_ranges() if node.is_value else any(self._breaks(node, *axiom) for axiom in self.axioms)
            for node in self.representatives
        ) and not any(self._has_twins(*axiom) for axiom in self.axioms if axiom[0] in ("id", "key"))

    def _breaks(self, node, kind, *members):
        if kind == "disjoint":
            return set(members) <= node.concepts
        if kind == "disjoint_roles":
            return bool(_identities(node.ends(members[:1])) & _identities(node.ends(members[1:])))
        if kind == "irreflexive":
            return node in node.ends(members)
        return kind == "functional" and len(_identities(end for end in node.ends(members) if end.name)) > 1

    def _has_twins(self, kind, keyed, paths):
        def ends(node, path):
            return _identities(node.ends(path) if kind == "id" else (end for end in node.ends([path]) if end.name))

        pairs = combinations([node for node in self.named.values() if keyed in node.concepts], 2)
        return any(all(ends(one, path) & ends(other, path) for path in paths) for one, other in pairs)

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


def _identities(nodes):
    return {node.identity for node in nodes}


def _component(atoms):
    group = atoms[:1]
    for atom in group:
        group += [other for other in atoms if other not in group and set(other[1:]) & set(atom[1:])]
    return group
