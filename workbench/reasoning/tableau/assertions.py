"""What an ABox is made of. An individual is anything hashable, and two of them may be the same thing."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TypeAlias

from workbench.logic.axioms import Axiom


@dataclass(frozen=True, slots=True)
class ConceptAssertion:
    """a : C, with a concept of the `Shin`."""

    individual: Hashable
    concept: int


@dataclass(frozen=True, slots=True)
class RoleAssertion:
    """R(a, b), with a role of the `Shin`."""

    role: int
    subject: Hashable
    object: Hashable


@dataclass(frozen=True, slots=True)
class Different:
    """Pairwise. To list an individual twice is a clash."""

    individuals: tuple[Hashable, ...]


@dataclass(frozen=True, slots=True)
class Same:
    individuals: tuple[Hashable, ...]


Assertion: TypeAlias = ConceptAssertion | RoleAssertion | Different | Same


@dataclass(frozen=True, slots=True)
class Justification:
    """Assertions that are inconsistent with the axioms. Of a `Different`, a few of the individuals may be enough."""

    assertions: tuple[Assertion, ...]
    axioms: tuple[Axiom, ...]
