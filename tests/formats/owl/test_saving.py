"""Saving: nothing is lost, other tools read it, and an edit is a small diff."""

import difflib
import gzip
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pyhornedowl
import pyoxigraph
import pytest
from hypothesis import HealthCheck, given, settings

from tests.formats.owl.samples import CASES, RULES, every_construct, lacking
from tests.formats.owl.strategies import ontologies
from tests.support.sampling import IS_THOROUGH
from tests.support.shared import CORPUS, needs_shared
from workbench.errors import CancelledError, InputError
from workbench.formats.owl import ontology_bytes, read_ontology
from workbench.formats.owl.structure import MAX_NESTING, identity
from workbench.formats.owl.writing import rdf_writer
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LABEL, RDF, XSD
from workbench.progress import Progress

EX = "http://ex.org/"
RDF_SYNTAXES = ("ttl", "rdf", "nt")
SYNTAXES = (*RDF_SYNTAXES, "ofn", "owx", "omn")
every_syntax = pytest.mark.parametrize("syntax", SYNTAXES)
every_rdf_syntax = pytest.mark.parametrize("syntax", RDF_SYNTAXES)


@pytest.fixture
def save(tmp_path):
    """Saves and reopens. Another parser has to accept the file, and saving it again has to change nothing."""

    def save(ontology, syntax, again=True):
        path = tmp_path / f"saved.{syntax}"
        path.write_bytes(content := ontology_bytes(ontology, path, Progress()))
        if syntax == "ofn":  # that parser wrongly refuses ObjectInverseOf in this one axiom
            text = content.decode().replace("InverseObjectProperties", "EquivalentObjectProperties")
            pyhornedowl.open_ontology_from_string(text, "ofn")
        elif syntax == "owx":
            ElementTree.fromstring(content)
        elif syntax != "omn":
            assert list(pyoxigraph.parse(content, pyoxigraph.RdfFormat.from_extension(syntax)))
        reopened = read_ontology(path)
        if again:
            assert ontology_bytes(reopened, path, Progress()).decode() == content.decode()
        return reopened

    return save


def text_of(ontology, syntax):
    return ontology_bytes(ontology, Path(f"absent.{syntax}"), Progress()).decode()


def stated(ontology):
    return {identity(axiom) for axiom in ontology.axioms if not isinstance(axiom, ax.Uninterpreted)}


def undeclared(ontology):
    """Without declarations, which Manchester syntax has for every name."""
    return replace(ontology, axioms=tuple(each for each in ontology.axioms if not isinstance(each, ax.Declaration)))


def is_about_an_inverse(axiom):
    """Manchester syntax has these turned round."""
    return "Assertion" not in type(axiom).__name__ and isinstance(next(axiom.parts()), ex.ObjectInverseOf)


def leftover_graph(ontology):
    def node(term):
        return pyoxigraph.BlankNode(term.label) if isinstance(term, BlankNode) else pyoxigraph.NamedNode(term)

    triples = (each for axiom in ontology.axioms for each in getattr(axiom, "triples", ()))
    graph = pyoxigraph.Dataset(
        pyoxigraph.Quad(node(s), node(p), pyoxigraph.Literal(repr(o)) if isinstance(o, Literal) else node(o))
        for s, p, o in triples
    )
    graph.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(graph)


@every_syntax
def test_undeclared_annotations_and_axioms_beyond_ql_survive_an_edit(turtle, save, syntax):
    before = turtle("""
        :Van rdfs:subClassOf :Vehicle . :Vehicle rdfs:subClassOf [ owl:unionOf ( :Van :Bus ) ] .
        [] a owl:Axiom ; owl:annotatedSource :Van ; owl:annotatedProperty rdfs:subClassOf ;
           owl:annotatedTarget :Vehicle ; :ticket "T-9" .""")
    new = ax.Declaration(ex.Class(EX + "Tram"))
    after = save(replace(before, axioms=(*before.axioms, new)), syntax)
    frames = {ax.Declaration(each) for each in (*before.entities, ex.AnnotationProperty(EX + "ticket"))}
    assert set(after.axioms) ^ set(before.axioms) == {new} | (frames if syntax == "omn" else set())
    assert after.prefixes == ({} if syntax == "nt" else before.prefixes)


