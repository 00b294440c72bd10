from types import SimpleNamespace

import pytest

from workbench.formats.axioms import parse_axiom
from workbench.formats.completion import complete_axiom, complete_query, prepare
from workbench.formats.queries import parse_query
from workbench.logic import expressions as ex
from workbench.logic.axioms import AnnotationAssertion, Declaration
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LABEL

EX, OTHER = "http://ex.org/", "http://other.org#"
CLASSES = {EX + name for name in ("Student", "PhDStudent", "C1", "Bank", "Not", "3D", "X-ray")} | {OTHER + "Bank"}
ENTITIES = (*map(ex.Class, CLASSES), ex.ObjectProperty(EX + "studies"), ex.DataProperty(EX + "age"))
LABELLED = AnnotationAssertion(ex.AnnotationProperty(LABEL), EX + "C1", Literal("graduate student"))
NAMES = Names.of(Ontology((*map(Declaration, ENTITIES), LABELLED), prefixes={"": EX, "x": OTHER}))
NO_DATA = SimpleNamespace(has=lambda _: False, like=lambda _: [])


def offered(complete, marked):
    """The text between ▶ and | is what a candidate replaces."""
    before, _, after = marked.partition("|")
    completion = complete(before.replace("▶", "") + after, len(before.replace("▶", "")), NAMES)
    if completion.candidates:
        assert completion.start == before.index("▶")
    return [candidate.text for candidate in completion.candidates]


@pytest.mark.parametrize(
    ("marked", "texts"),
    [
        ("Bank ⊑ ▶STUD", ["Student", "studies", "'graduate student'", "PhDStudent"]),
        ("Bank ⊑ studies some ▶stud| and", ["Student", "'graduate student'", "PhDStudent"]),
        ("Bank ⊑ ∃studies.▶ph", ["PhDStudent"]),
        ("Bank ⊑ ∃▶stu", ["studies"]),
        ("Bank ⊑ ≥2 ▶ag", ["age"]),
        ("age Range ▶boo", ["xsd:boolean"]),
        ("age Range ▶xsd:dec", ["xsd:decimal"]),
        ("age Range string[▶min", ["minLength"]),
        ("Student ▶subc", ["SubClassOf"]),
        ("Student ⊑ studies ▶s", ["some", "Self"]),
        ("Student ⊑ Student ▶", ["and", "or"]),
        ("ann ▶stu", ["studies"]),
        ("▶Transi", ["Transitive:"]),
        ("Transitive: ▶stu", ["studies"]),
        ("# first\n▶ban", [":Bank", "x:Bank"]),
        ("▶x:", ["x:Bank"]),
        ("▶x-", ["X-ray"]),
        ("▶'graduate s", ["'graduate student'"]),
        ("Student ⊑ Bank # Stu", []),
        ('ann age "Stu', []),
        ("Student(Stu", []),
        ("zz:", []),
    ],
)
def test_in_an_axiom(marked, texts):
    assert offered(complete_axiom, marked) == texts


