import io

import pyoxigraph
import pytest

from workbench.errors import InputError
from workbench.formats.rdf import read_facts
from workbench.formats.triple_writers import TRIPLE_SYNTAXES, write_triples
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, RDF, TYPE, XSD
from workbench.progress import Progress

EX = "http://ex.org/"
SUFFIXES = {"turtle": "ttl", "ntriples": "nt", "rdfxml": "rdf"}
VALUES = [
    EX + "a?b=1&c='ë'",
    EX + "ends.",
    *(Literal(text) for text in ("", " ", " a\tb\r\nc ", '"\\n<b>&amp;]]>', "=1+1", "😀\u2028\x85", "12")),
    Literal("chat", LANG_STRING, "fr-ca"),
    *(Literal(text, XSD + "integer") for text in ("0042", "+1", "lots")),
    Literal("53.0792961234", XSD + "double"),
    Literal("1.50", EX + "t?a&b"),
    Literal("<a>b</a>", RDF + "XMLLiteral"),
]


def written(syntax, triples, prefixes=None):
    out = io.StringIO(newline="")
    write_triples(out, syntax, iter(triples), {"": EX} if prefixes is None else prefixes)
    return out.getvalue()


def read_back(text, syntax):
    def ours(term):
        if isinstance(term, pyoxigraph.Literal):
            return Literal(term.value, term.datatype.value, term.language)
        return BlankNode(term.value) if isinstance(term, pyoxigraph.BlankNode) else term.value

    quads = pyoxigraph.parse(text, pyoxigraph.RdfFormat.from_extension(SUFFIXES[syntax]))
    return [tuple(map(ours, quad.triple)) for quad in quads]


@pytest.mark.parametrize("syntax", TRIPLE_SYNTAXES)
@pytest.mark.parametrize("prefixes", [{}, {"": EX}, {"rdf": EX, "xsd": "urn:x:", "1 bad": "urn:y:", "z": "urn:a b"}])
def test_other_parsers_read_the_same_triples(syntax, prefixes, tmp_path):
    verbs = (EX + "p", "urn:other:größe", "urn:y:2nd", RDF + "value")
    triples = [(subject, verb, value) for subject in (EX + "s", "urn:s") for verb in verbs for value in VALUES]
    text = written(syntax, [*triples, (EX + "s", TYPE, EX + "C")], prefixes)
    assert read_back(text, syntax) == [*triples, (EX + "s", TYPE, EX + "C")]
    (file := tmp_path / f"t.{SUFFIXES[syntax]}").write_bytes(text.encode())
    assert [(s, p, o) for p, s, o, _ in read_facts(file, Progress())] == [*triples, (EX + "s", EX + "C", None)]


@pytest.mark.parametrize("syntax", TRIPLE_SYNTAXES)
def test_blank_nodes_stay_apart_and_together(syntax):
    nodes = [BlankNode(label) for label in ("a b", "a_x20_b", "a.", "-a", "3:é", "1", "n1")]
    found = read_back(written(syntax, [(node, EX + "p", node) for node in nodes]), syntax)
    assert len({subject for subject, _, value in found if subject == value}) == len(nodes)


@pytest.mark.parametrize("syntax", TRIPLE_SYNTAXES)
def test_no_triples_make_a_valid_file(syntax):
    assert read_back(written(syntax, []), syntax) == []


@pytest.mark.parametrize("syntax", TRIPLE_SYNTAXES)
def test_triples_are_written_as_they_come(syntax):
    out = io.StringIO()

    def triples():
        yield from ((f"{EX}early{number}", EX + "p", EX + "o") for number in range(10_001))
        assert out.getvalue().count("early") >= 10_000

    write_triples(out, syntax, triples(), {})
    assert len(read_back(out.getvalue(), syntax)) == 10_001


@pytest.mark.parametrize(
    ("verb", "value", "message"),
    [(EX + "1", EX, "XML name"), (RDF + "li", EX, "as a property"), (EX + "p", Literal("\a"), r"U\+0007")],
)
def test_what_rdfxml_cannot_hold_is_an_error(verb, value, message):
    with pytest.raises(InputError, match=message):
        written("rdfxml", [(EX, verb, value)])
