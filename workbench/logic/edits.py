"""Changes to an ontology. Each is some axioms out and some in, so each can be undone."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from workbench.logic.axioms import Axiom
from workbench.logic.ontology import Ontology

MAIN = ""  # the name of the file that imports the others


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


@dataclass(frozen=True)
class Changes:
    """An edit for each of some files of an ontology: `MAIN`, or an imported one by its path from there."""

    edits: Mapping[str, Edit] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "edits", {name: edit for name, edit in self.edits.items() if edit})

    def __bool__(self) -> bool:
        return bool(self.edits)

    @property
    def added(self) -> tuple[Axiom, ...]:
        return tuple(dict.fromkeys(axiom for edit in self.edits.values() for axiom in edit.added))

    @property
    def removed(self) -> tuple[Axiom, ...]:
        return tuple(dict.fromkeys(axiom for edit in self.edits.values() for axiom in edit.removed))

    @property
    def inverse(self) -> "Changes":
        return Changes({name: edit.inverse for name, edit in self.edits.items()})

    def of(self, name: str) -> Edit:
        return self.edits.get(name, Edit())

    def then(self, later: "Changes") -> "Changes":
        return Changes({name: self.of(name).then(later.of(name)) for name in {**self.edits, **later.edits}})
