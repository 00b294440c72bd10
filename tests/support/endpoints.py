"""Plain requests to an endpoint, and a query that keeps one busy."""

import json
from contextlib import closing
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

from tests.support.texts import NS

# Sixty things make 60⁷ rows to count.
THINGS = " ".join(f":t{n} a :T ." for n in range(60))
_SEVEN = " ".join(f"?{name} a :T ." for name in "abcdefg")
ENDLESS = f"SELECT (COUNT(*) AS ?n) {{ {_SEVEN} }}"
HUGE = f"SELECT * {{ {_SEVEN} }}"


class Reply(NamedTuple):
    status: int
    headers: object
    text: str

    @property
    def media_type(self):
        return self.headers.get_content_type()

    @property
    def rows(self):
        assert self.status == 200, self.text
        return values(json.loads(self.text))


def values(document):
    """The rows of a result in JSON, sorted, with local names."""
    names, bindings = document["head"]["vars"], document["results"]["bindings"]
    return sorted(tuple(row[name]["value"].removeprefix(NS) for name in names) for row in bindings)


def sent(url, query=None, *, method="GET", path=None, body=None, headers=(), **parameters):
    """The connection, whose response has not been read."""
    address = urlsplit(url)
    asked = urlencode(({} if query is None else {"query": query}) | parameters, doseq=True)
    client = HTTPConnection(address.netloc, timeout=60)
    client.request(method, (path or address.path) + "?" * bool(asked) + asked, body, dict(headers))
    return client


def received(client):
    with closing(client):
        response = client.getresponse()
        return Reply(response.status, response.headers, response.read().decode())


def ask(url, query=None, **options):
    return received(sent(url, query, **options))
