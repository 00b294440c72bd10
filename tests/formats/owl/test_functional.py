import pytest

from workbench.errors import InputError
from workbench.formats.owl.structure import MAX_NESTING
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, THING

E = "http://ex.org/"
MANY = [f"SubClassOf(:C{i} :Zoë)" for i in range(10_000)]  # a whole number of batches


def test_the_header(read):
    ontology = read(
        f"Prefix( : = <{E}> ) Prefix(owl:=<urn:mine:>) Ontology(:o :v Import(<urn:x>) SubClassOf(:A owl:B))"
    )
    assert (ontology.iri, ontology.version_iri, ontology.imports) == (E + "o", E + "v", ("urn:x",))
    assert ontology.prefixes == {"": E, "owl": "urn:mine:"}
    assert ontology.axioms[0].sup.iri == "urn:mine:B"


def test_the_standard_prefixes_need_no_declaration(read):
    ontology = read(f"Ontology(SubClassOf(<{E}A> owl:Thing))")
    assert (ontology.axioms[0].sup.iri, ontology.iri, ontology.prefixes) == (THING, None, {})
    assert read("Ontology()").axioms == ()


def test_axioms_keep_their_order_and_lose_their_duplicates(functional, shown):
    ontology = functional("\n".join([":o", *MANY, MANY[0]]))
    assert shown(ontology) == MANY
    assert ontology.iri == E + "o"


def test_brackets_in_strings_iris_and_comments_do_not_count(functional):
    (axiom,) = functional('# ) "\nAnnotationAssertion # (\n (:p <urn:a(#b> "x\\") #\n(") # (').axioms
    assert (axiom.subject, axiom.object) == ("urn:a(#b", Literal('x") #\n('))


def test_a_line_end_in_a_literal_is_shown_on_one_line(functional, shown):
    assert shown(functional('AnnotationAssertion(:p :a "x\ny")')) == ['AnnotationAssertion(:p :a "x\\ny")']


def test_the_long_form_of_a_string(functional):
    (axiom,) = functional('DataPropertyRange(:p DataOneOf("a@b@EN"^^rdf:PlainLiteral "c@"^^rdf:PlainLiteral))').axioms
    assert axiom.range.values == (Literal("a@b", LANG_STRING, "en"), Literal("c"))


def test_a_rule_is_kept_with_its_names(functional):
    text = (
        "DLSafeRule(Body(ClassAtom(ObjectComplementOf(:A) Variable(:x))) Head(ObjectPropertyAtom(:p Variable(:x) :b)))"
    )
    (rule,) = functional(text).axioms
    assert (rule.reason, rule.text) == ("a SWRL rule", "ObjectComplementOf(A)(?x) -> p(?x, b)")
    assert rule.mentions == {E + "A", E + "p", E + "b"}


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("SubClassOf(:é)", 14, r'Expected a class expression, but found "\)"'),
        ("SubClasOf(:A :B)", 1, 'Expected an axiom, but found "SubClasOf"'),
        ("SubClassOf(:A ex:B)", 15, 'prefix "ex:" is not declared'),
        ("SubClassOf(:A :B) stray", 19, '"stray"'),
        ("SubClassOf(:A <B>)", 16, "absolute IRI"),
        ("SubClassOf(:A <urn:a b>)", 15, "has a space"),
        ('AnnotationAssertion(:p :a "x)', 27, "no closing quote"),
        ('AnnotationAssertion(:p :a "\0")', 28, "NUL"),
        ("SubClassOf(:A ObjectUnionOf(:B :C", 1, "never closed"),
        (") SubClassOf(:A :B", 3, "after the end"),
        ("SubClassOf(:A ObjectMinCardinality(99999999999 :p))", 36, "at most 9 digits"),
        ('DataPropertyRange(:p DatatypeRestriction(xsd:int :odd "1"))', 50, "invalid facet"),
        ("InverseObjectProperties(:p :q :r)", 1, "takes two"),
        ("DescriptionGraphRule(Body() Head())", 1, "not supported"),
    ],
)
def test_an_error_has_line_column_and_cause(functional, capfd, text, column, cause):
    with pytest.raises(InputError, match=cause) as caught:
        functional(f"SubClassOf(:Zoë :B)\r\n{text}")
    assert (caught.value.line, caught.value.column) == (3, column)
    assert not capfd.readouterr().err


@pytest.mark.parametrize("before", [400, 700, 10_000])
def test_nothing_slips_between_batches(functional, before):
    with pytest.raises(InputError, match=f"line {before + 2}, column 1"):
        functional("\n".join([*MANY[:before], "<urn:stray>", *MANY[before:]]))


def test_nesting_has_a_limit(functional, shown):
    def nested(depth):
        return "SubClassOf(:A " + "ObjectUnionOf(:B " * depth + ":C" + ")" * (depth + 1)

    assert shown(functional(nested(MAX_NESTING))) == [nested(MAX_NESTING)]
    for depth in (MAX_NESTING + 1, 100_000):
        with pytest.raises(InputError, match="nested more than 100 deep"):
            functional(nested(depth))


@pytest.mark.parametrize("later", [1, 200])
def test_a_missing_bracket_is_found_in_its_axiom(functional, later):
    with pytest.raises(InputError, match="never closed") as caught:
        functional("SubClassOf(:A :B)\n" + "SubClassOf(:A ObjectComplementOf(:B)\n" * later + "SubClassOf(:B :C)")
    assert caught.value.line == 3
