"""The OWL API reads what Winnow writes as the same axioms, and the other way round."""

import gzip

from tests.formats.owl.samples import OBO, every_construct, lacking, unordered
from tests.support.owlapi import convert, needs_owlapi
from tests.support.shared import CORPUS, needs_shared
from workbench.formats.owl import EXPORT_SYNTAXES, exported_bytes, read_ontology
from workbench.logic import axioms as ax
from workbench.logic.expressions import ObjectInverseOf
from workbench.logic.vocabulary import LABEL
from workbench.progress import Progress

PUBLISHED = [
    "primer/primer.functionalsyntax.txt",
    *(f"ontologies/{n}" for n in ("oeo-social.omn", "pizza.owl", "sosa.ttl")),
]
SUFFIXES = [each.suffix for each in EXPORT_SYNTAXES]


def header(ontology):
    return ontology.iri, ontology.version_iri, set(ontology.imports), set(map(unordered, ontology.annotations))


def is_its_own(axiom):
    """From OBO, the OWL API labels the format's own properties. From RDF, it may state that p⁻ is the inverse of p."""
    if isinstance(axiom, ax.InverseObjectProperties):
        return axiom.first == ObjectInverseOf(axiom.second)
    is_label = isinstance(axiom, ax.AnnotationAssertion) and axiom.property.iri == LABEL
    return is_label and ("oboInOwl#" in axiom.subject or "/IAO_" in axiom.subject)


@needs_owlapi
@needs_shared
def test_both_read_the_same_axioms(functional, tmp_path):
    originals = {"constructs": functional(every_construct()), "obo": read_ontology(OBO)}
    originals |= {name.partition("/")[2]: read_ontology(CORPUS / "real" / name) for name in PUBLISHED}
    (tmp_path / "npd.owl").write_bytes(gzip.decompress((CORPUS / "npd/npd-v2-ql.owl.gz").read_bytes()))
    ours = {OBO: originals["obo"], tmp_path / "npd.owl": read_ontology(tmp_path / "npd.owl")}
    for name, ontology in originals.items():
        for path in (tmp_path / (name + suffix) for suffix in SUFFIXES):
            path.write_bytes(exported_bytes(ontology, path, Progress()))
            ours[path] = read_ontology(path)
    jobs = [(path, tmp_path / f"{path.name}.theirs.ofn") for path in ours]
    # What Protégé would save, for the readers of the syntaxes that the corpus has little of.
    jobs += [
        (tmp_path / "constructs.ofn", tmp_path / "theirs.owx"),
        (tmp_path / "constructs.ofn", tmp_path / "theirs.owl"),
    ]
    jobs += [(tmp_path / "pizza.owl.ofn", tmp_path / f"pizza.theirs{suffix}") for suffix in (".owx", ".omn")]

    assert convert(jobs) == ["ok"] * len(jobs)

    for source, target in jobs:
        theirs = read_ontology(target)
        assert lacking(ours[source], theirs) == [], target.name
        assert [each for each in lacking(theirs, ours[source]) if not is_its_own(each)] == [], target.name
        assert header(theirs) == header(ours[source]), target.name
