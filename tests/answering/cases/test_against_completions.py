"""Random metaqueries against every grounding over every completion."""

from collections import Counter
from itertools import product
from random import Random

from tests.support.chase import THING, Chase
from tests.support.completions import TBOX_ATOMS, KnowledgeBase, violation_set
from tests.support.random_cases import functional, turtle
from tests.support.sampling import IS_THOROUGH
from tests.support.texts import ALL_STRATEGIES, NS
from workbench.logic.vocabulary import OWL, RDF

CLASSES, PROPERTIES = "ABC", "pq"
DECLARATIONS = " ".join(
    [*(f"Declaration(Class(:{c}))" for c in CLASSES), *(f"Declaration(ObjectProperty(:{p}))" for p in PROPERTIES)]
)
MAX_UNCERTAIN = 6


def random_knowledge(random):
    def role():
        return random.choice(PROPERTIES), random.random() < 0.4

    def basic():
        return THING if random.random() < 0.02 else random.choice(CLASSES) if random.random() < 0.65 else role()

    axioms = []
    for _ in range(random.randint(1, 4)):
        choices = [
            ("sub", basic(), random.choice(CLASSES)),
            ("some", basic(), role(), random.choice([None, *CLASSES])),
            ("role", role(), role()),
            ("disjoint", basic(), basic()),
            ("disjoint_roles", role(), role()),
            (random.choice(["reflexive", "irreflexive"]), role()),
        ]
        axioms.append(random.choices(choices, [3, 4, 1, 4, 0.7, 0.4])[0])
    names = ["a", "b", *CLASSES, *CLASSES, *PROPERTIES]
    facts = [(random.choice(CLASSES), random.choice(names[:4])) for _ in range(random.randint(0, 3))]
    facts += [(random.choice("ppq"), *random.choices(names, k=2)) for _ in range(random.randint(0, 3))]
    facts += [("p", *pair) for pair in product(CLASSES, repeat=2) if random.random() < 0.3]
    return KnowledgeBase(axioms, facts, CLASSES, PROPERTIES)


def random_rule(random, width, has_tbox):
    def name(kind, variable=0.6):
        variables, names = (["?x", "?z"], CLASSES) if kind == "c" else (["?r", "?s"], PROPERTIES)
        return random.choice(variables if random.random() < variable else names)

    def individual():
        return random.choices(["?u", "?v", "?w", "a", "?x"], [10, 6, 2, 1, 0.5])[0]

    atoms = []
    for connective in random.choices(list(TBOX_ATOMS), [3, 0.5, 7, 1, 0.5, 2, 0.7, 0.7], k=has_tbox):
        atoms.append((connective, *map(name, TBOX_ATOMS[connective])))
    for _ in range(random.randint(0 if atoms else 1, 3)):
        is_class = random.random() < 0.6
        atoms.append((name("c"), individual()) if is_class else (name("p", 0.4), individual(), individual()))
    if random.random() < 0.3:
        atoms.append((random.choice(PROPERTIES), "?x", "?z"))
    variables = sorted({term for atom in atoms for term in atom if term[0] == "?"})
    if len(variables) < width:
        return random_rule(random, width, has_tbox)
    head = random.sample(variables, width)
    meta = [t for atom in atoms for t in (atom[1:] if atom[0] in TBOX_ATOMS else atom[:1]) if t[0] == "?"]
    if (named := [*head, *meta]) and random.random() < 0.2:
        atoms.append(("!=", random.choice(named), random.choice([*named, *CLASSES])))
    return head, atoms


def dilemma(random, known):
    """Chance alone makes few queries that need cases. One rule is for an axiom, and one for what violating it gives."""
    kind, one, other = axiom = random.choice(known.uncertain())
    if kind == "disjoint":
        connective = random.choice(["rdfs:subClassOf", "owl:equivalentClass"]) if one == other else "owl:disjointWith"
    else:
        one, other = one[0], other[0]
        connective = random.choice(list(TBOX_ATOMS)[3:]) if one == other else "owl:propertyDisjointWith"
    if one == other:
        other = random.choice(CLASSES if TBOX_ATOMS[connective][1] == "c" else PROPERTIES)
    node, atoms = random.choice(Chase(known.axioms, violation_set(axiom)).representatives), []
    for far, roles in random.sample(list(node.neighbours.items()), min(len(node.neighbours), random.randint(0, 1))):
        atoms += [(name, "?v", "?u") if inverted else (name, "?u", "?v") for name, inverted in sorted(roles)]
        atoms += [(name, "?v") for name in CLASSES if name in far.concepts]
    atoms += [(name, "?u") for name in CLASSES if name in node.concepts] or [(THING, "?u")]
    rules = [[(connective, one, other)], atoms]
    for name, variable in zip(random.sample([*CLASSES, *PROPERTIES], 2), ("?x", "?z"), strict=True):
        rules = [[tuple(variable if term == name else term for term in atom) for atom in own] for own in rules]
    shared = [each for each in ("?x", "?z") if all(any(each in atom for atom in own) for own in rules)]
    head = shared[: random.randint(0, 2)]
    if random.random() < 0.3:
        head, rules = [*head, "?w"], [[*own, (random.choice(PROPERTIES), "?w", "?y")] for own in rules]
    return [(head, own) for own in rules] + [random_rule(random, len(head), 1)] * (random.random() < 0.3)


