"""Queries, written as rules or in SPARQL."""

from workbench.formats.queries.parse import parse_query
from workbench.formats.queries.resolve import Constants
from workbench.formats.queries.tokens import Token, TokenKind, tokenize

__all__ = ["Constants", "Token", "TokenKind", "parse_query", "tokenize"]
