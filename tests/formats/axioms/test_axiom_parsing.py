import pytest

from workbench.errors import InputError
from workbench.formats.axioms import parse_axiom, show_axiom, tokenize
from workbench.formats.owl.functional_writer import render
from workbench.formats.owl.structure import MAX_NESTING
from workbench.logic import expressions as ex
from workbench.logic.axioms import AnnotationAssertion, Declaration
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LABEL

EX, OTHER = "http://ex.org/", "http://other.org#"
ENTITIES = (
    *(ex.Class(EX + name) for name in ("A", "B", "C", "Student", "Range", "Class", "Bank", "C1", "pun", "v1.2")),
    *(ex.ObjectProperty(EX + name) for name in ("r", "s", "t", "has.part", "pun")),
    ex.DataProperty(EX + "d"),
    ex.DataProperty(EX + "e"),
    ex.AnnotationProperty(EX + "note"),
    ex.Class(OTHER + "Bank"),
    ex.NamedIndividual(OTHER + "rome"),
)
LABELLED = AnnotationAssertion(ex.AnnotationProperty(LABEL), EX + "C1", Literal("graduate student"))
NAMES = Names.of(Ontology((*map(Declaration, ENTITIES), LABELLED), prefixes={"": EX, "x": OTHER}))
ZERO = '"0"^^xsd:integer'

