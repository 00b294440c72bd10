"""Whether the canonical model obeys functionality and keys.

If it does, it is a model of those axioms too, and they change no answer. If it does not, they make two things one.
With two different names that is a conflict. Anything else would take a merge, and is a caveat.
"""

from collections.abc import Mapping

from sqlalchemy import Connection, select

from workbench.answering.consistency.clash_searches import bears_on, functionality_searches
from workbench.answering.consistency.keys import KeyChecker
from workbench.answering.told_abox import ToldABox
from workbench.progress import Progress
from workbench.reasoning.normal_form import Breach, Concept, Constraint, Functionality, Role
from workbench.store import schema
from workbench.store.databases import Database
from workbench.store.model import CanonicalModel
from workbench.store.update import News


def find_breaches(
    connection: Connection, model: CanonicalModel, progress: Progress, news: News | None, before: Mapping[int, Breach]
) -> dict[int, Breach]:
    """The gravest of each constraint that has any, by its place in the normal form."""
    keys = KeyChecker(Database.of(connection), connection, model, progress, ToldABox(connection, model))

    def merges_individuals(constraint: Constraint, named: bool) -> bool:
        if not isinstance(constraint, Functionality):
            return next(keys.twins(constraint, named), None) is not None
        searches = (search for search in functionality_searches(model, constraint) if search.apart)
        return any(connection.execute(search.rows(named).limit(1)).first() for search in searches)

    breaches: dict[int, Breach] = {}
    for index, constraint in enumerate(model.tbox.form.constraints):
        progress.check()
        if not bears_on(news, model, constraint):
            breaches |= {index: before[index]} if index in before else {}
        elif merges_individuals(constraint, named=False):
            breaches[index] = Breach.NAMES if merges_individuals(constraint, named=True) else Breach.BLANK_NODE
        elif _may_merge_witness(connection, model, constraint):
            breaches[index] = Breach.WITNESS
    return breaches


def _may_merge_witness(connection: Connection, model: CanonicalModel, constraint: Constraint) -> bool:
    """Never in DL-Lite_A,id, where the roles of a constraint have no sub-roles and no qualified existentials."""
    if isinstance(constraint, Functionality):
        return _is_crowded(connection, model, constraint.role, None)
    # Twins share the end of each local path, so they are two of its neighbours.
    local = () if constraint.named_only else constraint.local_roles
    return bool(local) and all(_is_crowded(connection, model, role.inverse, constraint.keyed) for role in local)


def _is_crowded(connection: Connection, model: CanonicalModel, role: Role, concept: Concept | None) -> bool:
    """Whether something has two neighbours along `role`, one of them a witness that is a `concept`."""
    part = model.anonymous
    down, up = part.labelled(role), part.labelled(role.inverse)

    def counts(witness: int) -> bool:
        return concept is None or concept in part.types(witness)

    for witness in part.parents_of(down) | up:
        around = [counts(child) for child in part.children[witness] & down]
        if witness in up:
            around.append(any(map(counts, part.parents_of([witness]))))
        if role.name in part.reflexive and witness in part.things:
            around.append(counts(witness))
        if len(around) > 1 and any(around):
            return True
    if not (roots := sorted(filter(counts, down & part.roots))) or (role.name, 2) not in model.extents:
        return False
    scan, anchor = model.extents[role.name, 2].scan("edge"), schema.anchor.c
    near, far = scan.terms[::-1] if role.inverted else scan.terms
    another = select(far).where(*scan.conditions, anchor.witness.in_(roots), near == anchor.individual)
    return connection.execute(another.where(far != anchor.witness).limit(1)).first() is not None
