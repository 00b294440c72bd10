"""A small graph to be looked at: part of a model, a match, the generating roles, or a summary."""

from dataclasses import dataclass
from enum import StrEnum


class NodeKind(StrEnum):
    INDIVIDUAL = "individual"
    LITERAL = "literal"
    WITNESS = "witness"
    ROLE = "generating role"
    GROUP = "group of individuals"  # one individual of a summary
    FOLDED = "folded"  # stands for many neighbours; its label has their number


class EdgeKind(StrEnum):
    TOLD = "told"
    INFERRED = "inferred"
    SUMMARY = "holds of some members"
    GENERATES = "generates"
    MUST_EQUAL = "would have to be one"  # no arrowhead


class Emphasis(StrEnum):
    NONE = ""
    FAINT = "faint"  # not reached yet
    FOCUS = "focus"  # where the view starts, the filter's current atom, or a loop
    FAULT = "fault"  # where a spurious match comes apart


@dataclass(frozen=True)
class Node:
    id: str
    label: str
    kind: NodeKind
    detail: str = ""  # a smaller second line, such as the classes
    badge: str = ""  # the query's variables that lie on it, such as "?x ?y"
    expandable: bool = False  # a click would show more
    emphasis: Emphasis = Emphasis.NONE


@dataclass(frozen=True)
class Edge:
    source: str
    target: str
    label: str
    kind: EdgeKind
    emphasis: Emphasis = Emphasis.NONE


@dataclass(frozen=True)
class Diagram:
    nodes: tuple[Node, ...] = ()
    edges: tuple[Edge, ...] = ()
