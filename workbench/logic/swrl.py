"""SWRL rules. The engine uses none, but their structure lets a save carry them into any syntax."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from workbench.logic.axioms import Annotation, Uninterpreted
from workbench.logic.expressions import (
    ClassExpression,
    Construct,
    DataProperty,
    DataRange,
    Entity,
    ObjectPropertyExpression,
)
from workbench.logic.names import local_name
from workbench.logic.terms import Individual, Literal

A_RULE = "a SWRL rule"


@dataclass(frozen=True, slots=True)
class Variable(Construct):
    iri: str


IndividualArgument: TypeAlias = Variable | Individual
DataArgument: TypeAlias = Variable | Literal


class Atom(Construct):
    __slots__ = ()


@dataclass(frozen=True, slots=True)
class ClassAtom(Atom):
    predicate: ClassExpression
    argument: IndividualArgument


@dataclass(frozen=True, slots=True)
class DataRangeAtom(Atom):
    predicate: DataRange
    argument: DataArgument


@dataclass(frozen=True, slots=True)
class ObjectPropertyAtom(Atom):
    predicate: ObjectPropertyExpression
    first: IndividualArgument
    second: IndividualArgument


@dataclass(frozen=True, slots=True)
class DataPropertyAtom(Atom):
    predicate: DataProperty
    first: IndividualArgument
    second: DataArgument


@dataclass(frozen=True, slots=True)
class BuiltInAtom(Atom):
    predicate: str
    arguments: tuple[DataArgument, ...]


@dataclass(frozen=True, slots=True)
class SameIndividualAtom(Atom):
    first: IndividualArgument
    second: IndividualArgument


@dataclass(frozen=True, slots=True)
class DifferentIndividualsAtom(Atom):
    first: IndividualArgument
    second: IndividualArgument


@dataclass(frozen=True, slots=True)
class DLSafeRule(Uninterpreted):
    body: tuple[Atom, ...] = field(kw_only=True)
    head: tuple[Atom, ...] = field(kw_only=True)


EQUALITY_WORDS: dict[type[Atom], str] = {SameIndividualAtom: "SameAs", DifferentIndividualsAtom: "DifferentFrom"}


def rule_of(body: tuple[Atom, ...], head: tuple[Atom, ...], annotations: tuple[Annotation, ...] = ()) -> DLSafeRule:
    """Its text has local names, so that equal rules are equal whatever the prefixes of their files."""
    text = " -> ".join(", ".join(map(_shown, atoms)) for atoms in (body, head))
    mentions = frozenset(iri for atom in (*body, *head) for iri in _mentions(atom))
    return DLSafeRule(A_RULE, " ".join(text.split()), mentions, body=body, head=head, annotations=annotations)


def arguments_of(atom: Atom) -> tuple[object, ...]:
    if isinstance(atom, BuiltInAtom):
        return atom.arguments
    return tuple(atom.parts())[type(atom) not in EQUALITY_WORDS :]


def _mentions(atom: Atom) -> Iterator[str]:
    yield from (entity.iri for entity in atom.entities())
    yield from (each for each in arguments_of(atom) if isinstance(each, str))


def _shown(part: object) -> str:
    match part:
        case str(iri) | Entity(iri):
            return local_name(iri)
        case Variable(iri):
            return f"?{local_name(iri)}"
        case Literal(lexical):
            return f'"{lexical}"'
        case Atom():
            predicate = EQUALITY_WORDS.get(type(part)) or _shown(next(part.parts()))
            return f"{predicate}({', '.join(map(_shown, arguments_of(part)))})"
        case Construct():
            return f"{type(part).__name__}({_shown(tuple(part.parts()))})"
    return " ".join(map(_shown, part)) if type(part) is tuple else str(part)
