"""Reading facts, in the syntaxes of the Turtle family, and what holds for every syntax."""

import gzip
import itertools
import random

import pytest

from tests.support.shared import CORPUS, needs_shared
from workbench.errors import CancelledError, InputError
from workbench.formats.files import CHUNK
from workbench.formats.rdf import read_facts
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, OWL, RDF, TYPE, XSD
from workbench.progress import Progress

E = "http://ex.org/"
PREFIX = f"@prefix : <{E}> .\n"
ZOE = [(E + "Cat", E + "z", None, 1), (E + "name", E + "z", Literal("Zoë", LANG_STRING, "en-gb"), 2)]
ZOE_IN = {
    "turtle": f'# cats\n{PREFIX}:z a :Cat ;\n  :name "Zoë"@en-GB .\n',
    "sparql-style": f'PREFIX : <{E}>\n:z a :Cat ; :name "Zoë"@en-GB .',
    "n-triples": f'<{E}z> <{TYPE}> <{E}Cat> .\n<{E}z> <{E}name> "Zo\\u00EB"@en-GB .\n',
    "n-quads": f'<{E}z> <{TYPE}> <{E}Cat> .\n<{E}z> <{E}name> "Zoë"@en-GB <{E}graph> .\n',
    "trig": f'{PREFIX}:g {{ :z a :Cat }}\n{{ :z :name "Zoë"@en-GB }}',
    "rdf/xml": f'<?xml version="1.0"?>\n<rdf:RDF xmlns:rdf="{RDF}" xmlns="{E}">\n'
    f'<Cat rdf:about="{E}z"><name xml:lang="en-GB">Zoë</name></Cat></rdf:RDF>',
    "functional": f'Prefix(:=<{E}>) Ontology(ClassAssertion(:Cat :z)\nDataPropertyAssertion(:name :z "Zoë"@en-GB))',
    "owl/xml": f'<Ontology xmlns="{OWL}" xml:base="{E}">\n'
    '<ClassAssertion><Class IRI="Cat"/><NamedIndividual IRI="z"/></ClassAssertion><DataPropertyAssertion>\n'
    '<DataProperty IRI="name"/><NamedIndividual IRI="z"/><Literal xml:lang="en-GB">Zoë</Literal>\n'
    "</DataPropertyAssertion></Ontology>",
}


@pytest.fixture
def facts(tmp_path):
    def read(content, name="data.owl"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_facts(tmp_path / name, Progress()))

    return read


@pytest.mark.parametrize("syntax", ZOE_IN)
@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: ("\n  " + text).replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: gzip.compress(text.encode("utf-16")),
    ],
)
def test_the_content_tells_syntax_and_encoding(facts, syntax, save):
    assert facts(save(ZOE_IN[syntax])) == ZOE


def test_the_syntax_is_told_after_a_long_comment(facts):
    assert facts("# " + "licence " * CHUNK + "\n" + ZOE_IN["functional"]) == ZOE


def test_a_list_of_blank_nodes_is_not_taken_for_a_graph_name(facts):
    assert len(facts(f"<{E}a> <{E}p> _:b, _:c .")) == 2


def test_a_late_graph_name_is_read_in_a_file_named_for_quads(facts):
    triple = f"<{E}a> <{E}p> <{E}b>"
    assert len(facts(f"{triple} .\n" * 3000 + f"{triple} <{E}g> .\n", "late.nq")) == 3001


def test_literals_are_kept_as_written(facts):
    found = facts(PREFIX + f':a :p 0042, 53.07929612340e0, "+1"^^<{XSD}integer>, " x " ; a "text" .')
    assert [fact[2] for fact in found[:4]] == [
        Literal("0042", XSD + "integer"),
        Literal("53.07929612340e0", XSD + "double"),
        Literal("+1", XSD + "integer"),
        Literal(" x "),
    ]
    assert found[4] == (TYPE, E + "a", Literal("text"), 5)


def test_relative_iris_do_not_depend_on_the_folder(facts):
    content = gzip.compress(b"<#a> <p> <../b> .")
    assert facts(content, "my data.ttl.gz") == [("file:///p", "file:///my%20data.ttl#a", "file:///b", 1)]


def test_blank_nodes_have_the_same_labels_at_every_reading(facts):
    like_random = "f" + "0123456789" * 3 + "a"
    text = PREFIX + f":a :p [], _:mine, _:anon1, _:{like_random}, [] . :b :p _:{like_random} ."
    labels = [fact[2].label for fact in facts(text)]
    assert labels == ["anon1", "mine", "anon_1", like_random, "anon2", like_random]


def test_a_written_label_is_kept_across_the_end_of_a_piece(facts):
    label = "a" * 32
    text = (PREFIX + ":a :p").ljust(CHUNK - 10) + f"_:{label} ."
    assert facts(text)[0][2] == BlankNode(label)


