"""The WSGI application: each request gets a whole result, or an error with its cause in plain text."""

import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from wsgiref.types import StartResponse, WSGIEnvironment

from werkzeug import Request, Response

from workbench.answering.result import Result
from workbench.endpoint.access import Access
from workbench.endpoint.description import describe
from workbench.endpoint.operation import read_operation
from workbench.endpoint.options import PATH, Options
from workbench.endpoint.refusal import RefusalError
from workbench.endpoint.replies import reply
from workbench.errors import InputError, WinnowError
from workbench.logic.names import Names
from workbench.progress import Progress
from workbench.project.project import Project
from workbench.project.saved_queries import QueryText

_METHODS = ("GET", "HEAD", "POST", "OPTIONS")
_ON_EVERY_RESPONSE = {
    "Allow": ", ".join(_METHODS),
    "Cache-Control": "no-cache",  # the project may change at any time
    "Vary": "Accept, Origin",
    "X-Content-Type-Options": "nosniff",
}
_STOPPING = "The endpoint is stopping."
_SECONDS_BETWEEN_LOOKS = 0.1


class Application:
    def __init__(self, project: Project, options: Options, access: Access, watch: Callable[[Result], None]) -> None:
        self._project, self._options, self._access, self._watch = project, options, access, watch
        self._stopping = threading.Event()

    def stop(self) -> None:
        """Cancel the queries that are running, and refuse all others."""
        self._stopping.set()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        request = Request(environ)
        try:
            response = self._respond(request)
        except WinnowError as error:
            response = _failure(self._status(error), str(error))
        except (OSError, MemoryError) as error:
            response = _failure(HTTPStatus.INTERNAL_SERVER_ERROR, f"Could not finish: {str(error) or 'out of memory'}.")
        response.headers.update(_ON_EVERY_RESPONSE | self._access.headers(request))
        return response(environ, start_response)

    def _respond(self, request: Request) -> Response:
        self._access.check(request)
        if request.path.removesuffix("/") not in ("", PATH):
            raise RefusalError(HTTPStatus.NOT_FOUND, f"There is nothing here. The endpoint is at {PATH}.")
        if request.method not in _METHODS:
            raise RefusalError(HTTPStatus.METHOD_NOT_ALLOWED, "This endpoint is read-only. Ask with GET or POST.")
        if request.method == "OPTIONS":
            return Response(status=HTTPStatus.NO_CONTENT)
        if request.method != "POST" and not request.query_string and not request.content_length:
            return describe(request, self._options)
        return self._answer(request)

    def _answer(self, request: Request) -> Response:
        operation = read_operation(request, self._options)
        options, names = operation.options, self._brought_up_to_date()
        with (
            self._cancelled_when(request.environ["waitress.client_disconnected"]) as progress,
            progress.time_limit(options.timeout),
        ):
            result = self._project.query(
                QueryText(operation.query),
                options.strategy,
                semantics=options.semantics,
                ground=options.ground,
                max_rows=options.max_rows,
                progress=progress,
            )
            self._watch(result)
            return reply(request, operation, result, names, progress)

    def _brought_up_to_date(self) -> Names:
        """Outside the client's time-out and patience: a rebuild that each request cancelled would never end."""
        try:
            with self._cancelled_when(lambda: False) as progress, self._project.reading(progress) as reading:
                return reading.names
        except WinnowError as error:
            raise RefusalError(HTTPStatus.SERVICE_UNAVAILABLE, str(error)) from error

    @contextmanager
    def _cancelled_when(self, has_left: Callable[[], bool]) -> Iterator[Progress]:
        """Also when the endpoint stops. Waitress tells that a client has left only if it is asked."""
        progress, done = Progress(), threading.Event()

        def look() -> None:
            while not done.wait(_SECONDS_BETWEEN_LOOKS):
                # Again and again, since a database misses an interrupt that comes between two statements.
                if self._stopping.is_set() or has_left() or progress.cancelled:
                    progress.cancel(_STOPPING if self._stopping.is_set() else "The client has left.")

        if self._stopping.is_set():
            raise RefusalError(HTTPStatus.SERVICE_UNAVAILABLE, _STOPPING)
        threading.Thread(target=look, daemon=True).start()
        try:
            yield progress
        finally:
            done.set()

    def _status(self, error: WinnowError) -> HTTPStatus:
        """The Protocol has 500 for a query that fails or is refused, and clients show its text."""
        if isinstance(error, RefusalError):
            return error.status
        if self._stopping.is_set():
            return HTTPStatus.SERVICE_UNAVAILABLE
        if isinstance(error, InputError):  # with another file, the project's has been broken just now
            return HTTPStatus.BAD_REQUEST if error.file in (None, "query") else HTTPStatus.SERVICE_UNAVAILABLE
        return HTTPStatus.INTERNAL_SERVER_ERROR


def _failure(status: HTTPStatus, message: str) -> Response:
    return Response(f"{message}\n".encode(errors="backslashreplace"), status)
