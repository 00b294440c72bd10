"""The Protocol's query operation, read from a request."""

import math
from dataclasses import dataclass, replace
from http import HTTPStatus
from typing import Any, TypeAlias
from urllib.parse import parse_qsl

from werkzeug import Request

from workbench.answering.planning import check_strategy
from workbench.answering.tolerance.semantics import check_semantics
from workbench.endpoint.options import Options
from workbench.endpoint.refusal import RefusalError
from workbench.errors import InputError

MAX_BODY_BYTES = 10_000_000  # room for the longest query that the parser takes, when it is percent-encoded

_FORM, _QUERY, _UPDATE = "application/x-www-form-urlencoded", "application/sparql-query", "application/sparql-update"
_READ_ONLY = "This endpoint is read-only: it takes no updates."
_Parameters: TypeAlias = list[tuple[str, str]]


@dataclass(frozen=True)
class Operation:
    query: str
    options: Options


def read_operation(request: Request, defaults: Options) -> Operation:
    """Parameters that mean nothing here are ignored: clients add their own, such as `format`."""
    try:
        parameters = _decoded(request.query_string) + (_posted(request) if request.method == "POST" else [])
    except UnicodeDecodeError:
        raise InputError("The request is not in UTF-8.") from None
    for name, value in parameters:
        if name == "update":
            raise RefusalError(HTTPStatus.FORBIDDEN, _READ_ONLY)
        if name in ("default-graph-uri", "named-graph-uri") and value:  # a form sends its empty fields too
            raise InputError(f"{name} is not supported: a project is one graph.", hint="Leave the parameter out.")
    if (query := _single(parameters, "query")) is None:
        hint = f"Send it as the parameter query, or POST it with the Content-Type {_QUERY}."
        raise InputError("The request has no query.", hint=hint)
    return Operation(query, _chosen(parameters, defaults))


def _posted(request: Request) -> _Parameters:
    if request.mimetype == _UPDATE:
        raise RefusalError(HTTPStatus.FORBIDDEN, _READ_ONLY)
    if cause := _unreadable(request):
        raise RefusalError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, cause)
    if (request.content_length or 0) > MAX_BODY_BYTES:
        raise RefusalError(
            HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"The request is longer than the limit of {MAX_BODY_BYTES:,} bytes."
        )
    body = request.get_data()
    return _decoded(body) if request.mimetype == _FORM else [("query", body.decode("utf-8-sig"))]


def _unreadable(request: Request) -> str | None:
    if request.mimetype not in (_FORM, _QUERY):
        return f"The Content-Type must be {_QUERY} or {_FORM}. It is {request.mimetype or 'missing'}."
    charset = request.mimetype_params.get("charset", "utf-8")
    if request.mimetype == _QUERY and charset.lower() not in ("utf-8", "utf8", "us-ascii"):
        return f"The query must be in UTF-8, not {charset}."
    if (encoding := request.content_encoding or "identity").lower() != "identity":
        return f"The Content-Encoding {encoding} is not supported."
    return None


def _decoded(encoded: bytes) -> _Parameters:
    """Strictly, unlike Werkzeug: with a letter replaced, it would be another query."""
    return parse_qsl(encoded.decode(), keep_blank_values=True, errors="strict")


def _single(parameters: _Parameters, name: str) -> str | None:
    values = [value for key, value in parameters if key == name]
    if len(values) > 1:
        raise InputError(f"The request gives {name} {len(values)} times.", hint="Give it once.")
    return values[0] if values else None


def _chosen(parameters: _Parameters, defaults: Options) -> Options:
    chosen: dict[str, Any] = {}
    for name, check in (("strategy", check_strategy), ("semantics", check_semantics)):
        if value := _single(parameters, name):
            check(value)
            chosen[name] = value
    for name in ("ground", "marks"):
        if value := _single(parameters, name):
            if value.lower() not in ("true", "false"):
                raise InputError(f'{name} must be true or false, not "{value}".')
            chosen[name] = value.lower() == "true"
    if value := _single(parameters, "timeout"):
        try:
            chosen["timeout"] = min(float(value), defaults.timeout or math.inf)
        except ValueError:
            raise InputError(f'timeout must be a number of seconds, not "{value}".') from None
    return replace(defaults, **chosen)
