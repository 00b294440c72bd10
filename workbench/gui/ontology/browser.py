"""The trees of classes, properties and individuals, with their search."""

from collections.abc import Callable, Collection, Sequence
from functools import partial

from PySide6.QtCore import QEvent, QSignalBlocker, Signal
from PySide6.QtWidgets import QTabBar, QTreeWidgetItem

from workbench.answering.class_hierarchy import ClassHierarchy
from workbench.answering.facts import Selection, class_sizes, find_facts, find_individuals
from workbench.answering.reading import Reading
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import StoredOnly
from workbench.gui.ontology.full_hierarchy import FullHierarchy
from workbench.gui.ontology.lazy_tree import Item, LazyTree, Target
from workbench.gui.tasks import Latest
from workbench.gui.widgets.basics import Label, SearchField, Switch, column, named, row, toggle, tooltip
from workbench.gui.workspace import Pane
from workbench.logic import expressions as owl
from workbench.logic.ordering import natural_key
from workbench.logic.terms import BlankNode, Term
from workbench.logic.vocabulary import NOTHING, THING
from workbench.project.editing import KIND_NAMES
from workbench.project.outline import Outline, Tree

_TABS: dict[str, tuple[type[owl.Entity], ...]] = {
    "Classes": (owl.Class,),
    "Properties": (owl.ObjectProperty, owl.DataProperty, owl.AnnotationProperty),
    "Individuals": (owl.NamedIndividual,),
}
_MAX_INDIVIDUALS = 1_000
_SMALL = 60  # so few names are shown with all levels open
_FEW_ROOTS = 6  # and so few roots with their children


