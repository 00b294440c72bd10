"""Joins that can have no row, because no individual has all that one of their variables asks for."""

from workbench.answering.plan import Anchor, Join, Typed
from workbench.reasoning.normal_form import Exists
from workbench.reasoning.witnesses import atoms_by_variable, edges_from
from workbench.store.model import CanonicalModel


def is_empty(join: Join, model: CanonicalModel) -> bool:
    anonymous = model.anonymous.candidates(join.atoms).keys() - join.named - {anchor.term for anchor in join.anchors}
    for variable, atoms in atoms_by_variable(join.atoms).items():
        classes = [atom.predicate for atom in atoms if atom.is_class]
        edges = [(role, far) for role, far in edges_from(variable, atoms) if model.is_told_of_individuals(role)]
        anchors = [anchor for anchor in join.anchors if anchor.term == variable]
        is_individual = classes or anchors or any(model.starts_at_things(role) for role, _ in edges)
        if variable in anonymous or not is_individual or len(classes) + len(edges) + len(anchors) < 2:
            continue
        types = model.census
        fitting = [*map(types.instances, classes)]
        for role, far in edges:
            named = types.with_named_neighbour(role)
            fitting.append(named | types.instances(Exists(role)) if far in anonymous else named)
        fitting += [anchor.types for anchor in anchors if isinstance(anchor, Typed)]
        for witnesses in (anchor.witnesses for anchor in anchors if isinstance(anchor, Anchor)):
            roles = (model.anonymous.witnesses[witness].role for witness in witnesses)
            fitting.append(frozenset[int]().union(*(types.instances(Exists(role)) for role in roles)))
        if not frozenset.intersection(*sorted(fitting, key=len)):
            return True
    return False
