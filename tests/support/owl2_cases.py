"""The W3C OWL 2 conformance cases, and their questions put to Winnow. A verdict of None is "cannot tell"."""

import gzip
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import combinations, count, pairwise, permutations
from xml.sax.saxutils import quoteattr

from tests.support.shared import CORPUS
from workbench import Progress, Project
from workbench.formats.owl.reader import read_ontology
from workbench.formats.owl.writing.saving import exported_bytes
from workbench.formats.rdfxml import parse_rdfxml
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.edits import Edit
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import THING
from workbench.reasoning.locality import is_top_local

SYNTAXES = {"rdfXml": "rdf", "fs": "ofn", "owlXml": "owx"}
# They have no meaning under the direct semantics, so every ontology entails them.
_NOT_LOGICAL = (
    ax.Declaration,
    ax.AnnotationAssertion,
    ax.SubAnnotationPropertyOf,
    ax.AnnotationPropertyDomain,
    ax.AnnotationPropertyRange,
)
_X, _Y, _OUTSIDE, _APART = (f"urn:fresh:{name}" for name in ("x", "y", "Outside", "apart"))


@dataclass(frozen=True)
class Case:
    name: str
    syntax: str
    is_ql: bool
    is_el: bool
    is_dl: bool
    is_direct: bool  # whether it holds under the direct semantics, which Winnow follows
    consistent: bool
    entailed: bool | None  # None if there is no conclusion
    premise: str
    conclusion: str | None
    imported: dict[str, str]

    def __str__(self):
        return f"{self.name}.{self.syntax}"


@cache
def read_cases():
    """Each consistency, inconsistency and entailment case, once for each syntax that it is given in."""
    path = CORPUS / "w3c/owl2/all.rdf.gz"
    nodes = defaultdict(lambda: defaultdict(list))
    for subject, predicate, value in parse_rdfxml([gzip.decompress(path.read_bytes()).decode()], path, {}):
        nodes[subject][predicate.rpartition("#")[2]].append(value)
    cases = []
    for node in list(nodes.values()):
        keys = "type", "profile", "semantics", "species"
        marks = {str(value).rpartition("#")[2] for key in keys for value in node[key]}
        files = [nodes[each] for each in node["importedOntology"]]
        imported = {str(f["importedOntologyIRI"][0]): str(text) for f in files for text in f["rdfXmlInputOntology"]}
        for key, syntax in SYNTAXES.items():
            conclusions = {True: node[f"{key}ConclusionOntology"], False: node[f"{key}NonConclusionOntology"]}
            stated = [(entailed, str(text)) for entailed, texts in conclusions.items() for text in texts]
            for premise in node[f"{key}PremiseOntology"]:
                for entailed, conclusion in stated or [(None, None)]:
                    flags = *(mark in marks for mark in ("QL", "EL", "DL", "DIRECT")), "InconsistencyTest" not in marks
                    name = str(node["identifier"][0])
                    cases.append(Case(name, syntax, *flags, entailed, str(premise), conclusion, imported))
    return sorted(cases, key=str)


