"""What a `spark://` URL says."""

import re
from typing import NamedTuple

from sqlalchemy import URL

from workbench.errors import InputError

_HINT = "Write spark://host:port?warehouse=/a/folder/that/the/whole/cluster/sees."
_DEFAULT_PORT = 15002


class Address(NamedTuple):
    remote: str  # as Spark Connect spells it
    user: str | None
    warehouse: str


def address_of(url: URL) -> Address:
    options = {key: value if isinstance(value, str) else "" for key, value in url.query.items()}
    warehouse, ssl = options.pop("warehouse", "").rstrip("/"), options.pop("ssl", "false")
    if url.password or {"token", "password"} & options.keys():
        hint = "Put the token in SPARK_CONNECT_AUTHENTICATE_TOKEN."
        raise InputError("A Spark URL must hold no password.", hint=hint)
    if not re.fullmatch(r"[\w.:-]+", url.host or "") or not 0 < (port := url.port or _DEFAULT_PORT) < 2**16:
        raise InputError("A Spark URL must name the host and the port of a Spark Connect server.", hint=_HINT)
    if url.database or options or ssl not in ("true", "false"):
        raise InputError("A Spark URL has no path, and no options but warehouse and ssl=true.", hint=_HINT)
    if not re.match(r"/|[a-z][a-z0-9]+:/", warehouse):
        raise InputError("A Spark URL must name a warehouse: an absolute path, or a URL such as hdfs://…", hint=_HINT)
    if found := re.search(r"[*?\[\]{}\\\x00-\x1f\ud800-\udfff]", warehouse):
        raise InputError(f"Spark cannot read a warehouse whose path has {found[0]!a}.", hint="Choose another folder.")
    host = f"[{url.host}]" if ":" in str(url.host) else url.host
    return Address(f"sc://{host}:{port}/;use_ssl={ssl}", url.username, warehouse)
