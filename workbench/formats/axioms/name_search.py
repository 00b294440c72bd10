"""Finds entities from a part of their name or label, without visiting them all."""

import heapq
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from workbench.formats.axioms.keywords import Kind
from workbench.formats.axioms.lexicon import SCHEMA, Lexicon
from workbench.logic.names import BARE_NAME, Names, local_name

_SEPARATOR = "\0"


class Match(NamedTuple):
    folded: str
    is_label: bool
    word: str  # the local name or the label that matched
    iri: str
    kind: Kind


def folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold().replace(_SEPARATOR, " ")


class NameSearch:
    """Get one with `names.derived(NameSearch)`."""

    def __init__(self, names: Names) -> None:
        lexicon = names.derived(Lexicon)
        self._iris: dict[Kind, list[str]] = {kind: [] for kind in SCHEMA}
        for iri, kinds in lexicon.kinds.items():
            for kind in kinds[:1] if iri in names.other_properties else kinds:
                self._iris.get(kind, []).append(iri)
        self._tables: dict[tuple[Kind, str | None], _Table] = {}
        for kind, iris in self._iris.items():
            iris.sort()
            words = [(False, local_name(iri), iri) for iri in iris]
            words += [(True, label, iri) for iri in iris for label in names.labels.get(iri, ())]
            self._tables[kind, None] = _Table(Match(folded(word[1]), *word, kind) for word in words if word[1])
            for namespace in lexicon.prefixes.values():
                self._table(kind, namespace)

    def matches(self, typed: str, kinds: Sequence[Kind], namespace: str | None = None) -> Iterator[Match]:
        """Those that start with `typed`, then those that have it inside, each in alphabetical order.

        With a namespace, only what follows it in an IRI counts.
        """
        tables, key = [self._table(kind, namespace) for kind in kinds], folded(typed)
        yield from heapq.merge(*(table.starting(key) for table in tables), key=_order)
        if key:
            yield from heapq.merge(*(table.containing(key) for table in tables), key=_order)

    def _table(self, kind: Kind, namespace: str | None) -> "_Table":
        if namespace is not None and (kind, namespace) not in self._tables:
            iris = self._iris[kind]
            inside = iris[bisect_left(iris, namespace) : bisect_left(iris, namespace + "\U0010ffff")]
            words = ((iri[len(namespace) :], iri) for iri in inside)
            matches = (Match(folded(word), False, word, iri, kind) for word, iri in words if BARE_NAME.fullmatch(word))
            self._tables[kind, namespace] = _Table(matches)
        return self._tables[kind, namespace]


class _Table:
    def __init__(self, matches: Iterable[Match]) -> None:
        self._matches = sorted(matches, key=_order)
        self._keys = [match.folded for match in self._matches]
        self._text = _SEPARATOR.join(self._keys)  # `str.find` is far quicker than a loop over the keys
        self._starts = list(accumulate((len(key) + 1 for key in self._keys), initial=0))

    def starting(self, key: str) -> Iterator[Match]:
        for index in range(bisect_left(self._keys, key), len(self._keys)):
            if not self._keys[index].startswith(key):
                return
            yield self._matches[index]

    def containing(self, key: str) -> Iterator[Match]:
        position = 0
        while (found := self._text.find(key, position)) >= 0:
            index = bisect_right(self._starts, found) - 1
            if found > self._starts[index]:
                yield self._matches[index]
            position = self._starts[index + 1]


def _order(match: Match) -> tuple[str, bool]:
    return match.folded, match.is_label
