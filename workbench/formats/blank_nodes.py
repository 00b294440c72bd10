"""Labels for blank nodes that are the same at every reading of a file."""

from workbench.logic.terms import BlankNode

_UNLABELLED = "anon"


def numbered(number: int) -> BlankNode:
    """The node that the file leaves without a label, such as `[]`."""
    return BlankNode(f"{_UNLABELLED}{number}")


def written(label: str) -> BlankNode:
    """The node with this label in the file. The label is kept, unless it could be taken for a numbered one."""
    return BlankNode(label.replace(_UNLABELLED, _UNLABELLED + "_", 1) if label.startswith(_UNLABELLED) else label)
