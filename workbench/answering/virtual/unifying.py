"""When two templates make the same term, as conditions on their columns.

An IRI-safe value has no `/`, `#` or the like, so two IRIs are equal segment by segment. Most pairs of templates then
either never meet, or meet exactly where their keys do.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, islice
from typing import TypeAlias
from urllib.parse import unquote

from workbench.answering.virtual.clauses import Condition, Is, Same, Slot, Spelt, either, moved
from workbench.formats.iris import SCHEME
from workbench.logic.mappings import UNSAFE, TermType, iri_safe
from workbench.logic.terms import BlankNode
from workbench.store.mapped.binding import Made, Ref
from workbench.store.mapped.families import Family
from workbench.store.mapped.forms import Form
from workbench.store.mapped.relations import Field
from workbench.store.told import unscoped_node

_Token: TypeAlias = str | Ref  # one character, or a slot
_Conditions: TypeAlias = tuple[Condition, ...] | None  # None if it cannot be

_MAX_READINGS = 20
_MAX_READ = 300  # characters, of a text that may be cut in many ways
# An escape is one character of UTF-8, if it is that at all.
_CHARACTER = re.compile(r"%[C-D]\w%\w\w|%E\w(?:%\w\w){2}|%F\w(?:%\w\w){3}|%\w\w|.", re.DOTALL)


def unifier(one: Made, other: Made) -> list[Condition] | None:
    if (found := equations(one.form, other.form)) is None:
        return None
    refs = one.refs + other.refs
    return [moved(condition, lambda slot: refs[slot.table]) for condition in found]


def is_injective(form: Form) -> bool:
    """Whether other values always make another term."""
    return not any(isinstance(each, Spelt) for each in equations(form, form) or ())


@lru_cache(maxsize=200_000)
def equations(one: Form, other: Form) -> _Conditions:
    """The table of each ref is the number of a slot, counting through both."""
    if one.type is not other.type:
        return None
    if one.type is TermType.BLANK_NODE and bool(one.tag) != bool(other.tag):
        scope, label = one.tag or other.tag, (other if one.tag else one).fixed[0]
        if (node := unscoped_node(BlankNode(label), scope)) is None:
            return None
        own = Form(TermType.BLANK_NODE, (node.label,), tag=scope)
        one, other = (one, own) if one.tag else (own, other)
    start, other_start = one.fixed[0], other.fixed[0]
    if one.tag != other.tag or not (start.startswith(other_start) or other_start.startswith(start)):
        return None
    slots = [Ref(number, Field("", family)) for number, family in enumerate(one.families + other.families)]
    ours, theirs = slots[: len(one.families)], slots[len(one.families) :]
    if one.type is TermType.IRI and not (one.is_encoded and other.is_encoded):
        return _with_column(one, ours, other, theirs) if other.is_encoded else _with_column(other, theirs, one, ours)
    (cuts, segments), (other_cuts, other_segments) = _segments(one, ours), _segments(other, theirs)
    if cuts != other_cuts:
        return None
    found: list[Condition] = []
    for left, right in zip(segments, other_segments, strict=True):
        if (own_conditions := _equal(left, right)) is None:
            return None
        found += own_conditions
    return tuple(found)


def _with_column(column: Form, own: Sequence[Ref], other: Form, theirs: Sequence[Ref]) -> _Conditions:
    (ref,) = own
    if not theirs:
        iri, rest = other.fixed[0], other.fixed[0].removeprefix(column.base)
        texts = [text for text in {iri, iri if SCHEME.match(rest) else rest} if ref.field.family.has(text)]
        return tuple(either([Is(ref, text)] for text in texts)) if texts else None
    if not (other.is_encoded or column.base or other.base):
        return (Same(ref, theirs[0]),)
    slots = [Slot(each, other.is_encoded, other.base) for each in theirs]
    pieces = [other.fixed[0], *(piece for pair in zip(slots, other.fixed[1:], strict=True) for piece in pair)]
    return (Spelt(((Slot(ref, base=column.base),), tuple(piece for piece in pieces if piece != ""))),)


def _segments(form: Form, slots: Sequence[Ref]) -> tuple[list[str], list[list[_Token]]]:
    """What no value can bring, and what lies between, with its escapes decoded."""
    cuts, segments = list[str](), [list[_Token]()]
    for number, fixed in enumerate(form.fixed):
        segments[-1] += slots[number - 1 : number] if number else []
        for text in _CHARACTER.findall(fixed) if form.is_encoded else fixed:
            character = unquote(text) if text[1:] else text
            if not form.is_encoded or (not UNSAFE.match(text) or (len(character) == 1 and iri_safe(character) == text)):
                segments[-1].append(character)
            else:
                cuts.append(text)
                segments.append([])
    return cuts, segments


def _equal(left: list[_Token], right: list[_Token]) -> _Conditions:
    for end, step in ((0, 1), (-1, -1)):
        common = 0
        for one, other in zip(left[::step], right[::step], strict=False):
            if not (isinstance(one, str) and isinstance(other, str)):
                break
            if one != other:
                return None
            common += 1
        left, right = left[::step][common:][::step], right[::step][common:][::step]
        if left and right and not (_can_meet(left[end], right[end], end) and _can_meet(right[end], left[end], end)):
            return None
    for pattern, text in ((left, right), (right, left)):
        characters = [token for token in text if isinstance(token, str)]
        is_short = len(text) <= _MAX_READ or len(pattern) == 1
        if len(characters) == len(text) and is_short:
            readings = list(islice(_readings(pattern, "".join(characters)), _MAX_READINGS + 1))
            if len(readings) <= _MAX_READINGS:
                return tuple(either(readings)) if readings else None
    shapes = [[token if isinstance(token, str) else None for token in side] for side in (left, right)]
    if shapes[0] == shapes[1] and any(_cut_alike(left, right, step) for step in (1, -1)):
        return tuple(Same(a, b) for a, b in zip(left, right, strict=True) if isinstance(a, Ref) and isinstance(b, Ref))
    return (Spelt((_pieces(left), _pieces(right))),)


def _can_meet(slot: _Token, character: _Token, end: int) -> bool:
    if isinstance(slot, Ref) and isinstance(character, str) and slot.field.family is Family.INTEGER:
        return character in "0123456789" or (character == "-" and end == 0)
    return True


def _cut_alike(left: list[_Token], right: list[_Token], step: int) -> bool:
    """Whether, read in this direction, each slot but the last is a number that must end where the next token starts."""
    for side in (left[::step], right[::step]):
        places = [place for place, token in enumerate(side) if isinstance(token, Ref)]
        for slot, after in ((side[place], side[place + 1]) for place in places[:-1]):
            is_number = isinstance(slot, Ref) and slot.field.family is Family.INTEGER
            if not is_number or not isinstance(after, str) or _can_meet(slot, after, -1 if step == 1 else 0):
                return False
    return True


def _readings(pattern: Sequence[_Token], text: str) -> Iterator[list[Condition]]:
    """Each way of giving the slots values."""
    if not pattern:
        yield from [[]] * (not text)
    elif isinstance(first := pattern[0], str):
        yield from _readings(pattern[1:], text[1:]) if text.startswith(first) else ()
    else:
        for length in range(len(text) + 1) if pattern[1:] else [len(text)]:
            if first.field.family.has(text[:length]):
                yield from ([Is(first, text[:length]), *rest] for rest in _readings(pattern[1:], text[length:]))


def _pieces(tokens: Sequence[_Token]) -> tuple[str | Slot, ...]:
    pieces: list[str | Slot] = []
    for is_text, group in groupby(tokens, lambda token: isinstance(token, str)):
        own = list(group)
        pieces += ["".join(map(str, own))] if is_text else [Slot(ref) for ref in own if isinstance(ref, Ref)]
    return tuple(pieces)
