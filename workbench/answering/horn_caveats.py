"""What the Horn rules may leave undone, in one model or for one use."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from sqlalchemy import select

from workbench.answering.reading import Reading
from workbench.logic.axioms import Axiom, TransitiveObjectProperty
from workbench.logic.queries import ConjunctiveQuery, Variable, variables_of
from workbench.reasoning.horn.gaps import Gaps, find_gaps, takes_from_parent
from workbench.reasoning.relevance import Relevance
from workbench.reasoning.tbox import TBox
from workbench.reasoning.unused import Effect, UnusedAxiom
from workbench.store import schema
from workbench.store.scratch import rows_of


def gaps(reading: Reading) -> Gaps:
    """Use it through `Reading.remembered`."""
    model, tbox, parents = reading.model, reading.model.tbox, defaultdict(list)
    if not tbox.form.horn:
        return Gaps([], {})
    if roots := [number for number, role in model.roots.items() if takes_from_parent(tbox, role)]:
        anchor, individual = schema.anchor.c, schema.individual.c
        typed = select(anchor.witness, individual.type).where(individual.id == anchor.individual).distinct()
        types = {type_.id: type_.concepts for type_ in model.told_types()}
        for witness, id_ in rows_of(reading.connection, typed.where(reading.database.among(anchor.witness, roots))):
            parents[witness].append(tbox.hierarchy.closure(types[id_]))
    return find_gaps(tbox, model.anonymous, parents)


def unused_axioms(reading: Reading) -> list[UnusedAxiom]:
    """Those that are beyond the engine, and those that it does not apply in full to this data."""
    return reading.model.tbox.form.unused + reading.remembered(gaps).unused


def relevance(reading: Reading) -> Relevance:
    """Of the `unused_axioms`."""
    return reading.remembered(_with_gaps) if reading.remembered(gaps).unused else reading.model.tbox.relevance


def _with_gaps(reading: Reading) -> Relevance:
    return Relevance(replace(reading.model.tbox.form, unused=unused_axioms(reading)))


def open_properties(reading: Reading, branches: Iterable[ConjunctiveQuery]) -> Iterator[str]:
    """Those of the atoms that have a variable which could lie on a witness."""
    if not (lacking := reading.remembered(gaps).edges):
        return
    part = reading.model.anonymous
    for branch in branches:
        whole = [atom for atom in branch.atoms if atom.is_class or atom.predicate not in lacking]
        named = {*branch.head, *(set(variables_of(whole)) - part.candidates(whole).keys())}
        uses = Counter(term for atom in branch.atoms for term in atom.terms)
        for atom in (atom for atom in branch.atoms if atom not in whole):
            ends = atom.terms[:1] if atom.predicate in reading.model.tbox.form.data_properties else atom.terms
            unnamed = [term for term in ends if isinstance(term, Variable) and term not in named]
            # Transitivity gives nothing its first edge, so it does not matter where any edge will do.
            is_bare = any(
                uses[term] == 1 and term not in branch.head for term in atom.terms if isinstance(term, Variable)
            )
            if unnamed and not (is_bare and all(_is_transitivity(each.axiom) for each in lacking[atom.predicate])):
                yield atom.predicate


def _is_transitivity(axiom: Axiom) -> bool:
    return isinstance(axiom, TransitiveObjectProperty)


def horn_axioms(tbox: TBox, reason: str, predicates: Iterable[str] | None = None) -> list[UnusedAxiom]:
    """For a use that leaves the Horn rules out: those that could add facts of these classes and properties."""
    behind = None if predicates is None or not tbox.form.horn else tbox.feeding.behind(predicates)
    found = (origins for _, head, origins in tbox.form.horn.by_name() if behind is None or head in behind)
    return [UnusedAxiom(axiom, reason, True, Effect()) for axiom in dict.fromkeys(a for each in found for a in each)]