# What an axiom means, then the ways to write it.
AXIOMS = [
    (
        "SubClassOf(:A ObjectSomeValuesFrom(:r :B))",
        *("A SubClassOf r some B", "A subclassof: r SOME (B)", "Class: A SubClassOf: r some B", "A ⊑ ∃r.B"),
        *("A<=exists r.B", "A [= ∃ r . B # why", "∃:r.:B ⊒ :A", f"<{EX}A> ⊑ ∃<{EX}r>.'B'", "Class:A ⊑ r some B"),
    ),
    (
        "SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing) :A)",
        *("∃r⁻ ⊑ A", "∃r^-.⊤ <= A", "inverse r some Thing SubClassOf A", "∃inverse(r).owl:Thing ⊑ A"),
        "(inverse r) some ⊤ ⊑ A",
    ),
    ("SubClassOf(:A ObjectSomeValuesFrom(:has.part :v1.2))", "A ⊑ ∃has.part.v1.2", "A ⊑ has.part some v1.2"),
    ("SubClassOf(:A ObjectSomeValuesFrom(:r x:Bank))", "A ⊑ ∃r.x:Bank"),
    ("SubClassOf(:A ObjectAllValuesFrom(:r ObjectComplementOf(:B)))", "A ⊑ ∀r.¬B", "A <= forall r.not B"),
    (
        "SubClassOf(:A ObjectUnionOf(ObjectIntersectionOf(ObjectSomeValuesFrom(:r :B) :C) ObjectComplementOf(:B)))",
        *("A SubClassOf r some B and C or not B", "A ⊑ ∃r.B ⊓ C ⊔ ¬B", "A <= exists r.B & C | ~B"),
    ),
    ("SubClassOf(:A ObjectMinCardinality(2 :r :B))", "A SubClassOf r min 2 B", "A ⊑ ≥2r.B", "A <= >= 2 r.B"),
    ("SubClassOf(ObjectMaxCardinality(1 :r) :A)", "r max 1 SubClassOf A", "≤1 r ⊑ A", "<=1 r <= A", "r max 1 <= A"),
    ("SubClassOf(:A DataExactCardinality(1 :d))", "A SubClassOf d exactly 1", "A ⊑ =1 d.⊤"),
    ("SubClassOf(:A ObjectHasSelf(:r))", "A SubClassOf r Self", "A ⊑ r some self", "A ⊑ ∃r.Self"),
    ("SubClassOf(:A ObjectHasValue(:r x:rome))", "A SubClassOf r value rome"),
    ("SubClassOf(:A ObjectSomeValuesFrom(:r ObjectOneOf(:a _:b)))", "A ⊑ ∃r.{a, _:b}"),
    ('SubClassOf(:A DataHasValue(:d "1.5"^^xsd:float))', "A ⊑ d value 1.5f", 'A ⊑ d value "1.5"^^xsd:float'),
    ("SubClassOf(:A DataSomeValuesFrom(:d xsd:integer))", "A ⊑ ∃d.xsd:integer", "A ⊑ d some integer"),
    ("SubClassOf(:C1 :Range)", "'graduate student' SubClassOf Range", "C1 ⊑ :Range"),
    ("SubClassOf(:Class owl:Nothing)", "Class SubClassOf Nothing", "Class ⊑ ⊥"),
    ("SubClassOf(:pun :A)", "pun ⊑ A", "(Class: pun) ⊑ A"),
    ("EquivalentClasses(:A :B :C)", "A ≡ B == C", "EquivalentClasses: A, B, C"),
    ("DisjointClasses(:A :B)", "A DisjointWith B", "DisjointClasses A, B"),
    ("DisjointUnion(:A :B :C)", "A DisjointUnionOf B, C"),
    ("SubObjectPropertyOf(:r ObjectInverseOf(:s))", "r SubPropertyOf inverse s", "r ⊑ s⁻", "r⁻⁻ ⊑ s⁻¹"),
    (
        "SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)",
        *("r o s SubPropertyOf t", "r∘s ⊑ t", "ObjectProperty: t SubPropertyChain: r o s"),
    ),
    ("DisjointObjectProperties(:r :s)", "r ⊑ ¬s", "r DisjointWith s", "DisjointProperties: r, s"),
    ("DisjointDataProperties(:d :e)", "d ⊑ ¬e"),
    ("EquivalentDataProperties(:d :e)", "d ≡ e"),
    ("InverseObjectProperties(:r :s)", "r InverseOf s"),
    ("ObjectPropertyDomain(:r :A)", "r Domain A"),
    ("AnnotationPropertyRange(:note xsd:string)", "note Range xsd:string"),
    (f"DataPropertyRange(:d DatatypeRestriction(xsd:int xsd:minInclusive {ZERO}))", "d Range xsd:int[>= 0]"),
    (f"DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:length {ZERO}))", "d Range string[length 0]"),
    ("TransitiveObjectProperty(:r)", "Transitive: r", "transitive(r)", "ObjectProperty: r Characteristics: Transitive"),
    ("FunctionalDataProperty(:d)", "Functional: d"),
    ("HasKey(:A (:r) (:d))", "A HasKey r, d", "A HasKey: d, r"),
    ("ClassAssertion(:A :ann)", "ann Type A", "A(ann)", "Individual: ann Types: A"),
    ("ClassAssertion(:Class :ann)", "Class(ann)"),
    ("ClassAssertion(:A :B)", ":B Type A"),
    ("ObjectPropertyAssertion(:r :ann :bob)", "ann r bob", "r(ann, bob)", "Individual: ann Facts: r bob"),
    ("NegativeObjectPropertyAssertion(:r :ann :bob)", "not ann r bob", "ann not r bob", "¬r(ann, bob)"),
    (f"DataPropertyAssertion(:d :ann {ZERO})", "ann d 0", "d(ann, 0)"),
    ("SameIndividual(:a :b)", "a SameAs b", "a ≈ b"),
    ("DifferentIndividuals(:a :b)", "a DifferentFrom b", "a != b", "DifferentIndividuals: a, b"),
    ("Declaration(NamedIndividual(:a))", "Individual: a", "individual a"),
    ('AnnotationAssertion(rdfs:label :A "a"@en)', 'A rdfs:label "a"@EN', 'Class: A Annotations: label "a"@en'),
]
SAMPLES = [(text, meaning) for meaning, *texts in AXIOMS for text in texts]


@pytest.mark.parametrize(("text", "meaning"), SAMPLES)
def test_meaning(text, meaning):
    parsed = parse_axiom(text, NAMES)
    assert (render(parsed.axiom, NAMES), parsed.new) == (meaning, ())


