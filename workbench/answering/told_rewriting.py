"""The rewriting that runs: cut down to what the told facts can match, or refused before the work is done."""

from collections.abc import Iterable, Sequence
from functools import partial

from workbench.answering.rewriting_strategies import rewritten
from workbench.answering.told_patterns import is_told, told_below
from workbench.errors import UnfinishedError
from workbench.logic.datalog import Program
from workbench.logic.plurals import counted
from workbench.logic.queries import Atom, ConjunctiveQuery
from workbench.logic.vocabulary import THING
from workbench.progress import Progress
from workbench.reasoning.normal_form import Concept, Exists, Role
from workbench.reasoning.rewriting.perfectref import minimal_rewriting
from workbench.reasoning.rewriting.pruning import without_covered
from workbench.reasoning.rewriting.unfolding import inlined
from workbench.reasoning.tbox import TBox
from workbench.store.model import CanonicalModel, Strays

MAX_JOINS = 5_000  # before those that others subsume are removed


def told_rewriting(
    branches: Sequence[ConjunctiveQuery], model: CanonicalModel, strategy: str, progress: Progress
) -> Program:
    if not model.is_of_all_facts:
        raise UnfinishedError("A rewriting reads all the told facts, conflicts and all. Use the strategy auto.")
    program = rewritten(branches, model.tbox, "presto", progress, has_facts=partial(_has_facts, model))
    strays = (name for name, extent in model.given(2).items() if extent.strays != Strays.NOTHING)
    if name := misread_property(branches, program, model.tbox, strays):
        raise UnfinishedError(
            f"The object property <{name}> has literals among its values, which a rewriting would take for "
            "individuals. Use the strategy auto."
        )
    program = without_covered(program, partial(_told_types, model))
    datalog = inlined(program)
    if strategy == "perfectref" and program.unfolded_size <= MAX_JOINS:
        return minimal_rewriting(program, model.tbox, progress)
    if datalog.size > MAX_JOINS:
        raise UnfinishedError(f"The rewriting has more than {MAX_JOINS:,} joins to run. Use the strategy auto.")
    if strategy == "perfectref":
        raise UnfinishedError(
            f"The rewriting has up to {program.unfolded_size:,} joins to run, and the limit is {MAX_JOINS:,}. "
            f"Use the strategy presto, which needs {counted(datalog.size, 'rule')}, or auto."
        )
    return datalog


def _has_facts(model: CanonicalModel, atom: Atom) -> bool:
    if not atom.is_class:
        return is_told(model, Role(atom.predicate))
    if test := model.tbox.form.value_tests.get(atom.predicate):
        return bool(told_below(model, test.role))
    return (extent := model.extents.get((atom.predicate, 1))) is not None and extent.given > 0


def _told_types(model: CanonicalModel, concept: Concept) -> frozenset[int] | None:
    """Those whose individuals are exactly the terms of which it is told. None if some of these have no such type."""
    if isinstance(concept, Exists) and not model.starts_at_things(concept.role):
        return None
    return None if concept in model.tbox.form.value_tests else model.census.stating(concept) or None


def misread_property(
    branches: Sequence[ConjunctiveQuery], program: Program, tbox: TBox, with_literals: Iterable[str]
) -> str | None:
    """A rewriting takes both ends of an object property for individuals. That is wrong if anything follows from it."""
    form, hierarchy = tbox.form, tbox.hierarchy
    rules = (rule for rules in (program.goal, *program.defined.values()) for rule in rules)
    read = {atom.predicate for rule in rules for atom in rule.body}
    asked = (concept for branch in branches for atom in branch.atoms for concept in _concepts(atom))
    asks_of_things = not hierarchy.concepts.above(THING).isdisjoint(asked)
    takes_values = form.data_properties | form.annotation_properties | form.list_properties
    for name in (name for name in with_literals if name not in takes_values):
        is_reasoned_with = Role(name) in hierarchy.roles.parents or any(
            end in hierarchy.concepts.parents or end in hierarchy.concepts.children for end in _ends(name)
        )
        # Thing stands for the ends of every property too.
        if (name in read and (is_reasoned_with or asks_of_things)) or (THING in read and is_reasoned_with):
            return name
    return None


def _concepts(atom: Atom) -> Sequence[Concept]:
    return [atom.predicate] if atom.is_class else _ends(atom.predicate)


def _ends(name: str) -> list[Exists]:
    return [Exists(Role(name, inverted)) for inverted in (False, True)]
