"""Union-find. That of networkx would cost each project with an owl:sameAs the import of networkx."""

from collections.abc import Hashable
from typing import Generic, TypeVar

_T = TypeVar("_T", bound=Hashable)


class Partition(Generic[_T]):
    def __init__(self) -> None:
        self._groups: dict[_T, list[_T]] = {}

    def __getitem__(self, member: _T) -> _T:
        """The one that stands for its group."""
        return self.group(member)[0]

    def group(self, member: _T) -> list[_T]:
        return self._groups.get(member) or [member]

    def groups(self) -> list[list[_T]]:
        """Those with several members."""
        return [group for member, group in self._groups.items() if group[0] == member]

    def unite(self, one: _T, other: _T) -> bool:
        """Whether they were apart."""
        larger, smaller = sorted((self.group(one), self.group(other)), key=len, reverse=True)
        if larger[0] == smaller[0]:
            return False
        larger += smaller
        self._groups |= dict.fromkeys((larger[0], *smaller), larger)
        return True
