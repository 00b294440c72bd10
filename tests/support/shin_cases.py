"""The W3C OWL 2 cases, put to the tableau."""

from itertools import combinations, permutations

from tests.support.owl2_cases import _NOT_LOGICAL, Judge
from workbench.formats.owl.reader import read_ontology
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import NOTHING, THING
from workbench.reasoning.locality import is_top_local
from workbench.reasoning.tableau import Shin, Tableau

_X, _Y, _Z = (f"urn:fresh:{name}" for name in "xyz")
_THING, _NOTHING = owl.Class(THING), owl.Class(NOTHING)


class BeyondShinError(Exception):
    pass


class ShinJudge(Judge):
    """A clash always settles a question. A model only does so if no axiom was left out."""

    def __init__(self, case, folder, progress):
        super().__init__(case, folder, "sqlite")
        self.progress = progress
        if self.premise.imports:
            with self._project() as project:
                self.premise = project.document.current(progress).tbox.ontology

    def is_consistent(self, *more):
        shin = Shin([*self.premise.axioms, *more], self.progress)
        if Tableau(shin, self.progress).add(shin.assertions):
            return False
        if shin.unused or self.premise.imports:
            raise BeyondShinError
        return True

    def is_entailed(self):
        conclusion = read_ontology(self._file(self.case.conclusion, self.case.syntax), imported=self.premise.entities)
        axioms = _rolled_up([axiom for axiom in conclusion.axioms if not isinstance(axiom, _NOT_LOGICAL)])
        return not any(self.is_consistent(*example) for axiom in axioms for example in _counterexamples(axiom))


def _counterexamples(axiom):
    """The ways for it to be false, each as a list of axioms."""
    edge, no_edge = ax.ObjectPropertyAssertion, ax.NegativeObjectPropertyAssertion
    match axiom:
        case ax.ClassAssertion(type_, BlankNode()):
            return [[ax.SubClassOf(type_, _NOTHING)]]
        case ax.ClassAssertion(type_, individual):
            return [[ax.ClassAssertion(owl.ObjectComplementOf(type_), individual)]]
        case ax.ObjectPropertyAssertion(role, str(subject), str(object_)):
            return [[no_edge(role, subject, object_)]]
        case ax.SameIndividual(individuals):
            return [[ax.DifferentIndividuals(pair)] for pair in combinations(individuals, 2)]
        case ax.DifferentIndividuals(individuals):
            return [[ax.SameIndividual(pair)] for pair in combinations(individuals, 2)]
        case ax.SubClassOf(sub, sup):
            return [[ax.ClassAssertion(sub, _X), ax.ClassAssertion(owl.ObjectComplementOf(sup), _X)]]
        case ax.DisjointClasses(operands):
            return [[ax.ClassAssertion(each, _X) for each in pair] for pair in combinations(operands, 2)]
        case ax.ObjectPropertyDomain(role, domain):
            return _counterexamples(ax.SubClassOf(owl.ObjectSomeValuesFrom(role, _THING), domain))
        case ax.ObjectPropertyRange(role, range_):
            return _counterexamples(ax.SubClassOf(_THING, owl.ObjectAllValuesFrom(role, range_)))
        case ax.SubObjectPropertyOf(sub, sup) if not isinstance(sub, owl.ObjectPropertyChain):
            return [[edge(sub, _X, _Y), no_edge(sup, _X, _Y)]]
        case ax.EquivalentClasses(operands) | ax.EquivalentObjectProperties(operands):
            kind = ax.SubClassOf if isinstance(axiom, ax.EquivalentClasses) else ax.SubObjectPropertyOf
            return [each for pair in permutations(operands, 2) for each in _counterexamples(kind(*pair))]
        case ax.DisjointObjectProperties(operands):
            return [[edge(each, _X, _Y) for each in pair] for pair in combinations(operands, 2)]
        case ax.Uninterpreted() if is_top_local(axiom, ()):  # an expression alone states nothing
            return []
        case ax.InverseObjectProperties(first, second):
            return [[edge(one, _X, _Y), no_edge(other, _Y, _X)] for one, other in permutations((first, second))]
        case ax.SymmetricObjectProperty(role):
            return [[edge(role, _X, _Y), no_edge(role, _Y, _X)]]
        case ax.TransitiveObjectProperty(role):
            return [[edge(role, _X, _Y), edge(role, _Y, _Z), no_edge(role, _X, _Z)]]
        case ax.FunctionalObjectProperty(role):
            return [[edge(role, _X, _Y), edge(role, _X, _Z), ax.DifferentIndividuals((_Y, _Z))]]
        case ax.InverseFunctionalObjectProperty(role):
            return [[edge(role, _Y, _X), edge(role, _Z, _X), ax.DifferentIndividuals((_Y, _Z))]]
    raise BeyondShinError


def _rolled_up(axioms):
    """A tree of blank nodes in a conclusion says that such things exist."""
    edges = [each for each in axioms if isinstance(each, ax.ObjectPropertyAssertion)]
    edges = [each for each in edges if isinstance(each.object, BlankNode)]
    below = {each.object for each in edges}
    if len(below) < len(edges):
        raise BeyondShinError
    types = [each for each in axioms if isinstance(each, ax.ClassAssertion) and isinstance(each.individual, BlankNode)]

    def concept(node):
        steps = [
            owl.ObjectSomeValuesFrom(each.property, concept(each.object)) for each in edges if each.subject == node
        ]
        return owl.ObjectIntersectionOf((*steps, *(each.type for each in types if each.individual == node)))

    tops = dict.fromkeys([*(each.subject for each in edges), *(each.individual for each in types)])
    trees = [ax.ClassAssertion(concept(node), node) for node in tops if node not in below]
    return [*(each for each in axioms if each not in edges and each not in types), *trees]
