"""A real Oxigraph server on the loopback address, with some data of its own."""

import json
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib import request
from urllib.parse import urlencode

OXIGRAPH = Path(sys.executable).with_name("oxigraph")
OWN = "<urn:mine> a <http://ex.org/A> . GRAPH <urn:my:graph> { <urn:mine> a <http://ex.org/B> }"
DIRECT = request.build_opener(request.ProxyHandler({}))


def sent(url, operation, text):
    asked = request.Request(f"{url}/{operation}", urlencode({operation: text}).encode(), {"Accept": "application/json"})
    with DIRECT.open(asked, timeout=10) as response:
        return response.read()


def contents(url):
    return json.loads(sent(url, "query", "SELECT * { {?s ?p ?o} UNION { GRAPH ?g {} } } ORDER BY ?g"))


@contextmanager
def serving():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{free.getsockname()[1]}"
    with subprocess.Popen([OXIGRAPH, "serve", "--bind", address], stderr=subprocess.DEVNULL) as server:
        try:
            for _ in range(600):
                try:
                    sent(f"http://{address}", "update", f"INSERT DATA {{ {OWN} }}")
                    break
                except OSError:
                    time.sleep(0.05)
            yield f"http://{address}"
        finally:
            server.kill()
