"""What the endpoint says of itself when it is asked no query."""

from io import StringIO

from werkzeug import Request, Response

from workbench.endpoint.negotiation import GRAPHS, TABLES, Format, negotiate
from workbench.endpoint.options import PATH, Options
from workbench.formats.rdf_terms import Triple
from workbench.formats.triple_writers import write_triples
from workbench.logic.terms import IRI, BlankNode
from workbench.logic.vocabulary import TYPE
from workbench.version import VERSION

_SD, _FORMATS = "http://www.w3.org/ns/sparql-service-description#", "http://www.w3.org/ns/formats/"
_PAGE = Format("page", "text/plain", "", ("text/html",))


def describe(request: Request, options: Options) -> Response:
    """A page for people, or a SPARQL 1.1 Service Description."""
    url = request.host_url.removesuffix("/") + PATH
    graphs = [each._replace(aliases=()) for each in GRAPHS]
    offered = [_PAGE, *graphs] if request.path == "/" else [*graphs, _PAGE]
    chosen = negotiate(request.headers.get("Accept", ""), offered, "the service description")
    if chosen is _PAGE:
        return Response(_page(url, options))
    write_triples(out := StringIO(), chosen.name, _triples(url), {"sd": _SD, "formats": _FORMATS})
    return Response(out.getvalue(), mimetype=chosen.media_type)


def _triples(url: str) -> list[Triple]:
    said = [
        (TYPE, _SD + "Service"),
        (_SD + "endpoint", url),
        (_SD + "supportedLanguage", _SD + "SPARQL11Query"),
        *((_SD + "resultFormat", _FORMATS + each.w3c_name) for each in (*TABLES, *GRAPHS)),
    ]
    return [(BlankNode("service"), IRI(predicate), IRI(value)) for predicate, value in said]


def _page(url: str, options: Options) -> str:
    return f"""Winnow {VERSION}: a read-only SPARQL endpoint at {url}

  curl {url} -H "Accept: text/csv" --data-urlencode "query=SELECT * {{ ?s ?p ?o }} LIMIT 10"

SELECT, ASK  {", ".join(each.media_type for each in TABLES)}
CONSTRUCT    {", ".join(each.media_type for each in GRAPHS)}
Defaults     strategy={options.strategy} semantics={options.semantics} ground={str(options.ground).lower()}
Time-out     {"none" if options.timeout is None else f"{options.timeout:g} s"}
Most rows    {"any number" if options.max_rows is None else f"{options.max_rows:,}"}

If a result may be incomplete, its header Winnow-Complete is false, and Winnow-Caveats says why.
"""
