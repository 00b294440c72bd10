"""Single facts that the user has added to the imported data, or struck out of it."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeAlias

from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.terms import Individual, Term

# (predicate, subject, object); the object is None for a class.
Statement: TypeAlias = tuple[str, Individual, Term | None]


def asserted_fact(axiom: ax.Axiom) -> Statement | None:
    """The fact that an axiom states, if it does no more than that."""
    match axiom:
        case ax.ClassAssertion(owl.Class(iri), individual):
            return iri, individual, None
        case ax.ClassAssertion(owl.ObjectHasValue(role, other), individual):
            return asserted_fact(ax.ObjectPropertyAssertion(role, individual, other))
        case ax.ClassAssertion(owl.DataHasValue(data, literal), individual):
            return data.iri, individual, literal
        case ax.ObjectPropertyAssertion(owl.ObjectInverseOf(inverted), subject, object_):
            return inverted.iri, object_, subject
        case (
            ax.ObjectPropertyAssertion(owl.Entity(iri), subject, value)
            | ax.DataPropertyAssertion(owl.Entity(iri), subject, value)
            | ax.AnnotationAssertion(owl.Entity(iri), subject, value)
        ):
            return iri, subject, value
    return None


@dataclass(frozen=True)
class FactEdits:
    added: tuple[Statement, ...] = ()
    deleted: tuple[Statement, ...] = ()  # left out of every source, now and at any later import

    def adding(self, facts: Collection[Statement]) -> "FactEdits":
        return FactEdits(tuple(dict.fromkeys([*self.added, *facts])), _without(self.deleted, facts))

    def deleting(self, facts: Collection[Statement], imported: Collection[Statement]) -> "FactEdits":
        """`imported` are those of `facts` that a source tells."""
        return FactEdits(_without(self.added, facts), tuple(dict.fromkeys([*self.deleted, *imported])))

    def changed_as(self, before: "FactEdits", after: "FactEdits") -> "FactEdits":
        """With the change that led from `before` to `after`."""
        added, deleted = _without(after.added, before.added), _without(after.deleted, before.deleted)
        kept = FactEdits(
            _without(self.added, _without(before.added, after.added)),
            _without(self.deleted, _without(before.deleted, after.deleted)),
        )
        return kept.adding(added).deleting(deleted, deleted)


def _without(facts: tuple[Statement, ...], others: Collection[Statement]) -> tuple[Statement, ...]:
    gone = set(others)
    return tuple(fact for fact in facts if fact not in gone)
