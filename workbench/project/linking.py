"""Adding, removing, locating and fetching imports. Each is saved at once."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from workbench.errors import CancelledError, InputError, UnfinishedError, WinnowError
from workbench.formats.catalog import CATALOG_NAME, with_entries
from workbench.formats.iris import ABSOLUTE, base_of
from workbench.logic.edits import MAIN
from workbench.progress import Progress
from workbench.project.closure import Closure
from workbench.project.document import Document
from workbench.project.file_names import is_taken, portable
from workbench.project.files import replacing
from workbench.project.finding import IMPORTS_FOLDER, Import, is_file
from workbench.project.loading import read_import

MAX_FETCHED = 200


def locate(document: Document, iri: str, file: Path, progress: Progress) -> list[str]:
    """Returns a warning if the file says that it is another ontology."""
    iri = _stated(document.current(progress).closure, iri)[0].iri
    _, ontology = read_import(document.loader, file, progress)
    _must_be_saved(document, iri)
    with _listing(document, iri, file, progress):
        pass
    now = next((each for each in document.current(progress).closure.imports if each.iri == iri), None)
    if now and now.file and now.file != file.resolve():
        return [f"{now.file.name} is loaded already and has this IRI, so it is used in place of {file.name}."]
    if ontology.iri and not ontology.iri.startswith("file:") and iri not in (ontology.iri, ontology.version_iri):
        return [f"{file.name} says that it is <{ontology.iri}>. It is used for <{iri}> all the same."]
    return []


def add(document: Document, what: str | Path, into: str | Path | None, progress: Progress) -> str:
    """`what` is a file or an IRI. Returns the IRI."""
    closure = document.current(progress).closure
    importer = closure.part(into)
    if isinstance(what, str) and not is_file(Path(what)) and _is_iri(iri := _bare(what)):
        if iri in (importer.ontology.iri, importer.ontology.version_iri):
            raise InputError("An ontology need not import itself.")
        document.save_imports(importer.name, lambda imports: [*imports, iri], progress)
        return iri
    _, ontology = read_import(document.loader, file := Path(what), progress)
    iri = ontology.iri or base_of(file)
    if file.resolve() == importer.file or iri == importer.ontology.iri:
        raise InputError("An ontology need not import itself.", file=str(file))
    for other in closure.imports:
        if other.iri == iri and other.file not in (None, file.resolve()):
            hint = "To use this file in its place, locate that import."
            raise InputError(f"<{iri}> is imported already, from {other.file}.", file=str(file), hint=hint)
    with _listing(document, iri, file, progress):
        document.save_imports(importer.name, lambda imports: [*imports, iri], progress)
    return iri


def remove(document: Document, iri: str, within: str | Path | None, progress: Progress) -> None:
    """From the file that states it; the main one, if that does. No file is deleted."""
    closure = document.current(progress).closure
    stated = _stated(closure, iri)
    iri, importers = stated[0].iri, [closure.part(each.importer) for each in stated]
    importer = importers[0] if within is None else closure.part(within)
    titles = ", ".join(each.title for each in importers)
    if importer not in importers:
        raise InputError(f"This file does not import <{iri}>.", file=importer.title, hint=f"Those that do: {titles}.")
    if within is None and importer.name != MAIN and importers[1:]:
        raise InputError(f"Several files import <{iri}>: {titles}.", hint="Say which one is meant.")
    _must_be_saved(document, iri)
    document.save_imports(importer.name, lambda imports: [each for each in imports if each != iri], progress)


def fetch(document: Document, iris: Collection[str] | None, progress: Progress) -> list[Path]:
    """With no `iris`, every missing one, and then those that these import. A failure does not stop the others."""
    closure = document.current(progress).closure
    wanted = None if iris is None else {_fetchable(closure, iri) for iri in iris}
    files: list[Path] = []
    failures: list[WinnowError] = []
    tried: set[str] = set()
    while pending := [
        each
        for each in document.current(progress).closure.missing
        if each.address and each.iri not in tried and (wanted is None or each.iri in wanted)
    ]:
        if len(tried) == MAX_FETCHED:
            raise UnfinishedError(f"Stopped after {MAX_FETCHED} imports. Fetch again to go on.")
        tried.add(pending[0].iri)
        try:
            files.append(_fetched(document, pending[0], progress))
        except CancelledError:
            raise
        except WinnowError as error:
            failures.append(error)
    if len(failures) == len(tried) == 1:
        raise failures[0]
    if failures:
        raise UnfinishedError("\n".join([f"Fetched {len(files)} of {len(tried)} imports.", *map(str, failures)]))
    return files


def _fetched(document: Document, missing: Import, progress: Progress) -> Path:
    from workbench.project.fetching import fetch_ontology  # only this request loads the network's libraries

    assert missing.address is not None
    name, content = fetch_ontology(missing.address, progress)
    folder = document.file.parent / IMPORTS_FOLDER
    with document.changing("imports", progress):
        file = next(file for n in count(1) if not is_taken(file := folder / portable(f"{n}-{name}" if n > 1 else name)))
        with _listing(document, missing.iri, file, progress), replacing(file) as temporary:
            temporary.write_bytes(content)
    return file


@contextmanager
def _listing(document: Document, iri: str, file: Path, progress: Progress) -> Iterator[None]:
    """The catalog beside the main file gets this entry, if the block ends well."""
    catalog = document.file.with_name(CATALOG_NAME)
    with document.changing("catalog", progress), replacing(catalog) as temporary:
        temporary.write_bytes(with_entries(catalog, {iri: file}))
        yield


def _must_be_saved(document: Document, iri: str) -> None:
    """Files may drop out of the closure with this import, and their edits could then not be saved."""
    is_loaded = any(each.iri == iri and each.file for each in document.imports)
    if is_loaded and (edited := sorted(document.unsaved.edits.keys() - {MAIN})):
        raise InputError("This file has edits that are not saved.", file=edited[0], hint="Save or undo them first.")


def _stated(closure: Closure, iri: str) -> list[Import]:
    if found := [each for each in closure.imports if each.iri in (iri, _bare(iri))]:
        return found
    known = ", ".join(dict.fromkeys(f"<{each.iri}>" for each in closure.imports))
    raise InputError(f"Nothing imports <{_bare(iri)}>.", hint=f"The imports are: {known or 'none'}.")


def _fetchable(closure: Closure, iri: str) -> str:
    stated = _stated(closure, iri)
    if (missing := next((each for each in stated if each.file is None), None)) is None:
        raise InputError(f"<{stated[0].iri}> is loaded already, from {stated[0].file}.")
    if missing.address is None:
        raise InputError(f"<{missing.iri}> is no http or https address.", hint="Locate its file instead.")
    return missing.iri


def _bare(iri: str) -> str:
    return iri.strip().removeprefix("<").removesuffix(">")


def _is_iri(text: str) -> bool:
    return bool(ABSOLUTE.fullmatch(text)) and text.isprintable() and text[1] != ":"  # one letter is a drive