@pytest.mark.parametrize(
    ("marked", "texts"),
    [
        ("q(?x) <- ▶stud", ["Student", "studies", "'graduate student'", "PhDStudent"]),
        ("q(?x) <- Student(?x), ▶'grad", ["'graduate student'"]),
        ("q(?x) <- studies(?x, ▶?|), Bank(?bank)", ["?bank", "?x"]),
        ("q(?next, ?x2) <- Bank(▶?x", ["?x2", "?next"]),
        ("q(?x) <- studies(?x, stu", []),
        ("▶sel", ["SELECT"]),
        ("SELECT ?x { ?x a ▶stud", [":Student", ":C1", ":PhDStudent"]),
        ("SELECT ?x { ?x a :Bank ; ▶:stu", [":studies"]),
        ("SELECT ?x { ?x :studies [ ▶ag", [":age"]),
        ("SELECT ?x { ?x :studies stu", []),
        (f"PREFIX : <{OTHER}> ASK {{ ?x a ▶ban", [f"<{EX}Bank>", ":Bank"]),
        ("SELECT ?x { ?x :age 'stu", []),
        ('q(?x) <- age(?x, "?', []),
        ("q(?x) <- # stu", []),
        ("▶con", ["CONSTRUCT"]),
        ("q(?x) <- ?x ▶sub", ["SubClassOf", "SubPropertyOf"]),
        ("q(?x) <- ?x ⊑ ¬▶ag", ["age"]),
        ("q(?x) <- ?x SubClassOf not ▶ag", []),
        ("q(?x) <- ?x SubPropertyOf ▶no", ["not"]),
        ("SELECT ?x { ?x rdfs:subPropertyOf ▶:ag", [":age"]),
        ("SELECT ?x { ?x a :Student . ▶opt", ["OPTIONAL"]),
        ("SELECT ?x { ?x a :Student ▶fil", ["FILTER"]),
        ("SELECT ?x { ?x :age ?a FILTER(?a > 1) ▶mi", ["MINUS"]),
        ("SELECT ?x { ?x :age ?a FILTER(▶strs", ["STRSTARTS"]),
        ("SELECT ?x { ?x :age ?a FILTER ▶not", ["NOT EXISTS"]),
        ("SELECT ?x { FILTER NOT EXISTS { ?x ▶:ag", [":age"]),
        ("SELECT ?x { ?x (:studies/^▶:ag", [":age"]),
        ("SELECT (▶cou", ["COUNT"]),
        ("SELECT (COUNT(?x) ▶a", ["AS"]),
        ("SELECT (COUNT(?x) AS ?n) ▶wh", ["WHERE"]),
        ("SELECT ?x { ?x a :Student } ▶or", ["ORDER BY"]),
        ("ASK { { SELECT ?x { ?x a :Student } ▶li", ["LIMIT"]),
        ("SELECT ?x { ?x a :Student } ORDER BY ▶de", ["DESC"]),
        ("CONSTRUCT { ?x a :Student } ▶wh", ["WHERE"]),
    ],
)
def test_in_a_query(marked, texts):
    assert offered(complete_query, marked) == texts


def test_every_candidate_parses_back():
    start = "Student ⊑ ∃studies."
    axioms = [parse_axiom(start + each.text, NAMES) for each in complete_axiom(start, len(start), NAMES).candidates]
    assert {parsed.axiom.sup.filler.iri for parsed in axioms} == NAMES.classes
    for start, end in (("q(?x) <- ", "(?x)"), ("ASK { ?x a ", " }")):
        texts = [each.text for each in complete_query(start, len(start), NAMES).candidates if each.kind == "class"]
        queries = [parse_query(start + text + end, NAMES, NO_DATA) for text in texts]
        assert {query.branches[0].atoms[0].predicate for query in queries} == NAMES.classes


def test_the_limit_and_the_kinds():
    names = Names(classes=frozenset(f"{EX}C{number}" for number in range(500)))
    prepare(names)
    assert complete_axiom("A ⊑ r some c1", 13, names, limit=2).candidates == [("C1", "class"), ("C10", "class")]
    assert complete_axiom("∃age", 4, NAMES).candidates == [("age", "data property")]


@pytest.mark.parametrize(
    "text",
    [
        "Class: Student SubClassOf: inverse studies some ('graduate student' or {a}) # why",
        '∃studies⁻.X-ray ⊓ ≥2 age.xsd:int[>= -1, pattern "a\\"b"^^xsd:string] <= r^- Self',
        f"not <{EX}ann> age 1.5e3, ) ] DisjointProperties: a, b",
        "q(?x) <- 'graduate student'(?x), studies^-(?x, _), age(?x, \"1\"@en).\nq(?x) :- x:Bank(?x)",
        f"PREFIX p: <{EX}> SELECT DISTINCT $x {{ {{ ?x a p:A . ? }} UNION {{ [ p:b '''c''' ] ; ] }} }} }}",
    ],
)
def test_every_prefix_can_be_completed(text):
    for position in range(len(text) + 1):
        for complete in (complete_axiom, complete_query):
            for whole in (text, text[:position]):
                assert 0 <= complete(whole, position, NAMES).start <= position
