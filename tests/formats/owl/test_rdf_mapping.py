"""Headers, annotations, limits, and the triples that fit no pattern."""

import pytest

from workbench.errors import InputError
from workbench.formats.owl.structure import MAX_NESTING
from workbench.logic.axioms import Annotation, Uninterpreted
from workbench.logic.expressions import AnnotationProperty
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import RDF

E = "http://ex.org/"


def reifier(source, predicate, target, kind="Axiom"):
    triple = f"owl:annotatedSource {source} ; owl:annotatedProperty {predicate} ; owl:annotatedTarget {target}"
    return f"a owl:{kind} ; {triple}"


def test_the_header(turtle):
    ontology = turtle(
        ":old a owl:Ontology . :base a owl:Ontology .\n"
        ':o a owl:Ontology ; owl:versionIRI :v1 ; owl:imports :base, <urn:x> ; :title "T" ; owl:priorVersion :old .'
    )
    assert (ontology.iri, ontology.version_iri, ontology.imports) == (E + "o", E + "v1", (E + "base", "urn:x"))
    assert ontology.annotations[0] == Annotation(AnnotationProperty(E + "title"), Literal("T"))
    assert ontology.prefixes[""] == E
    assert ontology.axioms == ()


def test_an_import_counts_without_a_header(turtle):
    assert turtle(":o owl:imports :base .").imports == (E + "base",)


def test_xmlns_declarations_are_the_prefixes(read):
    ontology = read(f'<rdf:RDF xmlns:rdf="{RDF}" xmlns="{E}"><A xmlns:x="urn:x:" xmlns="urn:inner:"/></rdf:RDF>')
    assert ontology.prefixes == {"rdf": RDF, "": E, "x": "urn:x:"}


def test_annotations_are_those_of_functional_syntax(turtle, functional):
    some = "[ owl:onProperty :p ; owl:someValuesFrom :B ]"
    ours = turtle(f"""
        :o a owl:Ontology ; :by "me" . [] {reifier(":o", ":by", '"me"', "Annotation")} ; :on "Monday" .
        [] {reifier("_:x", ":ticket", '"T-9"', "Annotation")} ; :by :you .
        :A rdfs:subClassOf :B, {some} .
        _:x {reifier(":A", "rdfs:subClassOf", ":B")} ; :ticket "T-9" ; rdfs:comment "c" .
        [] {reifier(":A", "rdfs:subClassOf", ":B")} ; :ticket "T-10" .
        [] {reifier(":A", "rdfs:subClassOf", some)} ; :ticket "a copy" .
        [] a owl:AllDisjointClasses ; owl:members (:A :C :D) ; :ticket "direct" .
    """)
    theirs = functional("""
        :o Annotation(Annotation(:on "Monday") :by "me")
        SubClassOf(Annotation(rdfs:comment "c") Annotation(Annotation(:by :you) :ticket "T-9") :A :B)
        SubClassOf(Annotation(:ticket "T-10") :A :B)
        SubClassOf(Annotation(:ticket "a copy") :A ObjectSomeValuesFrom(:p :B))
        DisjointClasses(Annotation(:ticket "direct") :A :C :D)
    """)
    assert (ours.axioms, ours.annotations) == (theirs.axioms, theirs.annotations)
    assert ours.annotations[0].annotations[0].value == Literal("Monday")
    assert [len(axiom.annotations) for axiom in ours.axioms] == [2, 1, 1, 1]