@every_syntax
def test_lexical_forms_stay(turtle, save, syntax):
    after = save(turtle(':pier :lat "53.0792961234"^^xsd:double ; :dock "0042"^^xsd:integer .'), syntax)
    values = {axiom.object for axiom in undeclared(after).axioms}
    assert values == {Literal("53.0792961234", XSD + "double"), Literal("0042", XSD + "integer")}


@pytest.mark.parametrize("label", ["n", "anon1", "1.x"])
def test_an_anonymous_individual_stays_one_through_every_syntax(turtle, save, label):
    ontology = turtle(f"_:{label} a :Router ; :pings _:{label} .")
    for syntax in (*SYNTAXES, "ttl"):
        ontology = save(ontology, syntax)
        member, pings = sorted(undeclared(ontology).axioms, key=repr)
        assert isinstance(member.individual, BlankNode)
        assert member.individual == pings.subject == pings.object


@every_syntax
def test_the_header_and_nested_annotations_stay(functional, save, syntax):
    before = functional("""<urn:o> <urn:o:1> Import(<urn:absent>)
        Annotation(Annotation(Annotation(:by "c") :by "b") :note "a"@en)
        SubClassOf(Annotation(Annotation(:by "x") :note "1") Annotation(Annotation(:by "y") :note "2") :A :B)""")
    assert replace(undeclared(save(before, syntax)), prefixes={}) == replace(before, prefixes={})


@every_rdf_syntax
def test_triples_that_are_no_axiom_stay(turtle, save, syntax):
    before = turtle("""
        :x a swrl:Variable .
        :r a swrl:Imp ; swrl:body ( [ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ] ) ; swrl:head () .
        :A rdfs:subClassOf [ owl:onProperty :p ], [ owl:onProperty :p ], [ owl:onProperty :q ; owl:hasSelf true ] .
        :a :list ( 1 ( :b "c" ) [] ) . _:ring rdf:first :a ; rdf:rest _:ring .""")
    after = save(before, syntax)
    assert len(leftover_graph(before)) > 20
    assert (stated(after), leftover_graph(after)) == (stated(before), leftover_graph(before))


@every_rdf_syntax
def test_rules_share_their_variables_with_one_that_stays_as_triples(turtle, functional, save, syntax):
    named = turtle(":y a swrl:Variable . :r a swrl:Imp ; swrl:body ( [ swrl:argument1 :y ] ) .")
    rules = functional(RULES + 'DLSafeRule(Annotation(rdfs:label "empty") Body() Head())')
    after = save(replace(rules, axioms=rules.axioms + named.axioms), syntax)
    assert (lacking(rules, after), leftover_graph(after)) == ([], leftover_graph(named))


def test_a_rule_keeps_its_strings_and_drops_its_comments(functional, save):
    before = functional("""DLSafeRule(Annotation(rdfs:comment "two  spaces\n# kept") # dropped
        Body(ClassAtom(:A Variable(<urn:v#x>))) Head(ClassAtom(:B Variable(<urn:v#x>))))""")
    assert save(before, "ofn").axioms == before.axioms
    assert '"two  spaces\n# kept") Body' in text_of(before, "ofn")


@every_rdf_syntax
def test_what_the_mapping_to_rdf_changes(functional, save, shown, syntax):
    before = functional("""EquivalentClasses(:A :B :C) EquivalentClasses(ObjectComplementOf(:A) :D)
        ObjectPropertyAssertion(ObjectInverseOf(:p) :a :b) InverseObjectProperties(ObjectInverseOf(:p) :q)
        SubClassOf(:A :E) SubClassOf(Annotation(:note "") :A :E) FunctionalDataProperty(:age)""")
    assert sorted(shown(save(before, syntax))) == [
        "Declaration(DataProperty(:age))",
        "EquivalentClasses(:A :B)",
        "EquivalentClasses(:B :C)",
        "EquivalentClasses(:D ObjectComplementOf(:A))",
        "FunctionalDataProperty(:age)",
        "InverseObjectProperties(:q ObjectInverseOf(:p))",
        "ObjectPropertyAssertion(:p :b :a)",
        "SubClassOf(:A :E)",
    ]


