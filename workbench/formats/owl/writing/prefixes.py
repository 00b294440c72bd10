"""Prefixed names as Turtle and functional syntax write them."""

from collections.abc import Mapping

from workbench.logic.names import BARE_NAME
from workbench.logic.vocabulary import STANDARD_PREFIXES


class Prefixes:
    """`declared` has the given prefixes that can be written, and gains a standard one when that is first used."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.declared = {name: iri for name, iri in given.items() if not name or (name[0].isalpha() and _fits(name))}
        standard = {name: iri for name, iri in STANDARD_PREFIXES.items() if iri not in self.declared.values()}
        self._longest_first = sorted((standard | self.declared).items(), key=lambda entry: (-len(entry[1]), entry[0]))
        self._written: dict[str, str] = {}

    def name(self, iri: str) -> str:
        """`prefix:name` where a prefix fits, else `<iri>`."""
        return self._written.get(iri) or self._written.setdefault(iri, self._shortened(iri))

    def _shortened(self, iri: str) -> str:
        for prefix, namespace in self._longest_first:
            if iri.startswith(namespace) and _fits(local := iri[len(namespace) :]):
                self.declared[prefix] = namespace
                return f"{prefix}:{local}"
        return f"<{iri}>"


def _fits(name: str) -> bool:
    return BARE_NAME.fullmatch(name) is not None and (name[0].isalnum() or name[0] == "_")