@pytest.mark.parametrize(
    ("text", "reason", "triples", "mentions"),
    [
        (":A rdfs:subclassOf :B .", "#subclassOf> seems to be a slip", 1, "A B"),
        (":A rdfs:below :B .", "rdfs:below", 1, "A B"),
        (':A rdfs:subClassOf "B" .', "where a class belongs", 1, "A"),
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :p ] .", "incomplete", 3, "A p"),
        (":A rdfs:subClassOf [ owl:onProperty :p, :q ; owl:hasValue :b ] .", "more than one", 4, "A p q b"),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:minCardinality 1 ; owl:maxCardinality 2 ] .", "more", 4, "A p"),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:cardinality -1 ] .", "whole number", 3, "A p"),
        (":A rdfs:subClassOf [ owl:onProperty :p ; owl:hasSelf false ] .", "other than true", 3, "A p"),
        (":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .", "circle", 3, "A B"),
        (":A owl:unionOf [ rdf:first :B ] .", "lacks its rest", 2, "A B"),
        (":A owl:unionOf [ rdf:first :B, :C ; rdf:rest rdf:nil ] .", "more than one", 4, "A B C"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "contains itself", 2, "A"),
        (":p rdfs:subPropertyOf rdf:type .", "reserved name", 1, "p"),
        (":A rdfs:subClassOf owl:TransitiveProperty .", "reserved name", 1, "A"),
        (":a :p (:b) .", "where an individual belongs", 3, "a p b"),
        ("[] owl:onProperty :p ; owl:hasValue :b .", "no axiom uses", 2, "p b"),
        ("[] a owl:AllDisjointClasses ; owl:members (:A) .", "fewer than two", 4, "A"),
        (f"[] {reifier(':A', 'rdfs:subClassOf', ':B')} .", "does not state", 4, "A B"),
    ],
)
def test_what_fits_no_pattern_is_kept_whole(turtle, text, reason, triples, mentions):
    (axiom,) = turtle(text).axioms
    assert reason in axiom.reason
    assert len(axiom.triples) == triples
    assert axiom.mentions == {E + name for name in mentions.split()}


@pytest.mark.parametrize(("kind", "value"), [("ObjectProperty", '"b"'), ("DatatypeProperty", ":b")])
def test_a_value_of_the_wrong_kind_is_kept(turtle, shown, kind, value):
    assert shown(turtle(f":p a owl:{kind} . :a :p {value} ."))[1:] == [f":a :p {value} ."]


def test_a_misfit_mentions_what_it_shares_with_a_good_axiom(turtle):
    good, bad = turtle(":A rdfs:subClassOf _:x . _:x owl:complementOf :B . :C owl:typo _:x .").axioms
    assert not isinstance(good, Uninterpreted)
    assert bad.mentions == {E + "B", E + "C"}


def test_each_rule_is_one_axiom(turtle):
    atom = "([ a swrl:ClassAtom ; swrl:classPredicate :%s ; swrl:argument1 :x ])"
    rule = f'[] a swrl:Imp ; rdfs:label "r" ; swrl:body {atom} ; swrl:head {atom} .'
    axioms = turtle(":x a swrl:Variable ." + rule % ("A", "B") + rule % ("C", "D")).axioms
    assert [axiom.reason for axiom in axioms] == ["a SWRL rule"] * 2
    assert [axiom.mentions & {E + "B", E + "D"} for axiom in axioms] == [{E + "B"}, {E + "D"}]


def test_nesting_has_a_limit(turtle, shown):
    def nested(depth):
        return "\n:A rdfs:subClassOf " + "[ owl:unionOf (:B " * depth + ":C" + ") ]" * depth + " .\n:a a :A ."

    assert shown(turtle(nested(MAX_NESTING)))[0].count("ObjectUnionOf") == MAX_NESTING
    for depth in (MAX_NESTING + 1, 3000):
        with pytest.raises(InputError, match="line 3: Expressions or annotations are nested more than 100 deep"):
            turtle(nested(depth))


def test_shared_nodes_cannot_expand_without_end(turtle):
    doubling = "".join(f"_:n{i} owl:unionOf (_:n{i + 1} _:n{i + 1}) ." for i in range(60))
    with pytest.raises(InputError, match="line 2: Shared blank nodes expand"):
        turtle(f":A rdfs:subClassOf _:n0 . {doubling} _:n60 owl:complementOf :B .")


def test_long_lists_and_chains_are_no_nesting(turtle):
    members = " ".join(f":a{i}" for i in range(5000))
    chain = "".join(f":p{i} rdfs:subPropertyOf :p{i + 1} ." for i in range(5000))
    axioms = turtle(f"[] a owl:AllDifferent ; owl:members ({members}) . {chain} :p5000 rdfs:range xsd:int .").axioms
    assert len(axioms[0].individuals) == 5000
    assert {type(axiom).__name__ for axiom in axioms[1:-1]} == {"SubDataPropertyOf"}
