"""networkx, loaded when it is first used: importing it takes a fifth of the window's start."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import networkx as nx
else:

    class _Late:
        def __getattr__(self, name: str) -> object:
            return getattr(import_module("networkx"), name)

    nx = _Late()

__all__ = ["nx"]
