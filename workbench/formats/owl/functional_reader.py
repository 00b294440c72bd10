"""OWL 2 functional syntax, parsed by py-horned-owl.

It gets the statements in batches, since it holds the interpreter and cannot be cancelled while it parses. Each axiom
goes in with an extra annotation that has its number, since the axioms come back as a set.
"""

import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any

from workbench.errors import InputError
from workbench.formats.owl.functional_outline import Outline, Statement, outline_of
from workbench.formats.owl.horned import convert, convert_annotations
from workbench.formats.owl.statements import Statements, with_lines
from workbench.formats.owl.structure import in_order
from workbench.formats.pacing import release
from workbench.formats.syntax import Document
from workbench.logic import axioms as ax
from workbench.logic.ontology import Ontology
from workbench.logic.vocabulary import STANDARD_PREFIXES
from workbench.progress import Progress

_BATCH = 400
_BATCH_CHARACTERS = 40_000
_NUMBER = "urn:winnow:statement-number"
# py-horned-owl refuses ObjectInverseOf in the first of these, so it is given the second, which has the same shape.
_INVERSE, _INVERSE_STAND_IN = "InverseObjectProperties", "EquivalentObjectProperties"

_PLACE = re.compile(r"(?:BytePosition|ByteSpan)\((\d+)(?:\.\.\d+)?\)\)?$")
_WORD = re.compile(r"\s*(<[^>\s]*>?|[^\s()]+|.?)")
_EXPECTED = {
    "ClassExpression": "a class expression",
    "ObjectPropertyExpression": "an object property",
    "DataRange": "a data range",
    "Individual": "an individual",
    "Literal": "a literal",
    "IRI": "a name",
    "OntologyAxiom": "an axiom",
    "EOI": "the end of the file",
}

_Part = tuple[str, int]  # text for the parser, and the offset in the file that it stands for


def read_functional(document: Document, progress: Progress) -> Statements:
    outline = outline_of(document.path, "".join(document.text), progress)
    header = Ontology()
    imports: list[str] = []
    annotations: list[ax.Annotation] = []
    axioms: dict[int, ax.Axiom] = {}
    for first, end in _batches(outline.statements):
        progress.check()
        parsed = _parse(outline, list(_batch(outline, first, end)))
        if not first:
            prefixes = {name: iri for name, iri in parsed.prefix_mapping if name in outline.prefix_names}
            iri, version = (str(each) if each else None for each in (parsed.get_iri(), parsed.get_version_iri()))
            header = Ontology(iri=iri, version_iri=version, prefixes=prefixes)
        for annotated in parsed.get_components():
            component = annotated.component
            if (kind := type(component).__name__) == "Import":
                imports.append(convert(component.first))
            elif kind == "OntologyAnnotation":
                annotations.append(convert(component.first))
            elif kind not in ("OntologyID", "DocIRI"):
                number, axiom = _axiom(outline, component, annotated.ann)
                axioms[number] = axiom
    for number, statement in enumerate(outline.statements):
        if _is_axiom(statement) and number not in axioms:
            raise outline.error(f"{statement.keyword} is not supported.", statement.start)
    header = replace(header, imports=tuple(sorted(set(imports))), annotations=in_order(annotations))
    placed = ((each.start, axioms[number]) for number, each in enumerate(outline.statements) if _is_axiom(each))
    statements = Statements(header, with_lines(outline.text, placed))
    release(axioms, outline.statements)
    return statements


def _is_axiom(statement: Statement) -> bool:
    return statement.keyword not in ("Import", "Annotation")


def _batches(statements: list[Statement]) -> Iterator[tuple[int, int]]:
    """The number of each batch's first statement, and of the one after its last. There is at least one batch."""
    first = 0
    for number, statement in enumerate(statements):
        if number > first and (number - first == _BATCH or statement.end - statements[first].start > _BATCH_CHARACTERS):
            yield first, number
            first = number
    yield first, len(statements)


def _batch(outline: Outline, first: int, end: int) -> Iterator[_Part]:
    """A whole document with some of the statements. Between them, the batches leave out nothing of the file."""
    text, statements = outline.text, outline.statements
    for name, namespace in STANDARD_PREFIXES.items():
        if name not in outline.prefix_names:
            yield f"Prefix({name}:=<{namespace}>)", 0
    done = statements[first - 1].end if first else 0
    if first:
        yield text[: outline.body] + "<urn:winnow:ontology> <urn:winnow:version> ", done
    for number, statement in enumerate(statements[first:end], first):
        if _is_axiom(statement):
            yield text[done : statement.start], done
            keyword = _INVERSE_STAND_IN if statement.keyword == _INVERSE else statement.keyword
            yield f'{keyword}(Annotation(<{_NUMBER}> "{number}")', statement.start
            done = statement.arguments
        yield text[done : statement.end], done
        done = statement.end
    yield (text[done:] if end == len(statements) else ")"), done


def _axiom(outline: Outline, component: Any, theirs: set[Any]) -> tuple[int, ax.Axiom]:
    tag = next(annotation for annotation in theirs if str(annotation.ap.first) == _NUMBER)
    number = int(tag.av.literal)
    statement = outline.statements[number]
    axiom: ax.Axiom
    if statement.keyword == _INVERSE:
        if len(operands := convert(component.first)) != 2:
            raise outline.error(f"{_INVERSE} takes two properties.", statement.start)
        axiom = ax.InverseObjectProperties(*operands)
    else:
        axiom = convert(component)
    if len(theirs) > 1:
        axiom = replace(axiom, annotations=convert_annotations(each for each in theirs if each is not tag))
    return number, axiom


def _parse(outline: Outline, parts: list[_Part]) -> Any:
    import pyhornedowl

    text = "".join(text for text, _ in parts)
    try:
        return pyhornedowl.open_ontology_from_string(text, "ofn")
    except ValueError as error:
        message = str(error)
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # it cannot be imported
            raise
        message = str(error)
    if not (place := _PLACE.search(message)):
        raise InputError(f"This is not valid functional syntax: {message[:200]}", file=str(outline.path))
    offset = len(text.encode()[: int(place[1])].decode(errors="ignore"))
    starts = [0, *accumulate(len(text) for text, _ in parts[:-1])]
    index = bisect_right(starts, offset) - 1
    raise _explained(outline, message, parts[index][1] + offset - starts[index])


def _explained(outline: Outline, message: str, offset: int) -> InputError:
    found = _WORD.match(outline.text, offset)
    word = found[1][:60] if found else ""
    if validity := re.match(r'[^(]*ValidityError\("([^"]*)"', message):
        if validity[1] == "undefined prefix":
            prefix = word.partition(":")[0]
            return outline.error(f'The prefix "{prefix}:" is not declared.', offset, f"Add Prefix({prefix}:=<...>).")
        return outline.error(f'"{word}" cannot be read here: {validity[1]}.', offset)
    rules = positives[1].split(", ") if (positives := re.search(r"positives: \[([^]]*)\]", message)) else []
    if any(rule.startswith("RFC3987") for rule in rules):
        return outline.error("This is not a valid absolute IRI.", offset)
    expected = " or ".join(_EXPECTED[rule] for rule in rules if rule in _EXPECTED)
    seen = "a string" if word.startswith('"') else f'"{word}"' if word else "the end of the file"
    return outline.error(f"Expected {expected}, but found {seen}." if expected else f"Did not expect {seen}.", offset)
