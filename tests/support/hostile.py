"""Text that SQL, Qt or a spreadsheet would act on if it were handed over carelessly."""

from urllib.parse import quote

from workbench.logic.names import quoted

MARKUP = "<b>R&D"  # bold to a label, and a shortcut to a button
VALUES = [
    *("O'Brien", '"', 'say "no"', "\\", "\\'", "'; DROP TABLE term; --", '"; DROP TABLE term; --', "$$; DROP", "/*"),
    *("%", "%s", "%(x)s", ":name", "?", "$1", "{0}", "_"),
    *(MARKUP, "<img src=x>", "&amp;", "<r><t>x</t></r>", "]]>", "_x003D_1", "[*]", "\x1b[2J"),
    *("=1+1", "+1+1", "-1+1", "@SUM(A1)", "{=A1}", " =1+1", "\t=1+1", '"=1+1"', "＝1+1"),
    *("a;=1+1;", "a,=1+1", "a\t=1+1", "a\n=1+1", "a\r=1+1", "a;-cmd|x", "a;@SUM(A1)"),
]
NAMESPACE = "http://ex.org/h#"


def iri(text):
    """With as much of `text` as an IRI can hold."""
    return NAMESPACE + quote(text, safe="';=+@$&*(),:?/!")


def literal(text):
    return quoted(text).replace("\x1b", "\\u001B")


def hostile_turtle():
    """For each value a class, a data property and an individual that are named and labelled so."""
    lines = [
        f"@prefix : <{NAMESPACE}> . @prefix owl: <http://www.w3.org/2002/07/owl#> .",
        "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .",
        ":value a owl:DatatypeProperty . :knows a owl:ObjectProperty .",
    ]
    for text in VALUES:
        kind, field, thing = (f"<{iri(start + text)}>" for start in ("C", "p", "i"))
        lines += [
            f"{kind} a owl:Class ; rdfs:label {literal(text)} ; rdfs:subClassOf :Any .",
            f"{field} a owl:DatatypeProperty ; rdfs:subPropertyOf :value .",
            f"{thing} a {kind} ; {field} {literal(text)} .",
        ]
    lines.append(":Any rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :knows ; owl:someValuesFrom :Any ] .")
    return "\n".join(lines)


def is_formula(cell):
    return cell.lstrip().startswith(("=", "+", "-", "@", "＝"))
