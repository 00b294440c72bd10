"""SWRL rules. The engine uses none, but their structure lets a save carry them into any syntax."""

from dataclasses import dataclass, field
from typing import TypeAlias

from workbench.logic.axioms import Uninterpreted
from workbench.logic.expressions import (
    ClassExpression,
    Construct,
    DataProperty,
    DataRange,
    ObjectPropertyExpression,
)
from workbench.logic.terms import Individual, Literal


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
