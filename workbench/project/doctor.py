"""Whether this installation works, and what a bug report needs to say of it."""

import locale
import platform
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from workbench.errors import CancelledError, InputError, WinnowError
from workbench.progress import Progress
from workbench.project.resources import RESOURCES
from workbench.project.user_folders import config_directory, log_file
from workbench.store.databases import locate
from workbench.version import VERSION

_DISTRIBUTION = "winnow-workbench"


@dataclass(frozen=True)
class Trial:
    name: str
    passed: bool
    detail: str  # what was found, or what went wrong

    def __str__(self) -> str:
        return f"{'ok' if self.passed else 'FAILED':<8}{self.name}{': ' * bool(self.detail)}{self.detail}"


@dataclass(frozen=True)
class Diagnosis:
    system: dict[str, str]
    trials: list[Trial]

    @property
    def passed(self) -> bool:
        return all(trial.passed for trial in self.trials)

    @property
    def verdict(self) -> str:
        failed = [trial.name for trial in self.trials if not trial.passed]
        return f"Failed: {', '.join(failed)}." if failed else f"All {len(self.trials)} checks passed."

    def __str__(self) -> str:
        return "\n".join([describe(self.system), "", *map(str, self.trials), "", self.verdict])


def diagnose(db: str | None = None, *, progress: Progress | None = None) -> Diagnosis:
    """Try each parser, writer and driver on a small sample. No server is contacted but `db`."""
    return Diagnosis(system(), list(trials(db, progress or Progress())))


def trials(db: str | None, progress: Progress) -> Iterator[Trial]:
    from workbench.project.exercises import exercises  # it loads most of Winnow, which may be what fails

    if db is not None and not locate(db).is_server:
        raise InputError("Only a server needs naming. SQLite and DuckDB are always tried.")
    for name, exercise in exercises(db).items():
        progress.start(f"Trying {name}")
        progress.check()
        yield attempt(name, exercise)


def attempt(name: str, exercise: Callable[[Path], str | None]) -> Trial:
    """`exercise` gets an empty folder. It returns what it found, or raises."""
    try:
        with tempfile.TemporaryDirectory(prefix="winnow-", ignore_cleanup_errors=True) as folder:
            return Trial(name, True, exercise(Path(folder)) or "")
    except CancelledError:
        raise
    except Exception as error:
        kind = "" if isinstance(error, WinnowError) else f"{type(error).__name__}: "
        return Trial(name, False, kind + " ".join(str(error).split()))


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise WinnowError(f"It gave {found!r} in place of {wanted!r}.")


def describe(facts: dict[str, str]) -> str:
    return "\n".join(f"{name:<11}{value}" for name, value in facts.items())


def system() -> dict[str, str]:
    names, kind = [platform.platform()], "bundled with" if getattr(sys, "frozen", False) else "on"
    with suppress(OSError):
        names.insert(0, platform.freedesktop_os_release()["PRETTY_NAME"])
    return {
        "Winnow": f"{VERSION}, {kind} Python {platform.python_version()}",
        "System": ", ".join(names),
        "Encodings": f"{sys.getfilesystemencoding()} for file names, {locale.getencoding()} for the locale",
        "Program": str(RESOURCES.parent),
        "Settings": str(config_directory()),
        "Log": str(log_file()),
        "Libraries": ", ".join(_libraries()) or "unknown",
    }


def _libraries() -> Iterator[str]:
    with suppress(metadata.PackageNotFoundError):
        for requirement in metadata.requires(_DISTRIBUTION) or ():
            if "extra ==" not in requirement:
                name = re.split(r"[^\w.-]", requirement)[0]
                try:
                    yield f"{name} {metadata.version(name)}"
                except metadata.PackageNotFoundError:
                    yield f"{name} missing"
