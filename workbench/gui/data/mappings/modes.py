"""Virtual or materialised: changing between the two, and saying where a view lacks what is virtual."""

from collections.abc import Callable, Sequence

from workbench.errors import CancelledError, WinnowError
from workbench.gui.context import Context
from workbench.gui.tasks import Task
from workbench.gui.widgets.basics import Notice
from workbench.logic.plurals import counted
from workbench.progress import Progress
from workbench.project.mappings import mapping_editing
from workbench.project.mappings.mapping_info import MappingInfo

MEANINGS = {
    False: "Virtual: each query reads the database as it is then, and nothing is copied",
    True: "Materialised: the facts are copied into the project, and refreshed when you ask",
}


def materialise(context: Context, infos: Sequence[MappingInfo]) -> Task:
    """Or refresh those that are."""
    project = context.project
    assert project is not None

    def work(progress: Progress) -> str:
        done = [
            project.refresh(info.name, progress=progress)[0]
            if info.materialised
            else project.add_mapping(info.file, info.source_db, materialise=True, progress=progress)
            for info in infos
        ]
        return f"Materialised {counted(sum(info.facts or 0 for info in done), 'fact')}."

    return _start(context, "Materialising", work)


def make_virtual(context: Context, info: MappingInfo) -> Task:
    project = context.project
    assert project is not None

    def work(progress: Progress) -> str:
        return f"{mapping_editing.enlist(project, info.file, None, progress)} is virtual now."

    return _start(context, "Removing the copied facts", work)


def _start(context: Context, title: str, work: Callable[[Progress], str]) -> Task:
    def done(note: str) -> None:
        context.note_new_sources()
        context.noted.emit(note)

    def failed(error: WinnowError) -> None:
        context.refresh()  # of several, some may be done
        context.noted.emit(str(error)) if isinstance(error, CancelledError) else context.report(error)

    return context.tasks.start(title, work, done, failed)


class StoredOnly(Notice):
    """For a view of the stored model. It is there only while the project has virtual mappings."""

    def __init__(self, context: Context, consequence: str, is_wanted: Callable[[], bool] = lambda: True) -> None:
        super().__init__("Materialise", self._materialise)
        self._context, self._consequence = context, consequence
        self._task: Task | None = None
        self._is_wanted = is_wanted
        self.button.setToolTip("Copy the facts into the project. You can make the mapping virtual again")
        context.mappings_listed.connect(self.follow)
        context.tasks.changed.connect(self._enable)
        self.follow()

    def follow(self) -> None:
        virtual = self._context.virtual_mappings
        which = f"{virtual[0].file.name} is" if len(virtual) == 1 else f"{counted(len(virtual), 'mapping')} are"
        self.say(f"{which} virtual, so {self._consequence}" if virtual and self._is_wanted() else "")

    def _materialise(self) -> None:
        self._task = materialise(self._context, self._context.virtual_mappings)
        self._enable()

    def _enable(self) -> None:
        self.button.setEnabled(self._task not in self._context.tasks.running)
