"""From an `Ontology` to the bytes of its file, proved by reading them back."""

import gzip
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from workbench.errors import InputError
from workbench.formats.files import is_gzipped, plain_name
from workbench.formats.owl.functional_writer import render
from workbench.formats.owl.identifications import as_stored
from workbench.formats.owl.rdf_vocabulary import is_built_in_datatype
from workbench.formats.owl.writing.axiom_text import AxiomText
from workbench.formats.owl.writing.comparison import header_difference, missing_axioms, tidied
from workbench.formats.owl.writing.functional_text import FunctionalText
from workbench.formats.owl.writing.manchester_text import ManchesterText, frameless_subjects
from workbench.formats.owl.writing.owlxml_text import OwlXmlText
from workbench.formats.owl.writing.rdf_writer import RdfText
from workbench.formats.owl.writing.target import Target, target_named, target_of
from workbench.formats.pacing import release
from workbench.formats.rdf_terms import UnwritableError
from workbench.logic import expressions as ex
from workbench.logic.axioms import Axiom, Declaration, EquivalentClasses
from workbench.logic.names import Names
from workbench.logic.ontology import Ontology
from workbench.logic.vocabulary import (
    BOTTOM_PROPERTIES,
    BUILT_IN_ANNOTATION_PROPERTIES,
    NOTHING,
    STANDARD_PREFIXES,
    THING,
    TOP_PROPERTIES,
)
from workbench.progress import Progress

_BUILT_IN = BUILT_IN_ANNOTATION_PROPERTIES | TOP_PROPERTIES | BOTTOM_PROPERTIES
_MAX_SHOWN = 300
_TEXTS: dict[Target, type[AxiomText]] = {
    Target.FUNCTIONAL: FunctionalText,
    Target.OWL_XML: OwlXmlText,
    Target.MANCHESTER: ManchesterText,
}


def ontology_bytes(ontology: Ontology, like: Path, progress: Progress) -> bytes:
    """The whole ontology in the syntax of the file `like`, and gzipped if that is. Nothing is written to the disk.

    Raises `InputError` if the bytes would be read as anything else. It starts its own stages of `progress`.
    """
    progress.start(f"Writing {like.name}")
    target = target_of(like, has_prefixes=bool(ontology.prefixes))
    return _content(ontology, like, target, is_gzipped(like), progress)


def exported_bytes(ontology: Ontology, file: Path, progress: Progress) -> bytes:
    """As `ontology_bytes`, but the name of `file` gives the syntax and the packing, whatever is there now."""
    progress.start(f"Writing {file.name}")
    if (target := target_named(file)) not in _TEXTS:
        ontology = replace(ontology, axioms=ontology.axioms + _declarations_for_others(ontology))
    return _content(ontology, file, target, plain_name(file) != file.name, progress)


def declarations_to_export(ontology: Ontology, file: Path) -> tuple[Declaration, ...]:
    """The individuals that an export to `file` has to invent, in order to keep every annotation."""
    iris = frameless_subjects(ontology) if target_named(file) is Target.MANCHESTER else []
    return tuple(Declaration(ex.NamedIndividual(iri)) for iri in iris)


def _content(ontology: Ontology, path: Path, target: Target, packed: bool, progress: Progress) -> bytes:
    content = b"".join(_Saver(path, target, progress).proved(as_stored(tidied(ontology))))
    return gzip.compress(content, compresslevel=6, mtime=0) if packed else content


class _Trial:
    """One writing and reading. It raises `UnwritableError` if either fails."""

    def __init__(self, ontology: Ontology, path: Path, target: Target, progress: Progress) -> None:
        try:
            text = _TEXTS[target](ontology, progress) if target in _TEXTS else RdfText(ontology, target, progress)
            self.pieces = [piece.encode() for piece in text.pieces]
            progress.start(f"Checking {path.name}", len(self.pieces))
            read = text.read_back(path, self._text(progress))
        except UnicodeError:
            raise UnwritableError("It has text that is not valid Unicode.") from None
        except InputError as error:
            raise UnwritableError(f"It could not be read again: {error.cause}") from None
        self.reason = text.reason if isinstance(text, AxiomText) else ""
        self.lost, self.gained = missing_axioms(text.stated, read), missing_axioms(read, text.stated)
        self.header = header_difference(text.stated, read, with_prefixes=target is not Target.N_TRIPLES)
        axioms = list(read.axioms)
        del read
        release(axioms)

    def _text(self, progress: Progress) -> Iterator[str]:
        for piece in self.pieces:
            yield piece.decode()
            progress.advance()


