"""Resolving relative IRIs (RFC 3986, section 5).

`urljoin` will not do: it ignores a base such as `urn:x`, and drops the empty fragment that ends most namespaces.
"""

import re
from pathlib import Path
from urllib.parse import quote

from workbench.formats.files import plain_name

SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.\-]*:")
ABSOLUTE = re.compile(r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]*')
ENCODE_HINT = 'Percent-encode spaces (as %20) and the characters <>"{}|^`\\.'

_PARTS = re.compile(r"([A-Za-z][A-Za-z0-9+.-]*:)?(//[^/?#]*)?([^?#]*)(\?[^#]*)?(#.*)?", re.DOTALL)


def base_of(path: Path) -> str:
    """The base of a file that states none. It leaves out the folder, so that moving a project renames nothing."""
    return "file:///" + quote(plain_name(path), errors="surrogateescape")


def resolve(reference: str, base: str) -> str:
    if reference.startswith("#"):
        return base.partition("#")[0] + reference
    scheme, authority, path, query, fragment = _parts(reference)
    if scheme:
        return reference
    scheme, base_authority, base_path, base_query, _ = _parts(base)
    if authority:
        return scheme + authority + _without_dots(path) + query + fragment
    if not path:
        return scheme + base_authority + base_path + (query or base_query) + fragment
    if not path.startswith("/"):
        path = (base_path[: base_path.rfind("/") + 1] or ("/" if base_authority else "")) + path
    return scheme + base_authority + _without_dots(path) + query + fragment


def _parts(iri: str) -> tuple[str, ...]:
    match = _PARTS.fullmatch(iri)
    assert match  # every part is optional
    return match.groups("")


def _without_dots(path: str) -> str:
    segments = path.split("/")
    kept: list[str] = []
    for segment in segments:
        if segment == ".." and kept and kept != [""]:
            kept.pop()
        elif segment not in (".", ".."):
            kept.append(segment)
    return "/".join([*kept, ""] if segments[-1] in (".", "..") else kept)
