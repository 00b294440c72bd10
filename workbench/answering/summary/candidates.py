"""SELECT-CANDIDATES-MQ: τ, the groups that each term of a conjunction can lie in."""

from collections.abc import Callable, Collection, Mapping
from typing import TypeAlias

from workbench.answering.summary.goals import Conjunction
from workbench.answering.summary.summary import Summary
from workbench.logic.queries import Atom, QueryTerm, Variable
from workbench.reasoning.normal_form import Role

Bindings: TypeAlias = dict[QueryTerm, set[int]]  # a term that is not in it may be anything


def select_candidates_mq(
    summary: Summary,
    conjunction: Conjunction,
    instances: Mapping[str, set[int] | None],
    potential: Callable[[Atom], Collection[tuple[int, int]]],
) -> Bindings:
    """`instances` are the groups that may have one, by class. `potential` gives the pairs that only mergers link.

    The paper joins the role atoms over F′. Here each atom sifts the groups of its ends until none is lost, which is as
    good for a tree, and no answer is ever lost.
    """
    abox, model = summary.abox, summary.abox.reading.model
    atoms = [a for a in conjunction.atoms if all(t in conjunction.named for t in a.terms if isinstance(t, Variable))]
    ids = abox.ids({term for atom in atoms for term in atom.terms if isinstance(term, str)})
    groups = summary.f.of(ids.values()) if ids else {}
    tau: Bindings = {term: {groups[id_]} for term, id_ in ids.items() if id_ in groups and isinstance(term, str)}
    links = []
    for atom in atoms:
        if atom.is_class:
            if (possible := instances[atom.predicate]) is not None:
                tau[atom.terms[0]] = possible & tau.get(atom.terms[0], possible)
        elif all(model.starts_at_things(Role(atom.predicate, way)) for way in (False, True)):
            constants = [None if isinstance(term, Variable) else ids.get(term, 0) for term in atom.terms]
            stored = summary.f.edges_between(abox.shin.role(atom.predicate), *constants)
            links.append((atom.terms, stored.union(potential(atom))))
    size = None
    while size != (size := (len(tau), sum(map(len, tau.values())))):
        for ends, pairs in links:
            fitting = [p for p in pairs if all(e not in tau or g in tau[e] for e, g in zip(ends, p, strict=True))]
            for side, end in enumerate(ends):
                own = {pair[side] for pair in fitting}
                tau[end] = own & tau.get(end, own)
    return tau
