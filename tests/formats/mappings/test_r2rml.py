import pyoxigraph
import pytest

from workbench.errors import InputError
from workbench.formats.mappings import flattened, parse_mapping, target_text
from workbench.logic.mappings import Column, LogicalTable, Parent

HEAD = "@prefix rr: <http://www.w3.org/ns/r2rml#> . @prefix : <http://x/> .\n"
STAFF = (
    HEAD
    + """BASE <http://b/>
# A dot. <#Staff> in a comment
<#Staff>
  rr:logicalTable [ rr:sqlQuery '''SELECT "Id", t.boss
    FROM t; ''' ; rr:sqlVersion rr:SQL2008 ] ;
  rr:subjectMap [ rr:template "s/{Id}" ; rr:class :A, :B ; rr:graph rr:defaultGraph ; rr:inverseExpression "x" ] ;
  rr:predicateObjectMap [ rr:predicate :p ; rr:predicateMap [ rr:constant :q ] ;
    rr:object 1.5 ; rr:objectMap [ rr:column "boss" ] ] ;
  rr:predicateObjectMap [ rr:predicate :self ; rr:objectMap [ rr:parentTriplesMap <#Staff> ] ] ;
  rr:predicateObjectMap [ rr:predicate :boss ; rr:objectMap
    [ rr:parentTriplesMap :Staff ; rr:joinCondition [ rr:child "Id" ; rr:parent '"No"' ] ] ] .
:Staff rr:logicalTable [ rr:tableName 's."T"' ] ; rr:subjectMap [ rr:column "id" ; rr:termType rr:BlankNode ] .
[] rr:subject :a ;
  rr:logicalTable [ rr:tableName "u" ] ; rr:predicateObjectMap [ rr:predicate :p ; rr:object :b ] .
"""
)


def with_object(object_map, subject='rr:template "http://x/{a}"', table='rr:tableName "t"'):
    return (
        f"{HEAD}<#M> rr:logicalTable [ {table} ] ;\n rr:subjectMap [ {subject} ] ;\n"
        f" rr:predicateObjectMap [ rr:predicate :p ; rr:objectMap [ {object_map} ] ] .\n"
        '<#N> rr:logicalTable [ rr:tableName "u" ] ; rr:subjectMap [ rr:constant :n ; rr:class :N ] .'
    )


def test_triples_maps_become_assertions_with_their_lines():
    mapping = parse_mapping(STAFF, "m.ttl")
    assert (mapping.base, mapping.warnings, mapping.prefixes) == ("http://b/", (), {"": "http://x/"})
    own, joined, unnamed = mapping.assertions
    assert [(a.id, a.line) for a in mapping.assertions] == [("Staff", 4), ("Staff-2", 12), ("TriplesMap", 14)]
    assert target_text(own.targets, {"": "http://x/", "xsd": "http://www.w3.org/2001/XMLSchema#"}) == (
        '<s/{Id}> a :A , :B ; :p "1.5"^^xsd:decimal , {boss} ; :q "1.5"^^xsd:decimal , {boss} ; :self <s/{Id}> .'
    )
    assert joined.parent == Parent(LogicalTable('s."T"', True), ((Column("Id"), Column("No", True)),))
    assert target_text(flattened(joined).targets, mapping.prefixes) == "<s/{Id}> :boss _:{parent_id} ."
    assert flattened(joined).source.sql == (
        'SELECT child."Id" AS Id, parent.id AS parent_id\nFROM (SELECT "Id", t.boss\n    FROM t) AS child\n'
        'JOIN s."T" AS parent ON child."Id" = parent."No"'
    )
    assert unnamed.targets == (("http://x/a", "http://x/p", "http://x/b"),)


@pytest.mark.parametrize("syntax", [pyoxigraph.RdfFormat.RDF_XML, pyoxigraph.RdfFormat.N_TRIPLES], ids=str)
def test_other_rdf_syntaxes_are_read(syntax):
    text = with_object('rr:column "a"')
    triples = pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE, base_iri="http://m/")
    other = pyoxigraph.serialize(triples, format=syntax).decode()
    assert parse_mapping(other, "m.rdf") == parse_mapping(text, "m.ttl")


