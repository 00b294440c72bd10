import pytest

from workbench.errors import InputError
from workbench.formats.mappings import parse_target, target_text
from workbench.logic.mappings import Column, TermMap, TermType, TripleMap
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LANG_STRING, TYPE, XSD

X = "http://x/"
PREFIXES = {"": X, "ex": "http://example.org/"}
A, B = Column("a"), Column("b")


def iri(*parts):
    return TermMap(TermType.IRI, parts)


def value(column, **tag):
    return TermMap(TermType.LITERAL, (column,), True, **tag)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (":t/{a}", iri(X + "t/", A)),
        (":t/a={a};b={b}", iri(X + "t/a=", A, ";b=", B)),
        (":{a};{b}", iri(X, A, ";", B)),
        (":{a}.{b}#c", iri(X, A, ".", B, "#c")),
        (r":a\,b", X + "a,b"),
        ('<http://{a}.org/{"b > c"}>', iri("http://", A, ".org/", Column("b > c", True))),
        ("<{a}>", TermMap(TermType.IRI, (A,), True)),
        ("{a}", value(A)),
        ('{"a.""b"}', value(Column('a."b', True))),
        ("{`a`}", value(Column("a", True))),
        ("{a}^^xsd:date", value(A, datatype=XSD + "date")),
        ("{a}^^rdfs:Literal", value(A)),
        ("{a}@pt-BR", value(A, language="pt-br")),
        ('"{a}"', TermMap(TermType.LITERAL, (A,))),
        ('"{a} {"b"}"@en', TermMap(TermType.LITERAL, (A, " ", Column("b", True)), language="en")),
        (r'"\\{a\} \\\\ \"\u00e9\uD83D\uDE00\n"', Literal('{a} \\ "é😀\n')),
        (r'"C:\\dir"', Literal("C:\\dir")),
        ("'a . b'@en", Literal("a . b", LANG_STRING, "en")),
        ('""', Literal("")),
        ("-1", Literal("-1", XSD + "integer")),
        ("1.50", Literal("1.50", XSD + "decimal")),
        ("1e3", Literal("1e3", XSD + "double")),
        ("TRUE", Literal("true", XSD + "boolean")),
        ("_:b{a}", TermMap(TermType.BLANK_NODE, ("b", A))),
        ("_:b", TermMap(TermType.BLANK_NODE, ("b",))),
    ],
)
@pytest.mark.parametrize("end", [" .", ".", "", " ; ."])
def test_a_term_is_read_and_written(text, expected, end):
    targets = parse_target(f":s :p {text}{end}", PREFIXES)
    assert targets == (TripleMap(X + "s", X + "p", expected),)
    assert parse_target(target_text(targets, PREFIXES), PREFIXES) == targets


def test_lists_need_no_spaces_and_any_position_takes_a_template():
    targets = parse_target("{a} a :C,:{b};:p{b} :o;a {b}.ex:s # why\n <{a}> 1.", PREFIXES)
    subject = TermMap(TermType.IRI, (A,), True)
    assert targets[1:3] == ((subject, TYPE, iri(X, B)), (subject, iri(X + "p", B), X + "o"))
    assert target_text(targets, PREFIXES) == (
        '<{a}> a :C , :{b} ; :p{b} :o ; a <{b}> . ex:s <{a}> "1"^^<http://www.w3.org/2001/XMLSchema#integer> .'
    )


@pytest.mark.parametrize(
    ("text", "line", "column", "said"),
    [
        ("", 7, 1, "Expected a subject, but the target ends"),
        (":s :p", 7, 6, "Expected an object"),
        (":s a :C ;\n  exx:p 1", 8, 3, 'Did you mean "ex:"?'),
        (":s :p http://x/a", 7, 7, "between < and >"),
        (":s :p {a .", 7, 7, "This { is not closed"),
        (':s :p "a .', 7, 7, "This string is not closed"),
        (':s :p "{a" .', 7, 7, "a { that is not closed"),
        (":s :p {} .", 7, 7, "name is missing"),
        (":s :p <http://x/a b> .", 7, 7, "has a space"),
        (":s :p :5%x .", 7, 7, "not a valid IRI"),
        (":s :p <a> .", 7, 7, "relative IRI"),
        (":s :p {a}@english .", 7, 10, "not a language tag"),
        (":s :p {a}@{b} .", 7, 10, "language tag from a column"),
        (":s :p {a}^^<{b}> .", 7, 12, "must be a constant IRI"),
        (":s :p {t.a} .", 7, 7, "with AS"),
        (r':s :p "\uD800" .', 7, 7, "surrogate"),
        (':s a "C" .', 7, 6, "Expected a class"),
        (":s _:p :o .", 7, 4, "Expected a property"),
        (":s :p :o :s :p :o .", 7, 10, "Expected a dot"),
        (":s :p [ :q 1 ] .", 7, 7, "Anonymous blank nodes"),
        (":s :p :o :g .", 7, 10, "Named graphs"),
        ("GRAPH :g { :s :p :o . }", 7, 1, "Named graphs (GRAPH)"),
        (":s <https://w3id.org/obda/vocabulary#isCanonicalIRIOf> :o .", 7, 4, "obda:isCanonicalIRIOf"),
    ],
)
def test_an_error_has_its_place(text, line, column, said):
    with pytest.raises(InputError) as raised:
        parse_target(text, PREFIXES, "m.obda", 7)
    assert str(raised.value).startswith(f"m.obda, line {line}, column {column}: ")
    assert said in str(raised.value)
