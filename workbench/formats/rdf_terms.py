"""What the RDF parsers give: triples, whose blank nodes have the same labels at every reading of a file."""

import re
from typing import TypeAlias

from workbench.logic.terms import BlankNode, Individual, Term

Triple: TypeAlias = tuple[Individual, str, Term]

LANGUAGE_TAG = re.compile(r"[a-z]{1,8}(-[a-z0-9]{1,8})*")
LANGUAGE_HINT = 'Write one like "en" or "pt-BR".'

_UNLABELLED = "anon"


class UnwritableError(Exception):
    """The syntax at hand has no way to write something. The message says why, as a sentence."""


def numbered_node(number: int) -> BlankNode:
    """The node that the file leaves without a label, such as `[]`."""
    return BlankNode(f"{_UNLABELLED}{number}")


def is_numbered(node: BlankNode) -> bool:
    return node.label.startswith(_UNLABELLED) and node.label[len(_UNLABELLED) :].isdigit()


def labelled_node(label: str) -> BlankNode:
    """The node with this label in the file. The label is kept, unless it could be taken for a numbered one."""
    return BlankNode(label.replace(_UNLABELLED, _UNLABELLED + "_", 1) if label.startswith(_UNLABELLED) else label)
