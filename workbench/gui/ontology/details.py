"""All about the selected name, or about the ontology as a whole; and the line in which axioms are typed."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QTreeWidgetItem

from workbench.answering.class_hierarchy import ClassHierarchy
from workbench.answering.facts import Selection, count_facts, find_facts
from workbench.answering.reading import Reading
from workbench.answering.report import Ignored
from workbench.errors import InputError
from workbench.formats.axioms import show_name
from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings.modes import StoredOnly
from workbench.gui.ontology.lazy_tree import Target
from workbench.gui.tasks import Latest
from workbench.gui.widgets.axiom_list import AxiomList
from workbench.gui.widgets.basics import Label, button, column, local, row
from workbench.gui.widgets.dialogs import show_text
from workbench.gui.widgets.entry import Entry
from workbench.gui.workspace import Pane
from workbench.logic import axioms as ax
from workbench.logic import expressions as owl
from workbench.logic.edits import Edit
from workbench.logic.names import Names
from workbench.logic.ordering import natural_key
from workbench.logic.plurals import counted
from workbench.logic.terms import BlankNode
from workbench.logic.vocabulary import NOTHING
from workbench.project.editing import KIND_NAMES, known_axiom, typed_axiom
from workbench.project.outline import Outline

_HINT = "Manchester or DL:  Student SubClassOf takesCourse some Course  ·  Student ⊑ ∃takesCourse.Course"
_ABOVE = "Lies below, told or inferred"
_FULLY_ABOVE = "Lies below, as only the full hierarchy shows"
_UNSATISFIABLE = "Unsatisfiable because of"
_MAX_FACTS = 1_000
_Sections = dict[str, Sequence[ax.Axiom | str]]


@dataclass(frozen=True)
class _InData:
    summary: str
    sections: _Sections


class Details(Pane):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.target: Target | None = None
        self.title, self.subtitle = Label(role="title"), Label(role="muted", wrap=True)
        self.count, self.link = Label(), button("", self._follow_link, role="quiet")
        self.axioms = AxiomList("Axioms", context)
        self.entry = Entry("Add an axiom", _HINT, self._names, self._submit)
        self.stored_only = StoredOnly(
            context, "the mapped facts are not counted here.", lambda: self.target is not None
        )
        self.setLayout(
            column(
                column(row((self.title, 1), self.count, self.link), self.subtitle, spacing=0),
                self.stored_only,
                (self.axioms, 1),
                self.entry,
            )
        )
        self._replacing: ax.Axiom | None = None
        self._sections: _Sections = {}
        self._hierarchy: ClassHierarchy | None = None
        self._ignored: Ignored = {}  # as the list shows them
        self._describing, self._counting, self._tracing = (Latest(context.tasks) for _ in range(3))
        local(
            self.axioms,
            command("Edit axiom", self, self.edit_selected, "edit"),
            command("Delete", self, self.delete_selected, "delete"),
            command("Why?", self, self._explain, "why"),
        )
        self.axioms.itemActivated.connect(self._activated)
        self.entry.editor.abandoned.connect(self.stop_replacing)
        for signal in (context.ontology_changed, context.display_changed):
            signal.connect(self.invalidate)
        context.model_changed.connect(self._follow_model)
        context.opened.connect(self._reset)

    def show_target(self, target: Target | None) -> None:
        if target != self.target:
            self.stop_replacing()
            self.axioms.wanted = None
        self.target = target
        self.invalidate()

    def show_hierarchy(self, hierarchy: ClassHierarchy | None) -> None:
        if hierarchy is not self._hierarchy:
            self._hierarchy = hierarchy
            self.invalidate()

    def stop_replacing(self) -> None:
        if self._replacing is not None:
            self._replacing = None
            self.entry.reset()

    def fill(self) -> None:
        outline, target = self.context.outline, self.target
        self._counting.drop()
        self._tracing.drop()
        self.count.clear()
        self.link.hide()
        self.stored_only.follow()
        if outline is None:
            self.title.clear()
            self.subtitle.clear()
            self.axioms.show_sections({})
            return
        if target is None:
            self.title.setText(self.context.project.ontology_file.name if self.context.project else "")
            self.subtitle.setText(
                f"{outline.ontology.iri or 'Ontology'} · {counted(len(outline.ontology.axioms), 'axiom')}"
            )
        elif isinstance(target, BlankNode):
            self.title.setText(str(target))
            self.subtitle.setText("An individual without a name")
        else:
            self.title.setText(outline.title(target.iri, self.context.labels))
            empty = self._hierarchy.unsatisfiable if self._hierarchy else outline.unsatisfiable
            mark = "Unsatisfiable " if isinstance(target, owl.Class) and target.iri in empty else ""
            self.subtitle.setText(f"{(mark + KIND_NAMES[type(target)]).capitalize()} · {target.iri}")
        labels, hierarchy, ignored = self.context.labels, self._hierarchy, self.context.ignored
        self._ignored = ignored
        self._describing.start(None, lambda _: _sections(outline, target, labels, hierarchy, ignored), self._described)

    def edit_selected(self) -> None:
        for axiom in self.axioms.selected_axioms()[:1]:
            if isinstance(axiom, ax.Uninterpreted):
                self.context.noted.emit("This is no OWL axiom, so it can be deleted but not edited.")
            else:
                self._replacing = axiom
                self.entry.begin(self.context.show(axiom), "Replace")

    def delete_selected(self) -> None:
        if axioms := self.axioms.selected_axioms():
            self.context.edit(f"delete {counted(len(axioms), 'axiom')}", Edit(removed=tuple(axioms)))

    def _described(self, sections: _Sections) -> None:
        self._sections = sections
        self.axioms.show_sections(sections, "Nothing is said yet. Type an axiom below.")
        self._count()
        is_empty = (
            isinstance(self.target, owl.Class) and self._hierarchy and self.target.iri in self._hierarchy.unsatisfiable
        )
        if is_empty and not sections[_UNSATISFIABLE]:
            self._trace(
                NOTHING, lambda axioms: self._described(sections | {_UNSATISFIABLE: axioms}) if axioms else None
            )

    def _trace(self, above: str, then: Callable[[list[ax.Axiom]], object]) -> None:
        """Why the full hierarchy has the selected class below that one."""
        if (outline := self.context.outline) and isinstance(self.target, owl.Class):
            self._tracing.start("Finding the reason", partial(outline.why_below, self.target.iri, above), then)

    def _follow_model(self) -> None:
        self._count() if self.isVisible() and self._ignored == self.context.ignored else self.invalidate()

    def _count(self) -> None:
        if (target := self.target) is not None and self.context.status and not self._describing.running:
            look = self.context.reading(lambda reading: _in_data(reading, target))
            self._counting.start(None, look, self._counted, lambda _: None)  # the status bar has the error

    def _counted(self, found: _InData) -> None:
        self.count.setText("Stored: " * bool(self.context.virtual_mappings) + found.summary)
        self.link.setText(
            "Show in the model" if isinstance(self.target, owl.NamedIndividual | BlankNode) else "Show the facts"
        )
        self.link.show()
        if found.sections:
            self.axioms.show_sections(self._sections | found.sections, "Nothing is said yet. Type an axiom below.")

    def _follow_link(self) -> None:
        target = self.target
        if isinstance(target, owl.NamedIndividual | BlankNode):
            self.context.requested.emit("model", target if isinstance(target, BlankNode) else target.iri)
        elif target is not None:
            self.context.requested.emit("data", _predicate(target))

    def _names(self) -> Names:
        return self.context.outline.names if self.context.outline else Names()

    def _submit(self, text: str) -> None:
        edit, _ = typed_axiom(text, self._names(), self._replacing)
        if not self.context.edit("change an axiom" if self._replacing else "add an axiom", edit):
            self.context.noted.emit("The ontology has this axiom already.")
        elif isinstance(self.target, owl.Entity) and all(self.target not in axiom.entities() for axiom in edit.added):
            self.context.noted.emit("Added. It is not about the selected name, so it is listed elsewhere.")
        self._replacing = None

    def _activated(self, _: QTreeWidgetItem) -> None:
        self.edit_selected() if self.axioms.selected_axioms() else self._explain()

    def _explain(self) -> None:
        """The selected line: an axiom, an inferred fact, or a name that the target lies below."""
        target, item = self.target, self.axioms.currentItem()
        text = item.text(0) if item and item.isSelected() else ""
        if text in self._sections.get(_FULLY_ABOVE, ()) and isinstance(target, owl.Class) and self._hierarchy:
            shown = {
                show_name(iri, self._names(), self.context.labels): iri for iri in self._hierarchy.above(target.iri)
            }
            title = f"Why {self.title.text()} lies below {text}"
            self._trace(shown[text], lambda axioms: show_text(self, title, "\n".join(map(self.context.show, axioms))))
            return
        if isinstance(target, owl.Entity) and text in self._sections.get(_ABOVE, ()):
            keyword = "SubClassOf" if isinstance(target, owl.Class) else "SubPropertyOf"
            text = f"<{target.iri}> {keyword} {text}"
        with suppress(InputError):  # the line is a heading
            asked = self.axioms.selected_axioms() or [known_axiom(text, self.context.names, "statement")]
            self.context.requested.emit("health", asked[0])

    def _reset(self) -> None:
        self._replacing = None
        self.entry.reset()
        self.show_target(None)


def _predicate(entity: owl.Entity) -> tuple[str, int]:
    return entity.iri, 1 if isinstance(entity, owl.Class) else 2


def _sections(
    outline: Outline,
    target: Target | None,
    labels: bool,
    hierarchy: ClassHierarchy | None,
    ignored: Ignored,
) -> _Sections:
    if isinstance(target, BlankNode):
        return {}
    if target is None:
        used = [axiom for axiom in outline.ontology.axioms if outline.use(axiom, ignored).extent == "used"]
        about = [
            f"{outline.names.show(a.property.iri)} {outline.names.show(a.value)}" for a in outline.ontology.annotations
        ]
        return {
            "Annotations": about,
            "Not used in full": [a for a in outline.ontology.axioms if outline.use(a, ignored).reason],
            "Axioms": used,
        }
    own, annotations, usages = outline.about(target.iri)
    above = outline.inferred_parents(target)
    further = hierarchy.above(target.iri).difference(above) if hierarchy and isinstance(target, owl.Class) else ()
    return {
        _UNSATISFIABLE: outline.why_unsatisfiable(target.iri),
        "Axioms": own,
        "Annotations": annotations,
        "Usages": usages,
        _ABOVE: [show_name(iri, outline.names, labels) for iri in above],
        _FULLY_ABOVE: [show_name(iri, outline.names, labels) for iri in sorted(further, key=natural_key)],
    }


def _in_data(reading: Reading, target: Target) -> _InData:
    if isinstance(target, owl.Entity) and not isinstance(target, owl.NamedIndividual):
        told, total = count_facts(reading, _predicate(target))
        return _InData(f"{counted(total, 'instance' if isinstance(target, owl.Class) else 'fact')}, {told:,} told", {})
    found = find_facts(reading, Selection(about=[target if isinstance(target, BlankNode) else target.iri]), _MAX_FACTS)
    told_facts, inferred = (
        [*dict.fromkeys(fact.text for fact in found if fact.told == told)] for told in (True, False)
    )
    summary = f"{'' if found.whole else 'over '}{counted(len(told_facts) + len(inferred), 'fact')}"
    return _InData(summary, {"Told facts": told_facts, "Inferred facts": inferred})
