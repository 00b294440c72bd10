"""Axioms as text that gives back equal objects, for recovering unsaved edits.

A first line has a checksum. Each further line is one axiom in JSON, where a list is a type's name and its fields.
"""

import io
import json
import zlib
from collections.abc import Iterable
from dataclasses import fields
from functools import cache
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from workbench.errors import InputError
from workbench.logic import axioms, expressions, swrl, terms
from workbench.logic.axioms import Axiom
from workbench.logic.expressions import Construct
from workbench.logic.terms import BlankNode, Literal

_FORMAT = "winnow-axioms 1"
_TYPES: dict[str, type] = {
    each.__name__: each
    for module in (axioms, expressions, swrl, terms)
    for each in vars(module).values()
    if isinstance(each, type) and issubclass(each, Construct | BlankNode | Literal)
}


def axioms_to_text(axioms: Iterable[Axiom]) -> str:
    lines = [json.dumps(_encoded(axiom), separators=(",", ":")) + "\n" for axiom in axioms]
    return "".join([_first_line(lines), *lines])


def axioms_from_text(text: str) -> tuple[Axiom, ...]:
    """Only the types of `workbench.logic` are ever built, and each field is checked against its type."""
    try:
        first, *lines = (line.strip() + "\n" for line in io.StringIO(text.strip()))
        if first == _first_line(lines):
            return tuple([_checked(_decoded(json.loads(line)), Axiom) for line in lines])
    except (ValueError, TypeError, LookupError, RecursionError):
        pass
    raise InputError("The saved axioms are damaged, or were written by another version of Winnow.")


def _first_line(lines: list[str]) -> str:
    checksum = 0
    for line in lines:
        checksum = zlib.crc32(line.encode(), checksum)
    return f"{_FORMAT} {len(lines)} {checksum:08x}\n"


def _encoded(part: object) -> object:
    if isinstance(part, Construct):
        kind: type = type(part)
        return [kind.__name__, *[_encoded(getattr(part, name)) for name in _field_types(kind)]]
    if isinstance(part, frozenset):
        return ["frozenset", *sorted(part)]
    return [type(part).__name__, *map(_encoded, part)] if isinstance(part, tuple) else part


def _decoded(data: object) -> object:
    if not isinstance(data, list):
        return data
    name, parts = data[0], [*map(_decoded, data[1:])]
    if name in ("tuple", "frozenset"):
        return tuple(parts) if name == "tuple" else frozenset(parts)
    expected = _field_types(_TYPES[name]).items()
    return _TYPES[name](**{field: _checked(part, kind) for (field, kind), part in zip(expected, parts, strict=True)})


@cache
def _field_types(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {field.name: hints[field.name] for field in fields(kind)} if issubclass(kind, Construct) else hints


def _checked(part: Any, kind: Any) -> Any:
    if not _is_a(part, kind):
        raise TypeError(kind)
    return part


def _is_a(part: Any, kind: Any) -> bool:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is None:
        return isinstance(part, kind)
    if origin in (Union, UnionType):
        return any(_is_a(part, each) for each in arguments)
    if type(part) is not origin:
        return False
    if origin is frozenset or arguments[-1] is ...:
        return all(_is_a(each, arguments[0]) for each in part)
    return len(part) == len(arguments) and all(map(_is_a, part, arguments))
