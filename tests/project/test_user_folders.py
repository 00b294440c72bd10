import pytest
from platformdirs.macos import MacOS
from platformdirs.unix import Unix
from platformdirs.windows import Windows

from workbench.project import user_folders


@pytest.mark.parametrize(
    ("system", "settings", "log"),
    [
        (Unix, ".config/winnow", ".local/state/winnow/log"),
        (Windows, "Local/winnow", "Local/winnow/Logs"),
        (MacOS, "Library/Application Support/winnow", "Library/Logs/winnow"),
    ],
)
def test_the_folders_are_those_that_the_manual_names(system, settings, log, tmp_path, monkeypatch):
    for name in ("WINNOW_CONFIG_DIR", "XDG_CONFIG_HOME", "XDG_STATE_HOME"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("HOME", str(home := tmp_path / "Zoë"))
    monkeypatch.setattr("platformdirs.windows.get_win_folder", {"CSIDL_LOCAL_APPDATA": str(home / "Local")}.get)
    monkeypatch.setattr(user_folders, "_FOLDERS", system("winnow", appauthor=False))
    assert (user_folders.config_directory(), user_folders.log_file()) == (home / settings, home / log / "winnow.log")

    monkeypatch.setenv("WINNOW_CONFIG_DIR", str(tmp_path))
    assert (user_folders.config_directory(), user_folders.log_file()) == (tmp_path, tmp_path / "winnow.log")