@every_syntax
def test_one_edit_is_a_small_diff_whatever_the_order(functional, syntax):
    axiom = "SubClassOf(:C{} ObjectSomeValuesFrom(:p :D{}))"
    before = functional(" ".join(axiom.format(number, number) for number in range(30)))
    after = replace(before, axioms=functional(axiom.format(12, 0)).axioms + before.axioms[::-1])
    diff = difflib.unified_diff(text_of(before, syntax).splitlines(), text_of(after, syntax).splitlines(), n=0)
    changed = [line[0] for line in list(diff)[2:] if line[0] in "+-"]
    assert changed == ["+"] * {"ttl": 1, "rdf": 6, "nt": 4, "ofn": 1, "owx": 7, "omn": 1}[syntax]


@every_syntax
def test_deep_expressions_and_long_lists(functional, save, syntax):
    deep = "ObjectUnionOf(:B " * (MAX_NESTING - 1) + ":C" + ")" * (MAX_NESTING - 1)
    values = " ".join(f'"{number}"' for number in range(1200))
    before = functional(f"SubClassOf(:A {deep}) DataPropertyRange(:d DataOneOf({values}))")
    assert set(undeclared(save(before, syntax)).axioms) == set(before.axioms)


@every_rdf_syntax
def test_lists_nested_by_the_thousand(turtle, save, syntax):
    before = turtle(":a :p " + "( 1 " * 1100 + " 2 )" * 1100 + " .")
    sizes = [sum(len(axiom.triples) for axiom in each.axioms) for each in (before, save(before, syntax, again=False))]
    assert sizes == [1 + 2 * (3 * 1100 - 1)] * 2


@pytest.mark.parametrize(
    ("name", "content", "start"),
    [
        ("o.owl", "Ontology()", "Ontology("),
        ("o.owl", "Ontology: <urn:o>", "Ontology: <"),
        ("o.owl", "<Ontology />", '<?xml version="1.0" encoding="UTF-8"?>\n<Ontology'),
        ("o.owl", f'<rdf:RDF xmlns:rdf="{RDF}"/>', "<?xml"),
        ("o.owl", "<urn:a> a <urn:A> .", "@prefix"),
        ("o.owl", "# all\n<urn:a> <urn:p> <urn:b> .\n", "<urn:o> <"),
        ("o.ttl", "<urn:a> <urn:p> <urn:b> .\n", "@prefix"),
        ("o.nt", "", "<urn:o> <"),
    ],
)
def test_the_syntax_and_the_packing_are_those_of_the_file(tmp_path, name, content, start):
    (path := tmp_path / name).write_text(content)
    saved = ontology_bytes(Ontology(iri="urn:o"), path, Progress())
    assert saved.decode().startswith(start)
    path.write_bytes(gzip.compress(content.encode()))
    packed = ontology_bytes(Ontology(iri="urn:o"), path, Progress())
    assert (gzip.decompress(packed), packed[4:8]) == (saved, bytes(4))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("<urn:g> { <urn:a> a <urn:A> }", "named graphs"),
        ("<urn:a> <urn:p> <urn:b> <urn:g> .", "named graphs"),
        ("format-version: 1.4", "does not write it"),
    ],
)
def test_files_that_cannot_be_saved_over(tmp_path, content, cause):
    (tmp_path / "o.owl").write_text(content)
    with pytest.raises(InputError, match=cause):
        ontology_bytes(Ontology(), tmp_path / "o.owl", Progress())


def note(value, iri=LABEL):
    return ax.AnnotationAssertion(ex.AnnotationProperty(iri), EX + "culprit", value)


@pytest.mark.parametrize(
    ("syntax", "axiom"),
    [
        ("rdf", note(Literal("\x01"))),
        ("rdf", note(Literal("x"), EX + "123")),
        ("ttl", note(Literal("\ud800"))),
        ("ttl", note("http://ex.org/a b")),
        ("ofn", note("relative")),
        ("owx", note(Literal("\x01"))),
        ("omn", note(Literal("x"))),
        ("nt", ax.SubClassOf(ex.Class(EX + "culprit"), ex.Class(XSD + "string"))),
        ("ttl", ax.EquivalentClasses((ex.Class(EX + "culprit"),))),
        ("ttl", ax.Uninterpreted("a SWRL rule", "DLSafeRule(:culprit)", frozenset())),
        ("ofn", ax.Uninterpreted("", ":culprit", frozenset(), ((EX + "culprit", RDF + "first", EX),))),
    ],
)
def test_what_a_syntax_cannot_hold_is_named(syntax, axiom):
    others = [ax.Declaration(ex.Class(f"{EX}C{number}")) for number in range(9)]
    with pytest.raises(InputError, match=r"cannot hold the axiom .*culprit"):
        text_of(Ontology((*others[:6], axiom, *others[6:])), syntax)


