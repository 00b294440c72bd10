"""Seeded random SHIN knowledge bases. About half are inconsistent."""

from random import Random

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.terms import Literal
from workbench.logic.vocabulary import LITERAL, THING, XSD

NAMESPACE = "http://example.org/"
_THING = owl.Class(THING)


class RandomShin:
    """`tbox` has the axioms about classes and roles. `abox` has class names only, unless `complex_assertions`."""

    def __init__(self, seed, individuals=None, complex_assertions=True):
        random = self.random = Random(seed)
        self.classes = [owl.Class(NAMESPACE + name) for name in "ABCDEF"[: random.randint(2, 6)]]
        self.properties = [owl.ObjectProperty(NAMESPACE + name) for name in "rstu"[: random.randint(1, 4)]]
        self.individuals = [f"{NAMESPACE}i{number}" for number in range(individuals or random.randint(1, 6))]
        # Only these are counted. No other role is put below one of them, so they are simple.
        self.simple = self.properties[: random.randint(1, len(self.properties))]
        self._inverses = random.choice([0, 0.2, 0.4, 0.5])
        self._counting = random.choice([0, 1, 2, 4])
        self._complex_assertions = complex_assertions
        self.tbox = [*self._rbox(), *(self._class_axiom() for _ in range(random.randint(2, 9)))]
        self.abox = [self._assertion() for _ in range(random.randint(2, 3 + 3 * len(self.individuals)))]

    @property
    def axioms(self):
        return [*self.tbox, *self.abox]

    def role(self, among=None):
        name = self.random.choice(among or self.properties)
        return owl.ObjectInverseOf(name) if self.random.random() < self._inverses else name

    def concept(self, depth=2):
        random = self.random
        if depth == 0 or random.random() < 0.2:
            name = random.choice(self.classes)
            return owl.ObjectComplementOf(name) if random.random() < 0.3 else name
        kinds = {
            owl.ObjectIntersectionOf: 3,
            owl.ObjectUnionOf: 2,
            owl.ObjectComplementOf: 1,
            owl.ObjectSomeValuesFrom: 4,
            owl.ObjectAllValuesFrom: 4,
            owl.ObjectMinCardinality: self._counting / 2,
            owl.ObjectMaxCardinality: self._counting,
        }
        [kind] = random.choices(list(kinds), list(kinds.values()))
        if kind in (owl.ObjectIntersectionOf, owl.ObjectUnionOf):
            return kind(self._distinct(lambda: self.concept(depth - 1), random.choice([2, 2, 3])))
        if kind is owl.ObjectComplementOf:
            return kind(self.concept(depth - 1))
        if kind in (owl.ObjectSomeValuesFrom, owl.ObjectAllValuesFrom):
            return kind(self.role(), self.concept(depth - 1))
        return kind(random.choice([1, 1, 2]) + (kind is owl.ObjectMinCardinality), self.role(self.simple), _THING)

    def _distinct(self, make, number):
        """The OWL API keeps operands in a set, and wants two."""
        while len(found := tuple(dict.fromkeys(make() for _ in range(number)))) < 2:
            pass
        return found

    def _rbox(self):
        random = self.random
        others = self.properties[len(self.simple) :]
        yield from (ax.TransitiveObjectProperty(role) for role in others if random.random() < 0.7)
        for _ in range(random.randint(0, len(self.properties))):
            sub = random.choice(self.properties)
            yield ax.SubObjectPropertyOf(sub, self.role(others if sub in others else None))
        for role in self.simple:
            if random.random() < 0.08 * self._counting:
                yield random.choice([ax.FunctionalObjectProperty, ax.InverseFunctionalObjectProperty])(role)

    def _class_axiom(self):
        random, roll = self.random, self.random.random()
        name = random.choice(self.classes)
        if roll < 0.5:
            return ax.SubClassOf(name, self.concept(random.randint(1, 3)))
        if roll < 0.65:
            return ax.SubClassOf(self.concept(), self.concept())
        if roll < 0.82 and (definition := self.concept()) != name:
            return ax.EquivalentClasses((name, definition))
        if roll < 0.9:
            return ax.DisjointClasses(tuple(random.sample(self.classes, 2)))
        return random.choice([ax.ObjectPropertyDomain, ax.ObjectPropertyRange])(self.role(), self.concept(1))

    def _assertion(self):
        random, roll = self.random, self.random.random()
        first, second = random.choices(self.individuals, k=2)
        if roll < 0.45:
            is_complex = self._complex_assertions and random.random() < 0.5
            return ax.ClassAssertion(self.concept() if is_complex else random.choice(self.classes), first)
        if roll < 0.88 or first == second:
            return ax.ObjectPropertyAssertion(random.choice(self.properties), first, second)
        if roll < 0.9 and self._complex_assertions:
            return ax.SameIndividual((first, second))
        return ax.DifferentIndividuals(tuple(dict.fromkeys([first, second, random.choice(self.individuals)])))


