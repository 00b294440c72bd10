"""Which mapping is shown, what it reads, and whether it is virtual or materialised."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QMenu, QToolButton, QWidget

from workbench.gui.commands import command
from workbench.gui.context import Context
from workbench.gui.data.mappings import modes
from workbench.gui.data.mappings.actions import MappingActions
from workbench.gui.data.mappings.open_mapping import OpenMapping
from workbench.gui.tasks import Task
from workbench.gui.theme import em
from workbench.gui.widgets.basics import Label, Switch, button, column, named, row, tool, tooltip
from workbench.gui.widgets.task_meter import TaskMeter
from workbench.logic.plurals import counted
from workbench.project.mappings.mapping_info import MappingInfo


class Header(QWidget):
    chosen = Signal(str)

    def __init__(
        self, context: Context, act: MappingActions, connect: QAction, groups: Sequence[Sequence[QAction]]
    ) -> None:
        super().__init__()
        self._context, self._act, self._desk = context, act, (desk := act.desk)
        self._mapping: OpenMapping | None = None
        self._task: Task | None = None
        self.names = named(QComboBox(), "Mapping")
        self.names.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.names.setMaximumWidth(18 * em())
        self.source = button("", connect.trigger, "data", "quiet")
        self.mode = Switch("Use", {"virtual": "Virtual", "materialised": "Materialised"})
        self.refresh_button = button("Refresh", lambda: self._change(materialised=True), "again")
        self.save_button = button("Save", lambda: desk.save(lambda: context.noted.emit("Saved.")), role="primary")
        self.state, self.meter = Label(wrap=True), TaskMeter()
        self.cancel_button = button("Cancel", lambda: self._task.cancel() if self._task else None, role="quiet")
        self.meter.add(self.cancel_button)
        more = tool(command("More", self, lambda: None, "more"))
        more.setMenu(menu := QMenu(more))
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        for group in groups:
            menu.addSeparator()
            menu.addActions(group)
        top = row(self.names, self.source, None, self.refresh_button, self.mode, self.save_button, more)
        self.setLayout(column(top, row((self.state, 1), self.meter), spacing=em() // 4))
        self.names.activated.connect(lambda: self.chosen.emit(self.names.currentData()))
        self.mode.changed.connect(lambda: self._change(self.mode.choice == "materialised"))
        context.tasks.changed.connect(self._follow_task)

    def show_mapping(self, mapping: OpenMapping) -> None:
        self._mapping, info = mapping, mapping.info
        titles = {name: each.info.file.name + " •" * each.is_modified for name, each in self._desk.mappings.items()}
        if [*titles.items()] != [(self.names.itemData(n), self.names.itemText(n)) for n in range(self.names.count())]:
            self.names.clear()
            for name, title in titles.items():
                self.names.addItem(title, name)
        self.names.setCurrentIndex(self.names.findData(info.name))
        self.names.setToolTip(tooltip(str(info.file)))
        self.source.setText(
            (info.source_db.partition("?")[0].rpartition("/")[2][-30:] or "Database").replace("&", "&&")
        )
        self.source.setToolTip(tooltip(f"{info.source_db}\nClick to change the connection."))
        if self._task is None:
            with QSignalBlocker(self.mode):
                self.mode.choose("materialised" if info.materialised else "virtual")
        self.refresh_button.setVisible(info.materialised)
        # A temporary project's Save asks for a folder, which trying an edit should not need.
        self.save_button.setText("Apply" if self._context.untitled else "Save")
        self.save_button.setEnabled(self._desk.has_unsaved())
        self.save_button.setToolTip("Queries see your edits once they are in the mapping's file")
        is_stale = info.materialised and (info.changed or info.refreshed is None)
        self.state.say(_state(info), "warning" if is_stale else "muted")

    def _change(self, materialised: bool) -> None:
        if (mapping := self._mapping) is None:
            return
        info = mapping.info
        if not materialised:
            self._run(partial(modes.make_virtual, self._context, info))
            return
        start = partial(self._run, partial(modes.materialise, self._context, [info]))
        if mapping.is_modified:
            self.show_mapping(mapping)  # the question may be cancelled
        self._act.once_saved(mapping, start, {"Use the file as it is": start})

    def _run(self, start: Callable[[], Task]) -> None:
        self._task = start()
        self._follow_task()

    def _follow_task(self) -> None:
        if self._task is None:
            return
        self._task = self._task if self._task in self._context.tasks.running else None
        self.meter.follow(self._task)
        for widget in (self.mode, self.refresh_button):
            widget.setEnabled(self._task is None)


def _state(info: MappingInfo) -> str:
    if not info.materialised:
        return f"{modes.MEANINGS[False]}."
    if info.refreshed is None:
        return " ".join(["Materialised, but its facts have not been copied.", *info.warnings[:1]])[:400]
    copied = f"{counted(info.facts or 0, 'fact')}, last refreshed on {info.refreshed.astimezone():%d %b %Y at %H:%M}."
    if info.changed:
        return f"{copied} The mapping or its database has changed since: refresh it."
    return f"{modes.MEANINGS[True]}. {copied}"
