"""The role hierarchy and the transitive roles. A role is known by its number, and R⁻ is `R ^ 1`."""

import threading

from workbench.reasoning.normal_form import Role
from workbench.reasoning.tableau.dependencies import FREE, Dependency, both


class RBox:
    """All inclusions come before the first question. Threads may then share it, and name further roles."""

    def __init__(self) -> None:
        self.names: list[Role] = []
        self._numbers: dict[str, int] = {}
        self._parents: dict[int, dict[int, Dependency]] = {}
        self._transitive: dict[int, Dependency] = {}
        self._above: dict[int, dict[int, Dependency]] = {}
        self._transitive_below: dict[int, dict[int, Dependency]] = {}
        self._lock = threading.Lock()

    def number(self, role: Role) -> int:
        if role.name not in self._numbers:
            with self._lock:
                if role.name not in self._numbers:
                    self.names += Role(role.name), Role(role.name, inverted=True)
                    self._numbers[role.name] = len(self.names) - 2
        return self._numbers[role.name] + role.inverted

    def include(self, sub: int, sup: int, why: Dependency) -> None:
        for side in (0, 1):
            self._parents.setdefault(sub ^ side, {}).setdefault(sup ^ side, why)

    def make_transitive(self, role: int, why: Dependency) -> None:
        for side in (0, 1):
            self._transitive.setdefault(role ^ side, why)

    def above(self, role: int) -> dict[int, Dependency]:
        """Each S with R ⊑* S, and why."""
        if role not in self._above:
            found, reached = {role: FREE}, [role]
            for sub in reached:
                for sup, why in self._parents.get(sub, {}).items():
                    if sup not in found:
                        found[sup] = both(why, found[sub])
                        reached.append(sup)
            self._above[role] = found
        return self._above[role]

    def transitive_below(self, role: int) -> dict[int, Dependency]:
        """Each transitive R with R ⊑* S, and why."""
        if role not in self._transitive_below:
            self._transitive_below[role] = {
                sub: both(why, self.above(sub)[role])
                for sub, why in self._transitive.items()
                if role in self.above(sub)
            }
        return self._transitive_below[role]

    def is_simple(self, role: int) -> bool:
        return not self.transitive_below(role)