@pytest.mark.parametrize(
    ("written", "instead", "named"),
    [
        ('"1"', '"2"', 'axiom DataPropertyAssertion.:n _:anon1 "1"'),
        (":n", ':n "3" ; :n', "without also stating"),
        ("owl:imports", "owl:priorVersion", "import of <urn:i>"),
        ("@prefix swrl", "@prefix other", 'prefix "swrl:"'),
    ],
)
def test_a_fault_of_the_writer_is_caught(turtle, monkeypatch, written, instead, named):
    write = rdf_writer.write_turtle
    monkeypatch.setattr(rdf_writer, "write_turtle", lambda *each: ["".join(write(*each)).replace(written, instead)])
    with pytest.raises(InputError, match=named):
        text_of(turtle('<urn:o> a owl:Ontology ; owl:imports <urn:i> . :a :p [ :n "1" ] .'), "ttl")


@every_syntax
def test_saving_can_be_cancelled(turtle, syntax):
    progress = Progress(lambda stage, *_: stage.startswith("Checking") and progress.cancel())
    with pytest.raises(CancelledError):
        ontology_bytes(turtle(":a a :A ."), Path(f"absent.{syntax}"), progress)


@every_syntax
def test_every_construct(functional, tmp_path, syntax):
    for text in [every_construct()] if syntax == "omn" else [*(text for _, text in CASES), RULES]:
        before = functional(text)
        (tmp_path / "o").write_text(text_of(before, syntax), encoding="utf-8", newline="")
        lost = lacking(before, read_ontology(tmp_path / "o"))
        assert lost == [each for each in before.axioms if syntax == "omn" and is_about_an_inverse(each)]


@settings(max_examples=40, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))
@given(ontologies)
def test_generated_ontologies(save, ontology):
    for syntax in SYNTAXES[:-1]:
        after = save(ontology, syntax)
        assert after.entities == ontology.entities
        assert {type(axiom) for axiom in after.axioms} >= {type(axiom) for axiom in ontology.axioms}
    subjects = {each.subject for each in ontology.axioms if isinstance(each, ax.AnnotationAssertion)}
    framed = (ax.Declaration(ex.NamedIndividual(each)) for each in subjects if isinstance(each, str))
    assert save(replace(ontology, axioms=(*ontology.axioms, *framed)), "omn").entities >= ontology.entities


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        *(
            f"real/ontologies/{name}"
            for name in ("foaf.rdf", "oeo-social.omn", "pizza.fss.owl", "pizza.owl", "prov-o.ttl", "sosa.ttl")
        ),
        *(
            f"real/primer/primer.{name}"
            for name in ("functionalsyntax.txt", "manchestersyntax.txt", "owlxml.xml", "rdfxml.xml")
        ),
        *(f"real/with-hierarchy/{name}.xml{end}" for name in ("pizza", "wine") for end in ("", ".txt")),
        *(f"real/with-hierarchy/galen-ians-full-undoctored.xml.{end}" for end in ("gz", "txt")),
        "real/ontologies/cl-edit.owl.gz",
        "npd/npd-v2-ql.owl.gz",
        "lubm-ex/eugen/ontologies/lubm-ex-20.owl",
    ],
)
def test_published_ontologies(save, name):
    before = read_ontology(CORPUS / name)
    unchanged = (a for a in before.axioms if len(getattr(a, "operands", ())) < 3 and "BlankNode" not in repr(a))
    whole = set(map(identity, unchanged)) & stated(before)
    is_small = len(before.axioms) < 5000
    syntaxes = RDF_SYNTAXES if leftover_graph(before) else SYNTAXES if is_small else ("rdf", "ofn", "omn")
    for syntax in syntaxes[:1] if "cl-edit" in name and not IS_THOROUGH else syntaxes:
        if syntax == "omn" and name.startswith("npd"):
            with pytest.raises(InputError, match=r"AnnotationAssertion.*Declare the subject"):
                save(before, syntax)
            continue
        after = save(before, syntax, again=is_small)
        assert all(syntax == "omn" and is_about_an_inverse(each) for each in whole - stated(after))
        assert len(after.axioms) >= len(before.axioms) - sum(map(is_about_an_inverse, before.axioms))
        assert (leftover_graph(after), len(after.annotations)) == (leftover_graph(before), len(before.annotations))
