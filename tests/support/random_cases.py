"""Random knowledge bases and queries, in the notation of the chase."""

from typing import NamedTuple

from tests.support.chase import THING, Chase, inverse

CLASSES = "ABC"
PROPERTIES = "pqr"
INDIVIDUALS = "abc"


class Case(NamedTuple):
    axioms: list
    facts: list
    queries: list  # (head, atoms)


def random_case(random, queries=6, negative=False, edges=4):
    def role():
        return random.choice(PROPERTIES), random.random() < 0.4

    def basic():
        return THING if random.random() < 0.03 else random.choice(CLASSES) if random.random() < 0.5 else role()

    axioms = [("some", random.choice(CLASSES), role(), None)]
    for _ in range(random.randint(1, 6)):
        filler = random.choice(CLASSES) if random.random() < 0.35 else None
        choices = [
            ("sub", basic(), random.choice(CLASSES)),
            ("some", basic(), role(), filler),
            ("role", role(), role()),
        ]
        axioms.append(random.choices(choices, [2, 4, 2])[0])
    if random.random() < 0.5:
        # Loops are where witnesses go wrong, and chance alone makes few.
        first = axioms[0][2]
        second, label = first if random.random() < 0.5 else role(), role()
        axioms += [("some", inverse(first), second, None), ("some", inverse(second), first, None)]
        axioms += [("role", first, label), ("role", inverse(second), label)]
    if negative:
        for _ in range(random.randint(1, 2)):
            axioms.append(
                ("disjoint", basic(), basic()) if random.random() < 0.7 else ("disjoint_roles", role(), role())
            )
    facts = [(axioms[0][1], name) for name in INDIVIDUALS if random.random() < 0.6]
    for _ in range(random.randint(0, 4)):
        subject, object_ = random.choices(INDIVIDUALS, k=2)
        facts.append(random.choice([(random.choice(CLASSES), subject), (random.choice(PROPERTIES), subject, object_)]))
    chase = Chase(axioms, facts)
    return Case(axioms, facts, [_random_query(random, chase, edges) for _ in range(queries)])


def _random_query(random, chase, edges):
    """A walk through the chase, which holds; then perhaps a change or two, after which it may only seem to."""
    nodes, atoms = [random.choice(chase.representatives)], []

    def add_edge(near, role, far):
        atoms.append((role[0], f"?v{far}", f"?v{near}") if role[1] else (role[0], f"?v{near}", f"?v{far}"))

    for _ in range(random.randint(1, edges)):
        near = len(nodes) - 1 if random.random() < 0.7 else random.randrange(len(nodes))
        if neighbours := nodes[near].neighbours:
            nodes.append(random.choice(list(neighbours)))
            for _ in range(random.randint(1, 2)):
                add_edge(near, random.choice(sorted(neighbours[nodes[-1]])), len(nodes) - 1)
    for index, node in enumerate(nodes):
        if not atoms or random.random() < 0.2:
            atoms.append((random.choice(sorted(c for c in node.concepts if isinstance(c, str))), f"?v{index}"))
    for _ in range(random.choice([0, 0, 1, 1, 2])):
        one, other = (random.randrange(len(nodes) + 1) for _ in range(2))
        if random.random() < 0.5:
            add_edge(one, (random.choice(PROPERTIES), False), other)
        else:
            new = random.choice([f"?v{other}", f"?v{other}", random.choice(INDIVIDUALS)])
            atoms = [(atom[0], *(new if term == f"?v{one}" else term for term in atom[1:])) for atom in atoms]
    variables = sorted({term for atom in atoms for term in atom[1:] if term[0] == "?"})
    ends = [*variables[:1], *variables[-1:]]
    head = random.choice([[], ends[:1], ends[:1], ends, random.sample(variables, min(2, len(variables)))])
    return head, list(dict.fromkeys(atoms))


def _name(name):
    return name if name == THING or name[0] == "?" else f":{name}"


def _role(role):
    return f"inv(:{role[0]})" if role[1] else f":{role[0]}"


def _basic(concept):
    return _name(concept) if isinstance(concept, str) else f"some({_role(concept)})"


def functional(axioms):
    lines = []
    for kind, first, second, *filler in axioms:
        if kind == "some":
            lines.append(f"SubClassOf({_basic(first)} some({_role(second)} {_name(filler[0] or THING)}))")
        elif kind == "sub":
            lines.append(f"SubClassOf({_basic(first)} {_name(second)})")
        elif kind == "disjoint":
            lines.append(f"SubClassOf({_basic(first)} ObjectComplementOf({_basic(second)}))")
        else:
            name = "SubObjectPropertyOf" if kind == "role" else "DisjointObjectProperties"
            lines.append(f"{name}({_role(first)} {_role(second)})")
    return "\n".join(lines)


def turtle(facts):
    return "\n".join(f":{s} :{p} :{rest[0]} ." if rest else f":{s} a :{p} ." for p, s, *rest in facts)


def rule(head, atoms):
    body = ", ".join(f"{_name(predicate)}({', '.join(map(_name, terms))})" for predicate, *terms in atoms)
    return f"q({', '.join(head)}) <- {body}"
