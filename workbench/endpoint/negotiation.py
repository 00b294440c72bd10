"""Which format a client wants."""

import re
from collections.abc import Sequence
from http import HTTPStatus
from typing import NamedTuple

from werkzeug.datastructures import MIMEAccept
from werkzeug.http import parse_accept_header

from workbench.endpoint.refusal import RefusalError


class Format(NamedTuple):
    name: str  # as the writers know it
    media_type: str
    w3c_name: str
    aliases: tuple[str, ...] = ()  # what clients also call it


# The first of each is for a client that does not mind.
TABLES = (
    Format("json", "application/sparql-results+json", "SPARQL_Results_JSON", ("application/json",)),
    Format("xml", "application/sparql-results+xml", "SPARQL_Results_XML", ("application/xml", "text/xml")),
    Format("csv", "text/csv", "SPARQL_Results_CSV"),
    Format("tsv", "text/tab-separated-values", "SPARQL_Results_TSV"),
)
GRAPHS = (
    Format("turtle", "text/turtle", "Turtle", ("application/turtle", "application/x-turtle", "text/n3")),
    Format("ntriples", "application/n-triples", "N-Triples", ("text/plain",)),
    Format("rdfxml", "application/rdf+xml", "RDF_XML", ("application/xml", "text/xml")),
)

_BARE_FRACTION = re.compile(r"(?<=q=)(?=\.)")  # Java's own client sends q=.2


def negotiate(accept: str, formats: Sequence[Format], subject: str) -> Format:
    by_type = {each.media_type: each for each in formats}
    meant = {alias: each.media_type for each in formats for alias in each.aliases}
    stated = parse_accept_header(_BARE_FRACTION.sub("0", accept.strip()) or "*/*")
    # Without parameters, such as a charset: there is only one variant of each format.
    plain = [(media_type.partition(";")[0].strip().lower(), quality) for media_type, quality in stated]
    named = {media_type for media_type, _ in plain}
    wanted = MIMEAccept([(meant.get(name, name), quality) for name, quality in plain if meant.get(name) not in named])
    if (best := wanted.best_match(by_type)) is None:
        raise RefusalError(
            HTTPStatus.NOT_ACCEPTABLE,
            f"The Accept header allows none of the formats for {subject}:\n" + "\n".join(by_type),
        )
    return by_type[best]
