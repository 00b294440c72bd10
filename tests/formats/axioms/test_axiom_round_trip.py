from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.shared import CORPUS, needs_shared
from workbench.errors import InputError
from workbench.formats.axioms import ontology_text, parse_axiom, read_text_edit, show_axiom, show_name, tokenize
from workbench.formats.axioms.paths import PathText
from workbench.formats.owl import read_ontology
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic.edits import Edit
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LABEL, LANG_STRING, LITERAL, NOTHING, THING, XSD
from workbench.progress import Progress

EX = "http://ex.org/"
PREFIXES = {"": EX, "range": "http://other.org#", "a.b": "urn:dotted:"}
NOTATIONS = ("manchester", "dl")
WORDS = "A B r s A.B r.A some Self not o Class Type Range true 3D 1 date Thing label é e\u0301 a%20b a(b) Domian _"
AWKWARD = [*WORDS.split(), ""]

texts = st.sampled_from([*AWKWARD, "a b", "it's", "1.5", " "]) | st.text("a\"'\\\n\r\t\u00a0\u2028#😀", max_size=4)
iris = st.builds(str.__add__, st.sampled_from([EX, EX, *PREFIXES.values(), "urn:no prefix/"]), st.sampled_from(AWKWARD))
datatype_iris = st.sampled_from([LITERAL, *(XSD + name for name in ("string", "integer", "decimal", "boolean", "x"))])
literals = st.builds(Literal, texts, datatype_iris, st.none()) | texts.map(
    lambda text: Literal(text, LANG_STRING, "en-gb")
)
individuals = iris | st.builds(BlankNode, texts)
classes = st.builds(ex.Class, iris | st.sampled_from([THING, NOTHING]))
datatypes = st.builds(ex.Datatype, iris | datatype_iris)
objects, data = st.builds(ex.ObjectProperty, iris), st.builds(ex.DataProperty, iris)
notes = st.builds(ex.AnnotationProperty, iris | st.just(LABEL))
roles = objects | st.builds(ex.ObjectInverseOf, objects)
counts = st.integers(0, 3)


def some(members, least=1):
    return st.lists(members, min_size=least, max_size=3).map(tuple)


def any_of(kinds, *parts):
    return st.one_of([st.builds(kind, *parts) for kind in kinds])


facets = st.builds(ex.FacetRestriction, iris | st.sampled_from([XSD + "maxExclusive", XSD + "pattern"]), literals)
ranges = st.recursive(
    datatypes | st.builds(ex.DataOneOf, some(literals, 0)) | st.builds(ex.DatatypeRestriction, datatypes, some(facets)),
    lambda inner: (
        any_of([ex.DataIntersectionOf, ex.DataUnionOf], some(inner, 0)) | st.builds(ex.DataComplementOf, inner)
    ),
    max_leaves=3,
)
expressions = st.recursive(
    st.one_of(
        classes,
        st.builds(ex.ObjectOneOf, some(individuals, 0)),
        st.builds(ex.ObjectHasValue, roles, individuals),
        st.builds(ex.ObjectHasSelf, roles),
        st.builds(ex.DataHasValue, data, literals),
        any_of([ex.DataSomeValuesFrom, ex.DataAllValuesFrom], data, ranges),
        any_of([ex.DataMinCardinality, ex.DataMaxCardinality, ex.DataExactCardinality], counts, data, ranges),
    ),
    lambda inner: st.one_of(
        any_of([ex.ObjectIntersectionOf, ex.ObjectUnionOf], some(inner, 0)),
        st.builds(ex.ObjectComplementOf, inner),
        any_of([ex.ObjectSomeValuesFrom, ex.ObjectAllValuesFrom], roles, inner),
        any_of([ex.ObjectMinCardinality, ex.ObjectMaxCardinality, ex.ObjectExactCardinality], counts, roles, inner),
    ),
    max_leaves=4,
)
paths = st.builds(
    lambda steps, last: ax.IdentifyingPath((*steps, last)), some(roles | classes, 0), roles | data | expressions
)
ARGUMENTS = {
    (ax.Declaration,): [classes | datatypes | objects | data | notes | st.builds(ex.NamedIndividual, iris)],
    (ax.SubClassOf,): [classes | expressions, expressions],
    (ax.EquivalentClasses, ax.DisjointClasses): [some(expressions)],
    (ax.DisjointUnion,): [classes, some(expressions)],
    (ax.SubObjectPropertyOf,): [roles | st.builds(ex.ObjectPropertyChain, some(roles)), roles],
    (ax.EquivalentObjectProperties, ax.DisjointObjectProperties): [some(roles)],
    (ax.InverseObjectProperties,): [roles, roles],
    (ax.ObjectPropertyDomain, ax.ObjectPropertyRange): [roles, expressions],
    (ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty, ax.TransitiveObjectProperty): [roles],
    (ax.ReflexiveObjectProperty, ax.IrreflexiveObjectProperty): [roles],
    (ax.SymmetricObjectProperty, ax.AsymmetricObjectProperty): [roles],
    (ax.SubDataPropertyOf,): [data, data],
    (ax.EquivalentDataProperties, ax.DisjointDataProperties): [some(data)],
    (ax.DataPropertyDomain,): [data, expressions],
    (ax.DataPropertyRange,): [data, ranges],
    (ax.FunctionalDataProperty,): [data],
    (ax.DatatypeDefinition,): [datatypes, ranges],
    (ax.HasKey,): [expressions, some(roles, 0), some(data, 0)],
    (ax.Identification,): [expressions, some(paths, 0)],
    (ax.SameIndividual, ax.DifferentIndividuals): [some(individuals)],
    (ax.ClassAssertion,): [expressions, individuals],
    (ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion): [roles, individuals, individuals],
    (ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion): [data, individuals, literals],
    (ax.AnnotationAssertion,): [notes, individuals, individuals | literals],
    (ax.SubAnnotationPropertyOf,): [notes, notes],
    (ax.AnnotationPropertyDomain, ax.AnnotationPropertyRange): [notes, iris],
}
axioms = st.one_of([any_of(kinds, *parts) for kinds, parts in ARGUMENTS.items()])
labels = st.builds(ax.AnnotationAssertion, st.just(ex.AnnotationProperty(LABEL)), iris, texts.map(Literal))


