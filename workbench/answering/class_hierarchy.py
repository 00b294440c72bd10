"""The full inferred class hierarchy, and what it may lack."""

from dataclasses import dataclass, field

from workbench.answering.caveats import caveat_line
from workbench.answering.summary.least_axioms import least_axioms
from workbench.formats.axioms import show_name
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.names import Names
from workbench.logic.ordering import natural_key
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import NOTHING, THING
from workbench.progress import Progress
from workbench.reasoning.justifications import why_unsatisfiable
from workbench.reasoning.tableau import TOP, ConceptAssertion, Shin, Tableau
from workbench.reasoning.tableau.classification import subsumers
from workbench.reasoning.tbox import TBox

# The hierarchy does not depend on them, as long as they are consistent.
_ABOUT_VALUES = (ax.DataPropertyAssertion, ax.NegativeDataPropertyAssertion)


@dataclass(frozen=True)
class ClassHierarchy:
    """All classes are given by their IRIs. Equivalent ones have the same parents, and are not each other's."""

    parents: dict[str, tuple[str, ...]]  # the direct ones of each satisfiable class, without owl:Thing
    equivalents: dict[str, tuple[str, ...]]  # of each satisfiable class that has any, owl:Thing among them
    unsatisfiable: tuple[str, ...]
    caveats: list[str]
    names: Names = field(repr=False, compare=False)

    @property
    def complete(self) -> bool:
        return not self.caveats

    @property
    def summary(self) -> str:
        size = counted(len(self.parents) + len(self.unsatisfiable), "class")
        return f"{size}, {len(self.unsatisfiable):,} unsatisfiable" if self.unsatisfiable else size

    def above(self, iri: str) -> set[str]:
        """The other classes that a satisfiable one lies below, without owl:Thing."""
        found, level = set(self.equivalents.get(iri, ())), {iri}
        while level := {parent for each in level for parent in self.parents.get(each, ())} - found:
            found |= level
        return found - {THING}

    def __str__(self) -> str:
        def line(iri: str, keyword: str, others: tuple[str, ...]) -> str:
            name, *shown = (show_name(each, self.names, labels=False) for each in (iri, *others))
            return f"{name} {keyword} {', '.join(sorted(shown, key=natural_key))}"

        lines = [line(iri, "SubClassOf", parents or (THING,)) for iri, parents in self.parents.items()]
        lines += (line(iri, "EquivalentTo", others) for iri, others in self.equivalents.items())
        lines += (line(iri, "EquivalentTo", (NOTHING,)) for iri in self.unsatisfiable)
        return "\n".join(sorted(lines, key=natural_key))


def classify(tbox: TBox, names: Names, progress: Progress) -> ClassHierarchy:
    classes = sorted(names.classes - {THING, NOTHING})
    shin, _ = _prepared(tbox, classes, progress)
    caveats = [*tbox.ontology.import_caveats(), *(caveat_line(each, names) for each in shin.unused)]
    iris = {shin.concept(iri): iri for iri in classes}
    found = subsumers(shin, iris, progress)
    above = {atom: found[atom] for atom in iris if atom in found}
    same = {atom: {other for other in others if atom in above[other]} for atom, others in above.items()}
    strictly = {atom: others - same[atom] for atom, others in above.items()}
    parents, equivalents = {}, {}
    for atom, others in strictly.items():
        progress.check()
        direct = others.difference(*(strictly[other] for other in others))
        parents[iris[atom]] = tuple(sorted(iris[other] for other in direct))
        if alike := [iris[other] for other in same[atom] - {atom}] + [THING] * (atom in found[TOP]):
            equivalents[iris[atom]] = tuple(sorted(alike))
    unsatisfiable = tuple(iri for atom, iri in iris.items() if atom not in found)
    return ClassHierarchy(parents, equivalents, unsatisfiable, caveats, names)


def why_below(tbox: TBox, names: Names, sub: str, sup: str, progress: Progress) -> list[ax.Axiom]:
    """The axioms by which `classify` puts one class below another, which may be owl:Nothing."""
    shin, lemmas = _prepared(tbox, sorted(names.classes - {THING, NOTHING}), progress)
    instance = [ConceptAssertion(0, shin.concept(sub)), ConceptAssertion(0, shin.concept(sup) ^ 1)]
    found: list[ax.Axiom] = []
    if clash := Tableau(shin, progress).add(instance):
        for axiom in least_axioms(shin, clash, progress):
            found += why_unsatisfiable(tbox, lemmas[axiom]) if axiom in lemmas else [axiom]
    return list(dict.fromkeys(found))


def _prepared(tbox: TBox, classes: list[str], progress: Progress) -> tuple[Shin, dict[ax.Axiom, str]]:
    """With a lemma for each class that the engine finds empty, since OWL 2 QL has axioms that SHIN lacks."""
    progress.start("Preparing the axioms")
    axioms = [axiom for axiom in tbox.ontology.axioms if not isinstance(axiom, _ABOUT_VALUES)]
    shin = Shin(axioms, progress)
    checked = progress.through(classes if shin.unused else (), "Preparing the axioms")
    lemmas: dict[ax.Axiom, str] = {
        ax.SubClassOf(owl.Class(iri), owl.Class(NOTHING)): iri for iri in checked if tbox.is_unsatisfiable(iri)
    }
    return Shin([*axioms, *lemmas], progress) if lemmas else shin, lemmas
