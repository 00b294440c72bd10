"""From OBO identifiers to IRIs."""

import re
from urllib.parse import quote

from workbench.errors import InputError
from workbench.formats.iris import ABSOLUTE, ENCODE_HINT
from workbench.formats.owl.obo.stanzas import Stanza, unescaped
from workbench.logic.vocabulary import STANDARD_PREFIXES

OBO = "http://purl.obolibrary.org/obo/"
IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"

_URL = re.compile(r"(?:https?|ftp|urn|file):")
_UNFIT = re.compile(r'[\x00-\x20<>"{}|^`\\\[\]:]')


def is_url(identifier: str) -> bool:
    return _URL.match(identifier) is not None


def valid(iri: str) -> str:
    if not ABSOLUTE.fullmatch(iri):
        raise InputError(f'"{iri[:200]}" is not a valid IRI.', hint=ENCODE_HINT)
    return iri


class Identifiers:
    def __init__(self, stanzas: list[Stanza]) -> None:
        header = stanzas[0]
        spaces = (clause.words for clause in header.all("idspace"))
        self.spaces = {words[0]: unescaped(words[1]) for words in spaces if len(words) > 1}
        self._known = {**STANDARD_PREFIXES, "oboInOwl": IN_OWL, **self.spaces}
        name = header.first("ontology") or "TEMP"
        self._local = f"{name if is_url(name) else OBO + _escaped(name)}#"
        self.shorthands: dict[str, str] = {}  # a relation such as part_of stands for the identifier in its xref
        for stanza in stanzas:
            if stanza.kind == "Typedef" and ":" not in (short := stanza.first("id") or ":"):
                xrefs = [words[0] for clause in stanza.all("xref") if (words := clause.words) and ":" in words[0]]
                if xrefs:
                    self.shorthands[short] = unescaped(min(xrefs, key=lambda x: not x.startswith(("BFO:", "RO:"))))

    def iri(self, identifier: str) -> str:
        identifier = self.shorthands.get(identifier, identifier)
        if not identifier or re.search(r"\s", identifier):
            raise InputError(f'Expected one identifier, such as GO:0008150, but found "{identifier[:60]}".')
        if is_url(identifier):
            return valid(identifier)
        prefix, colon, local = identifier.partition(":")
        if not colon:
            return valid(self._local + _escaped(identifier))
        if prefix in self._known:
            return valid(self._known[prefix] + _escaped(local))
        return f"{OBO}{_escaped(prefix)}_{'#' * ('_' in local)}{_escaped(local)}"


def _escaped(text: str) -> str:
    return _UNFIT.sub(lambda found: quote(found[0]), text)