def assert_reads_back(axiom, names):
    for notation in NOTATIONS:
        for with_labels in (False, True):
            text = show_axiom(axiom, names, notation, with_labels)
            assert text.isprintable()
            assert parse_axiom(text, names).axiom == replace(axiom, annotations=()), text


def assert_unchanged_text_is_no_edit(ontology, names):
    for notation in NOTATIONS:
        text = ontology_text(ontology, names, notation, Progress())
        assert read_text_edit(ontology, names, notation, text, Progress()) == (Edit(), [], [])


def test_every_kind_of_axiom_is_generated():
    kinds = {kind for kind in vars(ax).values() if isinstance(kind, type) and issubclass(kind, ax.Axiom)}
    assert kinds - {kind for group in ARGUMENTS for kind in group} == {ax.Axiom, ax.Uninterpreted}


@settings(max_examples=150)
@given(st.lists(axioms, min_size=1, max_size=5), st.lists(labels, max_size=4), st.lists(texts, max_size=3))
def test_axioms_read_back_among_awkward_names(stated, labelled, words):
    named = zip(stated[0].entities(), words, strict=False)
    labelled += [ax.AnnotationAssertion(ex.AnnotationProperty(LABEL), e.iri, Literal(word)) for e, word in named]
    ontology = Ontology((*stated, *labelled), prefixes=PREFIXES)
    names = Names.of(ontology, EX)
    for axiom in stated:
        assert_reads_back(axiom, names)
    assert_unchanged_text_is_no_edit(ontology, names)


@settings(max_examples=200)
@given(axioms, st.lists(axioms | labels, max_size=5))
def test_an_axiom_reads_back_though_the_ontology_lacks_its_names(axiom, others):
    assert_reads_back(axiom, Names.of(Ontology(tuple(others), prefixes=PREFIXES), EX))


@settings(max_examples=100)
@given(some(paths), st.sets(iris, max_size=3))
def test_the_paths_in_a_file_read_back(stated, data_properties):
    text = PathText(data_properties)
    assert text.read(text.written(stated)) == stated


PIECES = "A r d _:b 1 \"x\" 'q' xsd:int ( ) [ ] { } , . ⊑ ≡ ⊓ or ¬ ∃ ∀ ≥ <= ⁻ ⊤ o some value min Self Type Range HasKey"


@settings(max_examples=300)
@given(
    st.lists(
        st.sampled_from([*PIECES.split(), "Class:", "IdentifiedBy", "id", "?", "^^", "\\", ":", "'", "\0"]), max_size=8
    ),
    st.booleans(),
)
def test_any_text_is_an_axiom_or_an_input_error(pieces, spaced):
    text = (" " * spaced).join(pieces)
    assert all(text[token.start : token.end] == token.text != "" for token in tokenize(text))
    try:
        axiom = parse_axiom(text, Names()).axiom
    except InputError as error:
        assert error.line == 1
    else:
        assert_reads_back(axiom, Names())


def test_the_english_label_is_preferred():
    tagged = [Literal("Hund", LANG_STRING, "de"), Literal("canis"), Literal("a dog", LANG_STRING, "en-gb")]
    stated = [ax.AnnotationAssertion(ex.AnnotationProperty(LABEL), EX + "C1", label) for label in tagged]
    for count, shown in enumerate(["C1", "Hund", "canis", "'a dog'"]):
        names = Names.of(Ontology((ax.Declaration(ex.Class(EX + "C1")), *stated[:count])))
        assert (show_name(EX + "C1", names), show_name(EX + "C1", names, labels=True)) == ("C1", shown)


@needs_shared
@pytest.mark.parametrize(
    "file",
    [
        "ontologies/pizza.owl",
        "ontologies/foaf.rdf",
        "ontologies/prov-o.ttl",
        "primer/primer.functionalsyntax.txt",
        "with-hierarchy/wine.xml",
    ],
)
def test_real_ontologies_read_back(file):
    ontology = read_ontology(CORPUS / "real" / file)
    names = Names.of(ontology)
    for axiom in ontology.axioms:
        if not isinstance(axiom, ax.Uninterpreted):
            assert_reads_back(axiom, names)
    assert_unchanged_text_is_no_edit(ontology, names)
