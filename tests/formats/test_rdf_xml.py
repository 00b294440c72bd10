import gzip

import pytest
from pyoxigraph import BlankNode as TheirBlankNode
from pyoxigraph import CanonicalizationAlgorithm, Dataset, Quad, RdfFormat, parse
from pyoxigraph import Literal as TheirLiteral
from pyoxigraph import NamedNode as TheirIri

from tests.support.shared import CORPUS, needs_shared
from workbench.errors import InputError
from workbench.formats.iris import base_of
from workbench.formats.rdf import read_facts
from workbench.logic.terms import BlankNode, Literal
from workbench.logic.vocabulary import LANG_STRING, RDF, TYPE
from workbench.progress import Progress

E = "http://ex.org/"


def document(body, prolog=""):
    return f'{prolog}<rdf:RDF xmlns:rdf="{RDF}" xmlns="{E}" xmlns:e="{E}" xml:base="{E}">\n{body}</rdf:RDF>'


def described(properties, prolog=""):
    return document(f'<rdf:Description rdf:about="a">{properties}</rdf:Description>', prolog)


@pytest.fixture
def facts(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "data.rdf").write_bytes(text.encode(encoding))
        return list(read_facts(tmp_path / "data.rdf", Progress()))

    return read


def canonical(quads):
    dataset = Dataset(quads)
    dataset.canonicalize(CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def as_quads(facts):
    def term(ours):
        if isinstance(ours, Literal):
            datatype = None if ours.language else TheirIri(ours.datatype)
            return TheirLiteral(ours.lexical, datatype=datatype, language=ours.language)
        return TheirBlankNode(ours.label) if isinstance(ours, BlankNode) else TheirIri(ours)

    return [Quad(*map(term, (s, TYPE, p) if o is None else (s, p, o))) for p, s, o, _ in facts]


@pytest.mark.parametrize(
    "body",
    [
        '<A rdf:about="a" e:p="1" rdf:type="B"/>',
        '<A rdf:ID="a"><p><B><q rdf:resource="#a"/></B></p></A>',
        '<A rdf:nodeID="n"><p rdf:nodeID="n"/><p rdf:nodeID="anon1"/><p><B/></p></A>',
        '<A xml:lang="EN"><p>x</p><p xml:lang="de">y</p><p rdf:datatype="d">z</p><p/><p rdf:datatype="d"/></A>',
        '<A><p e:q="1"/><p rdf:resource="b" e:q="2"/></A>',
        '<A><p rdf:parseType="Resource"><q>1</q><q rdf:parseType="Resource"/></p><r>2</r></A>',
        '<A><p rdf:parseType="Collection"><B/><rdf:Description rdf:about="c"/></p><p rdf:parseType="Collection"/></A>',
        '<rdf:Seq><rdf:li>x</rdf:li><rdf:li rdf:parseType="Resource"><rdf:li>y</rdf:li></rdf:li><rdf:li/></rdf:Seq>',
        '<A><p rdf:ID="s">x</p><p rdf:ID="t" rdf:parseType="Collection"><B/><C/></p></A>',
        '<A xml:base="http://other.org/x/y#z" rdf:about=""><p rdf:resource="../b"/></A><A rdf:about="b"/>',
    ],
)
def test_the_grammar_agrees_with_another_parser(facts, body):
    assert canonical(as_quads(facts(document(body)))) == canonical(parse(document(body), RdfFormat.RDF_XML))


@needs_shared
@pytest.mark.parametrize(
    "name", ["real/ontologies/pizza.owl", "real/primer/primer.rdfxml.xml", "lubm-ex/data-uni1/University0_1.owl.gz"]
)
def test_real_files_agree_with_another_parser(name):
    path = CORPUS / name
    content = gzip.decompress(path.read_bytes()) if name.endswith(".gz") else path.read_bytes()
    theirs = parse(content.replace(b"\r\n", b"\n"), RdfFormat.RDF_XML, base_iri=base_of(path))
    assert canonical(as_quads(read_facts(path, Progress()))) == canonical(theirs)


@pytest.mark.parametrize(
    ("properties", "value"),
    [
        ("<p>a\r\nb&#13;</p>", Literal("a\nb\r")),
        ("<p> </p>", Literal(" ")),
        ("<p>a <![CDATA[<b>]]><!-- note -->c</p>", Literal("a <b>c")),
        ('<p xml:lang="">a</p>', Literal("a")),
        ('<p xml:lang="pt-BR">a</p>', Literal("a", LANG_STRING, "pt-br")),
        ('<p xml:base="b/" rdf:resource="c"/>', E + "b/c"),
        ('<p resource="c"/>', E + "c"),
        ('<p rdf:parseType="Literal"/>', Literal("", RDF + "XMLLiteral")),
        (
            '<p rdf:parseType="Literal">a &amp; <e:b z="&lt;" y=\'"\'><e:br/><!--c--></e:b></p>',
            Literal(f'a &amp; <e:b xmlns:e="{E}" y="&quot;" z="&lt;"><e:br></e:br><!--c--></e:b>', RDF + "XMLLiteral"),
        ),
    ],
)
def test_values(facts, properties, value):
    assert [fact[2] for fact in facts(described(properties + "<q>next</q>"))] == [value, Literal("next")]


def test_entities_in_either_quotes_and_a_repeated_id(facts):
    prolog = f"<!DOCTYPE rdf:RDF [<!ENTITY e '{E}'><!ENTITY b \"&e;b\">]>"
    found = facts(document('<A rdf:ID="a"/><B rdf:ID="a"/><C rdf:about="&b;"/>', prolog))
    assert [fact[1] for fact in found] == [E + "#a", E + "#a", E + "b"]


def test_a_line_end_in_an_attribute_is_a_space(facts):
    assert facts(document('<rdf:Description e:p="a\nb"/>'))[0][2] == Literal("a b")


def test_one_description_needs_no_rdf_element(facts):
    assert facts(f'<A xmlns="{E}" xmlns:rdf="{RDF}" rdf:about="{E}a"/>') == [(E + "A", E + "a", None, 1)]


@pytest.mark.parametrize(
    ("declared", "actual", "text"),
    [
        ("ISO-8859-1", "latin-1", "Köln"),
        ("windows-1252", "cp1252", "5 €"),
        ("Shift_JIS", "shift_jis", "東京"),
        ("UTF-16", "utf-16", "Köln"),
        ("UTF-16", "utf-8", "Köln"),
        ("UTF-8", "utf-16", "Köln"),
    ],
)
def test_encodings(facts, declared, actual, text):
    prolog = f"<?xml version='1.0' encoding='{declared}'?>"
    assert facts(described(f"<p>{text}</p>", prolog), actual)[0][2] == Literal(text)


def test_an_unknown_encoding_is_named(facts):
    with pytest.raises(InputError, match='"rot13" is unknown'):
        facts(described("", '<?xml version="1.0" encoding="rot13"?>'))


def test_every_truncation_is_refused(facts):
    text = described('<p>x</p>\n<p><B rdf:about="b"/></p>\n', '<?xml version="1.0"?>\n')
    for length in range(1, len(text)):
        with pytest.raises(InputError) as caught:
            facts(text[:length])
        assert caught.value.line == text[:length].count("\n") + 1


@pytest.mark.parametrize(
    ("properties", "cause"),
    [
        ("<p>x</q>", "does not match"),
        ("<p>R & D</p>", "&amp;"),
        ("<p>&#0;</p>", "invalid character"),
        ("<x:p/>", "no xmlns"),
        ('<p xmlns=""/>', "no namespace"),
        ('<p rdf:resource="a b"/>', "not a valid IRI"),
        ('<p xml:lang="en_GB">x</p>', "not a language tag"),
        ("stray\n\n<p/>", '"stray"'),
        ('<p rdf:resource="b">text</p>', '"text"'),
        ("<p><A/><B/></p>", "already has a value"),
        ('<p rdf:about="b"/>', "rdf:about is not allowed"),
        ('<p rdf:resource="b" rdf:nodeID="b"/>', "rdf:nodeID is not allowed"),
        ('<p rdf:parseType="collection"><A/></p>', "parseType"),
        ("<rdf:Description/>", "where a property should"),
        ("<p><rdf:RDF/></p>", "not allowed as an element"),
    ],
)
def test_an_error_has_its_line(facts, properties, cause):
    with pytest.raises(InputError, match=cause) as caught:
        facts(described("<p>fine</p>\n" * 8000 + properties + "\n", '<?xml version="1.0"\n?>'))
    assert caught.value.line == 8003


def test_an_external_entity_is_never_read(facts, tmp_path):
    (tmp_path / "other.txt").write_text("private")
    prolog = f'<!DOCTYPE r [<!ENTITY x SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    with pytest.raises(InputError, match="never read"):
        facts(described("<p>&x;</p>", prolog))


@pytest.mark.parametrize("doctype", ['<!DOCTYPE r SYSTEM "%s">', '<!DOCTYPE r [<!ENTITY %% d SYSTEM "%s"> %%d;]>'])
def test_an_external_dtd_is_not_read_and_its_entities_do_not_vanish(facts, tmp_path, doctype):
    (tmp_path / "other.dtd").write_text(f'<!ENTITY e "{E}">')
    prolog = doctype % (tmp_path / "other.dtd").as_uri()
    assert len(facts(described("<p/>", prolog))) == 1
    with pytest.raises(InputError, match="not defined"):
        facts(described('<p rdf:resource="&e;b"/>', prolog))


@pytest.mark.parametrize(("levels", "width", "cause"), [(12, 10, "expand"), (50_000, 1, "defined by other entities")])
def test_runaway_entities_are_refused(facts, levels, width, cause):
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * width}">' for level in range(levels))
    with pytest.raises(InputError, match=cause):
        facts(described(f"<p>&e{levels};</p>", f'<!DOCTYPE r [<!ENTITY e0 "0123456789">{entities}]>'))
