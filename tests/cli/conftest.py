import pytest

from workbench.cli.main import main


@pytest.fixture
def winnow(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        try:
            found = main([str(argument) for argument in arguments])
        except SystemExit as exit_:
            found = exit_.code
        output = capsys.readouterr()
        assert found == status, output.err
        return output

    return run
