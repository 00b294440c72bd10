"""The endpoint's part of `winnow doctor`."""

from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit

from workbench.project.doctor import Trial, attempt, expect


def endpoint_trial() -> Trial:
    return attempt("the SPARQL endpoint", _ask)


def _ask(_: Path) -> None:
    from workbench.endpoint.server import serve  # loading them may be what fails
    from workbench.project.project import Project

    headers = {"Content-Type": "application/sparql-query", "Accept": "text/csv"}
    with Project.temporary(example="students") as project, serve(project, port=0) as endpoint:
        address = urlsplit(endpoint.url)
        with closing(HTTPConnection(address.netloc, timeout=60)) as client:  # unlike urllib, it uses no proxy
            client.request("POST", address.path, "SELECT (COUNT(?x) AS ?n) { ?x a :Student }", headers)
            expect(client.getresponse().read().split(), [b"n", b"5"])