class Judge:
    """Decides one case, as OWL does: without unique names."""

    def __init__(self, case, folder, db):
        self.case, self.folder, self.db, self.numbers = case, folder, db, count()
        entries = "".join(
            f"<uri name={quoteattr(iri)} uri='{self._file(text, 'rdf').name}'/>" for iri, text in case.imported.items()
        )
        catalog = f"<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>"
        (folder / "catalog-v001.xml").write_text(catalog, encoding="utf-8")
        self.premise_file = self._file(case.premise, case.syntax)
        self.premise = read_ontology(self.premise_file)

    def is_consistent(self, edit=None):
        with self._project(edit) as project:
            report = project.status()
        return False if not report.consistent else True if report.fully_checked else None

    def is_entailed(self):
        conclusion = read_ontology(self._file(self.case.conclusion, self.case.syntax), imported=self.premise.entities)
        return _all(self._entails(axiom) for axiom in conclusion.axioms if not isinstance(axiom, _NOT_LOGICAL))

    def _entails(self, axiom):
        if any(isinstance(part, BlankNode) for part in axiom.parts()):
            return None
        match axiom:
            case ax.Uninterpreted():
                return is_top_local(axiom, ()) or None  # an expression alone states nothing
            case ax.ClassAssertion(owl.Class(name), individual):
                return self._holds(f"<{name}>(<{individual}>)")
            case ax.ObjectPropertyAssertion(owl.ObjectProperty(name), subject, value):
                return self._holds(f"<{name}>(<{subject}>, <{value}>)")
            case ax.DataPropertyAssertion(data, subject, value):
                return self._refutes(ax.NegativeDataPropertyAssertion(data, subject, value))
            case ax.NegativeObjectPropertyAssertion(role, subject, value):
                return self._refutes(ax.ObjectPropertyAssertion(role, subject, value))
            case ax.NegativeDataPropertyAssertion(data, subject, value):
                return self._refutes(ax.DataPropertyAssertion(data, subject, value))
            case ax.SameIndividual(individuals):
                return _all(self._refutes(ax.DifferentIndividuals(pair)) for pair in pairwise(individuals))
            case ax.ObjectPropertyDomain(role, domain):
                return self._entails(ax.SubClassOf(owl.ObjectSomeValuesFrom(role, owl.Class(THING)), domain))
            case ax.ObjectPropertyRange(owl.ObjectProperty() as role, range_):
                return self._entails(ax.ObjectPropertyDomain(owl.ObjectInverseOf(role), range_))
            case ax.TransitiveObjectProperty(role):
                return self._entails(ax.SubObjectPropertyOf(owl.ObjectPropertyChain((role, role)), role))
            case ax.SubObjectPropertyOf(owl.ObjectPropertyChain(steps), sup):
                path = [f"{_X}{place}" for place in range(len(steps) + 1)]
                edges = map(ax.ObjectPropertyAssertion, steps, path, path[1:])
                return self._refutes(ax.NegativeObjectPropertyAssertion(sup, path[0], path[-1]), *edges)
            case ax.ReflexiveObjectProperty(role):
                return self._refutes(ax.NegativeObjectPropertyAssertion(role, _X, _X))
            case ax.ClassAssertion(type_, individual):
                outside = owl.Class(_OUTSIDE)
                return self._refutes(ax.DisjointClasses((type_, outside)), ax.ClassAssertion(outside, individual))
            case ax.SubClassOf(sub, sup):
                outside = owl.Class(_OUTSIDE)
                instance = ax.ClassAssertion(sub, _X), ax.ClassAssertion(outside, _X)
                return self._refutes(ax.DisjointClasses((sup, outside)), *instance)
            case ax.SubObjectPropertyOf(owl.ObjectProperty() as sub, sup):
                apart = owl.ObjectProperty(_APART)
                edges = (ax.ObjectPropertyAssertion(role, _X, _Y) for role in (sub, apart))
                return self._refutes(ax.DisjointObjectProperties((sup, apart)), *edges)
            case ax.EquivalentClasses(operands):
                return _all(self._entails(ax.SubClassOf(*pair)) for pair in permutations(operands, 2))
            case ax.EquivalentObjectProperties(operands):
                return _all(self._entails(ax.SubObjectPropertyOf(*pair)) for pair in permutations(operands, 2))
            case ax.DisjointObjectProperties(operands):
                pairs = combinations(operands, 2)
                return _all(self._refutes(*(ax.ObjectPropertyAssertion(r, _X, _Y) for r in pair)) for pair in pairs)
            case ax.DisjointClasses(operands):
                pairs = combinations(operands, 2)
                return _all(self._refutes(*(ax.ClassAssertion(each, _X) for each in pair)) for pair in pairs)
            case ax.DifferentIndividuals(individuals) if all(isinstance(each, str) for each in individuals):
                return _all(self._differ(*pair) for pair in combinations(individuals, 2))
        return None

    def _holds(self, atom):
        with self._project() as project:
            if not project.status().consistent:
                return True
            result = project.query(f"q() :- {atom}.")
            return True if result else False if result.complete else None

    def _refutes(self, *axioms):
        return _not(self.is_consistent(Edit(axioms)))

    def _differ(self, first, second):
        return self._refutes(ax.SameIndividual((first, second)))

    def _project(self, edit=None):
        file = self.premise_file
        if edit is not None:
            file = self._file("", self.case.syntax)
            file.write_bytes(exported_bytes(edit.applied_to(self.premise), file, Progress()))
        project = Project.temporary(file, db=self.db)
        project.unique_names = False
        return project

    def _file(self, text, suffix):
        file = self.folder / f"file{next(self.numbers)}.{suffix}"
        file.write_text(text, encoding="utf-8")
        return file


def _not(verdict):
    return None if verdict is None else not verdict


def _all(verdicts):
    return next((verdict for verdict in verdicts if not verdict), True)
