"""Entities and expressions, named and ordered as in the OWL 2 structural specification."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import Any, TypeAlias, cast

from workbench.logic.terms import Individual, Literal


@dataclass(frozen=True, slots=True)
class Construct:
    """Any node of the structural specification."""

    def parts(self) -> Iterator[object]:
        """The arguments, in the order of the functional syntax and without annotations."""
        arguments = _ARGUMENTS[type(self)]
        return iter(arguments(self) if arguments else (cast(Entity, self).iri,))

    def entities(self) -> Iterator["Entity"]:
        return (leaf for leaf in leaves([self]) if isinstance(leaf, Entity))


def leaves(constructs: Iterable[Construct]) -> list[object]:
    """The entities, terms and numbers in them, with repeats and without those of annotations."""
    found: list[object] = []
    pending: list[Any] = list(constructs)
    while pending:
        part = pending.pop()
        if arguments := _ARGUMENTS[type(part)]:
            pending += arguments(part)
        else:
            found.append(part)
    return found


class _Arguments(dict[type, Callable[[Any], tuple[object, ...]] | None]):
    """How to open each type of part, or None for a leaf. A large ontology is walked often, and `fields` is slow."""

    def __missing__(self, kind: type) -> Callable[[Any], tuple[object, ...]] | None:
        if issubclass(kind, Construct) and not issubclass(kind, Entity):
            names = [field.name for field in fields(kind) if field.name != "annotations"]
            get = attrgetter(*names)
            self[kind] = get if len(names) > 1 else lambda construct: (get(construct),)
        else:
            self[kind] = None
        return self[kind]


_ARGUMENTS = _Arguments({tuple: tuple})


class ClassExpression(Construct):
    __slots__ = ()


class DataRange(Construct):
    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Entity(Construct):
    iri: str


class Class(Entity, ClassExpression):
    __slots__ = ()


class Datatype(Entity, DataRange):
    __slots__ = ()


class ObjectProperty(Entity):
    __slots__ = ()


class DataProperty(Entity):
    __slots__ = ()


class AnnotationProperty(Entity):
    __slots__ = ()


class NamedIndividual(Entity):
    """Only in a declaration; elsewhere an individual is a term."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class ObjectInverseOf(Construct):
    property: ObjectProperty


ObjectPropertyExpression: TypeAlias = ObjectProperty | ObjectInverseOf


@dataclass(frozen=True, slots=True)
class ObjectPropertyChain(Construct):
    properties: tuple[ObjectPropertyExpression, ...]


@dataclass(frozen=True, slots=True)
class ObjectIntersectionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class ObjectUnionOf(ClassExpression):
    operands: tuple[ClassExpression, ...]


@dataclass(frozen=True, slots=True)
class ObjectComplementOf(ClassExpression):
    operand: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectOneOf(ClassExpression):
    individuals: tuple[Individual, ...]


@dataclass(frozen=True, slots=True)
class ObjectSomeValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectAllValuesFrom(ClassExpression):
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectHasValue(ClassExpression):
    property: ObjectPropertyExpression
    value: Individual


@dataclass(frozen=True, slots=True)
class ObjectHasSelf(ClassExpression):
    property: ObjectPropertyExpression


@dataclass(frozen=True, slots=True)
class ObjectMinCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression  # owl:Thing where none is written


@dataclass(frozen=True, slots=True)
class ObjectMaxCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class ObjectExactCardinality(ClassExpression):
    cardinality: int
    property: ObjectPropertyExpression
    filler: ClassExpression


@dataclass(frozen=True, slots=True)
class DataSomeValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataAllValuesFrom(ClassExpression):
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataHasValue(ClassExpression):
    property: DataProperty
    value: Literal


@dataclass(frozen=True, slots=True)
class DataMinCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange  # rdfs:Literal where none is written


@dataclass(frozen=True, slots=True)
class DataMaxCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataExactCardinality(ClassExpression):
    cardinality: int
    property: DataProperty
    filler: DataRange


@dataclass(frozen=True, slots=True)
class DataIntersectionOf(DataRange):
    operands: tuple[DataRange, ...]


@dataclass(frozen=True, slots=True)
class DataUnionOf(DataRange):
    operands: tuple[DataRange, ...]


@dataclass(frozen=True, slots=True)
class DataComplementOf(DataRange):
    operand: DataRange


@dataclass(frozen=True, slots=True)
class DataOneOf(DataRange):
    values: tuple[Literal, ...]


@dataclass(frozen=True, slots=True)
class FacetRestriction(Construct):
    facet: str
    value: Literal


@dataclass(frozen=True, slots=True)
class DatatypeRestriction(DataRange):
    datatype: Datatype
    restrictions: tuple[FacetRestriction, ...]
