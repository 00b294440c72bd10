"""The health of a project: what `winnow check` prints."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

from workbench.answering.caveats import merged_witnesses
from workbench.answering.consistency.conflicts import Conflict, all_conflicts
from workbench.answering.data_warnings import doubtful_names, missing_terms, unchecked_data
from workbench.answering.horn_caveats import gaps, relevance, unused_axioms
from workbench.answering.reading import Reading
from workbench.answering.stored_fact import StoredFact
from workbench.answering.wording import show_role
from workbench.errors import InputError
from workbench.formats.owl.functional_writer import render
from workbench.logic.axioms import Axiom
from workbench.logic.expressions import Class, DataProperty, Entity, ObjectProperty
from workbench.logic.names import Names
from workbench.logic.plurals import counted
from workbench.logic.terms import IRI
from workbench.logic.vocabulary import NOTHING
from workbench.reasoning.unused import UnusedAxiom
from workbench.store.model import CanonicalModel, Strays
from workbench.store.told import imported_sources

PAGE_SIZE = 100
Ignored: TypeAlias = Mapping[Axiom, UnusedAxiom]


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
    fully_checked: bool  # whether nothing that is left out could hide a conflict
    sources: dict[str, int]  # the number of facts from each
    # Not public.
    ignored_axioms: Ignored = field(repr=False)
    names: Names = field(repr=False)
    generation: str = field(repr=False)  # changes whenever the ontology or the data does
    basis: str = field(repr=False)  # the same, but for the rows of virtual mappings
    failure: str = field(repr=False)  # why those cannot be had


@dataclass(frozen=True)
class Report:
    conflicts: list[Conflict]  # one page of them
    more_conflicts: bool  # whether any come after those
    causes: dict[str, int]  # each axiom that is broken, with the number of its conflicts
    all_counted: bool
    repairs: list[tuple[StoredFact, ...]] | None  # what each drops, if they are few
    page: int
    missing_terms: dict[IRI, int]  # the classes and properties that only the data has, with their numbers of facts
    unsatisfiable_classes: list[IRI]
    loops: list[tuple[str, ...]]  # the one or two generating roles of each
    axioms: int
    ignored_axioms: list[IgnoredAxiom]
    caveats: list[str]
    warnings: list[str]
    size: Size
    fully_checked: bool  # whether nothing that is left out could hide a conflict
    virtual_mappings: list[str]  # their facts are checked too, but are not counted in `size`
    names: Names = field(repr=False, compare=False)  # not public

    @property
    def consistent(self) -> bool:
        """With the axioms that are used; `fully_checked` says whether the rest could change that."""
        return not self.causes

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        size, ignored = self.size, self.ignored_axioms
        if not self.consistent:
            count = counted(sum(self.causes.values()), "conflict")
            yield f"Inconsistent: {'' if self.all_counted else 'at least '}{count}."
        elif not self.fully_checked:
            yield "No conflict found, but not all axioms were checked."
        else:
            yield "Consistent: no axiom that is left out could cause a conflict." if ignored else "Consistent."
        used = f"{len(ignored):,} of them not used in full" if ignored else "all within what the engine uses"
        yield f"Ontology: {counted(self.axioms, 'axiom')}, {used}."
        told = counted(size.told_class_facts + size.told_property_facts, "told fact")
        yield f"Data: {told} about {counted(size.individuals, 'individual')}."
        if self.virtual_mappings:
            yield f"Checked in their sources, and not counted here: the facts of {', '.join(self.virtual_mappings)}."
        yield f"Canonical model: {counted(size.model_facts, 'fact')}, {counted(size.witnesses, 'witness')}."
        if self.causes:
            yield "\nConflicts by the axiom that they break:"
            yield from (f"  {count:>7,}  {cause}" for cause, count in self.causes.items())
        for number, conflict in enumerate(self.conflicts, (self.page - 1) * PAGE_SIZE + 1):
            yield f"\nConflict {number:,}:\n{conflict}"
        if self.more_conflicts:
            yield f"\nMore are on page {self.page + 1}."
        repairs = [f"drop {', '.join(fact.text for fact in dropped)}" for dropped in self.repairs or () if dropped]
        sections: dict[str, Sequence[str]] = {
            "Repairs": repairs,
            "Unsatisfiable classes": [*map(self.names.show, self.unsatisfiable_classes)],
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
    checked, ignored = is_fully_checked(reading), _ignored(reading)
    failure = str(reading.virtual.failure or "") if reading.virtual else ""
    return Status(
        size_of(state.model),
        state.consistent,
        checked,
        told,
        ignored,
        state.names,
        state.generation,
        state.basis,
        failure,
    )


def is_fully_checked(reading: Reading) -> bool:
    unchecked = reading.remembered(unchecked_data)
    return not (reading.caveats or unchecked or merged_witnesses(reading) or relevance(reading).to_conflicts)


def _ignored(reading: Reading) -> Ignored:
    """Each axiom once, with all its reasons."""
    through = (entry for entries in reading.remembered(gaps).edges.values() for entry in entries)
    found: dict[Axiom, UnusedAxiom] = {}
    for entry in (*unused_axioms(reading), *through, *merged_witnesses(reading)):
        if entry.reason not in (first := found.setdefault(entry.axiom, entry)).reason:
            found[entry.axiom] = replace(first, reason=f"{first.reason}; {entry.reason}")
    return found


class Findings(NamedTuple):
    """All but the conflicts."""

    unsatisfiable: list[IRI]
    ignored: list[UnusedAxiom]
    missing: dict[Entity, int]  # with their numbers of facts
    remarks: list[str]


def make_findings(reading: Reading) -> Findings:
    tbox, missing = reading.model.tbox, dict[Entity, int]()
    for iri, extent in missing_terms(reading.model, reading.state.ontology_names):
        kind = Class if extent.arity == 1 else ObjectProperty if extent.strays == Strays.NOTHING else DataProperty
        missing[kind(iri)] = extent.told
    unsatisfiable = sorted(map(IRI, filter(tbox.is_unsatisfiable, tbox.ontology.iris(Class) - {NOTHING})))
    remarks = [*reading.caveats, *reading.remembered(unchecked_data), *reading.warnings]
    return Findings(unsatisfiable, [*_ignored(reading).values()], missing, remarks)


def make_report(reading: Reading, page: int = 1) -> Report:
    if page < 1:
        raise InputError("Pages are numbered from 1.")
    model, names, tbox = reading.model, reading.names, reading.model.tbox
    reading.progress.start("Checking consistency")
    conflicts, unchecked = all_conflicts(reading), reading.remembered(unchecked_data)
    if page > max(1, last := -(-conflicts.kept // PAGE_SIZE)):
        raise InputError(f"There is no page {page}: the conflicts fill {counted(last, 'page')}.")
    found = make_findings(reading)
    return Report(
        conflicts=conflicts.rows((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
        more_conflicts=page < last,
        causes=conflicts.causes,
        all_counted=conflicts.whole,
        repairs=conflicts.repairs(),
        page=page,
        missing_terms={IRI(entity.iri): told for entity, told in found.missing.items()},
        unsatisfiable_classes=found.unsatisfiable,
        loops=[
            tuple(show_role(role, tbox.form, names) for role in dict.fromkeys(loop)) for loop in tbox.generation.loops
        ],
        axioms=len(tbox.ontology.axioms),
        ignored_axioms=[IgnoredAxiom(render(u.axiom, names), u.reason, u.partly_used) for u in found.ignored],
        caveats=reading.caveats,
        warnings=[*doubtful_names(reading, reading.state.ontology_names), *unchecked, *reading.warnings],
        size=size_of(model),
        fully_checked=is_fully_checked(reading),
        virtual_mappings=list(reading.virtual.mappings) if reading.virtual else [],
        names=names,
    )


def size_of(model: CanonicalModel) -> Size:
    return Size(
        individuals=model.individuals,
        told_class_facts=sum(extent.told for extent in model.told(1).values()),
        told_property_facts=sum(extent.told for extent in model.told(2).values()),
        witnesses=len(model.anonymous.witnesses),
        model_facts=sum(extent.size for extent in model.extents.values()),
    )
