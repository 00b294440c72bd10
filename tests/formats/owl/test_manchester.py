"""Documents in Manchester syntax."""

import pytest

from tests.formats.owl.samples import lacking
from workbench.errors import InputError
from workbench.formats.owl import exported_bytes, read_ontology
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.progress import Progress

EX = "http://ex.org/"
INTEGER = '"{}"^^xsd:integer'.format


@pytest.fixture
def manchester(read):
    """Reads frames. The header takes up line 1."""
    return lambda text: read(f"Prefix: : <{EX}> Ontology:\n{text}")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Class: A SubClassOf: not B or p some C and D, B that inverse p only {a, _:b}, p Self, p max 2",
            """SubClassOf(:A ObjectUnionOf(ObjectComplementOf(:B) ObjectIntersectionOf(ObjectSomeValuesFrom(:p :C) :D)))
            SubClassOf(:A ObjectIntersectionOf(:B ObjectAllValuesFrom(ObjectInverseOf(:p) ObjectOneOf(:a _:b))))
            SubClassOf(:A ObjectHasSelf(:p)) SubClassOf(:A ObjectMaxCardinality(2 :p))""",
        ),
        (
            "Class: A SubClassOf: d max 1, d only T, e some integer[>0,<=9], e min 2 DataProperty: d",
            f"""SubClassOf(:A DataMaxCardinality(1 :d)) SubClassOf(:A DataAllValuesFrom(:d :T))
            SubClassOf(:A DataSomeValuesFrom(:e DatatypeRestriction(xsd:integer
                xsd:minExclusive {INTEGER(0)} xsd:maxInclusive {INTEGER(9)})))
            SubClassOf(:A DataMinCardinality(2 :e))""",
        ),
        (
            r'Individual: a Facts: d 007, d 1.50, d -1e3, d 2f, d true, d "x\"\\ # y"@EN-gb, not p b # no fact',
            rf"""DataPropertyAssertion(:d :a {INTEGER("007")}) DataPropertyAssertion(:d :a "1.50"^^xsd:decimal)
            DataPropertyAssertion(:d :a "-1e3"^^xsd:double) DataPropertyAssertion(:d :a "2"^^xsd:float)
            DataPropertyAssertion(:d :a "true"^^xsd:boolean) DataPropertyAssertion(:d :a "x\"\\ # y"@en-gb)
            NegativeObjectPropertyAssertion(:p :a :b)""",
        ),
        (
            "Class: A HasKey: p e EquivalentProperties: e, f DisjointProperties: f, d DataProperty: d",
            "HasKey(:A (:p) (:e)) EquivalentDataProperties(:e :f) DisjointDataProperties(:f :d)",
        ),
        (
            'Class: Annotations: n "1" A Annotations: Annotations: Annotations: n "4" n "3" n "2", n B',
            """Declaration(Annotation(:n "1") Class(:A)) AnnotationAssertion(:n :A :B)
            AnnotationAssertion(Annotation(Annotation(:n "4") :n "3") :n :A "2")""",
        ),
        (
            "Class: p some A SubClassOf: B ObjectProperty: inverse (p) SubPropertyOf: q Characteristics: Functional",
            """SubClassOf(ObjectSomeValuesFrom(:p :A) :B) SubObjectPropertyOf(ObjectInverseOf(:p) :q)
            FunctionalObjectProperty(ObjectInverseOf(:p))""",
        ),
        (
            "Class:string SubClassOf::A Individual: string Types: string",
            "SubClassOf(:string :A) ClassAssertion(:string :string)",
        ),
        (
            "Rule: d(?x, ?<urn:y>), swrlb:equal(?<urn:y>, 1) -> A(?x) DataProperty: d",
            f"""DLSafeRule(Body(DataPropertyAtom(:d Variable(<urn:swrl:var#x>) Variable(<urn:y>))
            BuiltInAtom(<http://www.w3.org/2003/11/swrlb#equal> Variable(<urn:y>) {INTEGER(1)}))
            Head(ClassAtom(:A Variable(<urn:swrl:var#x>))))""",
        ),
    ],
    ids=["precedence", "kinds", "values", "linked kinds", "annotations", "general frames", "short names", "rule"],
)
def test_frames(manchester, functional, text, expected):
    ours, theirs = manchester(text), functional(expected)
    assert lacking(ours, theirs) == lacking(theirs, ours) == []


