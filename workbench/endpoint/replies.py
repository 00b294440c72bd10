"""A query's result as a response. It is written whole before any of it is sent, so a 200 is never cut short."""

from contextlib import ExitStack
from http import HTTPStatus
from io import TextIOWrapper
from tempfile import SpooledTemporaryFile
from typing import TextIO

from werkzeug import Request, Response
from werkzeug.wsgi import wrap_file

from workbench.answering.result import Result
from workbench.endpoint.negotiation import GRAPHS, TABLES, negotiate
from workbench.endpoint.operation import Operation
from workbench.endpoint.refusal import RefusalError
from workbench.endpoint.remarks import remarks
from workbench.errors import InputError
from workbench.formats.queries.tokens import tokenize
from workbench.formats.results import write_rows
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.project.exporting import write_result

_BYTES_IN_MEMORY = 4 * 2**20


def reply(request: Request, operation: Operation, result: Result, names: Names, progress: Progress) -> Response:
    offered = (GRAPHS, "a CONSTRUCT query") if result.is_graph else (TABLES, "a SELECT or ASK query")
    chosen = negotiate(request.headers.get("Accept", ""), *offered)
    if operation.options.marks and result.variables and not result.is_graph:
        result = result.with_marks()
    with ExitStack() as unsent:
        file = unsent.enter_context(SpooledTemporaryFile(_BYTES_IN_MEMORY, prefix="winnow-"))
        out = TextIOWrapper(file, encoding="utf-8", newline="")
        try:
            _write(out, chosen.name, operation.query, result, names, progress)
        except InputError as error:  # this format cannot hold some term
            raise RefusalError(HTTPStatus.NOT_ACCEPTABLE, str(error)) from error
        out.detach()
        headers = {"Content-Length": str(file.tell()), **remarks(result)}
        file.seek(0)
        body = wrap_file(request.environ, file)
        response = Response(body, headers=headers, mimetype=chosen.media_type, direct_passthrough=True)
        unsent.pop_all()
    return response


def _write(out: TextIO, format_: str, query: str, result: Result, names: Names, progress: Progress) -> None:
    rows = progress.through(result, "Writing the result")
    if not result.variables and _is_select(query):  # its client expects rows, and could not read a Boolean
        write_rows(out, format_, (), rows, names)
    else:
        write_result(out, format_, result, rows, names)


def _is_select(query: str) -> bool:
    forms = (token.keyword for token in tokenize(query) if token.keyword not in ("", "PREFIX", "BASE"))
    return next(forms, "") == "SELECT"
