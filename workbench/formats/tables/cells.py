"""What one cell stands for. A bad cell is an `InputError` with no place; the caller knows that."""

import re
from collections.abc import Callable

from pyoxigraph import NamedNode

from workbench.errors import InputError
from workbench.formats.tables.remnants import REMNANT, watch_list, watch_name
from workbench.formats.tables.source import Source, cite
from workbench.formats.tables.values import number_or_string, text
from workbench.logic.names import BARE_NAME, Names, iri_in
from workbench.logic.terms import BlankNode, Individual, Literal, Term
from workbench.logic.vocabulary import STRING

SCHEMES_WITHOUT_SLASHES = frozenset({"urn", "mailto", "tag", "tel", "doi", "did", "geo", "info", "file", "ark"})
_MAX_REMEMBERED, _LONGEST_REMEMBERED = 30_000, 120  # about 12 MB at most
_PREFIX = re.compile(r"(?:[^\W\d_][\w.+\-]*)?")
_DATE_OR_AMOUNT = re.compile(r"[0-9]+[.\-][0-9.\-]*")
_needs_no_encoding: Callable[[str], object] = re.compile(r"[A-Za-z0-9_.\-]*").fullmatch
_is_plain_name: Callable[[str], object] = re.compile(rf"(?!(?=[-0-9Nn])(?:{REMNANT})\Z)[A-Za-z0-9_.\-]*").fullmatch


class _Remembered(dict[str, Individual]):
    """Most names come again soon. Found here, one costs no call of Python, and its hash is known."""

    def __init__(self, read: Callable[[str], Individual]) -> None:
        self._read = read

    def __missing__(self, cell: str) -> Individual:
        if len(self) >= _MAX_REMEMBERED:
            self.clear()
        found = self._read(cell)
        if len(cell) <= _LONGEST_REMEMBERED:
            self[cell] = found
        return found


class Cells:
    def __init__(self, names: Names, source: Source | None = None) -> None:
        """`source` is warned of doubtful names."""
        self._source = source
        self._namespace = names.namespace
        self._prefixes = {"": names.namespace, **names.prefixes}
        self.individual: Callable[[str], Individual] = _Remembered(self._individual).__getitem__
        # For an object that could be a list, though no separator is known.
        self.unsplit: Callable[[str], Individual] = _Remembered(self._unsplit).__getitem__

    def _individual(self, cell: str) -> Individual:
        return self._namespace + cell if _is_plain_name(cell) else self._other(cell)

    def _other(self, cell: str) -> Individual:
        if self._source and not ("://" in cell and cell.isascii()):  # most are IRIs, and need no closer look
            watch_name(self._source, cell)
        if cell.startswith("_:") and cell != "_:":
            return BlankNode(cell[2:])
        return self.written_iri(cell) or iri_in(self._namespace, cell)

    def _unsplit(self, cell: str) -> Individual:
        if _is_plain_name(cell):
            return self._namespace + cell
        if self._source:
            watch_list(self._source, cell)
        return self._other(cell)

    def written_iri(self, cell: str) -> str | None:
        """The IRI that a full or prefixed name gives. None for a bare name, such as `12:30` or `Alien: Covenant`."""
        if cell[0] == "<" and cell[-1] == ">":
            return valid_iri(cell[1:-1])
        prefix, colon, local = cell.partition(":")
        if not colon:
            return None
        has_slashes = local.startswith("//")
        if not has_slashes and (namespace := self._prefixes.get(prefix)) is not None:
            return _under(namespace, local)
        if has_slashes or prefix.lower() in SCHEMES_WITHOUT_SLASHES:
            return valid_iri(cell)
        if _PREFIX.fullmatch(prefix) and local and not local[0].isspace():
            hint = "Declare the prefix in the ontology, or write the full IRI between < and >."
            raise InputError(f"The prefix {cite(prefix + ':')} of {cite(cell)} is unknown.", hint=hint)
        return None

    def annotation(self, cell: str) -> Term:
        """Text, unless it is plainly an IRI."""
        prefix, colon, local = cell.removeprefix("<").partition(":")
        is_prefixed = prefix in self._prefixes and BARE_NAME.fullmatch(local)
        if colon and (cell[0] == "<" or local.startswith("//") or prefix in ("urn", "mailto") or is_prefixed):
            try:
                return self.written_iri(cell) or Literal(cell)
            except InputError:
                return Literal(cell)
        return text(cell)

    def guess(self, cell: str) -> Term:
        """Under a property that the ontology says nothing about: a number, else a name, else text."""
        literal = number_or_string(cell)
        if literal.datatype != STRING or _DATE_OR_AMOUNT.fullmatch(cell):
            return literal
        prefix, colon, local = cell.partition(":")
        is_prefixed = colon and (prefix == "_" or _PREFIX.fullmatch(prefix)) and BARE_NAME.fullmatch(local)
        return self.individual(cell) if is_prefixed or BARE_NAME.fullmatch(cell) else self.annotation(cell)


def _under(namespace: str, local: str) -> str:
    if _needs_no_encoding(local):
        return namespace + local
    try:
        return NamedNode(namespace + local).value
    except ValueError:
        return iri_in(namespace, local)


def valid_iri(iri: str) -> str:
    try:
        NamedNode(iri)
    except ValueError as error:
        raise InputError(f"{cite(iri)} is not a valid IRI: {error}.") from None
    return iri
