"""Property paths, and the patterns that they stand for."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from workbench.formats.queries.cursor import Cursor
from workbench.formats.queries.resolve import Argument, Resolver
from workbench.logic.algebra import Basic, Call, Condition, Group, Instances, Link, Part, Reach, Triple, Union
from workbench.logic.vocabulary import TYPE


@dataclass(frozen=True)
class Compound:
    """`operator` is one of / | ^ ? * +, or ! before properties that are not inverted."""

    operator: str
    operands: tuple["Path", ...]


Path: TypeAlias = str | Compound
# What a run of triple patterns is made of.
Piece: TypeAlias = Condition | Union | Group | Instances


def parts_of(pieces: list[Piece]) -> list[Part]:
    conditions = tuple(dict.fromkeys(piece for piece in pieces if not isinstance(piece, Union | Group | Instances)))
    others: list[Part] = [piece for piece in pieces if isinstance(piece, Union | Group | Instances)]
    return [Basic(conditions), *others] if conditions else others


class PathParser:
    def __init__(self, cursor: Cursor, resolver: Resolver) -> None:
        self._cursor = cursor
        self._resolver = resolver

    def path(self) -> Path:
        alternatives = [[self._element()]]
        while self._cursor.at("|", "/"):
            if self._cursor.take().text == "|":
                alternatives.append([])
            alternatives[-1].append(self._element())
        return _joined("|", [_joined("/", steps) for steps in alternatives])

    def pieces(self, subject: Argument, path: Path, object_: Argument) -> list[Piece]:
        """Section 18.2.2.4 of the SPARQL 1.1 specification, with UNION for alternatives."""
        cursor, resolver, place = self._cursor, self._resolver, object_.token
        if isinstance(path, str):
            return [*resolver.triple(subject, path, object_)]
        if path.operator == "^":
            return self.pieces(object_, path.operands[0], subject)
        if path.operator == "/":
            stops = [subject, *(Argument(place, cursor.step_variable(place)) for _ in path.operands[1:]), object_]
            steps = zip(stops, path.operands, stops[1:], strict=False)
            return [piece for step in steps for piece in self.pieces(*step)]
        if path.operator == "|":
            return [Union(tuple(self._group(subject, branch, object_) for branch in path.operands))]
        ends = resolver.anything(subject), resolver.anything(object_)
        if path.operator == "!":
            other = cursor.hidden_variable(place)
            test = Call("!", (Call("IN", (other, *map(str, path.operands))),))
            return [Group((Basic((Triple(ends[0], other, ends[1]),)),), (test,))]
        start, end = cursor.hidden_variable(place), cursor.hidden_variable(place)
        step = self._group(Argument(place, start), path.operands[0], Argument(place, end))
        return [Reach(*ends, path.operator, step, start, end, frozenset(_links(path, inverted=False)))]

    def _group(self, subject: Argument, path: Path, object_: Argument) -> Group:
        self._cursor.count_part(object_.token)
        return Group(tuple(parts_of(self.pieces(subject, path, object_))))

    def _element(self) -> Path:
        cursor = self._cursor
        inverted = cursor.accept("^")
        if cursor.at("("):
            with cursor.nested("(", ")"):
                path = self.path()
        else:
            path = self._negated() if cursor.accept("!") else self._property()
        if cursor.at("?", "*", "+"):
            path = Compound(cursor.take().text, (path,))
        return Compound("^", (path,)) if inverted else path

    def _negated(self) -> Path:
        cursor = self._cursor
        excluded: dict[bool, list[Path]] = {}
        bracketed = cursor.accept("(")
        while not (bracketed and cursor.at(")")):
            excluded.setdefault(cursor.accept("^"), []).append(self._property())
            if not (bracketed and cursor.accept("|")):
                break
        if bracketed:
            cursor.expect(")")
        sets = {inverted: Compound("!", tuple(some)) for inverted, some in (excluded or {False: []}).items()}
        return _joined("|", [Compound("^", (path,)) if inverted else path for inverted, path in sets.items()])

    def _property(self) -> str:
        token = self._cursor.expect_kind(("name", "prefixed", "iri"), "a property")
        return TYPE if token.text == "a" else self._resolver.predicate("property", token)


def _joined(operator: str, operands: list[Path]) -> Path:
    return Compound(operator, tuple(operands)) if operands[1:] else operands[0]


def _links(path: Path, inverted: bool) -> Iterator[Link]:
    if isinstance(path, str) or path.operator == "!":
        yield Link(path if isinstance(path, str) else None, inverted)
    else:
        for operand in path.operands:
            yield from _links(operand, inverted != (path.operator == "^"))
