"""The databases that this user has named. Opening someone else's project must not connect to the one that it names."""

from contextlib import suppress
from pathlib import Path

from workbench.errors import InputError, WinnowError
from workbench.project.files import write_atomically
from workbench.project.locks import changing
from workbench.project.user_folders import config_directory


class UntrustedDatabaseError(InputError):
    def __init__(self, db: str, settings_file: Path) -> None:
        super().__init__(
            f"The project keeps its data in {db}, which you have not used with Winnow before.",
            file=str(settings_file),
            hint="To connect, name it once with --db. To work on a local copy instead, pass --db sqlite.",
        )
        self.db = db


def _file() -> Path:
    return config_directory() / "trusted-databases.txt"


def _trusted() -> list[str]:
    try:
        return _file().read_text(encoding="utf-8-sig", errors="replace").splitlines()
    except OSError:
        return []


def is_trusted(db: str) -> bool:
    return db in _trusted()


def trust(db: str) -> None:
    if not is_trusted(db):
        with suppress(WinnowError, OSError):  # with a read-only home, the user names the database each time
            config_directory().mkdir(parents=True, exist_ok=True)
            with changing(config_directory(), "settings"):
                write_atomically(_file(), "".join(f"{line}\n" for line in [*_trusted(), db]))