@pytest.mark.parametrize(
    ("object_map", "expected", "warning"),
    [
        ('rr:template "http://x/{a}"', ":{a}", None),
        ('rr:template "{a}" ; rr:language "EN"', '"{a}"@en', None),
        ('rr:template "{a}" ; rr:datatype :t', '"{a}"^^:t', None),
        (r'rr:template "\\{ {\"a\\}\"}" ; rr:termType rr:Literal', r'"\\{ {\"a\\}\"}"', None),
        ('rr:column "a" ; rr:termType rr:IRI', "<{a}>", None),
        ('rr:column "first name"', '{"first name"}', None),
        ('rr:constant "{a}" ; rr:language "en"', r'"\\{a\\}"@en', None),
        ('rr:template "{a}"', "<{a}>", "read as an rr:column"),
        ('rr:column "a" ; rr:dataType :t', "{a}", "Did you mean rr:datatype?"),
        ('rr:column "a" ; rr:class :C', "{a}", "rr:class has no meaning in an rr:objectMap"),
    ],
)
def test_an_object_map(object_map, expected, warning):
    mapping = parse_mapping(with_object(object_map), "m.ttl")
    assert target_text(mapping.assertions[0].targets, mapping.prefixes) == f":{{a}} :p {expected} ."
    assert [each.startswith("m.ttl, line 4: ") and warning in each for each in mapping.warnings] == [True] * bool(
        warning
    )


def test_a_lone_template_is_encoded_after_the_base():
    mapping = parse_mapping("@base <http://x/b/> ." + with_object('rr:template "{a}"'), "m.ttl")
    assert target_text(mapping.assertions[0].targets, mapping.prefixes) == ":{a} :p :b/{a} ."


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        (with_object(""), 4, "has no rr:constant or rr:column or rr:template"),
        (with_object('rr:colum "a"'), 4, "Did you mean rr:column?"),
        (with_object('rr:column "a" ; rr:template "b"'), 4, "has rr:column and rr:template"),
        (with_object('rr:column "a", "b"'), 4, "2 values of rr:column"),
        (with_object("rr:column :a"), 4, "must be a string"),
        (with_object('rr:column "a" ; rr:language "en" ; rr:datatype :t'), 4, "both"),
        (with_object('rr:column "a" ; rr:datatype "xsd:date"'), 4, "must be an IRI"),
        (with_object('rr:column "a" ; rr:termType rr:IRI ; rr:language "en"'), 4, "makes an IRI"),
        (with_object('rr:column "a" ; rr:termType rr:Iri'), 4, "must be rr:IRI"),
        (with_object('rr:template "http://x/{a"'), 4, "not closed"),
        (with_object('rr:template "{a} {b}"'), 4, "has a space"),
        (with_object("rr:constant []"), 4, "an IRI or a literal"),
        (with_object("rr:parentTriplesMap <#O>"), 4, '"O" is not a triples map'),
        (with_object("rr:parentTriplesMap <#N>"), 4, "rr:joinCondition is needed"),
        (with_object('rr:parentTriplesMap <#N> ; rr:joinCondition [ rr:child "a" ]'), 4, "has no rr:parent"),
        (with_object('rr:column "a" ; rr:graph :g'), 4, "Named graphs (rr:graph)"),
        (with_object("rr:constant 1", subject='rr:constant "a"'), 3, "A constant subject must be an IRI"),
        (with_object("rr:constant 1", subject='rr:column "a" ; rr:class "C"'), 3, "rr:class must be an IRI"),
        (with_object("rr:constant 1", table='rr:tableName "t; DROP"'), 2, "not the name of a table"),
        (with_object("rr:constant 1", table='rr:sqlQuery " "'), 2, "is empty"),
        (with_object('<http://w3id.org/rml/reference> "a"'), 4, "This is RML"),
        (HEAD + "<#M> a rr:TriplesMap .", 2, "has no rr:logicalTable"),
        (HEAD + "\n<#M> a [", 3, ""),
        (HEAD + ":a a :B .", None, "has no R2RML mapping"),
    ],
    ids=lambda value: "" if str(value).startswith("@") else None,
)
def test_an_invalid_mapping_is_refused(text, line, said):
    with pytest.raises(InputError) as raised:
        parse_mapping(text, "m.ttl")
    assert (raised.value.file, raised.value.line) == ("m.ttl", line)
    assert said in str(raised.value)
