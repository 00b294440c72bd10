"""Files in the OBO format. `test_owlapi.py` compares all of the sample with the OWL API's reading."""

import pytest

from tests.formats.owl.samples import OBO
from workbench.errors import InputError
from workbench.formats.owl import read_ontology
from workbench.formats.owl.functional_writer import render
from workbench.logic.names import Names, local_name

PURL = "http://purl.obolibrary.org/obo/"


def stated(ontology):
    names = Names(prefixes={"": PURL, "b": PURL + "boat#", "ex": "http://ex.org/"})
    return [render(axiom, names) for axiom in ontology.axioms]


def test_the_logical_clauses():
    ontology = read_ontology(OBO)
    assert (ontology.iri, ontology.version_iri) == (PURL + "boat.owl", PURL + "boat/2024-05-01/boat.owl")
    assert set(stated(ontology)) >= {
        "SubClassOf(<urn:a> <urn:b>)",
        "SubClassOf(:B_1 :B_2)",
        "SubClassOf(:B_1 ObjectSomeValuesFrom(:BFO_0000050 :B_3))",
        "SubClassOf(ObjectIntersectionOf(:B_1 ObjectSomeValuesFrom(:BFO_0000050 :B_4)) :B_3)",
        "EquivalentClasses(:B_1 ObjectIntersectionOf(:B_2 ObjectExactCardinality(2 b:has :B_3)))",
        "AnnotationAssertion(b:seen_in :B_1 :B_3)",
        "TransitiveObjectProperty(:BFO_0000050)",
    }
    assert "SymmetricObjectProperty(:BFO_0000050)" not in stated(ontology)


def test_texts_lose_only_their_escapes_and_comments():
    notes = [each for each in read_ontology(OBO).axioms if getattr(each, "subject", None) == PURL + "B_1"]
    said = {local_name(each.property.iri): each for each in notes}
    assert said["label"].object.lexical == '5" ketch !'
    assert said["IAO_0000115"].object.lexical == 'A "small" boat, née yawl! Really.'
    assert {each.value.lexical for each in said["IAO_0000115"].annotations} == {
        "PMID:1",
        "http://ex.org/a,b",
        "checked",
    }


def test_a_brace_that_starts_no_qualifiers_is_text(read):
    assert read("[Term]\nid: C:1\nname: 2-{[4-yl]oxy}acid {x}").axioms[-2].object.lexical == "2-{[4-yl]oxy}acid {x}"


def test_instances_imports_and_identifier_spaces(read):
    ontology = read("""format-version: 1.2
        idspace: EX http://ex.org/ "examples"
        import: go
        import: http://ex.org/more.obo
        [Instance]
        id: EX:a
        instance_of: B:1
        relationship: EX:tows EX:b
        property_value: EX:name "Ada"
        """)
    assert set(ontology.imports) == {PURL + "go.owl", "http://ex.org/more.obo"}
    assert stated(ontology)[-3:] == [
        "ClassAssertion(:B_1 ex:a)",
        "ObjectPropertyAssertion(ex:tows ex:a ex:b)",
        'DataPropertyAssertion(ex:name ex:a "Ada")',
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[Term]\nname: nameless", 'exactly one "id"'),
        ("[Trem]", "no stanza of OBO"),
        ("is_a B", 'Expected "tag: value"'),
        ("is_a: B:2 boat", "Expected one identifier"),
        ("Is-a: B:2", '"Is-a" is no tag'),
        ("isa: B:2", '"isa" is no tag'),
        ("is_a:", "Expected one identifier"),
        ('def: "cut', "never closed"),
        ('def: "whole" [PMID', "never closed"),
        ("def: bare", "text in quotes"),
        ("relationship: part_of", "two identifiers"),
        ('relationship: has B:2 {cardinality="few"}', "whole number"),
    ],
)
def test_errors_have_a_line(read, text, cause):
    with pytest.raises(InputError, match=f"line 3: .*{cause}"):
        read(f"[Term]\nid: B:1\n{text}")
