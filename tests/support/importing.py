"""Ontologies that import one another, and a web server on this computer to fetch them from."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

PREFIXES = """@prefix : <http://ex.org/zoo#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
"""
CAT, CATS_ARE_ANIMALS = ":Cat a owl:Class . :tom a :Cat .", ":Cat rdfs:subClassOf :Animal ."
ANIMALS = "q(?x) <- Animal(?x)"


def module(iri, imports=(), body=""):
    stated = "".join(f" ; owl:imports <{each}>" for each in imports)
    return f"{PREFIXES}<{iri}> a owl:Ontology{stated} .\n{body}\n"


def write(file, content):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(content.encode() if isinstance(content, str) else content)
    return file


def catalog(*entries):
    return f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">\n{"".join(entries)}\n</catalog>'


def animals(project):
    """The local names of the answers, and whether they are said to be complete."""
    result = project.query(ANIMALS)
    return sorted(str(row[0]).rpartition("#")[2] for row in result), result.complete


class Site(ThreadingHTTPServer):
    """`pages` has, by path, a text or a function that answers."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.pages, self.asked = {}, []
        self.url = f"http://127.0.0.1:{self.server_port}"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        page = self.server.pages.get(self.path)
        with suppress(ConnectionError):
            if callable(page):
                page(self)
            else:
                self.answer(404 if page is None else 200, page or "")

    def answer(self, status, content="", **headers):
        content = content.encode() if isinstance(content, str) else content
        self.send_response(status)
        for name, value in {"Content-Length": len(content), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_):
        pass


@contextmanager
def serving(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with Site() as site:
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        yield site
        site.shutdown()
