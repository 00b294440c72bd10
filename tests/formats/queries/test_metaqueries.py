import pytest

from workbench.reasoning.cases.blocks import may_need_cases
from workbench.reasoning.cases.branches import conditions_in


@pytest.mark.parametrize(
    ("body", "pattern"),
    [
        ("?z(?y), ?p(?y, s1)", "?y a ?z ; ?p :s1"),
        ("z(y), q(y, w), r(z, q)", "?y a ?z ; ?q ?w . ?z :r ?q"),
        ("?z ⊑ Student", "?z rdfs:subClassOf :Student"),
        ("z(y), z SubClassOf 'graduate student'", "?y a ?z . ?z rdfs:subClassOf :C_01"),
        ("A ⊑ ¬x, r(x, z), z(y)", "?x :r ?z . ?y a ?z . :A owl:disjointWith ?x"),
        ("?x subclassof not o:Far, ?x DisjointWith ?y", "?x owl:disjointWith o:Far, ?y"),
        ("B ⊑ y, y ≡ A", ":B rdfs:subClassOf ?y . ?y owl:equivalentClass :A"),
        ("?x ⊑ ?y, ?y ⊑ advisor", "?x rdfs:subPropertyOf ?y . ?y rdfs:subPropertyOf :advisor"),
        ("?x(?a, ?b), ?y ⊑ ¬?x", "?a ?x ?b . ?y owl:propertyDisjointWith ?x"),
        ("?x SubPropertyOf not ?y", "?x owl:propertyDisjointWith ?y"),
        ("?x EquivalentTo age", "?x owl:equivalentProperty :age"),
        ("z(y), z ≠ A, y != s1", "?y a ?z . ?z owl:differentFrom :A . ?y owl:differentFrom :s1"),
        ("p(?x, ?y), ?x != ?y", "?x :p ?y ; owl:differentFrom ?y"),
        ("?z(?y), age(?x, ?a), age(?y, ?b), ?a != ?b", "?y a ?z . ?x :age ?a . ?y :age ?b FILTER(?a != ?b)"),
    ],
)
def test_a_rule_has_the_conditions_of_its_sparql(parse, body, pattern):
    rule = parse(f"q() <- {body}")
    assert conditions_in(rule.select) == conditions_in(parse(f"ASK {{ {pattern} }}").select)
    assert rule.warnings == ()


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("q(z) <- z ⊑ ▶Studnet", "Did you mean Student?"),
        ("q(x) <- ▶z(x)", 'There is no class "z"'),
        ("q(x) <- p(x, A), ▶A ⊑ B", "could be a variable, or the class"),
        ("q() <- A ⊑ ▶p", "is a property, not a class"),
        ("q(?x) <- ?x SubPropertyOf ▶A", "is a class, not a property"),
        ("q(?x) <- ?x ⊑ ▶∃p", "An expression in a TBox atom"),
        ("q(?x) <- ▶∃p ⊑ ?x", "An expression in a TBox atom"),
        ("q(?x) <- ?x ⊑ p▶⁻", "An expression in a TBox atom"),
        ("q(?x) <- p▶⁻ ⊑ ?x", "An expression in a TBox atom"),
        ("q(?x) <- ?x SubClassOf p ▶some A", "An expression in a TBox atom"),
        ("q(?x) <- ?x ≡ ▶¬A", "A negation after ≡"),
        ("q(?x) <- ?x ⊑ ▶5", "Expected a class, a property or a variable"),
        ("q(?x) <- ?x ⊑▶", "the query ends here"),
        ("q(?x) <- A(?x), ?x != ▶?y", "?y is compared, but is in no atom"),
    ],
)
def test_refuses(parse, marked, words):
    parse.refuses(marked, words)


def test_a_bare_class_that_is_read_as_a_variable_is_pointed_out(parse):
    assert parse("q(x) <- p(x, Student)").warnings == (
        "Student is a variable here, not the class. For the class, write :Student.",
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("q() <- A ⊑ ¬x, B(y), r(x, z), z(y)", True),
        ("q() <- A ⊑ ¬B\nq() <- A(x), B(x)", True),
        ("q(x) <- x ⊑ z, z(y)", True),
        ("q() <- ?x ⊑ A, ?z(?y, ?x)", True),
        ("q(x) <- A(x), p(x, y)", False),
        ("q(z) <- z(y), p(y, w)", False),
        ("q(x) <- A ⊑ ¬z, z(y), p(x, y)", False),
        ("q(z) <- z ⊑ A, z(y)", False),
        ("q(z) <- z ⊑ ¬x, r(x, z), z(y)", False),
        ("SELECT ?c ?p { ?c rdfs:subClassOf :A { ?x a ?c ; ?p ?y } UNION { ?y ?p [ a ?c ] } }", False),
        ("SELECT (COUNT(*) AS ?n) { ?x rdfs:subClassOf ?z . ?y a ?z }", False),
    ],
)
def test_only_a_tbox_atom_beside_a_part_that_is_tied_to_no_name_may_need_cases(parse, text, expected):
    assert may_need_cases(parse(text)) is expected
