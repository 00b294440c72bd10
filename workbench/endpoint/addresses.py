"""Where an endpoint listens, and who can reach it there."""

import errno
import os
import socket
from ipaddress import ip_address

from workbench.endpoint.options import PATH
from workbench.errors import InputError, UnfinishedError

_LOOPBACK_OF_WILDCARD = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def listen(host: str, port: int) -> socket.socket:
    """Port 0 is any that is free."""
    if not 0 <= port <= 65_535:
        raise InputError(f"There is no port {port}.", hint="Choose one up to 65535, or 0 for any that is free.")
    not_ours = InputError(
        f'"{host}" is not an address of this computer.', hint="Give one that is, or 0.0.0.0 for all of them."
    )
    try:
        found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
    except (OSError, ValueError):
        raise not_ours from None
    family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)  # which every client tries
    try:
        return socket.create_server(address, family=family)
    except OSError as error:
        if error.errno == errno.EADDRNOTAVAIL:
            raise not_ours from None
        cause = "another program is using it" if error.errno == errno.EADDRINUSE else os.strerror(error.errno or 0)
        raise UnfinishedError(
            f"Cannot listen on port {port} of {host}: {cause}.\nChoose another port, or 0 for any that is free."
        ) from error


def is_loopback(host: str) -> bool:
    """From the text alone: what a name resolves to is up to whoever owns it."""
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.removesuffix(".").rpartition(".")[2] == "localhost"


def url_of(address: str, port: int) -> str:
    """One that works on this computer."""
    host = _LOOPBACK_OF_WILDCARD.get(address, address)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}{PATH}"


def exposure(address: str, port: int) -> list[str]:
    """A warning, if other computers can reach it."""
    if is_loopback(address):
        return []
    where = "this computer" if address in _LOOPBACK_OF_WILDCARD else address
    return [f"Anyone who can reach port {port} of {where} can read all the data: there is no password or encryption."]
