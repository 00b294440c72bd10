"""catalog-v001.xml: the OASIS XML catalog in which Protégé notes the file of each import."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias
from urllib.parse import quote, unquote
from xml.dom import minidom
from xml.parsers.expat import ExpatError

from workbench.errors import InputError
from workbench.formats.files import read_text
from workbench.formats.iris import resolve
from workbench.formats.xml_parser import XmlParser, split_name, without_declaration

CATALOG_NAME = "catalog-v001.xml"
MAX_DEPTH = 100

Place: TypeAlias = Path | str  # a file on this computer, or an address elsewhere

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'
_EMPTY = '<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n</catalog>'
_ATTRIBUTES = {"uri": ("name", "uri"), "rewriteURI": ("uriStartString", "rewritePrefix"), "nextCatalog": ("catalog",)}
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")  # a single letter is a drive
_LOCAL = re.compile(r"file:(?://(?:localhost)?(?=/|[A-Za-z]:/))?(?:/(?=[A-Za-z]:/))?(?!//)", re.IGNORECASE)
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass
class Catalog:
    entries: dict[str, Place] = field(default_factory=dict)
    rewrites: dict[str, tuple[str, Place]] = field(default_factory=dict)  # by prefix: its replacement, and the base
    following: list[Path] = field(default_factory=list)  # the catalogs to ask next

    def place_of(self, iri: str) -> Place | None:
        if iri in self.entries:
            return self.entries[iri]
        if prefix := max(filter(iri.startswith, self.rewrites), key=len, default=None):
            replacement, base = self.rewrites[prefix]
            return _place(replacement + iri[len(prefix) :], base)
        return None


def read_catalog(path: Path) -> Catalog:
    """The first entry for an IRI counts. The files that it names are not looked at."""
    return _parsed(_text(path), path)


def with_entries(path: Path, places: Mapping[str, Place]) -> bytes:
    """The catalog at `path`, or a new one, with these entries in place of any for the same IRIs. All else is kept."""
    text = _text(path) if path.exists() else _EMPTY
    _parsed(text, path)  # so that a fault is reported with its line
    try:
        document = minidom.parseString(without_declaration(text))
    except (ExpatError, ValueError):  # it is stricter, and takes no space in a namespace
        raise InputError("This catalog cannot be rewritten. Check its xmlns attributes.", file=str(path)) from None
    root = document.documentElement
    assert root is not None
    for old in root.getElementsByTagNameNS("*", "uri"):
        if old.getAttribute("name").strip() in places and (parent := old.parentNode):
            if isinstance(indent := old.previousSibling, minidom.Text) and indent.data.isspace():
                indent.data = ""
            parent.removeChild(old)
    first = root.firstChild
    for iri, place in places.items():
        if _NOT_XML.search(iri):
            raise InputError(f"A catalog cannot hold the IRI {iri!r}.", file=str(path))
        entry = document.createElement(f"{root.prefix}:uri" if root.prefix else "uri")
        entry.setAttribute("name", iri)
        entry.setAttribute("uri", _reference(place, None if root.getAttribute("xml:base") else path.parent))
        root.insertBefore(document.createTextNode("\n    "), first)
        root.insertBefore(entry, first)
    return (_DECLARATION + "".join(f"{node.toxml()}\n" for node in document.childNodes)).encode()


def local_path(address: str) -> Path | None:
    """That of a `file:` address, unless it names another computer."""
    start = _LOCAL.match(address := address.replace("\\", "/"))
    path = _decoded(address[start.end() :]) if start else None
    return None if path is None or path.startswith("//") else Path(path)


def _text(path: Path) -> str:
    return text if (text := read_text(path)).strip() else _EMPTY


def _parsed(text: str, path: Path) -> Catalog:
    catalog, parser = Catalog(), XmlParser(path)
    bases: list[Place] = [path]

    def start(name: str, given: dict[str, str]) -> None:
        tag, attributes = split_name(name)[1], {split_name(key)[1]: value.strip() for key, value in given.items()}
        if len(bases) == 1 and tag != "catalog":
            raise parser.error(f"This is no XML catalog: it starts with <{tag}>, and not with <catalog>.")
        if len(bases) > MAX_DEPTH:
            raise parser.error(f"Elements are nested more than {MAX_DEPTH} deep.")
        for needed in _ATTRIBUTES.get(tag, ()):
            if needed not in attributes:
                raise parser.error(f'This <{tag}> has no "{needed}".')
        bases.append(base := _base(attributes.get("base", ""), bases[-1]))
        values = [attributes[needed] for needed in _ATTRIBUTES.get(tag, ())]
        if tag == "uri":
            catalog.entries.setdefault(values[0], _place(values[1], base))
        elif tag == "rewriteURI":
            catalog.rewrites.setdefault(values[0], (values[1], base))
        elif tag == "nextCatalog" and isinstance(other := _place(values[0], base), Path):
            catalog.following.append(other)

    parser.expat.StartElementHandler = start
    parser.expat.EndElementHandler = lambda _: bases.pop()
    parser.feed(text, final=True)
    return catalog


def _base(reference: str, outer: Place) -> Place:
    """As a file whose neighbours are meant, because a `Path` forgets a final slash."""
    return _place(reference + "_" * reference.endswith(("/", "\\")), outer) if reference else outer


def _place(reference: str, base: Place) -> Place:
    if _SCHEME.match(reference):
        path = local_path(reference)
    elif isinstance(base, str):
        return resolve(reference, base)
    else:
        path = None if (name := _decoded(reference)).startswith("//") else Path(name)
    return reference if path is None else base.parent / path if isinstance(base, Path) else path


def _decoded(reference: str) -> str:
    return unquote(reference, errors="surrogateescape").replace("\\", "/")


def _reference(place: Place, folder: Path | None) -> str:
    if isinstance(place, str):
        return place
    place = place.resolve()
    if folder is None or place.drive != folder.resolve().drive:
        if local_path(place.as_uri()) is None:
            hint = "Copy the file into the project."
            raise InputError("A catalog cannot lead to another computer's share.", file=str(place), hint=hint)
        return place.as_uri()
    return quote(Path(os.path.relpath(place, folder.resolve())).as_posix(), errors="surrogateescape")
