"""A whole ontology in Manchester syntax, with one axiom to a line."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from workbench.formats.axioms.keywords import CHARACTERISTICS
from workbench.formats.owl.manchester import keywords as kw
from workbench.formats.owl.manchester.phrases import Phrases
from workbench.formats.owl.rdf_vocabulary import is_built_in_datatype
from workbench.formats.owl.structure import distinct
from workbench.formats.owl.writing.axiom_text import AxiomText
from workbench.formats.owl.writing.manchester_form import manchester_form
from workbench.formats.owl.writing.prefixes import Prefixes
from workbench.formats.pacing import in_pieces, paced_sorted, release
from workbench.logic import axioms as ax
from workbench.logic import expressions as ex
from workbench.logic import swrl
from workbench.logic.ontology import Ontology
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import BUILT_IN_ANNOTATION_PROPERTIES, NOTHING, THING
from workbench.progress import Progress

_HEADINGS = {kind: heading for heading, kind in kw.FRAMES.items()}
_RANKS = {kind: rank for rank, kind in enumerate(_HEADINGS)}
_SECTIONS: dict[object, tuple[str, type]] = {
    make: (section, kind) for sections in kw.SECTIONS.values() for section, (make, kind) in sections.items()
}
_CHARACTERISTICS: dict[object, str] = {make: word for word, make in CHARACTERISTICS.items()}
_CHARACTERISTICS[ax.FunctionalDataProperty] = "Functional"
_NEGATIVE = (ax.NegativeObjectPropertyAssertion, ax.NegativeDataPropertyAssertion)

_Subject = ex.Construct | BlankNode


class ManchesterText(AxiomText):
    """Each entity gets a frame, and so a declaration. What is said of an IRI that is no entity has no place."""

    def __init__(self, ontology: Ontology, progress: Progress) -> None:
        super().__init__(replace(ontology, axioms=distinct(map(manchester_form, ontology.axioms))), progress)
        prefixes = Prefixes(ontology.prefixes)
        self._phrases = Phrases(prefixes.name)
        self._frames: dict[_Subject, list[str]] = defaultdict(list)
        self._declarations: dict[_Subject, list[str]] = defaultdict(list)  # the annotations of each
        self._notes: dict[object, list[str]] = defaultdict(list)
        self._others: list[str] = []
        for axiom in self.stated.axioms:
            progress.check()
            self._place(axiom)
        header = list(self._header())
        self._declare()
        body = list(in_pieces(self._body()))
        declared = "".join(f"Prefix: {name}: <{iri}>\n" for name, iri in sorted(prefixes.declared.items()))
        self.pieces = [declared + "\n" * bool(declared), *in_pieces(header), *body]
        if self._notes:
            self.reason = "It can annotate only a class, a property, a datatype or an individual. Declare the subject."
        release(self._frames, self._notes)

    def _header(self) -> Iterator[str]:
        ontology, phrases = self.stated, self._phrases
        yield f"Ontology:{''.join(f' <{iri}>' for iri in (ontology.iri, ontology.version_iri) if iri)}\n"
        yield from (f"Import: <{address}>\n" for address in sorted(set(ontology.imports)))
        yield from sorted({phrases.annotations([each]).rstrip() + "\n" for each in ontology.annotations})

    def _place(self, axiom: ax.Axiom) -> None:
        phrases = self._phrases
        annotations = phrases.annotations(axiom.annotations)
        if isinstance(axiom, ax.Declaration):
            self._declarations[axiom.entity].append(annotations)
        elif isinstance(axiom, ax.AnnotationAssertion):
            self._notes[axiom.subject].append(f"Annotations: {annotations}{phrases.note(axiom.property, axiom.object)}")
        elif isinstance(axiom, swrl.DLSafeRule):
            self._others.append(f"Rule: {phrases.rule(axiom)}")
        elif type(axiom) in kw.LISTS and not _is_pair_with_name(members := next(axiom.parts())):
            self._others.append(f"{kw.LISTS[type(axiom)]} {annotations}{phrases.listed(members)}")  # type: ignore[arg-type]
        else:
            subject, section, item = self._in_frame(axiom)
            phrases.of(subject)
            owner = ex.NamedIndividual(subject) if isinstance(subject, str) else subject
            self._frames[owner].append(f"{section} {annotations}{item}")

    def _in_frame(self, axiom: ax.Axiom) -> tuple[Any, str, str]:
        phrases = self._phrases
        match axiom:
            case ax.SubObjectPropertyOf(ex.ObjectPropertyChain(links), sup):
                return sup, "SubPropertyChain:", phrases.listed(links, " o ")
            case ax.DisjointUnion(union, operands):
                return union, "DisjointUnionOf:", phrases.listed(operands)
            case ax.HasKey(keyed, objects, data):
                return keyed, "HasKey:", phrases.listed((*objects, *data))
            case ax.ClassAssertion(member_of, individual):
                return individual, "Types:", phrases.of(member_of)
        parts: Any = next(axiom.parts()) if type(axiom) in kw.LISTS else tuple(axiom.parts())
        if type(axiom) in _CHARACTERISTICS:
            return parts[0], "Characteristics:", _CHARACTERISTICS[type(axiom)]
        if type(axiom) in _SECTIONS:
            section, kind = _SECTIONS[type(axiom)]
            return parts[0], section, f"<{parts[1]}>" if kind is str else phrases.of(parts[1])
        role, subject, target = parts
        return subject, "Facts:", "not " * isinstance(axiom, _NEGATIVE) + phrases.listed((role, target), " ")

    def _declare(self) -> None:
        annotated = [kind(iri) for iri in self._notes if isinstance(iri, str) for kind in _HEADINGS]
        wanted = {each for each in self._phrases.used if each in self._frames or not _is_built_in(each)}
        wanted.update(filter(_is_built_in, annotated))
        placed = {entity.iri for entity in (*wanted, *self._declarations) if isinstance(entity, ex.Entity)}
        wanted.update(each for each in annotated if each.iri not in placed and each in self.stated.elsewhere)
        added = [entity for entity in wanted if entity not in self._declarations]
        self._declarations.update((entity, [""]) for entity in added)
        self.stated = replace(self.stated, axioms=(*self.stated.axioms, *map(ax.Declaration, added)))

    def _body(self) -> Iterator[str]:
        anonymous = (node for node in self._notes if isinstance(node, BlankNode))
        for subject in paced_sorted(
            {*self._declarations, *self._frames, *anonymous, *self._phrases.anonymous}, self._order
        ):
            self._progress.check()
            for annotations in sorted(self._declarations.get(subject, [""])):
                yield f"\n{_HEADINGS[_kind_of(subject)]} {annotations}{self._phrases.of(subject)}\n"
            notes = self._notes.pop(getattr(subject, "iri", subject), [])
            yield from (f"    {line}\n" for line in (*sorted(notes), *paced_sorted(self._frames.get(subject, []))))
        yield from (f"\n{line}\n" for line in paced_sorted(self._others))

    def _order(self, subject: _Subject) -> tuple[bool, int, str]:
        if isinstance(subject, ex.Entity):
            return False, _RANKS[type(subject)], subject.iri
        return True, _RANKS[_kind_of(subject)], self._phrases.of(subject)


def frameless_subjects(ontology: Ontology) -> list[str]:
    """The IRIs that are annotated and are no entity, so that no frame can hold what is said of them."""
    named = {entity.iri for entity in ontology.entities | ontology.elsewhere}
    named.update(annotation.property.iri for annotation in ontology.annotations)
    subjects = {axiom.subject for axiom in ontology.axioms if isinstance(axiom, ax.AnnotationAssertion)}
    iris = (iri for iri in subjects if isinstance(iri, str) and iri not in named)
    return sorted(iri for iri in iris if not any(_is_built_in(kind(iri)) for kind in _HEADINGS))


def _kind_of(subject: _Subject) -> type[ex.Entity]:
    if isinstance(subject, ex.Entity):
        return type(subject)
    return ex.NamedIndividual if isinstance(subject, BlankNode) else ex.Class


def _is_pair_with_name(members: Any) -> bool:
    return len(members) == 2 and isinstance(members[0], ex.Entity | str | BlankNode)


def _is_built_in(entity: ex.Entity) -> bool:
    if isinstance(entity, ex.Datatype):
        return is_built_in_datatype(entity.iri)
    if isinstance(entity, ex.AnnotationProperty):
        return entity.iri in BUILT_IN_ANNOTATION_PROPERTIES
    return isinstance(entity, ex.Class) and entity.iri in (THING, NOTHING)
