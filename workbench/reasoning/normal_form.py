"""A DL-Lite_R TBox without qualified existentials. Each inclusion remembers the axioms that it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from workbench.logic.axioms import Axiom
from workbench.logic.terms import Fact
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
Origins: TypeAlias = list[Axiom]


class Qualification(NamedTuple):
    """What the helper role R_C stands for. `filler` is None where C is more than a class name."""

    role: Role
    filler: str | None


@dataclass
class NormalForm:
    concept_inclusions: dict[tuple[Concept, Concept], Origins] = field(default_factory=dict)
    role_inclusions: dict[tuple[Role, Role], Origins] = field(default_factory=dict)
    disjoint_concepts: dict[tuple[Concept, ...], Origins] = field(default_factory=dict)  # pairwise
    disjoint_roles: dict[tuple[Role, ...], Origins] = field(default_factory=dict)
    irreflexive_roles: dict[Role, Origins] = field(default_factory=dict)
    helper_roles: dict[Role, Qualification] = field(default_factory=dict)
    data_properties: frozenset[str] = frozenset()
    annotation_properties: frozenset[str] = frozenset()
    facts: list[Fact] = field(default_factory=list)  # the ontology's own assertions
    unused: list[UnusedAxiom] = field(default_factory=list)


def is_helper(name: str) -> bool:
    return name.startswith(HELPER_PREFIX)


def name_of(concept: Concept) -> str:
    return concept.role.name if isinstance(concept, Exists) else concept
