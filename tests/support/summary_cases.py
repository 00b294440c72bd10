"""Random SHIN knowledge bases in which individuals are alike, and what follows from them with no summary."""

from dataclasses import replace
from itertools import product

from tests.support.hermit import functional_syntax
from tests.support.random_shin import NAMESPACE, RandomShin
from tests.support.texts import short
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.vocabulary import THING
from workbench.reasoning.tableau import ConceptAssertion, Shin, Tableau

MARKER = owl.Class(NAMESPACE + "Marker")


class SummaryCase(RandomShin):
    """Most are consistent, but only just, so that their first summary is not."""

    def __init__(self, seed):
        super().__init__(seed, individuals=3 + seed % 5, complex_assertions=seed % 3 == 0)
        if seed % 4:
            self._plant()
        if seed % 7 < 4:
            self._copy()
        while self.abox and seed % 11 and (clash := self._clash()):
            self.abox.remove(self.random.choice(clash))

    def _clash(self):
        shin = Shin(self.axioms)
        found = Tableau(shin).add(shin.assertions)
        return found and [axiom for axiom in map(shin.assertions.get, found.assertions) if axiom in self.abox]

    def _copy(self):
        """Individuals that are like the others, but for a few assertions."""
        twins = {each: f"{each}b" for each in self.individuals}
        for each in self.random.sample(self.abox, len(self.abox) * 4 // 5):
            if isinstance(each, ax.ClassAssertion):
                self.abox.append(replace(each, individual=twins[each.individual]))
            elif isinstance(each, ax.ObjectPropertyAssertion):
                far = twins[each.object] if self.random.random() < 0.8 else each.object
                self.abox.append(replace(each, subject=twins[each.subject], object=far))
        self.individuals += twins.values()

    def _plant(self):
        """A limit on some role, with more neighbours than it allows, and disjunctions that lead somewhere."""
        random, thing = self.random, owl.Class(THING)
        self.tbox = [each for each in self.tbox if random.random() < 0.6]
        limited, first, second, goal = random.choices(self.classes, k=4)
        counted, most = self.role(self.simple), random.choice([1, 2, 2])
        planted = [
            ax.SubClassOf(limited, owl.ObjectMaxCardinality(most, counted, thing)),
            ax.SubClassOf(limited, owl.ObjectSomeValuesFrom(self.role(), self.concept(0))),
            ax.SubClassOf(first, owl.ObjectUnionOf(self._distinct(lambda: self.concept(1), 2))),
            ax.SubClassOf(owl.ObjectSomeValuesFrom(self.role(), second), goal),
            ax.SubClassOf(owl.ObjectComplementOf(second), goal),
            ax.DisjointClasses(tuple(random.sample(self.classes, 2))),
        ]
        self.tbox += [each for each, chance in zip(planted, (0.9, *[0.4] * 5), strict=True) if random.random() < chance]
        self.abox = [each for each in self.abox if random.random() < 0.7]
        for hub in random.sample(self.individuals, 2):
            ends = random.sample(self.individuals, most + 1)
            self.abox += [ax.ClassAssertion(limited, hub), *(ax.ObjectPropertyAssertion(counted, hub, e) for e in ends)]
            self.abox += [ax.DifferentIndividuals(tuple(ends[:2]))] * (most > 1 and random.random() < 0.5)

    def write(self, file):
        names = [*self.classes, *self.properties, *map(owl.NamedIndividual, self.individuals)]
        file.write_text(functional_syntax([*map(ax.Declaration, names), *self.axioms]), encoding="utf-8")
        return file

    def denials(self):
        """For each fact, as a predicate and its terms, the assertions that say it is false."""
        for name, individual in product(self.classes, self.individuals):
            yield (name.iri, individual), [ax.ClassAssertion(owl.ObjectComplementOf(name), individual)]
        for role, subject, object_ in product(self.properties, self.individuals, self.individuals):
            none = owl.ObjectAllValuesFrom(role, owl.ObjectComplementOf(MARKER))
            yield (role.iri, subject, object_), [ax.ClassAssertion(none, subject), ax.ClassAssertion(MARKER, object_)]


class Direct:
    """The tableau on the whole ABox."""

    def __init__(self, axioms):
        self._shin = Shin(axioms)
        self._tableau = Tableau(self._shin)
        self.is_consistent = self._tableau.add(self._shin.assertions) is None

    def refutes(self, assertions):
        denied = [ConceptAssertion(each.individual, self._shin.concept(each.type)) for each in assertions]
        return self._tableau.test(denied) is not None


def found(project, query, **options):
    """The rows under the strategy, and those of them that are new, by local name. The result must be complete."""
    result = project.query(query, "summary", **options)
    assert result.complete, result.caveats
    rows = [" ".join(str(short(term)) for term in row) for row in result]
    return sorted(rows), sorted(row for index, row in enumerate(rows) if result.is_new(index))


def new(project, query, **options):
    return found(project, query, **options)[1]
