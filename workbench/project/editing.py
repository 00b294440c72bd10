"""From what a user types to an edit of the ontology or of the single facts."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from textwrap import shorten

from workbench.answering.facts import Selection, find_facts
from workbench.answering.reading import Reading
from workbench.answering.virtual.look import Wanted
from workbench.errors import InputError
from workbench.formats.axioms import NewName, parse_axiom, show_axiom
from workbench.formats.files import read_text
from workbench.formats.owl.structure import identity
from workbench.formats.single_names import iri_of, resolve_name
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic import refactorings
from workbench.logic.edits import MAIN, Changes, Edit
from workbench.logic.fact_edits import FactEdits, Statement, asserted_fact
from workbench.logic.names import Names, local_name
from workbench.logic.terms import Term
from workbench.logic.vocabulary import DIFFERENT_FROM, IDENTITY_PROPERTIES, SAME_AS
from workbench.project.closure import Part
from workbench.project.outline import Outline
from workbench.project.saved_queries import saved_queries
from workbench.reasoning.normal_form import is_helper
from workbench.store.deletions import sources_telling
from workbench.store.told import ADDED_SOURCE, ONTOLOGY_SOURCE

KIND_NAMES: dict[type[owl.Entity], str] = {
    owl.Class: "class",
    owl.ObjectProperty: "object property",
    owl.DataProperty: "data property",
    owl.AnnotationProperty: "annotation property",
    owl.NamedIndividual: "individual",
    owl.Datatype: "datatype",
}


def new_name_warning(new: NewName, names: Names) -> str:
    doubt = f" Did you mean {new.suggestion}?" if new.suggestion else ""
    return f"{names.show(new.entity.iri)} is a new {KIND_NAMES[type(new.entity)]}.{doubt}"


def typed_axiom(text: str, names: Names, replacing: ax.Axiom | None = None) -> tuple[Edit, list[str]]:
    """With a declaration and a warning for each new name. A replaced axiom hands on its annotations."""
    parsed = parse_axiom(text, names)
    axiom = replace(parsed.axiom, annotations=replacing.annotations) if replacing else parsed.axiom
    added = (*(ax.Declaration(new.entity) for new in parsed.new), axiom)
    is_declaration = isinstance(axiom, ax.Declaration)
    warnings = [] if is_declaration else [new_name_warning(new, names) for new in parsed.new]
    return Edit.between([replacing] if replacing else [], added), warnings


def axiom_edit(
    outline: Outline, add: Iterable[str], remove: Iterable[str], file: Path | None = None
) -> tuple[Edit | Changes, list[str]]:
    """With no `file`, the document chooses among the files."""
    part = None if file is None else outline.closure.part(file)
    removed = [axiom for text in remove for axiom in _stated(outline, text, part)]
    added: list[ax.Axiom] = []
    names, warnings = outline.names, []
    for text in add:
        edit, doubts = typed_axiom(text, names)
        added += edit.added
        warnings += doubts
        if len(edit.added) > 1 or isinstance(edit.added[0], ax.Declaration):  # later axioms know the new names
            names = Names.of(Edit(tuple(added)).applied_to(outline.ontology), names.namespace)
    edit = Edit.between(removed, added)
    if part is None:
        return edit, warnings
    others = dict.fromkeys(name for axiom in edit.removed for name in outline.closure.holders(axiom))
    warnings += [
        f"{outline.closure.parts[name].title} still has what was removed." for name in others if name != part.name
    ]
    return Changes({part.name: edit}), warnings


def _stated(outline: Outline, text: str, part: Part | None) -> list[ax.Axiom]:
    """The axioms that read as `text`, whatever their annotations and the order of their operands."""
    axioms = (part or outline).ontology.axioms
    if kept := [a for a in axioms if isinstance(a, ax.Uninterpreted) and a.text.split() == text.split()]:
        return list(kept)
    wanted = parse_axiom(text, outline.names).axiom
    iri = next(refactorings.iris_in(wanted), None)
    candidates = [a for a in (outline.usages(iri) if iri else axioms) if part is None or a in part.axioms]
    if found := [axiom for axiom in candidates if identity(replace(axiom, annotations=())) == identity(wanted)]:
        return found
    where = part.title if part else "The ontology"
    raise InputError(f"{where} has no axiom {text}", hint="Write it as the list of axioms does.")


def entity(outline: Outline, name: str) -> owl.Entity:
    try:
        iri = resolve_name(name, outline.names, ("class", "property"))
    except InputError:
        if " " not in name and outline.usages(iri := iri_of(name, outline.names)):
            return owl.NamedIndividual(iri)
        raise
    if kind := next((kind for kind, members in outline.members.items() if iri in members), None):
        return kind(iri)
    raise InputError(f"{name} is built in, and cannot be changed.")


def unused_iri(outline: Outline, text: str, beside: str | None = None) -> str:
    """The IRI for a new name. A bare one stays in the namespace of the name that it is `beside`."""
    names = outline.names
    if beside is not None and ":" not in text:
        namespace = beside.removesuffix(local_name(beside))
        names = replace(names, namespace=namespace, prefixes={**names.prefixes, "": namespace})
    if outline.usages(iri := iri_of(text, names)):
        raise InputError(f"The ontology has {outline.names.show(iri)} already.")
    return iri


def renaming(
    reading: Reading, outline: Outline, directory: Path, old: owl.Entity, text: str, mapped: Mapping[str, str]
) -> tuple[Changes, list[str]]:
    """Data, mappings and saved queries are not rewritten, so a name that they use stays as a deprecated equivalent.

    `mapped` has the mapping that uses an IRI.
    """
    new, shown = unused_iri(outline, text, beside=old.iri), outline.names.show(old.iri)
    is_individual = isinstance(old, owl.NamedIndividual)
    predicate = None if is_individual else (old.iri, 1 if isinstance(old, owl.Class) else 2)
    virtual = reading.virtual
    in_rows = virtual and (virtual.told.abox.mapped.get(predicate) if predicate else virtual.has(old.iri))
    told = find_facts(reading, Selection(predicate, [old.iri] if is_individual else None, which="told"), limit=10_000)
    source = next((fact.source for fact in told if fact.source != ONTOLOGY_SOURCE), None if told.whole else "the data")
    source = source or mapped.get(old.iri) or ("the mapped data" if in_rows else None)
    if source and isinstance(old, owl.NamedIndividual | owl.AnnotationProperty):
        raise InputError(f"{shown} is named in {source}.", hint="Rename it there, and import the file again.")
    word = re.compile(rf"(?<![\w?$]){re.escape(local_name(old.iri))}(?!\w)")
    queries = (f"the query {name}" for name, file in saved_queries(directory).items() if word.search(read_text(file)))
    user = None if is_individual else source or next(queries, None)
    warnings = [f"{shown} stays as a deprecated equivalent, because {user} uses it."] if user else []
    closure = outline.closure
    changes = closure.in_each(
        outline.usages(old.iri), lambda some: refactorings.rename(some, old, new, keep_old=False, names=outline.names)
    )
    if user:
        home = next(iter([*closure.holders(ax.Declaration(old)), *changes.edits]), MAIN)
        changes = changes.then(Changes({home: refactorings.rename((), old, new, keep_old=True)}))
    return changes, warnings + _left_in_headers(outline, old.iri)


def deleting(outline: Outline, entity: owl.Entity) -> tuple[Changes, list[str]]:
    usages, warnings = outline.usages(entity.iri), _left_in_headers(outline, entity.iri)
    if loose := next(filter(refactorings.is_loose_triples, usages), None):
        shown = shorten(show_axiom(loose, outline.names, "manchester"), 200, placeholder=" …")
        warnings.append(f"{outline.names.show(entity.iri)} stays in triples that fit no axiom: {shown}")
    return outline.closure.in_each(usages, lambda some: refactorings.delete(some, entity)), warnings


def _left_in_headers(outline: Outline, iri: str) -> list[str]:
    """An edit changes axioms only."""
    return [
        f"{outline.names.show(iri)} stays in an annotation of the ontology itself, in {part.title}."
        for part in outline.closure.parts.values()
        if any(iri in refactorings.iris_in(annotation) for annotation in part.ontology.annotations)
    ]


def known_axiom(text: str, names: Names, file: str) -> ax.Axiom:
    """One that has no new class or property. It changes no ontology, so a pun needs no prefix."""
    parsed = parse_axiom(text, names, file, puns=True)
    for new in parsed.new:
        hint = f"Did you mean {new.suggestion}?" if new.suggestion else "Add it to the ontology first."
        cause = f"There is no {KIND_NAMES[type(new.entity)]} {names.show(new.entity.iri)}."
        raise InputError(cause, file=file, line=1, column=new.start + 1, hint=hint)
    return parsed.axiom


def typed_fact(text: str, names: Names) -> Statement:
    match axiom := known_axiom(text, names, "fact"):
        case ax.SameIndividual((one, other)):
            return SAME_AS, one, other
        case ax.DifferentIndividuals((one, other)):
            return DIFFERENT_FROM, one, other
    if (fact := asserted_fact(axiom)) is None:
        raise InputError("This is no single fact.", file="fact", hint="Write one like Student(ann) or age(ann, 21).")
    return fact


def _telling(reading: Reading, facts: Collection[Statement]) -> Mapping[Statement, set[str]]:
    if reading.virtual and facts:
        about = frozenset[Term](fact[1] for fact in facts), reading.virtual.told.behind([fact[0] for fact in facts])
        reading = reading.virtual.fragment(reading, Wanted(about=(about,)))
    return sources_telling(reading.connection, facts)


def fact_edits(reading: Reading, edits: FactEdits, add: Sequence[str], delete: Sequence[str]) -> FactEdits:
    texts = {typed_fact(text, reading.names): text for text in delete}
    telling = _telling(reading, texts)
    for fact, text in texts.items():
        sources = telling[fact]
        if not sources:
            raise InputError(f"{text} is not a told fact.", hint="What is inferred goes when its causes do.")
        if ONTOLOGY_SOURCE in sources:
            raise InputError(f"The ontology tells {text}.", hint="Remove that axiom.")
    edits = edits.deleting(texts, [fact for fact in texts if telling[fact] - {ADDED_SOURCE}])
    return edits.adding([typed_fact(text, reading.names) for text in add])


def deletion(
    reading: Reading, outline: Outline, edits: FactEdits, facts: Sequence[Statement]
) -> tuple[Edit, FactEdits]:
    """What it takes for nothing to tell `facts` any more."""
    telling = _telling(reading, facts)
    imported = [fact for fact in facts if telling[fact] - {ADDED_SOURCE, ONTOLOGY_SOURCE}]
    axioms = [axiom for fact in facts for axiom in outline.usages(fact[0]) if asserted_fact(axiom) == fact]
    # A helper class stands for an assertion with a class expression, and one axiom may list many names as the same.
    if hidden := {fact for fact in facts if is_helper(fact[0]) or fact[0] in IDENTITY_PROPERTIES}:
        axioms += [axiom for axiom, own in reading.model.tbox.form.assertions().items() if hidden.intersection(own)]
    return Edit(removed=tuple(axioms)), edits.deleting(facts, imported)
