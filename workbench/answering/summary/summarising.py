"""The first summary: individuals with the same concept set are one."""

from collections.abc import Sequence
from typing import cast

from sqlalchemy import select

from workbench.answering.summary.abox import ABox
from workbench.answering.summary.mapping import Recipe
from workbench.answering.summary.summary import Graph, Group, Summary
from workbench.logic.terms import Term
from workbench.logic.vocabulary import DIFFERENT_FROM
from workbench.reasoning.tableau import ConceptAssertion, Different
from workbench.store import schema


def summarise(abox: ABox) -> Summary:
    progress, model = abox.reading.progress, abox.reading.model
    labels: dict[frozenset[int], int] = {}
    types = progress.through(model.told_types(), "Summarising", len(model.type_codes))
    by_type = {each.id: labels.setdefault(abox.signature.label(each.concepts), len(labels) + 1) for each in types}
    summary = Summary(abox, Graph(Recipe(by_type), last=len(labels)))
    sizes = summary.f.sizes()
    summary.groups.update((number, Group(label, sizes[number])) for label, number in labels.items() if number in sizes)
    _add_unstored_classes(summary)
    if abox.signature.counted:  # else nothing is ever merged
        _add_inequalities(summary)
    summary.include(abox.signature.roles)
    return summary


def _add_unstored_classes(summary: Summary) -> None:
    """Those for nominals and negative assertions."""
    own = (each for each in summary.abox.shin.extra_assertions if isinstance(each, ConceptAssertion))
    stated = [(cast(Term, each.individual), each.concept) for each in own]
    ids = summary.abox.ids(term for term, _ in stated)
    summary.label(summary.split_listed({(ids[term], concept) for term, concept in stated if term in ids}))


def _add_inequalities(summary: Summary) -> None:
    """Each of their individuals gets a group of its own, so that every ≠ of the summary is a real one."""
    abox = summary.abox
    stated = [cast(Sequence[Term], a.individuals) for a in abox.shin.extra_assertions if isinstance(a, Different)]
    ids = abox.ids({term for terms in stated for term in terms})
    lists = [tuple(ids[term] for term in terms if term in ids) for terms in stated]
    if extent := abox.reading.model.told(2).get(DIFFERENT_FROM):
        told = schema.told_property.c
        pairs = abox.rows(select(told.subject, told.object).where(told.predicate == extent.id).distinct())
        lists += [tuple(abox.first_names.get(id_, id_) for id_ in pair) for pair in sorted(pairs)]
    keys = summary.split_listed({(id_, id_) for each in lists for id_ in each})
    groups = {id_: group for group, (id_,) in keys.items()}
    summary.graph.different = tuple(tuple(groups[id_] for id_ in each if id_ in groups) for each in lists)