@pytest.mark.parametrize(
    ("text", "new"),
    [
        ("Dog ⊑ Animal", "Class Dog, Class Animal"),
        ("owns ⊑ has", "ObjectProperty owns, ObjectProperty has"),
        ("dog ⊑ A", "Class dog"),
        ("Age ⊑ d", "DataProperty Age"),
        ("dog ⊑ ∃owns.bone ⊓ ¬dog", "Class dog, ObjectProperty owns, Class bone"),
        ("owns ⊑ ¬eats", "ObjectProperty owns, ObjectProperty eats"),
        ("∃age ⊑ ∃age.xsd:int", "DataProperty age"),
        ("A ⊑ age some {1, 2}", "DataProperty age"),
        ("A ⊑ age value 3", "DataProperty age"),
        ("date Range date", "DataProperty date"),
        ("A ⊑ called some Name", "ObjectProperty called, Class Name"),
        ("ann age 21", "DataProperty age"),
        ("ann likes bob", "ObjectProperty likes"),
        ('A source "book"', "AnnotationProperty source"),
        ('Studnet rdfs:label "x"', "Class Studnet"),
        ("Adult ≡ xsd:int[>= 18]", "Datatype Adult"),
        ("'part of' Domain A", "ObjectProperty part%20of"),
        ("Class: dog", "Class dog"),
        ("ObjectProperty: :A", "ObjectProperty A"),
    ],
)
def test_the_kind_of_a_new_name_is_inferred(text, new):
    entities = [name.entity for name in parse_axiom(text, NAMES).new]
    assert ", ".join(f"{type(entity).__name__} {entity.iri.removeprefix(EX)}" for entity in entities) == new


def test_a_new_name_has_its_place_and_a_suggestion():
    new = parse_axiom("Studnet ⊑ 'graduate studnt' ⊓ Studnet ⊓ Xyzzy", NAMES).new
    assert [name[1:] for name in new] == [(0, 7, "Student"), (10, 27, "'graduate student'"), (40, 45, None)]


def test_a_property_that_only_the_data_has_keeps_its_iri():
    (new,) = parse_axiom("size Range xsd:int", NAMES.with_data([], [OTHER + "size"])).new
    assert (new.entity, new.suggestion) == (ex.DataProperty(OTHER + "size"), None)


@pytest.mark.parametrize(
    ("marked", "message"),
    [
        ("▶", "Expected an axiom"),
        ("A SubClassOf▶", "Expected a class, but the axiom ends here"),
        ("A SubClassOf ▶some", "write :some"),
        ("New ▶subclasof Other", "Did you mean SubClassOf?"),
        ("A ⊑ r ▶soem B", "Did you mean some?"),
        ("A ⊑ ▶r", '"r" is an object property, but a class is expected'),
        ("A ⊑ r some ▶xsd:int", "is a datatype, but a class"),
        ("A ⊑ d some ▶B", "is a class, but a datatype"),
        ("A ⊑ d some ▶xsd:integr", "not a built-in datatype"),
        ("New ▶rdfs:subClassOf Other", "not a built-in"),
        ("ObjectProperty: ▶A", "is a class"),
        ("∃new ⊑ ▶new", "is an object property"),
        ("▶Student r C", "write :Student"),
        ("ann d ▶bob", "Expected a value"),
        ("ann r ▶3", "Expected an individual"),
        ("▶Bank ⊑ A", ":Bank, x:Bank"),
        ("▶pun ⊑ New", "both a class and an object property"),
        ("▶date ≡ day", "built-in datatype"),
        ("A DisjointWith B▶, C", "one axiom to a line"),
        ("DisjointClasses: A▶", "another member"),
        ("A ▶= B", "≡"),
        ("A ⊑ r min ▶-1", "whole number"),
        ("A ⊑ r min ▶12345678901", "digits"),
        ("A ⊑ ∀r▶", '"."'),
        ("A ⊑ (B▶", '")"'),
        ("A ⊑ ▶zz:B", "prefix"),
        ("A ⊑ ▶<B>", "relative IRI"),
        ("A ⊑ ▶''", "empty"),
        ('ann d ▶"open', "never closed"),
        ('ann d ▶"\\q"', "escape"),
        ("A ⊑\n  ▶“B”", "straight quotes"),
    ],
)
def test_errors_point_at_the_fault(marked, message):
    with pytest.raises(InputError) as caught:
        parse_axiom(marked.replace("▶", ""), NAMES, "here")
    lines = marked.partition("▶")[0].split("\n")
    assert (caught.value.file, caught.value.line, caught.value.column) == ("here", len(lines), len(lines[-1]) + 1)
    assert message in str(caught.value)