class RandomHornShin(RandomShin):
    """Mostly without choices, and with many functional and inverse roles, so that successors merge and talk back."""

    def _rbox(self):
        self._inverses, self._counting = 0.5, 6
        self.classes = [owl.Class(NAMESPACE + name) for name in "ABCDEFGH"]
        yield from super()._rbox()
        yield from (self._class_axiom() for _ in range(8))

    def _class_axiom(self):
        random = self.random
        first, second, third = random.sample(self.classes, 3)
        some, both = owl.ObjectSomeValuesFrom(self.role(), second), owl.ObjectIntersectionOf((first, second))
        pairs = {
            (first, some): 10,
            (first, owl.ObjectAllValuesFrom(self.role(), second)): 3,
            (some, first): 3,
            (both, third): 3,
            (both, owl.ObjectSomeValuesFrom(self.role(), third)): 2,
            (first, owl.ObjectMaxCardinality(1, self.role(self.simple), _THING)): 2,
            (first, owl.ObjectMinCardinality(2, self.role(self.simple), _THING)): 0.4,
            (first, owl.ObjectComplementOf(second)): 0.5,
        }
        return ax.SubClassOf(*random.choices(list(pairs), list(pairs.values()))[0])


class RandomBeyondShin(RandomShin):
    """With a few nominals, qualified cardinalities, Self restrictions or data restrictions."""

    def _rbox(self):
        random = self.random
        self._data = [owl.DataProperty(NAMESPACE + name) for name in "de"]
        self._has_data = random.random() < 0.5
        yield from super()._rbox()
        if self._has_data:
            first, second = random.sample(self._data, 2)
            choices = [
                ax.SubDataPropertyOf(first, second),
                ax.DataPropertyRange(random.choice(self._data), self._range()),
                ax.DataPropertyDomain(random.choice(self._data), self.concept(1)),
                ax.FunctionalDataProperty(random.choice(self._data)),
            ]
            yield from random.sample(choices, random.randint(0, 3))

    def concept(self, depth=2):
        random = self.random
        if random.random() > (0.25 if self._has_data else 0.08):
            return super().concept(depth)
        if self._has_data:
            kind = random.choice([owl.DataSomeValuesFrom, owl.DataAllValuesFrom])
            return kind(random.choice(self._data), self._range())
        counting = random.choice([owl.ObjectMinCardinality, owl.ObjectMaxCardinality])
        choices = [
            owl.ObjectOneOf(tuple(dict.fromkeys(random.choices(self.individuals, k=2)))),
            owl.ObjectHasValue(self.role(), random.choice(self.individuals)),
            counting(random.randint(0, 2), self.role(self.simple), random.choice(self.classes)),
            owl.ObjectHasSelf(random.choice(self.simple)),
        ]
        return random.choices(choices, [3, 3, 2, 1])[0]

    def _assertion(self):
        random = self.random
        first, second = random.choices(self.individuals, k=2)
        if random.random() > 0.2:
            return super()._assertion()
        if self._has_data:
            return ax.DataPropertyAssertion(random.choice(self._data), first, self._number())
        return ax.NegativeObjectPropertyAssertion(random.choice(self.simple), first, second)

    def _number(self):
        return Literal(str(self.random.randint(0, 4)), XSD + "integer")

    def _range(self):
        integer, bound = owl.Datatype(XSD + "integer"), XSD + self.random.choice(["minInclusive", "maxExclusive"])
        interval = owl.DatatypeRestriction(integer, (owl.FacetRestriction(bound, self._number()),))
        others = [integer, owl.Datatype(XSD + "string"), owl.Datatype(LITERAL), owl.DataOneOf((self._number(),))]
        return self.random.choice([interval, interval, *others])
