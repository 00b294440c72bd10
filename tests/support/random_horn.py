"""Random Horn knowledge bases and queries, in the notation of `horn_chase`."""

from dataclasses import dataclass, field
from random import Random

from tests.support.chase import DATA_PROPERTIES, LITERALS, THING, WIDER
from tests.support.horn_chase import DIFFERENT_FROM, NOTHING, SAME_AS, HornChase
from tests.support.random_cases import PROPERTIES, axiom_text, kind_of, name_text, random_query, role_text

CLASSES, INDIVIDUALS = "ABCD", "abcf"
# What a case may have beyond ELH with domains and ranges.
NEGATIVE = ("negation",)
MIXED = (*NEGATIVE, "top", "inverse", "all", "union", "value", "self", "data")
MIXED += ("transitive", "chain", "reflexive", "roles-apart")
EQUALITY = ("same", "functional", "key")


class RandomHorn:
    def __init__(self, seed, features=(), among=(), unique_names=True):
        """It has all the `features`, and a few of those `among` the others."""
        self.seed, self.unique_names, self._random = seed, unique_names, (random := Random(seed))
        self.features = {*features, *random.sample(among, min(len(among), random.randint(1, 4)))}
        self._makes_witnesses = not among or random.random() < 0.8
        self.axioms = [("sub", random.choice(CLASSES), ("some", self._role(), self._right(1)))] * self._makes_witnesses
        self.axioms += [self._plain_axiom() for _ in range(random.randint(2, 7))]
        for feature in sorted(self.features):
            self.axioms += filter(None, (self._axiom(feature) for _ in range(random.randint(1, 2))))
        self.facts = [(self.axioms[0][1], name) for name in "ab" if self._makes_witnesses and random.random() < 0.7]
        self.facts += [self.fact() for _ in range(random.randint(1, 8))]
        self.chase = HornChase(self.axioms, self.facts, unique_names)

    def fact(self):
        random, (subject, object_) = self._random, self._random.choices(INDIVIDUALS, k=2)
        facts = {
            (random.choice(CLASSES), subject): 3,
            (random.choice(PROPERTIES), subject, object_): 5,
            (self._data()[0], subject, self._literal()): 3 * self._has("data"),
            (SAME_AS, subject, object_): 0.7 * self._has("same"),
            (DIFFERENT_FROM, subject, object_): 0.4 * (self._has("negation") and self._has(*EQUALITY)),
        }
        return self._pick(facts.items())

    def queries(self, number):
        """Each is a head, the atoms of each branch of a union, and whether it is ground."""
        random, nodes = self._random, self._nodes()
        near = [node for node in nodes if not node.is_value][:8]
        for _ in range(number):
            head, atoms = random_query(random, near, 4)
            others = [random_query(random, near, 2) for _ in range(3 * (random.random() < 0.15))]
            yield head, [atoms, *(own for their_head, own in others if their_head == head)], random.random() < 0.1

    def atomic_queries(self):
        yield from ((["?x"], [[(name, "?x")]], False) for name in CLASSES)
        names = PROPERTIES + DATA_PROPERTIES * self._has("data")
        yield from ((["?x", "?y"], [[(name, "?x", "?y")]], False) for name in names)

    def _nodes(self):
        """The chase as `random_query` walks it, individuals and old nulls first."""
        chase, edges = self.chase, PROPERTIES + DATA_PROPERTIES
        terms = chase.classes[THING].union(*(pair for name in edges for pair in chase.edges[name]))
        nodes = {
            term: _Node(term not in chase.classes[THING], {c for c in CLASSES if term in chase.classes[c]} or {THING})
            for term in sorted(terms, key=lambda term: (isinstance(term, int), term))
        }
        for role in ((name, inverted) for name in edges for inverted in (False, True)):
            for near, far in sorted(chase.pairs(role), key=repr):
                nodes[near].neighbours.setdefault(nodes[far], set()).add(role)
        return nodes.values()

    def _has(self, *features):
        return not self.features.isdisjoint(features)

    def _pick(self, weighted):
        options, weights = zip(*weighted, strict=True)
        return self._random.choices(options, weights)[0]

    def _role(self):
        return self._random.choice(PROPERTIES), self._has("inverse") and self._random.random() < 0.35

    def _data(self):
        return self._random.choice(DATA_PROPERTIES), False

    def _literal(self):
        return self._random.choice(sorted(LITERALS))

    def _either_side(self, depth, inner):
        choice, deeper = self._random.choice, depth > 0
        return [
            (lambda: choice(CLASSES), 5),
            (lambda: ("and", inner(depth - 1), inner(depth - 1)), 2 * deeper),
            (lambda: ("some", self._role(), THING), 1),
            (lambda: ("value", self._role(), choice(INDIVIDUALS)), 1.5 * self._has("value")),
            (lambda: ("self", self._role()), 1.5 * self._has("self")),
            (lambda: ("value", self._data(), self._literal()), self._has("data")),
            (lambda: ("data", self._data(), choice(sorted(WIDER))), self._has("data")),
        ]

    def _left(self, depth):
        own = [
            (lambda: ("some", self._role(), self._left(depth - 1)), 5 * (depth > 0)),
            (lambda: ("or", self._left(depth - 1), self._left(depth - 1)), 2 * (depth > 0 and self._has("union"))),
            (lambda: ("one", self._random.choice(INDIVIDUALS)), 0.3 * self._has("value")),
            (lambda: THING, self._has("top")),
        ]
        options = self._either_side(depth, self._left) + own
        return self._pick(options)()

    def _right(self, depth):
        own = [
            (lambda: ("some", self._role(), self._right(depth - 1)), 3 * (depth > 0)),
            (lambda: ("all", self._role(), self._right(depth - 1)), 3 * (depth > 0 and self._has("all"))),
        ]
        while True:
            expression = self._pick(self._either_side(depth, self._right) + own)()
            if self._makes_witnesses or expression[0] not in ("some", "data"):
                return expression

    def _plain_axiom(self):
        options = [
            (lambda: ("sub", self._left(2), self._right(self._random.choice([0, 0, 1, 2]))), 7),
            (lambda: ("role", self._role(), self._role()), 1.5),
            (lambda: (self._random.choice(["domain", "range"]), self._role(), self._right(1)), 1.5),
        ]
        return self._pick(options)()

    def _axiom(self, feature):
        random, role, pair = self._random, self._role(), self._random.sample(INDIVIDUALS, 2)
        counted = self._data() if self._has("data") and random.random() < 0.4 else (role[0], random.random() < 0.4)
        match feature:
            case "negation":
                options = [
                    (("sub", self._left(2), NOTHING), 1),
                    (("sub", self._left(1), ("not", self._left(1))), 2),
                    (("different", *pair), self._has(*EQUALITY)),
                    (("negative", role, *pair), self._has("value", "transitive", "chain", *EQUALITY)),
                    (("negative", self._data(), pair[0], self._literal()), self._has("data")),
                ]
                return self._pick(options)
            case "roles-apart":
                return random.choice([("irreflexive", role), ("disjoint_roles", role, self._role())])
            case "data":
                datatype = random.choice(sorted(WIDER))
                return self._pick(
                    [(("role", self._data(), self._data()), 2), (("range", self._data(), datatype), 1), (None, 3)]
                )
            case "transitive":
                return "chain", (role, role), role
            case "chain":
                return "chain", tuple(self._role() for _ in range(random.choice([2, 2, 2, 3]))), role
            case "reflexive":
                return ("reflexive", role) if not any(axiom[0] == "reflexive" for axiom in self.axioms) else None
            case "same":
                return ("same", *pair) if random.random() < 0.5 else None
            case "functional":
                return "functional", counted
            case "key":
                return (
                    "key",
                    random.choice([THING, self._left(1)]),
                    tuple({counted: 0, random.choice([counted, role]): 0}),
                )
        return None


