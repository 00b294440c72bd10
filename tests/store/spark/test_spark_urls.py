import sys

import pytest

from workbench import InputError, Project, UnfinishedError
from workbench.project.exercises import exercises


@pytest.mark.parametrize(
    ("db", "cause"),
    [
        ("spark://127.0.0.1:1", "must name a warehouse"),
        ("spark://127.0.0.1:1?warehouse=relative", "must name a warehouse"),
        ("spark://127.0.0.1:1?warehouse=/", "must name a warehouse"),
        ("spark://?warehouse=/w", "must name the host"),
        ("spark://127.0.0.1:70000?warehouse=/w", "must name the host"),
        ("spark://127.0.0.1:1/w?warehouse=/w", "has no path"),
        ("spark://127.0.0.1:1?warehouse=/w&sll=true", "no options but"),
        ("spark://127.0.0.1:1?warehouse=/w[1]", "whose path has '\\['"),
        ("spark://ann:s3cret@127.0.0.1:1?warehouse=/w", "no password"),
        ("spark://127.0.0.1:1?warehouse=/w&token=s3cret", "no password"),
    ],
)
def test_a_bad_url_is_refused(db, cause):
    with pytest.raises(InputError, match=cause) as raised:
        Project.temporary(db=db)
    assert "s3cret" not in str(raised.value)


@pytest.fixture
def no_client(monkeypatch):
    for name in list(sys.modules):
        if name.startswith("workbench.store.databases.spark."):
            monkeypatch.delitem(sys.modules, name)
    for name in ("pyarrow", "pyspark"):
        monkeypatch.setitem(sys.modules, name, None)


def test_without_the_client_the_doctor_finds_no_fault(no_client, tmp_path):
    assert exercises(None)["modules"](tmp_path).endswith("loaded")


def test_without_the_client_it_says_what_to_install(no_client, tmp_path):
    with pytest.raises(UnfinishedError, match=r"pip install '.\[spark\]'"):
        Project.create(tmp_path / "p", db="spark://127.0.0.1:1?warehouse=/w")
    assert not (tmp_path / "p").exists()
