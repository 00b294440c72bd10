"""Adding, renaming, deleting and moving names in the tree."""

from collections.abc import Callable
from typing import TypeVar

from workbench.gui.context import Context
from workbench.gui.ontology.browser import Browser
from workbench.gui.ontology.lazy_tree import Item
from workbench.gui.widgets.dialogs import TextPrompt
from workbench.logic import edits, refactorings
from workbench.logic import expressions as owl
from workbench.logic.axioms import Declaration
from workbench.logic.edits import Edit
from workbench.logic.names import local_name
from workbench.logic.plurals import counted
from workbench.logic.vocabulary import NOTHING, THING
from workbench.progress import Progress
from workbench.project import editing
from workbench.project.outline import Outline

_E = TypeVar("_E")


class Changes:
    def __init__(self, context: Context, browser: Browser) -> None:
        self._context = context
        self._browser = browser

    def add(self) -> None:
        """Below the selected name."""
        if (outline := self._context.outline) is None:
            return
        item, kinds = self._browser.tree.current(), self._browser.kinds
        kind = next(
            (
                kind
                for above in (item.lineage() if item else ())
                for kind in kinds
                if above.key is kind or isinstance(above.target, kind)
            ),
            kinds[0],
        )
        parent = _container(item, kind) if item else None

        def add(text: str) -> None:
            entity = kind(editing.unused_iri(outline, text))
            self._context.edit(f"add {text}", Edit((Declaration(entity), *refactorings.place(entity, parent))))
            self._browser.select(entity)

        where = f" {'of' if kind is owl.NamedIndividual else 'below'} {outline.names.show(parent)}" if parent else ""
        TextPrompt(self._browser, "Add", f"Name of the new {editing.KIND_NAMES[kind]}{where}", add)

    def rename(self) -> None:
        outline, project = self._context.outline, self._context.project
        if (entity := self._selected()) is None or outline is None or project is None:
            return

        def rename(text: str) -> None:
            new = type(entity)(editing.unused_iri(outline, text, beside=entity.iri))

            def work(progress: Progress) -> tuple[edits.Changes, list[str]]:
                current, mapped = project.document.outline(progress), project.mapped_names(progress)
                with project.reading(progress) as reading:
                    return editing.renaming(reading, current, project.directory, entity, text, mapped)

            def done(outcome: tuple[edits.Changes, list[str]]) -> None:
                self._commit(f"rename {local_name(entity.iri)}", outcome[0], " ".join(outcome[1]))
                self._browser.select(new)

            self._context.tasks.start("Renaming", work, done)

        TextPrompt(
            self._browser, "Rename", f"New name for {outline.names.show(entity.iri)}", rename, local_name(entity.iri)
        )

    def delete(self) -> None:
        if (entity := self._selected()) is None:
            return

        def done(outcome: tuple[edits.Changes, list[str]]) -> None:
            edit, warnings = outcome
            name, gone = local_name(entity.iri), counted(len(edit.removed), "axiom")
            note = (
                f"Deleted {name} and {gone}. Imported facts stay."
                if edit
                else f"Only the data names {name}. Delete its facts under Data."
            )
            if self._commit(f"delete {name}", edit, " ".join([note, *warnings])):
                self._browser.select(None)

        self._with_outline(lambda outline: editing.deleting(outline, entity), done)

    def move(self, dragged: Item, onto: Item) -> None:
        if not isinstance(entity := dragged.target, owl.Entity) or dragged in onto.lineage():
            return
        kind, parent = type(entity), dragged.parent()
        new_parent, old_parent = _container(onto, kind), _container(parent, kind) if isinstance(parent, Item) else None
        fits = any(above.key is kind or isinstance(above.target, kind) for above in onto.lineage()) or new_parent
        if not fits or new_parent in (old_parent, NOTHING):
            return

        def done(edit: Edit) -> None:
            stays = old_parent and not edit.removed
            note = (
                f"It is also still below {local_name(old_parent or '')}: no single axiom puts it there."
                if stays
                else ""
            )
            self._commit(f"move {local_name(entity.iri)}", edit, note)
            self._browser.select(entity)

        self._with_outline(
            lambda outline: refactorings.move(outline.usages(entity.iri), entity, old_parent, new_parent), done
        )

    def _with_outline(self, make: Callable[[Outline], _E], done: Callable[[_E], None]) -> None:
        """The outline on show may be an edit behind."""
        if project := self._context.project:
            self._context.tasks.start(None, lambda progress: make(project.document.outline(progress)), done)

    def _commit(self, title: str, edit: Edit | edits.Changes, note: str) -> bool:
        is_done = self._context.edit(title, edit)
        if note:
            self._context.noted.emit(note)
        return is_done

    def _selected(self) -> owl.Entity | None:
        target = self._browser.target
        return target if isinstance(target, owl.Entity) and target.iri not in (THING, NOTHING) else None


def _container(item: Item, kind: type[owl.Entity]) -> str | None:
    """The nearest name at or above `item` that a name of this kind can lie below; None for the top."""
    holder = owl.Class if kind is owl.NamedIndividual else kind
    found = next((above.target.iri for above in item.lineage() if isinstance(above.target, holder)), None)
    return None if found == THING else found
