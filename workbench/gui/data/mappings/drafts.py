"""A mapping as it is being typed, which need not be valid."""

import re
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count
from typing import NamedTuple, TypeAlias

from workbench.errors import InputError
from workbench.formats.mappings import flattened, parse_target, target_text
from workbench.formats.mappings.naming import distinct
from workbench.formats.mappings.obda_writer import as_obda
from workbench.logic.mappings import Assertion, LogicalTable, Mapping, TripleMap

Prefixes: TypeAlias = tuple[tuple[str, str], ...]

_SEPARATOR = re.compile(r'"(?:\\.|[^"\\])*"|<[^>]*>|\{[^}]*\}| [;.] ')
_BREAKS = {" ; ": " ;\n    ", " . ": " .\n"}
_keys = count(1)


@dataclass(frozen=True, eq=False)
class Origin:
    """An assertion as its file has it, and the texts that stand for it."""

    assertion: Assertion
    source: str
    target: str
    prefixes: Prefixes


@dataclass(frozen=True)
class Draft:
    id: str
    source: str
    target: str
    origin: Origin | None = field(default=None, compare=False)
    key: int = field(default_factory=_keys.__next__)  # it stays through all edits

    @property
    def texts(self) -> tuple[str, str, str]:
        return self.id, self.source, self.target

    @property
    def is_blank(self) -> bool:
        return not (self.source.strip() or self.target.strip())

    @property
    def table(self) -> LogicalTable:
        """A table's name stays one, since its columns are matched by other rules than a query's."""
        if (origin := self.origin) and origin.source == self.source and origin.assertion.parent is None:
            return origin.assertion.source
        return LogicalTable(self.source.strip())

    def assertion(self, prefixes: Prefixes) -> Assertion:
        """An untouched one is as it was read, with its parent. Raises `InputError` for a target that is not valid."""
        origin, name = self.origin, " ".join(self.id.split())
        if (
            origin
            and (origin.source, origin.target) == (self.source, self.target)
            and {*origin.prefixes} <= {*prefixes}
        ):
            return replace(origin.assertion, id=name, line=0)
        return Assertion(name, self.table, _parsed(self.target, prefixes))


@lru_cache(maxsize=4_096)
def _parsed(target: str, prefixes: Prefixes) -> tuple[TripleMap, ...]:
    return parse_target(target, dict(prefixes))


class Change(NamedTuple):
    """With no `old` it adds a draft at `place`, and with no `new` it deletes one."""

    place: int
    old: Draft | None
    new: Draft | None

    @property
    def inverse(self) -> "Change":
        return Change(self.place, self.new, self.old)


@dataclass(frozen=True)
class Sheet:
    drafts: tuple[Draft, ...] = ()
    prefixes: Prefixes = ()
    base: str | None = None

    @classmethod
    def of(cls, mapping: Mapping) -> "Sheet":
        prefixes, names = tuple(mapping.prefixes.items()), distinct([each.id for each in mapping.assertions])
        drafts = []
        for name, assertion in zip(names, mapping.assertions, strict=True):
            flat = flattened(assertion)
            origin = Origin(assertion, flat.source.sql, _target_of(flat, mapping), prefixes)
            drafts.append(Draft(name, origin.source, origin.target, origin))
        return cls(tuple(drafts), prefixes, mapping.base)

    def find(self, key: int | None) -> Draft | None:
        return next((draft for draft in self.drafts if draft.key == key), None)

    def mapping(self, assertions: Iterable[Assertion], file: str) -> Mapping:
        return Mapping(tuple(assertions), dict(self.prefixes), self.base, file)

    def changed(self, changes: Sequence[Change]) -> "Sheet":
        """A draft is found by its key, so that this still works after the file has been read again."""
        drafts = list(self.drafts)
        for place, old, new in changes:
            own = new or old
            if own and (found := next((at for at, draft in enumerate(drafts) if draft.key == own.key), -1)) >= 0:
                drafts[found : found + 1] = [new] if new else []
            elif new:
                drafts.insert(place, new)
        return replace(self, drafts=tuple(drafts))

    def unlike(self, other: "Sheet") -> list[Draft]:
        """Those that are not in `other` as they are here."""
        known = {draft.key: draft for draft in other.drafts}
        return [draft for draft in self.drafts if (own := known.get(draft.key)) is not draft and own != draft]


def free_id(wanted: str, taken: Collection[str]) -> str:
    return distinct([*dict.fromkeys(taken), wanted])[-1]


def laid_out(target: str) -> str:
    """A line for each property."""
    return _SEPARATOR.sub(lambda found: _BREAKS.get(found[0], found[0]), target)


def _target_of(flat: Assertion, mapping: Mapping) -> str:
    try:
        return laid_out(target_text(flat.targets, mapping.prefixes))
    except InputError as error:
        with suppress(InputError):  # with the base written out
            return laid_out(target_text(as_obda(flat, mapping.base).targets, mapping.prefixes))
        return f"# {error.cause} Until you edit this assertion, it stays as the file has it."
