"""An outside system behind the SPARQL Protocol. It is written to in one graph only, which is new and is removed."""

import os
import re
import secrets
from base64 import b64encode
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from http.client import HTTPException
from urllib import request
from urllib.error import HTTPError
from urllib.parse import unquote, urlencode, urlsplit

from workbench.errors import InputError, UnfinishedError
from workbench.formats.queries.writer import column_names, graph_pattern, sparql_text
from workbench.formats.term_text import turtle_term
from workbench.logic.fact_edits import Statement
from workbench.logic.queries import Query
from workbench.measuring.replies import parsed_rows
from workbench.measuring.systems import Answering, Schema, System
from workbench.progress import Progress
from workbench.project.fetching import cancellably, cause_of, opener
from workbench.project.testbase_files import triples_text
from workbench.reasoning.testing.units import NAMESPACE, Row
from workbench.version import VERSION

USER_VARIABLE, PASSWORD_VARIABLE = "WINNOW_ENDPOINT_USER", "WINNOW_ENDPOINT_PASSWORD"

_SECONDS = 300
_ACCEPT = "application/sparql-results+json, application/sparql-results+xml;q=0.9"
_NO_COLUMN = Query((), ())


class EndpointSystem(System):
    """Nothing is sent unless it is `confirmed` as a scratch store. `update` is its address for SPARQL Update."""

    def __init__(
        self, url: str, update: str | None = None, *, confirmed: bool = False, name: str | None = None
    ) -> None:
        self.url, login = _address(url)
        self.update, own = _address(update) if update else (re.sub(r"/(query|sparql)/?$", "/update", self.url), None)
        if update is None and "/repositories/" in self.url:  # RDF4J and GraphDB
            self.update = f"{self.url.rstrip('/')}/statements"
        if user := os.environ.get(USER_VARIABLE):
            login = login or f"{user}:{os.environ.get(PASSWORD_VARIABLE, '')}"
        is_same_server = urlsplit(self.url)[:2] == urlsplit(self.update)[:2]
        self._logins = {"query": login, "update": own or (login if is_same_server else None)}
        self.confirmed = confirmed
        self.name = name or urlsplit(self.url).netloc

    @property
    def warning(self) -> str:
        """What the user is to confirm."""
        return (
            f"The ontology and test data will be written to a new graph at {self.update}, which is removed afterwards. "
            "A store that reasons may meanwhile apply the ontology to its other data, so use a scratch one."
        )

    @contextmanager
    def loaded(self, schema: Schema, facts: Sequence[Statement], progress: Progress) -> Iterator[Answering]:
        if not self.confirmed:
            raise InputError(f"{self.url} has not been confirmed as a scratch store.", hint=self.warning)
        graph = f"<{NAMESPACE}graph:{secrets.token_hex(8)}>"
        has_data = f"ASK {{ GRAPH {graph} {{ ?s ?p ?o }} }}"
        if self._ask(has_data, _NO_COLUMN, progress):  # which also shows that it answers, before anything is written
            raise UnfinishedError(f"{self.url} says that the new graph {graph} has data, so nothing was written.")
        others = sorted(
            {turtle_term(t) for _, *terms in facts for t in terms if t and not str(t).startswith(NAMESPACE)}
        )
        progress.check()
        try:
            # Not cancelled half way, or the data could arrive after its removal.
            self._send(
                "update", f"INSERT DATA {{ GRAPH {graph} {{\n{schema.triples}{triples_text(facts)}}} }}", Progress()
            )
            if not self._ask(has_data, _NO_COLUMN, progress):
                raise UnfinishedError(f"What was written to {self.update} cannot be read at {self.url}.")
            yield lambda query: self._ask(_within(graph, query, others), query, progress)
        except _RefusedError as error:
            self._drop(graph, is_needed=error.operation != "update")
            raise
        except BaseException:
            self._drop(graph)
            raise
        self._drop(graph)

    def _drop(self, graph: str, is_needed: bool = True) -> None:
        try:
            self._send("update", f"DROP SILENT GRAPH {graph}", Progress())
        except UnfinishedError as error:
            if is_needed:
                raise UnfinishedError(
                    f"The test data may be left. Remove it with DROP GRAPH {graph}.\n{error}"
                ) from None

    def _ask(self, text: str, query: Query, progress: Progress) -> set[Row]:
        try:
            return parsed_rows(self._send("query", text, progress), query)
        except ValueError as error:
            raise UnfinishedError(f"The reply of {self.url} is no SPARQL result: {error}.") from None

    def _send(self, operation: str, text: str, progress: Progress) -> bytes:
        url, headers = self.url if operation == "query" else self.update, {"User-Agent": f"Winnow/{VERSION}"}
        headers["Accept"] = _ACCEPT if operation == "query" else "*/*"
        if login := self._logins[operation]:
            headers["Authorization"] = f"Basic {b64encode(login.encode()).decode()}"

        def send() -> bytes:
            asked = request.Request(url, urlencode({operation: text}).encode(), headers)
            with opener(follows=False).open(asked, timeout=_SECONDS) as response:
                return bytes(response.read())

        try:
            return cancellably(send, progress)
        except HTTPError as error:
            with error:
                said = " ".join(error.read(300).decode(errors="replace").split())
            hint = f"Set {USER_VARIABLE} and {PASSWORD_VARIABLE}." if error.code in (401, 403) else said
            raise _RefusedError(
                f"{url} refused the {operation}: {cause_of(error)}. {hint}".strip(), operation
            ) from None
        except (OSError, HTTPException, ValueError) as error:
            raise UnfinishedError(f"{url} could not be reached: {cause_of(error)}.") from None


class _RefusedError(UnfinishedError):
    def __init__(self, message: str, operation: str) -> None:
        super().__init__(message)
        self.operation = operation


def _address(url: str) -> tuple[str, str | None]:
    """Without its user and password, and those."""
    try:
        parts = urlsplit(url.strip())
        is_valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        is_valid = False
    if not is_valid:
        raise InputError("An endpoint's address begins with http:// or https://, and has a host.")
    login, _, host = parts.netloc.rpartition("@")
    return parts._replace(netloc=host, fragment="").geturl(), unquote(login) or None


def _within(graph: str, query: Query, others: Sequence[str]) -> str:
    """Some stores put what they infer in the graph, and others in the default one, whose other data is not wanted."""
    inside = graph_pattern(query)
    ours = (
        f'STRSTARTS(STR(?{name}), "{NAMESPACE}") || ?{name} IN ({", ".join(others)})' for name in column_names(query)
    )
    only = f" FILTER({wanted})" if (wanted := " || ".join(ours)) else ""
    return sparql_text(query, f"{{ GRAPH {graph} {{ {inside} }} }} UNION {{ {graph_pattern(query, 'c')}{only} }}")
