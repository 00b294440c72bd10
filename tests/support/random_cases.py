"""Random knowledge bases and queries, in the notation of the chase."""

from typing import NamedTuple

from tests.support.chase import DATA_PROPERTIES, LITERALS, THING, WIDER, Chase, inverse
from tests.support.texts import NS

CLASSES = "ABC"
PROPERTIES = "pqr"
INDIVIDUALS = "abc"


class Case(NamedTuple):
    axioms: list
    facts: list
    queries: list  # (head, atoms)


def random_case(random, queries=6, negative=False, edges=4, extras=()):
    """Each of `extras` adds axioms and facts of its own."""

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
    for extra in extras:
        extra(random, axioms, facts, negative)
    chase = Chase(axioms, facts)
    return Case(axioms, facts, [random_query(random, chase.representatives, edges) for _ in range(queries)])


def _any_role(random):
    return random.choice(PROPERTIES), random.random() < 0.4


def reflexivity(random, axioms, facts, negative):
    axioms.append(("reflexive", _any_role(random)))
    if random.random() < 0.5:  # a chain whose steps look like staying
        step = axioms[0][2]
        axioms += [("role", step, axioms[-1][1]), ("some", inverse(step), step, None)]
    if negative and random.random() < 0.4:
        axioms.append(("irreflexive", _any_role(random)))


def values(random, axioms, facts, negative):
    def data():
        return random.choice(DATA_PROPERTIES), False

    def datatype():
        return random.choice(sorted(WIDER))

    def condition():
        return data() if random.random() < 0.3 else (*data(), datatype())

    for _ in range(random.randint(2, 5)):
        choices = [
            ("some", random.choice([*CLASSES, _any_role(random)]), data(), random.choice([None, datatype()])),
            ("sub", condition(), random.choice(CLASSES)),
            ("some", condition(), _any_role(random), None),
            ("role", data(), data()),
            ("range", data(), datatype()),
            ("disjoint_roles", ("d", False), ("e", False)),
            ("disjoint", condition(), random.choice([*CLASSES, condition()])),
        ]
        axioms.append(random.choices(choices, [4, 3, 1, 1, 1.5, negative, negative])[0])
    for _ in range(random.randint(0, 4)):
        facts.append((data()[0], random.choice(INDIVIDUALS), random.choice(sorted(LITERALS))))


def constraints(random, axioms, facts, negative):
    has_values = any(fact[0] in DATA_PROPERTIES for fact in facts)

    def last_step():
        return (random.choice(DATA_PROPERTIES), False) if has_values and random.random() < 0.5 else _any_role(random)

    def path():
        steps = [random.choice([_any_role(random), _any_role(random), *CLASSES]) for _ in range(random.randint(0, 2))]
        return (*steps, last_step())

    for _ in range(random.randint(1, 2)):
        keyed = random.choice([*CLASSES, THING, _any_role(random)])
        choices = [
            ("functional", last_step()),
            ("id", keyed, ((last_step(),), *(path() for _ in range(random.randint(0, 1))))),
            ("id", keyed, ((_any_role(random), last_step()), (last_step(),))),
            ("key", keyed, tuple({last_step(): None for _ in range(random.randint(1, 2))})),
        ]
        axioms.append(random.choices(choices, [3, 2, 1, 1])[0])
    for _ in range(random.randint(0, 3)):
        facts.append((random.choice(PROPERTIES), *random.choices(INDIVIDUALS, k=2)))


def random_query(random, starts, edges):
    """A walk through the chase, which holds; then perhaps a change or two, after which it may only seem to."""
    nodes, atoms = [random.choice([node for node in starts if not node.is_value])], []

    def add_edge(near, role, far):
        atoms.append((role[0], f"?v{far}", f"?v{near}") if role[1] else (role[0], f"?v{near}", f"?v{far}"))

    for _ in range(random.randint(1, edges)):
        near = len(nodes) - 1 if random.random() < 0.7 else random.randrange(len(nodes))
        if neighbours := nodes[near].neighbours:
            nodes.append(random.choice(list(neighbours)))
            for _ in range(random.randint(1, 2)):
                add_edge(near, random.choice(sorted(neighbours[nodes[-1]])), len(nodes) - 1)
    for index, node in enumerate(nodes):
        if not node.is_value and (not atoms or random.random() < 0.2):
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


def name_text(name):
    return name if ":" in name or name in LITERALS or name[0] == "?" else f":{name}"


def role_text(role):
    return f"inv(:{role[0]})" if role[1] else f":{role[0]}"


def kind_of(role):
    return "Data" if role[0] in DATA_PROPERTIES else "Object"


def _some(role, filler):
    if role[0] in DATA_PROPERTIES:
        return f"DataSomeValuesFrom({role_text(role)} {filler or 'rdfs:Literal'})"
    return f"some({role_text(role)} {name_text(filler or THING)})"


def _basic(concept):
    return name_text(concept) if isinstance(concept, str) else _some(concept[:2], concept[2] if concept[2:] else None)


def _step(step):
    iri = f"<{NS}{step[0]}>"
    return f"{iri}?" if isinstance(step, str) else f"inverse {iri}" if step[1] else iri


def axiom_text(axiom):
    match axiom:
        case "some", concept, role, filler:
            return f"SubClassOf({_basic(concept)} {_some(role, filler)})"
        case "sub", concept, name:
            return f"SubClassOf({_basic(concept)} {name_text(name)})"
        case "disjoint", one, other:
            return f"SubClassOf({_basic(one)} ObjectComplementOf({_basic(other)}))"
        case "role", sub, sup:
            return f"Sub{kind_of(sub)}PropertyOf({role_text(sub)} {role_text(sup)})"
        case "disjoint_roles", one, other:
            return f"Disjoint{kind_of(one)}Properties({role_text(one)} {role_text(other)})"
        case "range", role, datatype:
            return f"DataPropertyRange({role_text(role)} {datatype})"
        case "key", keyed, roles:
            objects, data = (" ".join(role_text(r) for r in roles if kind_of(r) == kind) for kind in ("Object", "Data"))
            return f"HasKey({_basic(keyed)} ({objects}) ({data}))"
        case "id", keyed, paths:
            text = ", ".join(" o ".join(map(_step, path)) for path in paths)
            return f'SubClassOf(Annotation(<urn:winnow:identifiedBy> "{text}") {_basic(keyed)} owl:Thing)'
        case kind, role:
            return f"{kind.title()}{kind_of(role)}Property({role_text(role)})"


def functional(axioms):
    return "\n".join([*map(axiom_text, axioms), *(f"Declaration(DataProperty(:{name}))" for name in DATA_PROPERTIES)])


def turtle(facts):
    return "\n".join(
        f":{s} {name_text(p)} {name_text(rest[0])} ." if rest else f":{s} a :{p} ." for p, s, *rest in facts
    )


def notation(term):
    """One of Winnow's terms, as the chase writes it."""
    if isinstance(term, str):
        return term.removeprefix(NS)
    return f'"{term}"' if term.datatype.endswith("#string") else str(term)


def rule(head, atoms):
    body = ", ".join(f"{name_text(predicate)}({', '.join(map(name_text, terms))})" for predicate, *terms in atoms)
    return f"q({', '.join(head)}) <- {body}"
