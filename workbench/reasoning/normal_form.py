"""A DL-Lite TBox without qualified existentials, and Horn rules. Each remembers the axioms that it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, StrEnum
from typing import NamedTuple, TypeAlias

from workbench.logic.axioms import Axiom
from workbench.logic.expressions import DataRange
from workbench.logic.fact_edits import Statement
from workbench.logic.terms import Fact, Individual, Term
from workbench.logic.vocabulary import THING, TOP_PROPERTIES
from workbench.reasoning.unused import UnusedAxiom

# No IRI starts like this, so a helper's name cannot meet a user's.
HELPER_PREFIX = "#"


class Role(NamedTuple):
    """P or P⁻. A data property is a role whose inverse is never used."""

    name: str
    inverted: bool = False

    @property
    def inverse(self) -> "Role":
        return Role(self.name, not self.inverted)


class Exists(NamedTuple):
    """∃R"""

    role: Role


Concept: TypeAlias = str | Exists
Origins: TypeAlias = list[Axiom]  # any one of them says it


class Jointly(list[Axiom]):
    """Origins that say something only together."""


def enough(origins: Origins) -> list[Axiom]:
    return list(origins) if isinstance(origins, Jointly) else origins[:1]


class Qualification(NamedTuple):
    """What the helper role R_C stands for. `filler` is None where C is more than a class name or a value test."""

    role: Role
    filler: str | None


class Purpose(Enum):
    CONDITION = "∃U.D on the left of ⊑"
    DEMAND = "∃U.D on the right, which a told value may meet"
    RANGE = "∃U.¬D, which a range rules out"


class ValueTest(NamedTuple):
    """What a helper class stands for that an individual gets from a value of a data property."""

    role: Role
    range: DataRange
    purpose: Purpose
    axiom: Axiom


class Functionality(NamedTuple):
    """(funct R)"""

    role: Role
    axiom: Axiom


class Key(NamedTuple):
    """(id B π₁, …, πₙ). A concept in a path is the test B?. An OWL key speaks of named individuals only."""

    keyed: Concept
    paths: tuple[tuple[Role | Concept, ...], ...]
    named_only: bool
    axiom: Axiom

    @property
    def local_roles(self) -> list[Role]:
        """Those of the paths of length one."""
        paths = ([step for step in path if isinstance(step, Role)] for path in self.paths)
        return [roles[0] for roles in paths if len(roles) == 1]


Constraint: TypeAlias = Functionality | Key


class Breach(StrEnum):
    """What a constraint would merge."""

    NAMES = "names"
    BLANK_NODE = "blank node"
    WITNESS = "witness"


@dataclass
class HornForm:
    """The rules beyond DL-Lite. Each class that one concludes is a helper, which DL-Lite inclusions lead on from."""

    conjunctions: dict[tuple[Concept, Concept, str], Origins] = field(default_factory=dict)  # B₁ ⊓ B₂ ⊑ A
    existentials: dict[tuple[Role, Concept, str], Origins] = field(default_factory=dict)  # ∃R.B ⊑ A
    loops: dict[tuple[Role, str], Origins] = field(default_factory=dict)  # ∃R.Self ⊑ A
    values: dict[tuple[Concept, Role, Term | None], Origins] = field(default_factory=dict)  # B ⊑ ∃R.{v}, or ∃R.Self
    chains: dict[tuple[tuple[Role, ...], Role], Origins] = field(default_factory=dict)  # R₁ ∘ … ∘ Rₙ ⊑ R

    def __bool__(self) -> bool:
        return bool(self.conjunctions or self.existentials or self.loops or self.values or self.chains)

    def conditions(self) -> Iterator[Concept]:
        yield from (concept for rule in self.conjunctions for concept in rule[:2])
        yield from (filler for _, filler, _ in self.existentials)
        yield from (concept for concept, _, _ in self.values)

    def by_name(self) -> Iterator[tuple[list[str], str, Origins]]:
        """Each rule as the classes and properties that it reads, and the one that it concludes."""
        for (one, other, head), origins in self.conjunctions.items():
            yield [name_of(one), name_of(other)], head, origins
        for (role, filler, head), origins in self.existentials.items():
            yield [role.name, name_of(filler)], head, origins
        for (role, head), origins in self.loops.items():
            yield [role.name], head, origins
        for (concept, role, _), origins in self.values.items():
            yield [name_of(concept)], role.name, origins
        for (steps, role), origins in self.chains.items():
            yield [step.name for step in steps], role.name, origins


@dataclass
class NormalForm:
    concept_inclusions: dict[tuple[Concept, Concept], Origins] = field(default_factory=dict)
    role_inclusions: dict[tuple[Role, Role], Origins] = field(default_factory=dict)
    disjoint_concepts: dict[tuple[Concept, ...], Origins] = field(default_factory=dict)  # pairwise
    disjoint_roles: dict[tuple[Role, ...], Origins] = field(default_factory=dict)
    irreflexive_roles: dict[Role, Origins] = field(default_factory=dict)
    reflexive_roles: dict[Role, Origins] = field(default_factory=dict)
    helper_roles: dict[Role, Qualification] = field(default_factory=dict)
    data_ranges: dict[tuple[Role, DataRange], Origins] = field(default_factory=dict)
    value_tests: dict[str, ValueTest] = field(default_factory=dict)  # by helper class
    demands_met: dict[Role, set[str]] = field(default_factory=dict)  # the tests that every value of a role passes
    constraints: list[Constraint] = field(default_factory=list)
    horn: HornForm = field(default_factory=HornForm)
    nominals: set[str] = field(default_factory=set)  # the helper classes of each {a, b}
    different: dict[tuple[Individual, ...], Origins] = field(default_factory=dict)  # pairwise
    data_properties: frozenset[str] = frozenset()
    annotation_properties: frozenset[str] = frozenset()
    list_properties: frozenset[str] = frozenset()  # rdf:first and rdf:rest, unless the ontology makes them its own
    facts: list[Fact] = field(default_factory=list)  # the ontology's own assertions
    stated_by: list[Axiom] = field(default_factory=list)  # one for each of those
    unused: list[UnusedAxiom] = field(default_factory=list)

    def state(self, axiom: Axiom, predicate: str, subject: Individual, object_: Term | None = None) -> None:
        self.facts.append((predicate, subject, object_, len(self.facts) + 1))
        self.stated_by.append(axiom)

    def assertions(self) -> dict[Axiom, list[Statement]]:
        found: dict[Axiom, list[Statement]] = {}
        for axiom, fact in zip(self.stated_by, self.facts, strict=True):
            found.setdefault(axiom, []).append(fact[:3])
        return found


def is_helper(name: str) -> bool:
    return name.startswith(HELPER_PREFIX)


def is_listed(name: str) -> bool:
    """Whether a variable may stand for this class or property. What holds of everything tells nothing."""
    return not is_helper(name) and name != THING and name not in TOP_PROPERTIES


def name_of(concept: Concept) -> str:
    return concept.role.name if isinstance(concept, Exists) else concept


def names_in(constraint: Constraint) -> frozenset[str]:
    if isinstance(constraint, Functionality):
        return frozenset({constraint.role.name})
    steps = (constraint.keyed, *(step for path in constraint.paths for step in path))
    return frozenset(step.name if isinstance(step, Role) else name_of(step) for step in steps)
