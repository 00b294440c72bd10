"""Walking a graph. networkx is loaded when it is first used: importing it takes a fifth of the window's start."""

from collections.abc import Callable, Hashable, Iterable
from importlib import import_module
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    import networkx as nx
else:

    class _Late:
        def __getattr__(self, name: str) -> object:
            return getattr(import_module("networkx"), name)

    nx = _Late()

__all__ = ["nx", "reached"]

_Node = TypeVar("_Node", bound=Hashable)


def reached(starts: Iterable[_Node], neighbours: Callable[[_Node], Iterable[_Node]]) -> list[_Node]:
    """The `starts` and all that they lead to, breadth first. No graph has to be built for it."""
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for node in found:  # grows while it is read
        for other in neighbours(node):
            if other not in seen:
                seen.add(other)
                found.append(other)
    return found
