"""An ontology indexed for browsing: its trees, and all that is said about each name."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from workbench.answering.class_hierarchy import ClassHierarchy, classify, why_below
from workbench.answering.report import Ignored
from workbench.formats.axioms import show_name
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.graphs import reached
from workbench.logic.names import Names, local_name
from workbench.logic.ordering import natural_key, sorted_gently
from workbench.logic.refactorings import DEPRECATED, iris_in
from workbench.logic.vocabulary import BUILT_IN_ANNOTATION_PROPERTIES, NOTHING, THING
from workbench.progress import Progress
from workbench.project.closure import Closure
from workbench.reasoning import taxonomy
from workbench.reasoning.justifications import why_unsatisfiable
from workbench.reasoning.normal_form import Role
from workbench.reasoning.tbox import TBox
from workbench.store.dictionary import batches

_MAX_FOUND = 200
_ESCAPED_QUOTE = re.compile(r"\\(['\\])")


@dataclass(frozen=True)
class Tree:
    roots: Sequence[str]
    children: Mapping[str, Sequence[str]]
    parents: Mapping[str, Sequence[str]]

    def path_to(self, iri: str) -> list[str]:
        """From a root down to `iri`; empty if it is not in the tree."""
        paths, seen, roots = [[iri]], {iri}, set(self.roots)
        for path in paths:  # grows while it is read
            if path[0] in roots:
                return path
            paths += [[parent, *path] for parent in self.parents.get(path[0], ()) if parent not in seen]
            seen.update(self.parents.get(path[0], ()))
        return []


@dataclass(frozen=True)
class Use:
    """What the engine does with an axiom: "used", "partly used", "not used", or "" if it has no logical meaning."""

    extent: str
    reason: str = ""


class Outline:
    """Making one, and `tree`, take time on a large ontology. The rest is quick."""

    def __init__(self, closure: Closure, tbox: TBox, names: Names, progress: Progress) -> None:
        self._tbox = tbox
        self.closure = closure
        self.ontology = tbox.ontology
        self.names = names
        self._usages: dict[str, list[ax.Axiom]] = defaultdict(list)
        self.deprecated: set[str] = set()
        progress.start("Indexing the ontology", len(self.ontology.axioms))
        for batch in batches(self.ontology.axioms, 2_000):
            progress.advance(len(batch))
            for axiom in batch:
                for iri in set(iris_in(axiom)):
                    self._usages[iri].append(axiom)
                if isinstance(axiom, ax.AnnotationAssertion) and axiom.property.iri == DEPRECATED:
                    self.deprecated.add(str(axiom.subject))
        self.members: dict[type[owl.Entity], frozenset[str]] = {
            owl.Class: names.classes - {THING, NOTHING},
            owl.ObjectProperty: names.object_properties,
            owl.DataProperty: names.data_properties,
            owl.AnnotationProperty: names.annotation_properties - BUILT_IN_ANNOTATION_PROPERTIES,
        }
        self._texts = {kind: {iri: self._searchable(iri) for iri in iris} for kind, iris in self.members.items()}
        progress.start("Classifying")
        self._unused = {unused.axiom: unused for unused in tbox.form.unused}
        self.unsatisfiable = {iri for iri in self.members[owl.Class] if tbox.is_unsatisfiable(iri)}
        self._trees: dict[tuple[type[owl.Entity], bool, bool], Tree] = {}

    def title(self, iri: str, labels: bool) -> str:
        """Without the quotes that an axiom would need."""
        name = show_name(iri, self.names, labels)
        return _ESCAPED_QUOTE.sub(r"\1", name[1:-1]) if name.startswith("'") else name

    def tree(self, kind: type[owl.Entity], inferred: bool, labels: bool) -> Tree:
        if (key := (kind, inferred, labels)) not in self._trees:
            members = self.members[kind]
            if not inferred or kind is owl.AnnotationProperty:
                parents = self._told[kind]
            elif kind is owl.Class:
                parents = taxonomy.inferred_class_parents(self._tbox, members)
                members = members | {NOTHING} if self.unsatisfiable else members
            else:
                parents = taxonomy.inferred_property_parents(self._tbox, members)
            self._trees[key] = _tree(members, parents, lambda iri: natural_key(self.title(iri, labels)))
        return self._trees[key]

    def classify(self, progress: Progress) -> ClassHierarchy:
        return classify(self._tbox, self.names, progress)

    def why_below(self, sub: str, sup: str, progress: Progress) -> list[ax.Axiom]:
        return why_below(self._tbox, self.names, sub, sup, progress)

    def full_tree(self, hierarchy: ClassHierarchy, labels: bool) -> Tree:
        parents = {iri: list(above) for iri, above in hierarchy.parents.items()}
        if hierarchy.unsatisfiable:
            parents |= {NOTHING: [], **{iri: [NOTHING] for iri in hierarchy.unsatisfiable}}
        return _tree(parents, parents, lambda iri: natural_key(self.title(iri, labels)))

    def search(self, kind: type[owl.Entity], text: str) -> tuple[list[str], int]:
        """The best matches by name or label, and the number of all."""
        wanted, texts = text.strip().casefold(), self._texts[kind]
        found = [iri for iri, searchable in texts.items() if wanted in searchable]
        starting = [iri for iri in found if f"\n{wanted}" in texts[iri]]
        exact = [iri for iri in starting if f"\n{wanted}\n" in texts[iri]]
        ranked = (sorted(group[:_MAX_FOUND], key=natural_key) for group in (exact, starting, found))
        return list(dict.fromkeys(iri for group in ranked for iri in group))[:_MAX_FOUND], len(found)

    def usages(self, iri: str) -> Sequence[ax.Axiom]:
        return self._usages.get(iri, ())

    def use(self, axiom: ax.Axiom, with_data: Ignored | None = None) -> Use:
        """`with_data` are the status's axioms that are not used in full: the data can add some, and reasons."""
        if unused := (with_data or {}).get(axiom) or self._unused.get(axiom):
            return Use(unused.extent, unused.reason)
        return Use("" if isinstance(axiom, _WITHOUT_LOGIC) else "used")

    def why_unsatisfiable(self, iri: str) -> list[ax.Axiom]:
        return list(dict.fromkeys(why_unsatisfiable(self._tbox, iri))) if iri in self.unsatisfiable else []

    def inferred_parents(self, entity: owl.Entity) -> list[str]:
        """Every other name that it lies below, told or not."""
        hierarchy, members = self._tbox.hierarchy, self.members.get(type(entity), frozenset())
        if isinstance(entity, owl.Class):
            above = {concept for concept in self._tbox.closure([entity.iri]) if isinstance(concept, str)}
        else:
            above = {role.name for role in hierarchy.roles.above(Role(entity.iri)) if not role.inverted}
        return sorted(above & members - {entity.iri}, key=natural_key)

    def about(self, iri: str) -> tuple[list[ax.Axiom], list[ax.Axiom], list[ax.Axiom]]:
        """Its own axioms, its annotations, and the axioms of others that use it."""
        own: list[ax.Axiom] = []
        annotations: list[ax.Axiom] = []
        others: list[ax.Axiom] = []
        for axiom in self.usages(iri):
            if iri not in _subjects(axiom):
                others.append(axiom)
            elif not isinstance(axiom, ax.Declaration):
                (annotations if isinstance(axiom, ax.AnnotationAssertion) else own).append(axiom)
        return own, annotations, others

    @cached_property
    def _told(self) -> dict[type[owl.Entity], taxonomy.Parents]:
        return taxonomy.told_parents(self.ontology.axioms)

    def _searchable(self, iri: str) -> str:
        return "\n".join(["", local_name(iri), *self.names.labels.get(iri, ()), ""]).casefold()