def test_numbering_neither_splits_nor_merges_nested_blank_nodes(facts):
    from pyoxigraph import BlankNode as Theirs
    from pyoxigraph import RdfFormat, parse

    def node(depth):
        parts = [node(depth - 1) for _ in range(rng.randrange(4))] if depth else []
        return rng.choice([":n", "_:w", f"({' '.join(parts)})", f"[{'; '.join(f':p {part}' for part in parts)}]"])

    rng = random.Random(1)
    text = PREFIX + "".join(f"{node(3)} :p {node(3)}, {node(3)} .\n" for _ in range(300))
    pairs = {
        (theirs.value, ours)
        for quad, fact in zip(parse(text, RdfFormat.TURTLE), facts(text), strict=True)
        for theirs, ours in ((quad.subject, fact[1]), (quad.object, fact[2]))
        if isinstance(theirs, Theirs)
    }
    assert len(pairs) == len(dict(pairs)) == len({ours for _, ours in pairs}) > 1000


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        (":a :p ex:b .", "prefix ex: has not been declared"),
        (":a :p <a b> .", "Invalid IRI"),
        (':a :p "cut off', "ends inside a statement"),
        (":a :p :b", "ends inside a statement"),
        (':a :p "\\u0000" .\n:a :p :c .', "NUL"),
        (':a :p "\0" .', "NUL"),
        (":a :p <<( :a :p :b )>> .\n:a :p :c .", "triple terms"),
        (":a :p :b {| :q 1 |} .", "triple terms"),
        (':a :p "x"@en--ltr .', "directions"),
        pytest.param(":a :p " + "<<( :a :p " * 100_000 + ":b" + " )>>" * 100_000 + " .", "triple terms", id="deep"),
        pytest.param(':a :p "' + "x" * 17_000_000 + '" .', "16 MB", id="long"),
    ],
)
def test_an_error_has_file_line_and_cause(facts, tmp_path, statement, cause):
    with pytest.raises(InputError, match=cause) as caught:
        facts(PREFIX + ":a :p :b .\r\n" * 9000 + statement)
    assert (caught.value.file, caught.value.line) == (str(tmp_path / "data.owl"), 9002)


def test_an_empty_file_is_valid_only_where_its_syntax_allows(facts):
    assert facts("# nothing yet\n", "part.nt") == []
    with pytest.raises(InputError, match="is empty"):
        facts("", "download.rdf")


@pytest.mark.parametrize("syntax", ["turtle", "rdf/xml"])
def test_facts_are_streamed_and_can_be_cancelled(tmp_path, syntax):
    path = tmp_path / "data"
    statement = {"turtle": ":z a :Cat ;", "rdf/xml": '<name xml:lang="en-GB">Zoë</name>'}[syntax]
    more = {"turtle": " a :Cat ;", "rdf/xml": statement}[syntax] * 100_000
    path.write_bytes(ZOE_IN[syntax].replace(statement, statement + more).encode())
    read = []
    progress = Progress(lambda stage, done, total: read.append(done))
    stream = read_facts(path, progress)
    assert len(list(itertools.islice(stream, 100))) == 100
    assert read[-1] <= 2 * CHUNK < path.stat().st_size
    progress.cancel()
    with pytest.raises(CancelledError):
        list(stream)


@pytest.mark.parametrize("syntax", ["turtle", "rdf/xml"])
def test_a_gzip_that_is_cut_off_is_refused(facts, syntax):
    with pytest.raises(InputError, match="cut off"):
        facts(gzip.compress((ZOE_IN[syntax] + " " * 3 * CHUNK).encode())[:-6])


def test_functional_data_may_hold_declarations_but_no_axioms(facts):
    text = f"Prefix(:=<{E}>) Ontology(Declaration(Class(:A))\nObjectPropertyAssertion(ObjectInverseOf(:p) :a _:b)\n%s)"
    assert facts(text % "") == [(OWL + "Class", E + "A", None, 1), (E + "p", BlankNode("b"), E + "a", 2)]
    with pytest.raises(InputError, match=r"line 3.*SubClassOf axiom is not a plain fact"):
        facts(text % "SubClassOf(:A :B)")


def test_frames_and_stanzas_are_data_too(facts):
    frames = f'Prefix: : <{E}> Individual: z Types: Cat Facts: name "Zoë"@en-GB SameAs: y\nDifferentFrom: x'
    assert [fact[:3] for fact in facts(frames)[1:]] == [
        *(fact[:3] for fact in ZOE),
        (OWL + "sameAs", E + "z", E + "y"),
        (OWL + "differentFrom", E + "z", E + "x"),
    ]
    assert ZOE[0][:3] in [fact[:3] for fact in facts(f"[Instance]\nid: {E}z\ninstance_of: {E}Cat")]
    with pytest.raises(InputError, match=r"line 3.*SubClassOf axiom is not a plain fact"):
        facts(frames + "\nClass: Cat SubClassOf: Pet")


@needs_shared
def test_a_university_of_data():
    files = (CORPUS / "lubm-ex/data-uni1").iterdir()
    assert sum(1 for path in files for _ in read_facts(path, Progress())) == 131_460
