"""Starting and stopping an endpoint, on Waitress."""

import logging
import socket
import threading
from collections.abc import Callable, Iterable
from typing import Any, Self, cast

from waitress import wasyncore
from waitress.server import BaseWSGIServer, create_server

from workbench.answering.planning import check_strategy
from workbench.answering.result import Result
from workbench.answering.tolerance.semantics import check_semantics
from workbench.endpoint.access import Access
from workbench.endpoint.addresses import exposure, is_loopback, listen, url_of
from workbench.endpoint.application import Application
from workbench.endpoint.operation import MAX_BODY_BYTES
from workbench.endpoint.options import HOST, MAX_ROWS, PORT, TIMEOUT, Options, origin
from workbench.progress import Progress
from workbench.project.project import Project

# A query may hold two of the 15 connections that a store's pool has.
QUERIES_AT_ONCE = 6
_MAX_CONNECTIONS = 400  # Windows can wait for 512 sockets


class Endpoint:
    """It answers on threads of its own until it is closed, or its project is. Make one with `serve`."""

    def __init__(
        self,
        project: Project,
        listener: socket.socket,
        host: str,
        options: Options,
        watch: Callable[[Result], None] = lambda _: None,
    ) -> None:
        """`listener` is bound to `host`. `watch` is shown each result, on the thread that made it."""
        address, port = listener.getsockname()[:2]
        self.url = url_of(address, port)
        self.warnings = exposure(address, port)
        if "*" in options.cors:
            self.warnings.append("Any web page that is open in a browser can read all the data.")
        access = Access(host.lower() if is_loopback(address) else None, options.cors)
        self._application = Application(project, options, access, watch)
        self._channels: dict[int, Any] = {}
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # waiting for a turn is no fault
        server = create_server(
            self._application,
            self._channels,
            sockets=[listener],
            ident="Winnow",
            threads=QUERIES_AT_ONCE,
            connection_limit=_MAX_CONNECTIONS,
            channel_request_lookahead=1,  # only by reading on does it learn that a client has left
            max_request_body_size=2 * MAX_BODY_BYTES,  # past this it hangs up, and a client may miss the reason
            log_socket_errors=False,
        )
        self._server = cast(BaseWSGIServer, server)
        self._closing, self._closed = threading.Lock(), False
        self._thread = threading.Thread(target=self._run, name="endpoint", daemon=True)
        self._thread.start()
        project.before_closing(self.close)

    def close(self) -> None:
        """Cancel the running queries, and give up the port."""
        with self._closing:
            if self._closed:
                return
            self._application.stop()
            self._server.task_dispatcher.shutdown()
            self._closed = True
            self._server.pull_trigger()
            self._thread.join()
            self._server.close()
            for channel in list(self._channels.values()):
                channel.handle_close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _run(self) -> None:
        """Waitress's own loop ends only with an interrupt on its thread."""
        while not self._closed:
            wasyncore.loop(timeout=1, use_poll=True, map=self._channels, count=1)


def serve(
    project: Project,
    *,
    port: int = PORT,
    host: str = HOST,
    timeout: float | None = TIMEOUT,
    max_rows: int | None = MAX_ROWS,
    strategy: str = "auto",
    semantics: str = "certain",
    ground: bool = False,
    cors: Iterable[str] = (),
    progress: Progress | None = None,
) -> Endpoint:
    """Start a read-only SPARQL endpoint, and return at once. Port 0 is any that is free."""
    check_strategy(strategy)
    check_semantics(semantics)
    origins = frozenset(map(origin, [cors] if isinstance(cors, str) else cors))
    options = Options(timeout, max_rows, strategy, semantics, ground, cors=origins)
    with project.reading(progress):  # a project that cannot answer fails here, and not at each request
        listener = listen(host, port)
    return Endpoint(project, listener, host, options)
