"""The licences of all that a bundle holds, gathered from the files that really went into it."""

import platform
import re
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from installers import debian
from installers.contents import Entry
from installers.product import BUILD, DISTRIBUTION, HERE

_LICENCE_FILE = re.compile(r"(^|/)(licen[cs]es?/|(licen[cs]e|copying|notice)[^/]*$)", re.IGNORECASE)
_COMMON = Path("/usr/share/common-licenses")


def write(entries: Iterable[Entry]) -> Path:
    sources = {str(Path(source).resolve()) for _, source, kind in entries if source and kind != "SYMLINK"}
    sections = {f"Python {platform.python_version()}": _python(), **dict(_libraries(sources)), **dict(_system(sources))}
    introduction = (HERE / "notices.txt").read_text(encoding="utf-8")
    named = " ".join([introduction, *sections.values()])
    # Debian's copyright files only point to the longer licences.
    for file in sorted(_COMMON.glob("*")):
        if re.search(rf"(common-licenses/|\b){re.escape(file.name)}(?![.\w-]*\d)", named) and not file.is_symlink():
            sections[f"The licence {file.name}"] = _text(file)
    listing = "".join(f"  {title}\n" for title in sections)
    texts = "".join(f"\n\n{'=' * 100}\n{title}\n{'=' * 100}\n\n{text.strip()}\n" for title, text in sections.items())
    (file := BUILD / "THIRD-PARTY-NOTICES.txt").write_text(f"{introduction}\n{listing}{texts}", encoding="utf-8")
    return file


def _python() -> str:
    places = Path(sysconfig.get_path("stdlib"), "LICENSE.txt"), Path(sys.base_prefix, "LICENSE.txt")
    return _text(next(place for place in places if place.is_file()))


def _libraries(sources: set[str]) -> Iterator[tuple[str, str]]:
    """PyInstaller is among them, for its start-up code."""
    for library in sorted(metadata.distributions(), key=lambda each: each.name.casefold()):
        files = {str(file): Path(str(file.locate())).resolve() for file in library.files or ()}
        is_bundled = library.name.casefold() == "pyinstaller" or not sources.isdisjoint(map(str, files.values()))
        if is_bundled and library.name != DISTRIBUTION:
            texts = [
                _text(file) for name, file in files.items() if _LICENCE_FILE.search(name) and file.suffix != ".pyc"
            ]
            yield f"{library.name} {library.version}", "\n\n".join([*_stated(library), *dict.fromkeys(texts)])


def _stated(library: metadata.Distribution) -> Iterator[str]:
    fields = library.metadata.get_all
    classifiers = [each.rpartition(" :: ")[2] for each in fields("Classifier") or () if each.startswith("License")]
    licences = fields("License-Expression") or fields("License") or classifiers
    yield f"Licence: {'; '.join(licences) or 'see below'}"
    if addresses := [*(fields("Home-page") or ()), *(fields("Project-URL") or ())]:
        yield "\n".join(addresses)


def _system(sources: set[str]) -> Iterator[tuple[str, str]]:
    copied = (source for source in sources if re.search(r"\.(so|ttf)\b", source))
    for package in sorted(filter(None, set(map(debian.owner, copied)))):
        yield f"{package} {debian.version(package)}", _text(Path("/usr/share/doc", package, "copyright"))


def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
