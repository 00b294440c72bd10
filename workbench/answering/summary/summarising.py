"""The first summary: individuals with the same concept set are one."""

from typing import cast

from workbench.answering.summary.abox import ABox
from workbench.answering.summary.inequalities import inequalities
from workbench.answering.summary.mapping import Recipe
from workbench.answering.summary.summary import Graph, Group, Summary
from workbench.logic.terms import Term
from workbench.reasoning.tableau import ConceptAssertion


def summarise(abox: ABox) -> Summary:
    progress, model = abox.reading.progress, abox.reading.model
    labels: dict[frozenset[int], int] = {}
    types = progress.through(model.told_types(), "Summarising", len(model.type_codes))
    by_type = {each.id: labels.setdefault(abox.signature.label(each.concepts), len(labels) + 1) for each in types}
    summary = Summary(abox, Graph(Recipe(by_type), last=len(labels)))
    sizes = summary.f.sizes()
    summary.groups.update((number, Group(label, sizes[number])) for label, number in labels.items() if number in sizes)
    _add_unstored_classes(summary)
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
    lists = [[abox.first_names.get(name, name) for name in each.names] for each in inequalities(abox)]
    if not abox.signature.counted:  # nothing further is ever merged
        lists = [each for each in lists if len(set(each)) < len(each)]
    keys = summary.split_listed({(id_, id_) for each in lists for id_ in each})
    groups = {id_: group for group, (id_,) in keys.items()}
    summary.graph.different = tuple(tuple(groups[id_] for id_ in each if id_ in groups) for each in lists)
