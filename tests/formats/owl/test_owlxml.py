"""Documents in OWL/XML."""

import pytest

from workbench.errors import InputError
from workbench.logic.vocabulary import OWL, XSD

A = '<Class IRI="#A"/>'


@pytest.fixture
def owlxml(read):
    """Reads what stands inside the root element, which is on line 1."""
    return lambda text: read(
        f"<!DOCTYPE Ontology [<!ENTITY xsd '{XSD}'>]><Ontology xmlns='{OWL}' xml:base='http://ex.org/o' "
        f"ontologyIRI='http://ex.org/o'><Prefix name='' IRI='http://ex.org/'/>\n{text}</Ontology>"
    )


def test_every_way_to_write_a_name_or_a_value(owlxml, shown):
    ontology = owlxml(f"""<Import> urn:other </Import>
        <SubClassOf>{A}<Class abbreviatedIRI=":B"/></SubClassOf>
        <SubClassOf><Class IRI="/C"/><DataMinCardinality cardinality="1"><DataProperty IRI="urn:d"/>
            </DataMinCardinality></SubClassOf>
        <AnnotationAssertion><AnnotationProperty abbreviatedIRI="rdfs:label"/><AbbreviatedIRI>:B</AbbreviatedIRI>
            <Literal xml:lang="en-GB"> a &lt;b&gt; </Literal></AnnotationAssertion>
        <DataPropertyAssertion><DataProperty IRI="urn:d"/><AnonymousIndividual nodeID="n"/>
            <Literal datatypeIRI="&xsd;integer">007</Literal></DataPropertyAssertion>""")
    assert ontology.imports == ("urn:other",)
    assert shown(ontology) == [
        "SubClassOf(<http://ex.org/o#A> :B)",
        "SubClassOf(<http://ex.org/o/C> DataMinCardinality(1 <urn:d>))",
        'AnnotationAssertion(rdfs:label :B " a <b> "@en-gb)',
        'DataPropertyAssertion(<urn:d> _:n "007"^^xsd:integer)',
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"<SubClassOf>{A}</SubClassOf>", "lacks a class expression"),
        (f"<SubClassOf>{A * 3}</SubClassOf>", "Did not expect <Class>"),
        (f'<SubClassOf>{A}<Datatype IRI="#D"/></SubClassOf>', "Expected a class expression, but found <Datatype>"),
        (f"<SubclassOf>{A * 2}</SubclassOf>", "<SubclassOf> is not an element"),
        (f"<SubClassOf>{A}and{A}</SubClassOf>", '"and" stands where OWL/XML allows no text'),
        (A, "Expected an axiom"),
        ('<Declaration><Class URI="#A"/></Declaration>', '"URI" is not an attribute'),
        ('<Declaration><Class abbreviatedIRI="x:A"/></Declaration>', 'prefix "x:" is not declared'),
        ('<Declaration><Class IRI="#a b"/></Declaration>', "not a valid IRI"),
        ("<Annotation><Literal>cut", "does not match"),
    ],
)
def test_errors_have_a_line(owlxml, text, cause):
    with pytest.raises(InputError, match=f"line 2.*{cause}"):
        owlxml(text)
