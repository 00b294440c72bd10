"""A Horn program as the rows of its two rule tables."""

from collections.abc import Mapping
from typing import NamedTuple

from workbench.logic.terms import BlankNode, Term
from workbench.reasoning.horn.program import CONCLUDED, End, Kind, Program, Relation, When
from workbench.reasoning.normal_form import is_helper
from workbench.store.draft import Draft
from workbench.store.scratch import Row
from workbench.store.told import ONTOLOGY_SOURCE, scoped_node

KINDS = 16  # a relation's code is this many times its name's id, plus its kind


class Coded(NamedTuple):
    copies: set[Row]
    joins: set[Row]  # each from either side
    concluded: list[int]  # the relations whose facts are added to the told ones

    def premises_of(self, heads: set[int]) -> set[int]:
        return {row[0] for row in self.copies if row[1] in heads} | {row[0] for row in self.joins if row[2] in heads}


def code(id_: int, kind: Kind) -> int:
    return id_ * KINDS + kind.value


def coded(draft: Draft, program: Program, first: Mapping[int, int]) -> Coded:
    """`first` has the name that stands for each merged one."""
    relations = {each for rule in program.copies for each in rule[:2]}.union(*(rule[:3] for rule in program.joins))
    draft.rules.identify(each.name for each in relations)
    ids = draft.rules.ids
    terms = sorted({rule.object for rule in program.copies if not isinstance(rule.object, End)}, key=repr)
    constants = dict(zip(terms, draft.encoder.columns([list(map(as_stored, terms))])[0], strict=True))

    def of(relation: Relation) -> int:
        return code(ids[relation.name], relation.kind)

    def end(place: End | Term) -> int:
        return place.value if isinstance(place, End) else first.get(constants[place], constants[place])

    def other(place: End) -> int:
        return End.FIRST + End.SECOND - place

    copies = {(of(c.premise), of(c.head), end(c.subject), end(c.object), When(c.when).value) for c in program.copies}
    joins = {(of(j.first), of(j.second), of(j.head), j.subject.value, j.object.value, 1) for j in program.joins}
    joins |= {(of(j.second), of(j.first), of(j.head), other(j.subject), other(j.object), 0) for j in program.joins}
    heads = {rule.head for rule in program.copies} | {rule.head for rule in program.joins}
    kept = (each for each in heads if each.kind in CONCLUDED and (each.kind is Kind.CLASS or not is_helper(each.name)))
    return Coded(copies, joins, sorted(map(of, kept)))


def as_stored(term: Term) -> Term:
    """Of one that the ontology mentions."""
    return scoped_node(term, ONTOLOGY_SOURCE) if isinstance(term, BlankNode) else term
