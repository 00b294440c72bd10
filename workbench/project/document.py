"""The ontology's files, and the edits that have not been saved to them."""

import secrets
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import quote

from workbench.errors import InputError
from workbench.formats.owl import ontology_bytes
from workbench.logic.axioms import Axiom
from workbench.logic.edits import MAIN, Changes, Edit
from workbench.logic.names import Names, default_namespace
from workbench.progress import Progress
from workbench.project.closure import Closure, Part
from workbench.project.files import file_errors, write_atomically, write_together
from workbench.project.finding import Import
from workbench.project.loading import Loader
from workbench.project.locks import changing
from workbench.project.outline import Outline
from workbench.reasoning.tbox import TBox
from workbench.version import VERSION


@dataclass(frozen=True, eq=False)
class Revision:
    """The ontology at one moment. Two with the same digest have the same normal form, helper names included."""

    digest: str
    closure: Closure
    tbox: TBox
    names: Names


class Document:
    """Unsaved edits are kept apart, so they also apply to a file that another tool has changed meanwhile."""

    def __init__(self, file: Path, namespace: str | None, private: Callable[[], Path]) -> None:
        """The `private` folder gets a copy of each file before it is first rewritten: a save keeps no layout."""
        self.file = file
        self.unsaved = Changes()
        self.loader = Loader()
        self._namespace = namespace
        self._private = private
        self._reading = threading.RLock()
        self._editing = threading.Lock()  # never held for long: the window's thread takes it
        self._saved: Revision | None = None
        self._edited: tuple[Revision, Changes, Revision] | None = None
        self._outline: tuple[Revision, Outline] | None = None

    @property
    def files(self) -> list[Path]:
        """The main one, and those of its imports as of the last look."""
        return [self.file, *(self._saved.closure.files if self._saved else ())]

    @property
    def imports(self) -> Sequence[Import]:
        """As of the last look."""
        return self._saved.closure.imports if self._saved else ()

    def current(self, progress: Progress) -> Revision:
        return self._with_edits(progress)[1]

    def outline(self, progress: Progress) -> Outline:
        with progress.holding(self._reading):
            revision = self.current(progress)
            if self._outline is None or self._outline[0] is not revision:
                self._outline = revision, Outline(revision.closure, revision.tbox, revision.names, progress)
                self.prepare()
            return self._outline[1]

    def prepare(self) -> None:
        """Do now what would make the first `apply` slow."""
        assert self._saved is not None
        _index(self._saved.closure)

    def write_to(self, copies: Mapping[Path, Path], progress: Progress) -> None:
        """Bring the copy of each file up to date with the unsaved edits."""
        changes, revision = self._with_edits(progress)
        for part in _changed(changes, revision.closure):
            if part.file in copies:
                content = ontology_bytes(revision.closure.to_write(part.name), part.file, progress)
                write_atomically(copies[part.file], content)

    def apply(self, edit: Edit | Changes, into: str = MAIN) -> Changes:
        """Returns the part of it that changed something, whose inverse undoes it.

        An `Edit` takes its axioms out of whichever files hold them. Its new ones take their place if one file had
        them all, and else go `into` that file.
        """
        with self._editing:
            assert self._saved is not None
            has = {name: self._holding(name) for name in self._saved.closure.parts}
            if isinstance(edit, Edit):
                edit = Edit.between(edit.removed, edit.added)
                new = tuple(axiom for axiom in edit.added if not any(holds(axiom) for holds in has.values()))
                holders = [name for name, holds in has.items() if edit.removed and all(map(holds, edit.removed))]
                into = holders[0] if holders and into not in holders else into if into in has else MAIN
                edit = Changes({name: Edit(removed=edit.removed) for name in has}).then(Changes({into: Edit(new)}))
            effective = {}
            for name, each in edit.edits.items():
                each, holds = Edit.between(each.removed, each.added), has.get(name) or self._holding(name)
                effective[name] = Edit(tuple(a for a in each.added if not holds(a)), tuple(filter(holds, each.removed)))
            self.unsaved = self.unsaved.then(Changes(effective))
            return Changes(effective)

    def save(self, progress: Progress) -> list[Path]:
        """Returns the files that were written. None is, unless all can be."""
        with progress.holding(self._reading), self.changing("ontology", progress) if self.unsaved else nullcontext():
            changes, revision = self._with_edits(progress)
            closure, written = revision.closure, {}
            for part in (parts := _changed(changes, closure)):
                ontology = closure.to_write(part.name)
                written[part.file] = ontology, ontology_bytes(ontology, part.file, progress)
            if changes:
                _index(closure)
                self._write({part: written[part.file][1] for part in parts})
                # The same objects stay in use, so earlier edits can still be undone and the model is still current.
                self.loader.note_saved(closure, written)
                with self._editing:
                    self._saved, self.unsaved = revision, changes.inverse.then(self.unsaved)
            return list(written)

    def save_imports(self, name: str, imports: Callable[[Sequence[str]], Sequence[str]], progress: Progress) -> None:
        """Rewrite one file with other `imports`, made from those that it has. Unsaved edits stay unsaved."""
        with progress.holding(self._reading), self.changing("ontology", progress):
            closure = self.loader.load(self.file, progress)
            part, ontology = closure.part(name), closure.to_write(name)
            if (wanted := tuple(dict.fromkeys(imports(ontology.imports)))) != ontology.imports:
                # Without an import, its declarations can no longer be counted on.
                imported = ontology.imported if set(wanted) >= set(ontology.imports) else frozenset()
                ontology = replace(ontology, imports=wanted, imported=imported)
                self._write({part: ontology_bytes(ontology, part.file, progress)})

    def changing(self, what: str, progress: Progress) -> AbstractContextManager[None]:
        return changing(self._private(), what, progress)

    def _write(self, contents: Mapping[Part, bytes]) -> None:
        for part in contents:
            name = self.file.name if part.name == MAIN else quote(part.name, "", errors="replace")[-100:]
            if not (original := self._private() / f"original-{name}").exists():
                with file_errors(part.file):
                    write_atomically(original, part.file.read_bytes())
        write_together({part.file: content for part, content in contents.items()})

    def _holding(self, name: str) -> Callable[[Axiom], bool]:
        """Whether that file has an axiom, with the unsaved edits."""
        assert self._saved is not None
        part, edit = self._saved.closure.parts.get(name), self.unsaved.of(name)
        saved, added, removed = part.axioms if part else frozenset(), set(edit.added), set(edit.removed)
        return lambda axiom: axiom in added or (axiom in saved and axiom not in removed)

    def _with_edits(self, progress: Progress) -> tuple[Changes, Revision]:
        with progress.holding(self._reading):
            closure = self.loader.load(self.file, progress)
            if self._saved is None or closure is not self._saved.closure:
                # Another version of Winnow may use more of the same axioms.
                self._saved = self._revision(f"{VERSION}:{self.loader.digest}", closure)
            saved, changes = self._saved, self.unsaved
            if not changes:
                return changes, saved
            if self._edited is None or self._edited[0] is not saved or self._edited[1] is not changes:
                self._edited = saved, changes, self._revision(secrets.token_hex(16), closure.changed(changes))
            return changes, self._edited[2]

    def _revision(self, digest: str, closure: Closure) -> Revision:
        namespace = self._namespace or default_namespace(closure.main.ontology)
        return Revision(digest, closure, TBox(closure.merged), Names.of(closure.merged, namespace))


def _index(closure: Closure) -> None:
    for part in closure.parts.values():
        _ = part.axioms


def _changed(changes: Changes, closure: Closure) -> list[Part]:
    for name in changes.edits.keys() - closure.parts.keys():
        hint = "Nothing was saved. Mend the import, or undo those edits."
        raise InputError("This file has edits that are not saved, and it is no longer imported.", file=name, hint=hint)
    return [closure.parts[name] for name in changes.edits]
