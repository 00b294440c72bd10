"""The health of a project: what `winnow check` prints."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from sqlalchemy import Connection

from workbench.answering.caveats import merged_witnesses, undecided_values
from workbench.answering.conflicts import Conflict, find_conflicts
from workbench.answering.reading import Reading
from workbench.answering.wording import show_role
from workbench.formats.owl.functional_writer import render
from workbench.logic.expressions import Class
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.terms import IRI
from workbench.logic.vocabulary import (
    ALL_DIFFERENT,
    BOTTOM_PROPERTIES,
    NAMED_INDIVIDUAL,
    NOTHING,
    TYPE,
    is_schema_vocabulary,
)
from workbench.reasoning.normal_form import Purpose, is_helper
from workbench.reasoning.unused import UnusedAxiom
from workbench.store.model import CanonicalModel
from workbench.store.told import imported_sources

MAX_CONFLICTS = 1_000


@dataclass(frozen=True)
class IgnoredAxiom:
    axiom: str
    reason: str
    partly_used: bool


@dataclass(frozen=True)
class Size:
    """Told facts are counted once for each place that states them."""

    individuals: int
    told_class_facts: int
    told_property_facts: int
    witnesses: int
    model_facts: int


@dataclass(frozen=True)
class Status:
    size: Size
    consistent: bool  # with the axioms that are used
    fully_checked: bool  # whether that is all of them
    sources: dict[str, int]  # the number of facts from each
    # Not public.
    names: Names = field(repr=False)
    generation: str = field(repr=False)  # changes whenever the model does


@dataclass(frozen=True)
class Report:
    conflicts: list[Conflict]
    more_conflicts: bool  # whether the list was cut short
    unsatisfiable_classes: list[IRI]
    loops: list[tuple[str, ...]]  # the one or two generating roles of each
    axioms: int
    ignored_axioms: list[IgnoredAxiom]
    caveats: list[str]
    warnings: list[str]
    size: Size
    data_checked: bool = True  # if not, a warning says what in the data could hide a conflict

    @property
    def consistent(self) -> bool:
        """With the axioms that are used; `fully_checked` says whether that is all of them."""
        return not self.conflicts

    @property
    def fully_checked(self) -> bool:
        return not self.ignored_axioms and not self.caveats and self.data_checked

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        size, ignored = self.size, self.ignored_axioms
        if not self.consistent:
            yield f"Inconsistent: {'more than ' * self.more_conflicts}{counted(len(self.conflicts), 'conflict')}."
        else:
            yield "Consistent." if self.fully_checked else "No conflict found, but not all axioms were checked."
        used = f"{len(ignored):,} of them not used in full" if ignored else "all within what the engine uses"
        yield f"Ontology: {counted(self.axioms, 'axiom')}, {used}."
        told = counted(size.told_class_facts + size.told_property_facts, "told fact")
        yield f"Data: {told} about {counted(size.individuals, 'individual')}."
        yield f"Canonical model: {counted(size.model_facts, 'fact')}, {counted(size.witnesses, 'witness')}."
        for number, conflict in enumerate(self.conflicts, 1):
            yield f"\nConflict {number}:\n{conflict}"
        sections: dict[str, Sequence[str]] = {
            "Unsatisfiable classes": self.unsatisfiable_classes,
            "Loops": [" ⇄ ".join(loop) if loop[1:] else f"{loop[0]} with itself" for loop in self.loops],
            "Axioms not used": [f"{entry.axiom}\n    {entry.reason}" for entry in ignored if not entry.partly_used],
            "Axioms partly used": [f"{entry.axiom}\n    {entry.reason}" for entry in ignored if entry.partly_used],
            "Caveats": self.caveats,
            "Warnings": self.warnings,
        }
        for title, entries in sections.items():
            if entries:
                yield f"\n{title} ({len(entries):,}):"
                yield from (f"  {entry}" for entry in entries)


def make_status(reading: Reading) -> Status:
    state = reading.state
    told = {name: source.facts for name, source in imported_sources(reading.connection).items()}
    fully_checked = not reading.caveats and not _ignored(reading) and not unchecked_data(reading)
    return Status(size_of(state.model), state.consistent, fully_checked, told, state.names, state.generation)


def _ignored(reading: Reading) -> list[UnusedAxiom]:
    return reading.model.tbox.form.unused + merged_witnesses(reading)


def data_warnings(reading: Reading) -> list[str]:
    return [*unknown_predicates(reading.model, reading.state.ontology_names), *unchecked_data(reading)]


def unchecked_data(reading: Reading) -> list[str]:
    """What OWL may take for a conflict, and the search for conflicts passes over."""
    warnings = list(misplaced_values(reading.connection, reading.model, reading.state.ontology_names))
    warnings += undecided_values(reading.connection, reading.model, reading.names, Purpose.RANGE)
    if ALL_DIFFERENT in reading.model.told(1):
        warnings.append("An owl:AllDifferent in the data is not checked for a member that it lists twice.")
    return warnings


def make_report(reading: Reading) -> Report:
    model, names, tbox = reading.model, reading.names, reading.model.tbox
    reading.progress.start("Checking consistency")
    conflicts = find_conflicts(reading, MAX_CONFLICTS + 1)
    unchecked = unchecked_data(reading)
    classes = sorted(tbox.ontology.iris(Class) - {NOTHING})
    return Report(
        conflicts=conflicts[:MAX_CONFLICTS],
        more_conflicts=len(conflicts) > MAX_CONFLICTS,
        unsatisfiable_classes=[IRI(iri) for iri in classes if tbox.clashes.is_unsatisfiable(iri)],
        loops=[
            tuple(show_role(role, tbox.form, names) for role in dict.fromkeys(loop)) for loop in tbox.generation.loops
        ],
        axioms=len(tbox.ontology.axioms),
        ignored_axioms=[IgnoredAxiom(render(u.axiom, names), u.reason, u.partly_used) for u in _ignored(reading)],
        caveats=reading.caveats,
        warnings=[*unknown_predicates(model, reading.state.ontology_names), *unchecked, *reading.warnings],
        size=size_of(model),
        data_checked=not unchecked,
    )


def size_of(model: CanonicalModel) -> Size:
    return Size(
        individuals=model.individuals,
        told_class_facts=sum(extent.told for extent in model.told(1).values()),
        told_property_facts=sum(extent.told for extent in model.told(2).values()),
        witnesses=len(model.anonymous.witnesses),
        model_facts=sum(extent.size for extent in model.extents.values()),
    )


def unknown_predicates(model: CanonicalModel, names: Names) -> Iterator[str]:
    """`names` are the ontology's alone. Nothing follows from such facts, and a wrong namespace is the usual cause."""
    for arity, kind, known in ((1, "classes", names.classes), (2, "properties", names.properties)):
        unknown = sorted(iri for iri in model.told(arity) if iri not in known and is_users(iri))
        if unknown:
            more = f" and {len(unknown) - 5:,} more" if len(unknown) > 5 else ""
            yield f"The data uses {kind} that the ontology lacks: {', '.join(map(names.show, unknown[:5]))}{more}."


def is_users(iri: str) -> bool:
    """Whether this predicate is neither built in nor the engine's own."""
    return (
        not is_helper(iri) and not is_schema_vocabulary(iri) and iri not in (NAMED_INDIVIDUAL, TYPE, *BOTTOM_PROPERTIES)
    )


def misplaced_values(connection: Connection, model: CanonicalModel, names: Names) -> Iterator[str]:
    types = list(model.told_types(connection))
    with_literals = {role.name for type_ in types for role in type_.values}
    with_individuals = {role.name for type_ in types for role in type_.edges}
    for iri in sorted(with_literals & names.object_properties - names.data_properties):
        yield f"{names.show(iri)} is an object property, but some of its values are literals. They get no class."
    for iri in sorted(with_individuals & names.data_properties - names.object_properties):
        yield f"{names.show(iri)} is a data property, but some of its values are individuals."
