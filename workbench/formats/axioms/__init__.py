"""Axioms as users type them: one to a line, in Manchester syntax or DL notation."""

from workbench.formats.axioms.parse import Parsed, parse_axiom
from workbench.formats.axioms.scope import NewName
from workbench.formats.axioms.show import show_axiom, show_expression, show_name
from workbench.formats.axioms.text_view import TextEdit, ontology_text, read_text_edit
from workbench.formats.axioms.tokens import Token, TokenKind, tokenize
from workbench.formats.axioms.writer import Notation

__all__ = [
    "NewName",
    "Notation",
    "Parsed",
    "TextEdit",
    "Token",
    "TokenKind",
    "ontology_text",
    "parse_axiom",
    "read_text_edit",
    "show_axiom",
    "show_expression",
    "show_name",
    "tokenize",
]