class Browser(Pane):
    selected = Signal(object)  # a Target, or None for the ontology as a whole
    classified = Signal(object)  # the full hierarchy if that is on show, or None

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.tabs = named(QTabBar(expanding=False, usesScrollButtons=False), "Kind of name")
        for title in _TABS:
            self.tabs.addTab(title)
        self.search, self.tree = SearchField("Search"), LazyTree("Names")
        self.source = Switch("Hierarchy", {"told": "Told", "inferred": "Inferred", "full": "Full"})
        self.source.setToolTip("Full reasons about classes with every SHIN axiom, which can take longer")
        self.full = FullHierarchy(context)
        self._hierarchy: ClassHierarchy | None = None  # if that is what is on show
        self.labels = toggle("Labels", context.labels)
        self.labels.setToolTip("Show labels in place of names")
        self.count = Label(role="muted")
        self.stored_only = StoredOnly(context, "mapped individuals are not listed.", lambda: self._shows_individuals)
        self.tools = row(self.source, self.labels, None, spacing=2)
        self.setLayout(
            column(self.tabs, self.search, self.tools, self.stored_only, self.full, (self.tree, 1), self.count)
        )
        self.target: Target | None = None
        self._task = Latest(context.tasks)
        self._builds = 0
        self._seen: set[owl.Entity] = set()
        for signal in (self.tabs.currentChanged, self.search.settled, self.source.changed, context.ontology_changed):
            signal.connect(lambda: self.invalidate())
        self.full.finished.connect(self.invalidate)
        context.model_changed.connect(lambda: self.invalidate() if self._shows_individuals else None)
        context.ontology_changed.connect(self._forget_what_is_gone)
        context.display_changed.connect(self._follow_display)
        context.opened.connect(self._reset)
        self.labels.toggled.connect(lambda is_on: context.set_display(context.notation, is_on))
        self.tree.currentItemChanged.connect(self._on_current)
        self.search.returnPressed.connect(self._enter_results)

    @property
    def kinds(self) -> tuple[type[owl.Entity], ...]:
        return _TABS[self.tabs.tabText(self.tabs.currentIndex())]

    def select(self, target: Target | None) -> None:
        """Also in the tree, as soon as that has it."""
        self.target = target
        self.search.clear()
        kind = owl.NamedIndividual if isinstance(target, BlankNode) else type(target)
        with QSignalBlocker(self.tabs):
            self.tabs.setCurrentIndex(
                next((i for i, kinds in enumerate(_TABS.values()) if kind in kinds), self.tabs.currentIndex())
            )
        self.selected.emit(target)
        self.invalidate()

    def fill(self) -> None:
        outline, text, inferred = self.context.outline, self.search.text().strip(), self.source.choice != "told"
        self.stored_only.follow()
        is_full = self.source.choice == "full" and self.kinds == (owl.Class,)
        hierarchy = self._hierarchy = self.full.of(outline if is_full else None)
        self.classified.emit(hierarchy)
        if outline is None:
            self._start_over("Reading the ontology…")
        elif self._shows_individuals and text:
            found = self.context.reading(lambda reading: find_individuals(reading, text, 200))
            self._task.start(
                None, found, lambda terms: self._show_found([*map(self._individual, terms)], None), self._failed
            )
        elif self._shows_individuals:
            sizes = self.context.reading(lambda reading: class_sizes(reading, told=not inferred))
            self._task.start(None, sizes, self._show_groups, self._failed)
        elif text:
            kinds = self.kinds
            self._task.start(
                None,
                lambda _: [(kind, *outline.search(kind, text)) for kind in kinds],
                partial(self._show_matches, outline),
            )
        else:
            kinds, labels = self.kinds, self.context.labels

            def trees(_: object) -> dict[type[owl.Entity], Tree]:
                if hierarchy:
                    return {owl.Class: outline.full_tree(hierarchy, labels)}
                return {kind: outline.tree(kind, inferred, labels) for kind in kinds}

            self._task.start("Arranging the tree", trees, partial(self._show_trees, outline))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.StyleChange and self.context.outline:  # items hold their colours
            self.invalidate()

    @property
    def _shows_individuals(self) -> bool:
        return self.kinds == (owl.NamedIndividual,)

    def _show_trees(self, outline: Outline, trees: dict[type[owl.Entity], Tree]) -> None:
        root, size = self._start_over(), sum(len(outline.members[kind]) for kind in trees)
        tops = []
        for kind, tree in trees.items():
            if kind is owl.Class:
                top = Item("owl:Thing", "class", owl.Class(THING))
            else:
                top = Item(KIND_NAMES[kind].capitalize().replace("property", "properties"), "folder", key=kind)
            make = partial(self._entity, outline, tree, kind)
            tops.append(top.with_children(partial(self._add_children, tree.roots, make)) if tree.roots else top)
            self.tree.opened.add(top.key)
            # Once only, so that what the user closes stays closed.
            opened = tree.children if size <= _SMALL else tree.roots if len(tree.roots) <= _FEW_ROOTS else ()
            self.tree.opened |= (parents := set(map(kind, opened))) - self._seen
            self._seen |= parents
        self.tree.add(root, tops, lambda top: top)
        empty = self._unsatisfiable(outline) if owl.Class in trees else ()
        unsatisfiable = f", {len(empty):,} unsatisfiable" if empty else ""
        self.count.setText(f"{size:,} {self.tabs.tabText(self.tabs.currentIndex()).lower()}{unsatisfiable}")
        if isinstance(self.target, owl.Entity) and (kind := type(self.target)) in trees:
            item: Item | None = tops[list(trees).index(kind)]
            for iri in trees[kind].path_to(self.target.iri):
                item = item and self.tree.descend(item, iri, kind(iri))
            if item and item.target == self.target:
                with QSignalBlocker(self.tree):
                    self.tree.setCurrentItem(item)

    def _unsatisfiable(self, outline: Outline) -> Collection[str]:
        return self._hierarchy.unsatisfiable if self._hierarchy else outline.unsatisfiable

    def _entity(self, outline: Outline, tree: Tree | None, kind: type[owl.Entity], iri: str) -> Item:
        is_unsatisfiable = kind is owl.Class and (iri in self._unsatisfiable(outline) or iri == NOTHING)
        same = self._hierarchy.equivalents.get(iri, ()) if self._hierarchy and kind is owl.Class else ()
        title = " ≡ ".join(outline.title(each, self.context.labels) for each in (iri, *same))
        item = Item(title, "fault" if is_unsatisfiable else KIND_NAMES[kind], kind(iri))
        if is_unsatisfiable:
            item.tint("fault")
            item.setToolTip(0, tooltip(f"{iri}\nUnsatisfiable: it can have no instance."))
        if iri in outline.deprecated:
            font = item.font(0)
            font.setStrikeOut(True)
            item.setFont(0, font)
        if tree and (children := tree.children.get(iri)):
            item.with_children(partial(self._add_children, children, partial(self._entity, outline, tree, kind)))
        return item

    def _add_children(self, values: Sequence[str], make: Callable[[str], Item], parent: Item) -> None:
        self.tree.add(parent, values, make)

    def _show_matches(self, outline: Outline, found: list[tuple[type[owl.Entity], list[str], int]]) -> None:
        items = [self._entity(outline, None, kind, iri) for kind, iris, _ in found for iri in iris]
        self._show_found(items, sum(count for _, _, count in found))

    def _show_found(self, items: list[Item], total: int | None) -> None:
        self._start_over("Nothing has that name or label.").addChildren(list[QTreeWidgetItem](items))
        self.count.setText(
            f"{len(items):,} of {total:,} found" if total and total > len(items) else f"{len(items):,} found"
        )

    def _show_groups(self, sizes: dict[str, int]) -> None:
        outline, build = self.context.outline, self._builds + 1
        empty = "There are no individuals yet. Import some data, or type an axiom like: ann Type Student"
        root = self._start_over("No individuals are stored." if self.context.virtual_mappings else empty)

        def group(iri: str) -> Item:
            title = "All" if iri == THING else outline.title(iri, self.context.labels) if outline else iri
            item = Item(f"{title}  ({sizes[iri]:,})", "class", owl.Class(iri), key=("instances", iri))
            return item.with_children(partial(self._load_instances, iri, sizes[iri], build))

        if len(sizes) <= 5:
            self.tree.opened.update(("instances", iri) for iri in sizes if iri != THING)
        self.tree.add(root, list(sizes), group)
        self.count.setText(f"{sizes.get(THING, 0):,} individuals")

    def _load_instances(self, iri: str, size: int, build: int, parent: Item) -> None:
        which = "told" if self.source.choice == "told" and iri != THING else "all"

        def look(reading: Reading) -> list[Term]:
            terms = {fact.terms[0] for fact in find_facts(reading, Selection((iri, 1), which=which), _MAX_INDIVIDUALS)}
            return sorted(terms, key=lambda term: natural_key(str(term)))

        def show(terms: list[Term]) -> None:
            if build == self._builds:
                self.tree.add(parent, terms, self._individual)
                if size > _MAX_INDIVIDUALS:
                    parent.addChild(more := Item(f"Search for the other {size - len(terms):,}", "search"))
                    more.tint("muted")

        self.context.tasks.start(None, self.context.reading(look), show)

    def _individual(self, term: Term) -> Item:
        target = term if isinstance(term, BlankNode) else owl.NamedIndividual(str(term))
        outline = self.context.outline
        title = outline.title(term, self.context.labels) if outline and isinstance(term, str) else str(term)
        return Item(title, "individual", target)

    def _start_over(self, empty_text: str = "") -> QTreeWidgetItem:
        self._builds += 1
        self.count.clear()
        with QSignalBlocker(self.tree):
            return self.tree.start_over(empty_text)

    def _failed(self, error: Exception) -> None:
        self._start_over(str(error))

    def _on_current(self) -> None:
        if item := self.tree.current():
            self.target = None if item.target == owl.Class(THING) else item.target
            self.selected.emit(self.target)

    def _enter_results(self) -> None:
        if tops := self.tree.tops():
            self.tree.setCurrentItem(tops[0])
            self.tree.setFocus()

    def _forget_what_is_gone(self) -> None:
        outline, target = self.context.outline, self.target
        if (
            outline
            and isinstance(target, owl.Entity)
            and type(target) in outline.members
            and not outline.usages(target.iri)
        ):
            self.target = None
            self.selected.emit(None)

    def _follow_display(self) -> None:
        with QSignalBlocker(self.labels):
            self.labels.setChecked(self.context.labels)
        self.invalidate()

    def _reset(self) -> None:
        self.target = None
        self.tree.opened.clear()
        self.search.clear()
        self._start_over()
        self._seen.clear()
        self.invalidate()
