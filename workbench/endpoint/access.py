"""Keeps out the web pages that a user happens to have open, which can send requests to any port."""

from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from urllib.parse import urlsplit

from werkzeug import Request

from workbench.endpoint.addresses import is_loopback
from workbench.endpoint.refusal import RefusalError
from workbench.endpoint.remarks import HEADERS


@dataclass(frozen=True)
class Access:
    local_name: str | None  # what the endpoint was told to listen on, if that is a loopback address
    origins: frozenset[str]

    def check(self, request: Request) -> None:
        host, origin = request.headers.get("Host", ""), request.origin
        # A page can point its own name at this computer, and is then of the same origin: DNS rebinding.
        if self.local_name is not None and host and not self._is_local(host):
            raise RefusalError(
                HTTPStatus.FORBIDDEN, f'This endpoint is for this computer only. Call it localhost, not "{host}".'
            )
        if origin is None:  # as for a page's images and scripts
            is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
            is_foreign &= request.headers.get("Sec-Fetch-Dest") != "document"  # a link that the user follows
        else:
            is_foreign = not self._admits(origin) and origin.partition("://")[2] != host
        if is_foreign:
            raise RefusalError(
                HTTPStatus.FORBIDDEN,
                f"Pages from {origin or 'another site'} may not use this endpoint.\n"
                f"To let them, start it with --cors {origin or 'ORIGIN'}",
            )

    def headers(self, request: Request) -> dict[str, str]:
        """Those that let a page read the response."""
        if request.origin is None or not self._admits(request.origin):
            return {}
        return {
            "Access-Control-Allow-Origin": request.origin,
            "Access-Control-Allow-Headers": "Accept, Content-Type, *",
            "Access-Control-Expose-Headers": ", ".join(HEADERS),
        }

    def _admits(self, origin: str) -> bool:
        return not self.origins.isdisjoint(("*", origin))

    def _is_local(self, host: str) -> bool:
        """With any port, since a tunnel may have another."""
        with suppress(ValueError):
            name = urlsplit(f"//{host}").hostname or ""
            return name == self.local_name or is_loopback(name)
        return False
