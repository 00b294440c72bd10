"""Input past a documented limit is refused, by a process that may take 1 GB of memory."""

import gzip
import subprocess
import sys

import pytest

from workbench.logic.vocabulary import OWL, RDF, RDFS

DEEP = 50_000
TURTLE = f"@prefix : <urn:> . @prefix owl: <{OWL}> . @prefix rdfs: <{RDFS}> .\n"
RDF_XML = f'<rdf:RDF xmlns:rdf="{RDF}" xmlns:rdfs="{RDFS}" xmlns="{OWL}">{{}}</rdf:RDF>'.format
OWL_XML = f'<Ontology xmlns="{OWL}">{{}}</Ontology>'.format
LAUGHS = "<!DOCTYPE d [<!ENTITY e0 'ha'>{}]>".format(
    "".join(f"<!ENTITY e{n + 1} '{f'&e{n};' * 10}'>" for n in range(12))
)
WIDE = f"<!DOCTYPE d [<!ENTITY e '{'a' * 100_000}'>]>"

READER = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (120, 120))
from pathlib import Path
from workbench.errors import InputError
from workbench.formats.owl import read_ontology
for name in sys.argv[1:]:
    try:
        print(len(read_ontology(Path(name)).axioms))
    except InputError as error:
        print(error.cause)
"""


def nested(opening, inner, closing):
    return opening * DEEP + inner + closing * DEEP


def too_deep():
    negated = nested("ObjectComplementOf(", "<urn:B>", ")")
    yield f"Ontology(SubClassOf(<urn:A> {negated}))"
    yield f"format-version: 1.4\nowl-axioms: Ontology(SubClassOf(<urn:A> {negated}))"
    for opening, closing in [("not ", ""), ("(", ")"), ("<urn:p> some ", ""), ("<urn:A> and (", ")")]:
        yield "Class: <urn:A> SubClassOf: " + nested(opening, "<urn:B>", closing)
    yield "Class: <urn:A> " + nested("Annotations: ", "", '<urn:n> "x" ')
    yield TURTLE + f":A rdfs:subClassOf {nested('[ owl:complementOf ', ':B', ']')} ."
    inner = nested("<Class><complementOf>", '<Class rdf:about="urn:B"/>', "</complementOf></Class>")
    yield RDF_XML(f'<Class rdf:about="urn:A"><rdfs:subClassOf>{inner}</rdfs:subClassOf></Class>')
    yield OWL_XML(f"<SubClassOf>{nested('<ObjectComplementOf>', '', '</ObjectComplementOf>')}</SubClassOf>")


def expanding():
    for doctype, text in [(LAUGHS, "&e12;"), (WIDE, "&e;" * 50_000)]:
        yield doctype + RDF_XML(f"<Class><rdfs:label>{text}</rdfs:label></Class>")
        yield doctype + RDF_XML(f'<Class rdf:about="urn:{text}"/>')
        yield doctype + OWL_XML(f"<Import>{text}</Import>")


def bombs():
    """Each unpacks to 2 GB. A gzip file may have many members, which makes them quick to build."""
    for start, filling in [
        ("", " "),
        (TURTLE, "# " + "x" * 99 + "\n"),
        ("Ontology(", "SubClassOf(<urn:A> <urn:B>)"),
        ("Ontology:", " Class: <urn:A>"),
        ("format-version: 1.4\n", "remark: x\n"),
        (OWL_XML("<Import>|").partition("|")[0], "x"),
        (RDF_XML("<!--|").partition("|")[0], "x"),
    ]:
        yield gzip.compress(start.encode()) + gzip.compress(filling.encode() * (2**22 // len(filling))) * 512


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
@pytest.mark.parametrize(
    ("contents", "cause"),
    [(too_deep, "nested more than 100 deep"), (expanding, "entities expand"), (bombs, "unpacks to more than")],
)
def test_input_past_a_limit(tmp_path, contents, cause):
    paths = []
    for number, content in enumerate(contents()):
        paths.append(tmp_path / str(number))
        paths[-1].write_bytes(content if isinstance(content, bytes) else content.encode())
    done = subprocess.run([sys.executable, "-c", READER, *paths], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert [cause in line for line in done.stdout.splitlines()] == [True] * len(paths), done.stdout
