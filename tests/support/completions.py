"""Metaqueries the slow and obvious way: every grounding, over every completion. It imports nothing from Winnow.

Beside the atoms of the chase, whose predicate may be a variable here, a query has (connective, left, right) for each
of `TBOX_ATOMS`, and ("!=", left, right) between names.
"""

from functools import cache
from itertools import combinations_with_replacement, product

from tests.support.chase import THING, Chase

NOTHING, TYPE = "owl:Nothing", "rdf:type"
# With the kinds of their sides: c for a class, p for a property.
TBOX_ATOMS = {
    "rdfs:subClassOf": "cc",
    "owl:equivalentClass": "cc",
    "owl:disjointWith": "cc",
    "rdfs:subPropertyOf": "pp",
    "owl:inverseOf": "pp",
    "owl:propertyDisjointWith": "pp",
    "rdfs:domain": "pc",
    "rdfs:range": "pc",
}


def violation_set(axiom, fresh="s"):
    kind, one, other = axiom
    return [(one, fresh), (other, fresh)] if kind == "disjoint" else [(r, fresh, f"{fresh}'") for r, _ in (one, other)]


class KnowledgeBase:
    def __init__(self, axioms, facts, classes, properties):
        self.axioms, self.facts, self.classes, self.properties = axioms, facts, classes, properties
        self._chase = Chase(axioms, facts)
        self._abox_answers = cache(self._chase.answers)
        self.uncertain = cache(self._uncertain)
        self.entails = cache(self._entails)

    def _uncertain(self):
        """The negative axioms between names that neither follow nor are contradicted."""
        roles = [(name, False) for name in self.properties]
        axioms = [("disjoint", *pair) for pair in combinations_with_replacement(self.classes, 2)]
        axioms += [("disjoint_roles", *pair) for pair in combinations_with_replacement(roles, 2)]
        return [
            axiom
            for axiom in axioms
            if Chase([*self.axioms, axiom], self.facts).is_consistent()
            and Chase(self.axioms, violation_set(axiom)).is_consistent()
        ]

    def completions(self):
        """The consistent ones."""
        found = [(self.axioms, self.facts)]
        for number, axiom in enumerate(self.uncertain()):
            kept = [([*axioms, axiom], facts) for axioms, facts in found]
            violated = [(axioms, facts + violation_set(axiom, f"fresh{number}")) for axioms, facts in found]
            found = [each for each in kept + violated if Chase(*each).is_consistent()]
        return [KnowledgeBase(axioms, facts, self.classes, self.properties) for axioms, facts in found]

    def metagrounded(self, rules):
        return {row for head, atoms in rules for row in self._rows(head, atoms) if not any("fresh" in t for t in row)}

    def _rows(self, head, atoms):
        ranges = {}
        for term, names in (place for atom in atoms for place in self._places(*atom)):
            if term[0] == "?":
                ranges[term] = [name for name in ranges.get(term, names) if name in names]
        for names in product(*ranges.values()):
            values = dict(zip(ranges, names, strict=True))
            for ground in self._with_types([tuple(values.get(term, term) for term in atom) for atom in atoms], values):
                if all(self.entails(*atom) for atom in ground if atom[0] in TBOX_ATOMS):
                    yield from self._matches(head, ground, values)

    def _with_types(self, atoms, values):
        """rdf:type(x, y) is y(x), which grounds y too."""
        at = next((at for at, atom in enumerate(atoms) if atom[0] == TYPE), None)
        if at is None:
            yield atoms
            return
        _, member, class_ = atoms[at]
        for name in (name for name in self.classes if class_ == name or class_[0] == "?"):
            values[class_] = name
            rest = [(name, member), *atoms[:at], *atoms[at + 1 :]]
            yield from self._with_types([tuple(name if t == class_ else t for t in atom) for atom in rest], values)

    def _matches(self, head, atoms, values):
        facts = tuple(atom for atom in atoms if atom[0] not in TBOX_ATOMS and atom[0] != "!=")
        rest = tuple(variable for variable in head if any(variable in atom for atom in facts))
        for row in self._abox_answers(rest, facts):
            known = values | dict(zip(rest, row, strict=True))
            if all(known.get(a, a) != known.get(b, b) for sign, a, b in (atom for atom in atoms if atom[0] == "!=")):
                yield tuple(known[variable] for variable in head)

    def _places(self, predicate, *terms):
        if predicate in TBOX_ATOMS:
            ranges = {"c": [*self.classes, THING, NOTHING], "p": [*self.properties]}
            return zip(terms, map(ranges.get, TBOX_ATOMS[predicate]), strict=True)
        return [(predicate, [*self.properties, TYPE] if terms[1:] else [*self.classes])]

    def _entails(self, connective, left, right):
        """Suppose the left side of fresh individuals, and look for the right side, or for a clash."""
        own = (left, "s") if TBOX_ATOMS[connective][0] == "c" else (left, "s", "t")
        match connective:
            case "owl:equivalentClass":
                return self.entails("rdfs:subClassOf", left, right) and self.entails("rdfs:subClassOf", right, left)
            case "owl:inverseOf":
                return self._follows([own], (right, "t", "s")) and self._follows([(right, "s", "t")], (left, "t", "s"))
            case "owl:disjointWith" | "owl:propertyDisjointWith":
                return self._follows([own, (right, *own[1:])], (NOTHING, "s"))
            case "rdfs:subPropertyOf":
                return self._follows([own], (right, "s", "t"))
        return self._follows([own], (right, "t" if connective == "rdfs:range" else "s"))

    def _follows(self, facts, atom):
        chase = Chase([*self.axioms, ("disjoint", NOTHING, NOTHING)], facts)
        return not chase.is_consistent() or bool(chase.answers((), [atom]))