def test_an_import_tells_the_kind_of_a_property(tmp_path):
    (tmp_path / "o").write_text(f"Prefix: : <{EX}> Ontology: Import: <urn:i> Class: A SubClassOf: d min 1")
    ontology = read_ontology(tmp_path / "o", imported=frozenset({ex.DataProperty(EX + "d")}))
    assert isinstance(ontology.axioms[-1].sup, ex.DataMinCardinality)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("Class: A SubClassOf:", 21, "found the end of the file"),
        ("Class: A SubClassOf: B,", 24, "found the end of the file"),
        ("Class: A SubClassOf: (B and C", 30, r'Expected "\)"'),
        ("Class: A SubClassOf: B C", 24, "Expected a comma"),
        ("Class: A Subclassof: B", 10, 'found "Subclassof:"'),
        ("Class: A Domain: B", 10, "a keyword that fits here"),
        ('Class: A Annotations: n "cut', 25, "no closing quote"),
        ("Class: x:A", 8, 'prefix "x:" is not declared'),
        ("Class: <http://ex.org/a b>", 8, "has no spaces"),
        ("Class: 'big cat'", 8, "quoted label"),
        ("ObjectProperty: p Individual: a Facts: p 1", 42, "Expected an individual"),
        ("DataProperty: d Class: A SubClassOf: d some A", 45, "Expected a datatype"),
        ("Class: A SubClassOf: p min 9999999999", 28, "at most 9 digits"),
        ("DisjointClasses: A", 19, "another member"),
    ],
)
def test_errors_have_a_place(manchester, text, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        manchester(text)
    assert (caught.value.line, caught.value.column) == (2, column)


def saved(ontology, tmp_path):
    (path := tmp_path / "saved.omn").write_bytes(exported_bytes(ontology, path, Progress()))
    return read_ontology(path)


def test_an_axiom_about_an_inverse_is_turned_round(functional, tmp_path):
    before = """SubObjectPropertyOf(~p :q) ObjectPropertyDomain(~p :A) FunctionalObjectProperty(~p)
        SubObjectPropertyOf(ObjectPropertyChain(:q ~p) ~p) InverseObjectProperties(~p :q)"""
    after = """SubObjectPropertyOf(:p ObjectInverseOf(:q)) ObjectPropertyRange(:p :A)
        InverseFunctionalObjectProperty(:p)
        SubObjectPropertyOf(ObjectPropertyChain(:p ObjectInverseOf(:q)) :p) InverseObjectProperties(:q ~p)"""
    before, after = (functional(text.replace("~p", "ObjectInverseOf(:p)")) for text in (before, after))
    reopened = saved(before, tmp_path)
    assert lacking(reopened, after) == lacking(after, reopened) == []


def test_every_name_gets_a_frame(functional, tmp_path):
    reopened = saved(functional('ClassAssertion(Annotation(:n "1"^^:T) DataHasValue(:d "x") :a)'), tmp_path)
    declared = {each.entity.iri.removeprefix(EX) for each in reopened.axioms if isinstance(each, ax.Declaration)}
    assert declared == {"n", "T", "d", "a"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('AnnotationAssertion(:n :stray "x")', r"AnnotationAssertion\(:n :stray .* Declare the subject"),
        ('DLSafeRule(Annotation(:n "x") Body(ClassAtom(:A :a)) Head())', r"A\(a\) ->\. A rule there can have no annot"),
        ("Declaration(ObjectProperty(:d)) SubClassOf(:A DataMinCardinality(1 :d))", r"DataMinCardinality\(1 :d\)"),
    ],
)
def test_what_has_no_place_is_named(functional, tmp_path, text, cause):
    with pytest.raises(InputError, match="Manchester syntax cannot hold the axiom .*" + cause):
        saved(functional(text), tmp_path)


def test_bare_names_of_built_ins_are_those_unless_the_file_has_its_own(manchester, functional):
    ours = manchester("Class: A SubClassOf: p some Thing, d some boolean, Nothing")
    theirs = functional(
        """SubClassOf(:A ObjectSomeValuesFrom(:p owl:Thing)) SubClassOf(:A DataSomeValuesFrom(:d xsd:boolean))
        SubClassOf(:A owl:Nothing)"""
    )
    assert lacking(ours, theirs) == lacking(theirs, ours) == []
    assert manchester("Class: Thing Class: A SubClassOf: Thing").axioms[-1].sup == ex.Class(EX + "Thing")


@pytest.mark.parametrize(
    ("text", "keyword"),
    [("subClassOf: B", "SubClassOf:"), ("SubClassOf B", "SubClassOf:"), ("SubClassOf: p SOME B", "some")],
)
def test_a_misspelt_keyword_is_put_right(manchester, text, keyword):
    with pytest.raises(InputError, match=f'The keyword is written "{keyword}"'):
        manchester(f"Class: A {text}")