@pytest.mark.parametrize("opener", ["(", "not ", "∃r.", "r some (", "inverse ", "A and (", "and[", "A or B and ("])
def test_nesting_is_limited(opener):
    with pytest.raises(InputError, match="nested"):
        parse_axiom("A ⊑ " + opener * 5000, NAMES)


@pytest.mark.parametrize("notation", ["manchester", "dl"])
@pytest.mark.parametrize("opener", ["r some (", "A and (", "not ("])
def test_the_deepest_expression_that_a_file_may_have_reads_back(opener, notation):
    axiom = parse_axiom(f"A ⊑ {opener * MAX_NESTING}B{')' * MAX_NESTING}", NAMES).axiom
    assert parse_axiom(show_axiom(axiom, NAMES, notation), NAMES).axiom == axiom


def test_every_prefix_is_an_axiom_or_has_an_error_within_it():
    for prefix in {text[:length] for text, _ in SAMPLES for length in range(len(text))}:
        assert "".join(token.text for token in tokenize(prefix)).replace(" ", "") == prefix.replace(" ", "")
        try:
            parse_axiom(prefix, NAMES)
        except InputError as error:
            assert 1 <= error.column <= len(prefix) + 1


def test_tokens():
    text = "'a b' ⊑ ∃r.B and d value \"x\"@en, 2 $ # note"
    assert [f"{token.kind} {text[token.start : token.end]}" for token in tokenize(text)] == [
        *("name 'a b'", "keyword ⊑", "keyword ∃", "name r", "symbol .", "name B", "keyword and", "name d"),
        *("keyword value", 'string "x"@en', "symbol ,", "number 2", "error $", "comment # note"),
    ]


@pytest.mark.parametrize(
    ("manchester", "dl"),
    [
        ("A SubClassOf B and (r some (not C or B))", "A ⊑ B ⊓ ∃r.(¬C ⊔ B)"),
        ("inverse r some owl:Thing SubClassOf r max 1", "∃r⁻ ⊑ ≤1 r"),
        ("A EquivalentTo r value ann", "A ≡ r value ann"),
        ("r DisjointWith s", "r ⊑ ¬s"),
        ("A DisjointWith :Range", "A DisjointWith :Range"),
        ("ann Type x:Bank", "x:Bank(ann)"),
        ("not ann d 1.5", "¬d(ann, 1.5)"),
        ("A SubClassOf has.part some v1.2", "A ⊑ ∃'has.part'.'v1.2'"),
        ("DisjointClasses: [r exactly 1 A]", "DisjointClasses: [ =1 r.A]"),
        ("A SubClassOf or[d some xsd:int[< 1]]", "A ⊑ ⊔[∃d.xsd:int[< 1]]"),
        ("pun SubClassOf pun", "pun SubClassOf pun"),
        ("(Class: :pun) EquivalentTo (Class: :pun)", "(Class: :pun) EquivalentTo (Class: :pun)"),
    ],
)
def test_how_axioms_are_shown(manchester, dl):
    axiom = parse_axiom(manchester, NAMES).axiom
    assert (show_axiom(axiom, NAMES, "manchester"), show_axiom(axiom, NAMES, "dl")) == (manchester, dl)