class _Saver:
    def __init__(self, path: Path, target: Target, progress: Progress) -> None:
        self._path, self._target, self._progress = path, target, progress

    def proved(self, ontology: Ontology) -> list[bytes]:
        """RDF shows a property's kind by its use or its declaration, so one is added only where the use misleads."""
        trial = self._trial(ontology)
        for is_last_resort in (False, True):
            if not trial.lost or self._target in _TEXTS:
                break
            if added := _declarations(ontology.axioms if is_last_resort else trial.lost, ontology):
                ontology = replace(ontology, axioms=ontology.axioms + added)
                trial = self._trial(ontology)
        if trial.lost:
            instead = f"It would be read as {_shown(trial.gained[0], ontology)}" if len(trial.gained) == 1 else ""
            raise self._refusal(
                f"the axiom {_shown(trial.lost[0], ontology)}", instead + "." if instead else trial.reason
            )
        if trial.header:
            raise self._refusal(trial.header)
        if trial.gained:
            raise self._refusal(f"the ontology without also stating {_shown(trial.gained[0], ontology)}")
        return trial.pieces

    def _trial(self, ontology: Ontology) -> _Trial:
        try:
            return _Trial(ontology, self._path, self._target, self._progress)
        except UnwritableError as error:
            reason = str(error)
        if header_reason := self._failure(replace(ontology, axioms=())):
            raise self._refusal("the ontology's IRIs, prefixes or annotations", header_reason)
        suspects = ontology.axioms
        while len(suspects) > 1:
            first, second = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
            suspects = first if self._failure(replace(ontology, axioms=first)) else second
        if own_reason := self._failure(replace(ontology, axioms=suspects)):
            raise self._refusal(f"the axiom {_shown(suspects[0], ontology)}", own_reason)
        raise self._refusal("the ontology", reason)

    def _failure(self, ontology: Ontology) -> str | None:
        try:
            _Trial(ontology, self._path, self._target, self._progress)
        except UnwritableError as error:
            return str(error)
        return None

    def _refusal(self, what: str, reason: str = "") -> InputError:
        cause = f"{self._target.value} cannot hold {what}. {reason}".rstrip()
        return InputError(cause, file=str(self._path), hint="Nothing was saved. Change that, or use another syntax.")


def _declarations(axioms: Iterable[Axiom], ontology: Ontology) -> tuple[Declaration, ...]:
    """For the properties and datatypes of these axioms that the ontology does not declare."""
    declared = {axiom.entity for axiom in ontology.axioms if isinstance(axiom, Declaration)} | ontology.imported
    used = dict.fromkeys(entity for axiom in axioms for entity in axiom.entities() if _needs_declaring(entity))
    return tuple(Declaration(entity) for entity in used if entity not in declared)


def _declarations_for_others(ontology: Ontology) -> tuple[Declaration, ...]:
    """In RDF, other tools take an undeclared property for one of annotations, and equal classes for datatypes."""
    equal = (each for axiom in ontology.axioms if isinstance(axiom, EquivalentClasses) for each in axiom.operands)
    classes = (Declaration(each) for each in equal if isinstance(each, ex.Class) and each.iri not in (THING, NOTHING))
    declared = {axiom.entity for axiom in ontology.axioms if isinstance(axiom, Declaration)}
    wanted = dict.fromkeys([*_declarations(ontology.axioms, ontology), *classes])
    return tuple(
        each for each in wanted if each.entity not in declared and type(each.entity) is not ex.AnnotationProperty
    )


def _needs_declaring(entity: ex.Entity) -> bool:
    if isinstance(entity, ex.Class | ex.NamedIndividual):
        return False
    return entity.iri not in _BUILT_IN and not is_built_in_datatype(entity.iri)


def _shown(axiom: Axiom, ontology: Ontology) -> str:
    text = render(axiom, Names(prefixes={**STANDARD_PREFIXES, **ontology.prefixes}))
    printable = "".join(letter if letter.isprintable() else "?" for letter in text[:_MAX_SHOWN])
    return printable.removesuffix(" .") + "…" * (len(text) > _MAX_SHOWN)
