"""The axioms that the engine leaves out, and what they could have changed."""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from workbench.logic import expressions as owl
from workbench.logic.axioms import Axiom
from workbench.logic.vocabulary import XSD


class Merges(IntEnum):
    """Whether an axiom can make two things one."""

    NEVER = 0
    BY_COUNTING = 1  # functionality, keys, nominals: with unique names, only witnesses are merged
    NAMES = 2  # owl:sameAs


@dataclass(frozen=True)
class Effect:
    """An axiom with no effect can only rule data out: it adds no answer over consistent data."""

    derives: frozenset[str] = frozenset()  # the classes and properties that it can add facts to
    merges: Merges = Merges.NEVER
    unbounded: bool = False  # it can add facts to any class or property

    def __or__(self, other: "Effect") -> "Effect":
        return Effect(self.derives | other.derives, max(self.merges, other.merges), self.unbounded or other.unbounded)


COUNTING = Effect(merges=Merges.BY_COUNTING)
UNBOUNDED = Effect(unbounded=True)


@dataclass(frozen=True)
class UnusedAxiom:
    axiom: Axiom
    reason: str
    partly_used: bool
    effect: Effect
    is_horn: bool = False  # the normal form has all its rules, and some witness does not obey one

    @property
    def extent(self) -> str:
        return "partly used" if self.partly_used else "not used"


def deriving(*constructs: owl.Construct) -> Effect:
    return Effect(frozenset(entity.iri for construct in constructs for entity in construct.entities()))


@lru_cache(maxsize=1_000)  # an exact cardinality reads its filler on both sides, at each level of nesting
def effect_of(expression: owl.Construct, concluded: bool) -> Effect:
    """What can follow from `expression` on the right of ⊑ (`concluded`) or on the left.

    A predicate gains facts only where it occurs positively, and ¬, ∀ and ≤ swap the sides.
    """
    match expression:
        case owl.Class():
            return deriving(expression) if concluded else Effect()
        case owl.ObjectComplementOf(operand):
            return effect_of(operand, not concluded)
        case owl.ObjectIntersectionOf(operands) | owl.ObjectUnionOf(operands):
            total = Effect()
            for operand in operands:
                total |= effect_of(operand, concluded)
            return total
        case owl.ObjectOneOf():
            return COUNTING if concluded else Effect()
        case owl.ObjectHasValue(role, _) | owl.DataHasValue(role, _) | owl.ObjectHasSelf(role):
            return deriving(role) if concluded else Effect()
        case owl.ObjectSomeValuesFrom(role, filler) | owl.DataSomeValuesFrom(role, filler):
            return _at_least(1, role, filler, concluded)
        case owl.ObjectAllValuesFrom(role, filler) | owl.DataAllValuesFrom(role, filler):
            return effect_of(filler, concluded) | (Effect() if concluded else deriving(role))
        case owl.ObjectMinCardinality(n, role, filler) | owl.DataMinCardinality(n, role, filler):
            return _at_least(n, role, filler, concluded)
        case owl.ObjectMaxCardinality(n, role, filler) | owl.DataMaxCardinality(n, role, filler):
            return _at_least(n + 1, role, filler, not concluded)
        case owl.ObjectExactCardinality(n, role, filler) | owl.DataExactCardinality(n, role, filler):
            return _at_least(n, role, filler, concluded) | _at_least(n + 1, role, filler, not concluded)
        case owl.Datatype(iri) if iri != XSD + "boolean":
            return Effect()
    # A data range that may have few values can force an unknown value to be a known one.
    return COUNTING


def _at_least(n: int, role: owl.Construct, filler: owl.Construct, concluded: bool) -> Effect:
    if concluded:
        return deriving(role) | effect_of(filler, concluded)
    return effect_of(filler, concluded) | (COUNTING if n > 1 else Effect())
