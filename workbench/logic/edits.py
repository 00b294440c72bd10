"""Changes to an ontology. Each is some axioms out and some in, so each can be undone."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from workbench.logic.axioms import Axiom
from workbench.logic.ontology import Ontology


@dataclass(frozen=True)
class Edit:
    added: tuple[Axiom, ...] = ()
    removed: tuple[Axiom, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.added or self.removed)

    @classmethod
    def between(cls, before: Iterable[Axiom], after: Iterable[Axiom]) -> "Edit":
        old, new = dict.fromkeys(before), dict.fromkeys(after)
        return cls(tuple(a for a in new if a not in old), tuple(a for a in old if a not in new))

    @property
    def inverse(self) -> "Edit":
        return Edit(self.removed, self.added)

    def then(self, later: "Edit") -> "Edit":
        """One edit that does both. What the second undoes is in neither half."""
        return Edit.between((*self.removed, *later.removed), (*self.added, *later.added))

    def applied_to(self, ontology: Ontology) -> Ontology:
        if not self:
            return ontology
        axioms = dict.fromkeys(ontology.axioms)
        for axiom in self.removed:
            axioms.pop(axiom, None)
        return replace(ontology, axioms=tuple(axioms | dict.fromkeys(self.added)))
