"""What basic graph patterns become, once it is known which of their variables are named."""

from dataclasses import dataclass

from workbench.logic.algebra import Leaf, Triple, Values
from workbench.logic.queries import ConjunctiveQuery, Variable


@dataclass(frozen=True, slots=True)
class Conjunctive(Leaf):
    """A union of conjunctive queries, which any strategy can answer. Each head has an entry for each variable."""

    branches: tuple[ConjunctiveQuery, ...]
    ground: bool = False


@dataclass(frozen=True, slots=True)
class AnyFact(Leaf):
    """A triple with a variable for its class or property. A variable that is not `named` may lie on a witness."""

    triple: Triple
    named: frozenset[Variable]


@dataclass(frozen=True, slots=True)
class Axioms(Values):
    """What the ontology says to a triple about its classes and properties."""

    triple: Triple