@dataclass(eq=False)
class _Node:
    is_value: bool
    concepts: set
    neighbours: dict = field(default_factory=dict)


def _expression(expression):
    match expression:
        case "and" | "or" as kind, one, other:
            return f"Object{'Intersection' if kind == 'and' else 'Union'}Of({_expression(one)} {_expression(other)})"
        case "not", operand:
            return f"ObjectComplementOf({_expression(operand)})"
        case "one", name:
            return f"ObjectOneOf(:{name})"
        case "some" | "data" | "all" as kind, role, filler:
            word = "All" if kind == "all" else "Some"
            return f"{kind_of(role)}{word}ValuesFrom({role_text(role)} {_expression(filler)})"
        case "value", role, value:
            return f"{kind_of(role)}HasValue({role_text(role)} {_term(value)})"
        case "self", role:
            return f"ObjectHasSelf({role_text(role)})"
    return name_text(expression)


def _term(term):
    if term not in LITERALS:
        return name_text(term)
    return term if term[0] == '"' else f'"{term}"^^xsd:{"decimal" if "." in term else "integer"}'


def _axiom_text(axiom):
    match axiom:
        case "sub", condition, conclusion:
            return f"SubClassOf({_expression(condition)} {_expression(conclusion)})"
        case "domain" | "range" as kind, role, conclusion:
            return f"{kind_of(role)}Property{kind.title()}({role_text(role)} {_expression(conclusion)})"
        case "chain", steps, role if steps == (role, role):
            return f"TransitiveObjectProperty({role_text(role)})"
        case "chain", steps, role:
            return f"SubObjectPropertyOf(ObjectPropertyChain({' '.join(map(role_text, steps))}) {role_text(role)})"
        case "key", keyed, roles:
            return axiom_text(("key", "KEYED", roles)).replace(":KEYED", _expression(keyed))
        case "same", one, other:
            return f"SameIndividual(:{one} :{other})"
        case "different", one, other:
            return f"DifferentIndividuals(:{one} :{other})"
        case "negative", role, near, far:
            return f"Negative{kind_of(role)}PropertyAssertion({role_text(role)} :{near} {_term(far)})"
    return axiom_text(axiom)


def functional(axioms):
    kinds = {"Class": CLASSES, "ObjectProperty": PROPERTIES, "DataProperty": DATA_PROPERTIES}
    declared = " ".join(f"Declaration({kind}(:{name}))" for kind, names in kinds.items() for name in names)
    return "\n".join([declared, *map(_axiom_text, axioms)])
