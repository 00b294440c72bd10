"""Downloading one import. Only the user's explicit request leads here."""

import re
import ssl
import tempfile
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from http.client import HTTPException
from pathlib import Path
from typing import TypeVar
from urllib import request
from urllib.error import HTTPError, URLError
from urllib.parse import quote
from xml.sax.saxutils import quoteattr

from workbench.errors import InputError, UnfinishedError
from workbench.formats.files import CHUNK, is_gzipped, read_text
from workbench.formats.iris import base_of
from workbench.formats.owl import ONTOLOGY_SUFFIXES
from workbench.formats.syntax import Syntax, open_document
from workbench.formats.xml_parser import without_declaration
from workbench.logic.refactorings import iris_in
from workbench.progress import Progress
from workbench.project.finding import last_segment, without_suffix
from workbench.project.loading import Loader, read_import
from workbench.version import VERSION

MAX_BYTES = 1 << 30
SECONDS_OF_SILENCE = 30

_ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, text/owl-functional;q=0.8, */*;q=0.1"
_SUFFIXES = {Syntax.TURTLE: ".ttl", Syntax.FUNCTIONAL: ".ofn", Syntax.MANCHESTER: ".omn", Syntax.OBO: ".obo"}
_ROOT = re.compile(r"<(?:[\w.-]+:)?RDF(?=\s)")
_T = TypeVar("_T")


def fetch_ontology(address: str, progress: Progress) -> tuple[str, bytes]:
    """A name for its file, and the content, which is known to be an ontology."""
    with tempfile.TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True) as folder:
        file = Path(folder, "fetched")
        final = _download(address, file, progress)
        try:
            return _name(address, file), _checked(file, final, progress)
        except InputError as error:
            raise InputError(error.cause, file=address, line=error.line, hint="Nothing was kept.") from None


def _name(address: str, file: Path) -> str:
    given = last_segment(address)
    with open_document(file) as document:
        suffix = _SUFFIXES.get(document.syntax, ".owl")
    if Path(given).suffix in ONTOLOGY_SUFFIXES:
        suffix = Path(given).suffix
    stem = re.sub(r"[^\w.-]+", "-", without_suffix(given))[:60].strip(".-") or "ontology"
    return stem + suffix + ".gz" * is_gzipped(file)


def _checked(file: Path, address: str, progress: Progress) -> bytes:
    """Relative IRIs mean something only at the address, so a file that has some is given that as its base."""
    _, ontology = read_import(Loader(), file, progress)
    iris = (iri for axiom in ontology.axioms for iri in iris_in(axiom))
    if not any(iri.startswith(base_of(Path())) for iri in (ontology.iri or "", *ontology.imports, *iris)):
        return file.read_bytes()
    with open_document(file) as document:
        syntax = document.syntax
    text = read_text(file)
    if syntax is Syntax.TURTLE:
        text = f"@base <{_ascii(address)}> .\n{text}"
    elif syntax is Syntax.RDF_XML and "xml:base" not in text:
        text = without_declaration(text)
        text = _ROOT.sub(lambda root: f"{root[0]} xml:base={quoteattr(address)}", text, count=1)
    else:
        return file.read_bytes()
    return text.encode()


def _ascii(address: str) -> str:
    scheme, host, rest = re.findall(r"(\w+://)([^/?#]*)([^#]*)", address)[0]
    return str(scheme + host.encode("idna").decode() + quote(rest, safe="%/:?=&;@+,$!*'()[]~"))


def _download(address: str, file: Path, progress: Progress) -> str:
    """Returns the address that answered in the end."""
    progress.start(f"Fetching {address}")
    try:
        return cancellably(lambda: _transfer(address, file, progress), progress)
    except (OSError, HTTPException, ValueError) as error:
        if isinstance(error, HTTPError):
            error.close()
        raise UnfinishedError(f"{address} could not be fetched: {cause_of(error)}.") from None


def cancellably(transfer: Callable[[], _T], progress: Progress) -> _T:
    """On a thread, since a host's look-up cannot be stopped."""
    outcome: Future[_T] = Future()

    def run() -> None:
        try:
            outcome.set_result(transfer())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    while not wait([outcome], timeout=0.05).done:
        progress.check()
    return outcome.result()


def cause_of(error: Exception) -> str:
    if isinstance(error, HTTPError):
        reason = f"the server answered {error.code} {' '.join(str(error.reason).split())}"
    else:
        cause = error.reason if isinstance(error, URLError) else error
        reason = getattr(cause, "strerror", None) or str(cause) or "the answer was not understood"
    return reason.strip().rstrip(".")


def _transfer(address: str, file: Path, progress: Progress) -> str:
    asked = request.Request(_ascii(address), headers={"Accept": _ACCEPT, "User-Agent": f"Winnow/{VERSION}"})
    with opener().open(asked, timeout=SECONDS_OF_SILENCE) as response, file.open("wb") as out:
        progress.start(f"Fetching {address}", response.length or None)
        while out.tell() + (response.length or 0) <= MAX_BYTES:
            if not (piece := response.read1(CHUNK)):
                if response.length:
                    raise HTTPException("the connection ended before the file did")
                return str(response.url)
            out.write(piece)
            progress.advance(len(piece))
    raise HTTPException(f"it has more than {MAX_BYTES:,} bytes")


def tls_context() -> ssl.SSLContext:
    """With the system's certificates. A bundle's own OpenSSL would look for them where its builder kept them."""
    import truststore

    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def opener(follows: bool = True) -> request.OpenerDirector:
    """For http and https alone, wherever a redirection leads, if it `follows` those."""
    built = request.OpenerDirector()
    for handler in (
        request.ProxyHandler({key: url for key, url in request.getproxies().items() if key in ("http", "https")}),
        request.UnknownHandler(),
        request.HTTPHandler(),
        request.HTTPSHandler(context=tls_context()),
        request.HTTPDefaultErrorHandler(),
        *([request.HTTPRedirectHandler()] if follows else []),
        request.HTTPErrorProcessor(),
    ):
        built.add_handler(handler)
    return built