_WITHOUT_LOGIC = (
    ax.Declaration,
    ax.AnnotationAssertion,
    ax.AnnotationPropertyDomain,
    ax.AnnotationPropertyRange,
)


def _subjects(axiom: ax.Axiom) -> Iterator[str]:
    """The names in whose frame Protégé would show the axiom."""
    match axiom:
        case ax.Uninterpreted():
            parts: tuple[object, ...] = ()
        case ax.ClassAssertion(_, individual):
            parts = (individual,)
        case ax.InverseObjectProperties(first, second):
            parts = (first, second)
        case ax.SubObjectPropertyOf(owl.ObjectPropertyChain(), sup):
            parts = (sup,)
        case _:
            part = getattr(axiom, "subject", None) or next(axiom.parts())
            parts = part if type(part) is tuple else (part,)
    for part in parts:
        if isinstance(part, owl.ObjectSomeValuesFrom | owl.DataSomeValuesFrom):  # ∃r ⊑ A is r's domain
            part = part.property
        part = part.property if isinstance(part, owl.ObjectInverseOf) else part
        if isinstance(part, owl.Entity | str):
            yield part if isinstance(part, str) else part.iri


def _tree(members: Collection[str], parents: taxonomy.Parents, key: Callable[[str], str]) -> Tree:
    ordered = [iri for _, iri in sorted_gently((key(iri), iri) for iri in members)]
    above = {iri: [parent for parent in dict.fromkeys(parents.get(iri, ())) if parent in members] for iri in ordered}
    children: dict[str, list[str]] = defaultdict(list)
    for iri in ordered:
        for parent in above[iri]:
            children[parent].append(iri)
    roots: list[str] = []
    placed: set[str] = set()
    # A told cycle has no root, so its first member becomes one.
    for iri in (*(iri for iri in ordered if not above[iri]), *ordered):
        if iri not in placed:
            roots.append(iri)
            placed.update(reached([iri], lambda parent: set(children.get(parent, ())) - placed))
    return Tree(roots, dict(children), above)