def linked(random):
    """As on the slides: facts about the classes tie the TBox atom to the part that floats."""
    left = random.choice([*CLASSES, "?y"])
    axiom = random.choice([("owl:disjointWith", left, "?x")] * 2 + [("rdfs:subClassOf", "?x", left)])
    atoms = [axiom, ("p", "?x", "?z"), ("?z", "?u"), *[(random.choice([*CLASSES, left]), "?u")] * random.randint(0, 1)]
    return [(["?y"] * (left == "?y" and random.random() < 0.7), atoms)]


def random_rules(random, known):
    if (choice := random.random()) < 0.55:
        return dilemma(random, known) if choice < 0.3 and known.uncertain() else linked(random)
    width = random.choice([0, 0, 1, 1, 2])
    shapes = random.choice([[0], [1], [1], [1], [2], [1, 0], [1, 0], [1, 1], [2, 0, 1]])
    return [random_rule(random, width, has_tbox) for has_tbox in shapes]


def written(term):
    return term if term[0] == "?" or ":" in term else f":{term}"


def as_rules(rules):
    def atom(predicate, *terms):
        terms = [*map(written, terms)]
        return " != ".join(terms) if predicate == "!=" else f"{written(predicate)}({', '.join(terms)})"

    return "\n".join(f"q({', '.join(head)}) <- {', '.join(atom(*each) for each in atoms)}" for head, atoms in rules)


def as_sparql(rules):
    """Each branch gives its answer variables the same names."""

    def branch(head, atoms):
        def triple(predicate, subject, object_=None):
            terms = (subject, "rdf:type", predicate) if object_ is None else (subject, predicate, object_)
            columns = {variable: f"?c{place}" for place, variable in enumerate(head)} | {"!=": "owl:differentFrom"}
            return " ".join(columns.get(term) or written(term) for term in terms)

        return f"{{ {' . '.join(triple(*atom) for atom in atoms)} }}"

    columns = " ".join(f"?c{place}" for place in range(len(rules[0][0])))
    return f"{f'SELECT {columns}' if columns else 'ASK'} {{ {' UNION '.join(branch(*rule) for rule in rules)} }}"


def short(term):
    return term.replace(NS, "").replace(OWL, "owl:").replace(RDF, "rdf:")


def compare(make_project, seed, queries=6):
    """Counts the queries, and those with an answer that only cases give."""
    random, counts = Random(seed), Counter()
    known = random_knowledge(random)
    while not Chase(known.axioms, known.facts).is_consistent() or len(known.uncertain()) > MAX_UNCERTAIN:
        known = random_knowledge(random)
    completions = known.completions()
    axioms = [line for line in functional(known.axioms).splitlines() if "DataProperty" not in line]
    with make_project("\n".join([*axioms, DECLARATIONS]), turtle(known.facts)) as project:
        for rules in (random_rules(random, known) for _ in range(queries)):
            grounded, expected = known.metagrounded(rules), None
            for completion in completions:
                if expected != grounded:
                    rows = completion.metagrounded(rules)
                    expected = rows if expected is None else expected & rows
            text = random.choice([as_rules, as_sparql])(rules)
            result = project.query(text, random.choice(ALL_STRATEGIES))
            found = sorted(tuple(map(short, row)) for row in result)
            assert (found, result.caveats) == (sorted(expected), []), (seed, text, known.axioms, known.facts)
            assert ("by cases" in result.reason) == (expected != grounded) or len(rules) > 1, (seed, text)
            counts.update(queries=1, by_cases=expected != grounded, with_answers=bool(expected))
    return counts


def test_answers_are_those_of_every_completion(make_project):
    counts = sum((compare(make_project, seed) for seed in range(600 if IS_THOROUGH else 15)), Counter())
    assert counts["by_cases"] >= counts["queries"] / 25
