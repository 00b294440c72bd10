"""The project's mappings while they are edited: following their files, saving them, and getting them back."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial

from PySide6.QtCore import QObject, Signal

from workbench.errors import InputError, WinnowError
from workbench.gui.context import Context
from workbench.gui.data.mappings.drafts import Draft, Sheet
from workbench.gui.data.mappings.open_mapping import OnDisk, OpenMapping
from workbench.gui.data.mappings.problems import Problem, read_sheet
from workbench.gui.data.mappings.steps import Place
from workbench.gui.data.mappings.unsaved import Unsaved
from workbench.gui.tasks import Latest
from workbench.logic.mappings import Assertion
from workbench.progress import Progress
from workbench.project.mappings import mapping_editing, mapping_tools
from workbench.project.mappings.mapping_info import MappingInfo
from workbench.project.project import Project

_KEY = "mapping:"
_Writer = Callable[[Project, Progress], OnDisk]


class HalfTypedError(InputError):
    def __init__(self, name: str, draft: Draft, problem: Problem) -> None:
        cause = f'The assertion "{draft.id}" is not finished. {problem.text}'
        super().__init__(cause, file=name, hint="The mapping was not saved. Your text is still in the editor.")
        self.place = Place(name, draft.key, problem.part)


class Desk(QObject):
    listed = Signal()  # `mappings`, or the `info` of one

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context = context
        self.mappings: dict[str, OpenMapping] = {}
        self._recovered: dict[str, str] = {}  # until its file has been read
        self._loading, self._saving = Latest(context.tasks), Latest(context.tasks)
        context.opened.connect(self._reset)
        context.mappings_listed.connect(self._load)

    def has_unsaved(self) -> bool:
        return bool(self._recovered) or any(each.is_modified for each in self.mappings.values())

    def unsaved_texts(self) -> dict[str, str]:
        own = {name: each.unsaved.as_json() for name, each in self.mappings.items() if each.is_modified}
        return {_KEY + name: text for name, text in (self._recovered | own).items()}

    def recover(self, texts: Mapping[str, str]) -> None:
        self._recovered = {key.removeprefix(_KEY): text for key, text in texts.items() if key.startswith(_KEY)}

    def forget(self, name: str) -> None:
        """With its unsaved edits."""
        self._recovered.pop(name, None)
        if self.mappings.pop(name, None):
            self.listed.emit()
            self._context.edited.emit()

    def writers(self) -> dict[str, _Writer]:
        """For each mapping with unsaved edits, the slow work that writes it: into this project, or a copy."""
        return {
            name: partial(_write_sheet, name, each.sheet, each.disk)
            if each.text is None
            else partial(_write_text, name, each.text, each.text_was)
            for name, each in self.mappings.items()
            if each.is_modified
        }

    def if_finished(self, then: Callable[[], object]) -> None:
        """Go on unless an assertion is half typed."""
        try:
            for name, mapping in self.mappings.items():
                if mapping.has_modified_drafts:
                    _finished(name, mapping.sheet, mapping.disk)
        except InputError as error:
            self.report(error)
        else:
            then()

    def save(self, then: Callable[[], object]) -> None:
        """`then` is called unless one of them cannot be saved."""
        context, waiting = self._context, list(self.writers().items())
        if (project := context.project) is None or self._saving.running:
            return
        states = {name: (self.mappings[name].sheet, self.mappings[name].text) for name, _ in waiting}
        self._loading.drop()  # or it would take this save for another program's

        def go_on(is_well: bool) -> None:
            if waiting:
                name, write = waiting.pop(0)
                self._saving.start("Saving", partial(write, project), partial(saved, is_well, name), failed)
                return
            if states:
                context.note_new_sources()
            if is_well:
                then()

        def saved(is_well: bool, name: str, disk: OnDisk) -> None:
            if mapping := self.mappings.get(name):
                sheet, mapping.text_was = states[name][0], disk.text
                mapping.note_saved(sheet, disk) if states[name][1] is None else self._follow(mapping, disk)
            if disk.theirs:
                context.report(InputError(f"Another program had changed it. That is kept as {disk.theirs}.", file=name))
            go_on(is_well)

        def failed(error: WinnowError) -> None:
            self.report(error)
            go_on(False)

        go_on(True)

    def report(self, error: WinnowError) -> None:
        if isinstance(error, HalfTypedError):
            self._context.requested.emit("data", error.place)
        self._context.report(error)

    def _load(self) -> None:
        if (project := self._context.project) is None or self._saving.running:
            return
        infos, known = self._context.mappings, {name: each.disk for name, each in self.mappings.items()}

        def work(_: Progress) -> list[tuple[MappingInfo, OnDisk]]:
            return [(info, OnDisk.read(project, info.name, known.get(info.name))) for info in infos]

        if infos or known or self._recovered:
            self._loading.start(None, work, self._loaded)

    def _loaded(self, found: list[tuple[MappingInfo, OnDisk]]) -> None:
        old, self.mappings = self.mappings, {}
        for info, disk in found:
            if (mapping := old.pop(info.name, None)) is None:
                mapping = OpenMapping(info, disk)
                mapping.changed.connect(self._context.edited)
            self.mappings[info.name], mapping.info = mapping, info
            if disk is not mapping.disk:
                self._follow(mapping, disk)
                self._context.noted.emit(f"{info.name} has changed on disk, and was read again.")
        self.mappings |= {name: each for name, each in old.items() if each.is_modified}  # though no longer listed
        self.listed.emit()
        recovered, self._recovered = self._recovered, {}
        for name, text in recovered.items():
            with suppress(ValueError, TypeError):  # the copy was damaged
                self._recover(name, Unsaved.from_json(text))

    def _recover(self, name: str, unsaved: Unsaved) -> None:
        if mapping := self.mappings.get(name):
            mapping.recover(unsaved)
            self._context.requested.emit("data", Place(name))
        else:
            typed = "\n\n".join("\n".join(draft.texts) for _, draft in unsaved.drafts)
            cause = "It is no longer in the project, so these unsaved edits cannot be put back:"
            self._context.report(InputError(cause, file=name, hint=typed or unsaved.text))

    def _follow(self, mapping: OpenMapping, disk: OnDisk) -> None:
        if renamed := mapping.follow(disk):
            cause = f"Another program has changed what you are editing. Its version is kept as {', '.join(renamed)}."
            self._context.report(InputError(cause, file=mapping.name))

    def _reset(self) -> None:
        self.mappings, self._recovered = {}, {}
        self.listed.emit()


def _finished(name: str, sheet: Sheet, disk: OnDisk) -> tuple[mapping_tools.MappingFile, list[Assertion]]:
    if disk.file is None:
        cause = "The file cannot be read, so your edits to its assertions cannot be saved yet."
        raise InputError(cause, file=name, hint="Mend its text first.")
    assertions, problems = read_sheet(sheet)
    for draft, (problem, *_) in problems.items():
        raise HalfTypedError(name, draft, problem)
    return disk.file, assertions


def _write_sheet(name: str, sheet: Sheet, disk: OnDisk, project: Project, progress: Progress) -> OnDisk:
    file, assertions = _finished(name, sheet, disk)
    try:
        mapping_tools.save(project, file, sheet.mapping(assertions, name), progress)
    except InputError as error:
        if error.file == name and error.line:  # the file's syntax cannot say it
            draft = sheet.drafts[error.line - 1]
            error = HalfTypedError(name, draft, Problem(f"{error.cause} {error.hint or ''}", part="source"))
        raise error from None
    return OnDisk.read(project, name)


def _write_text(name: str, text: str, was: str, project: Project, progress: Progress) -> OnDisk:
    theirs = mapping_editing.save_text(project, name, text, was, progress)
    return OnDisk.read(project, name)._replace(theirs=theirs)
