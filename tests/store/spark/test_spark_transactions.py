"""What Parquet lacks and the manifest supplies."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
from sqlalchemy import BigInteger, Column, MetaData, Table, Text, delete, insert, literal, select, update

from workbench import CancelledError, Progress, UnfinishedError
from workbench.store.databases import locate

pytestmark = pytest.mark.xdist_group("spark")

notes = Table("notes", MetaData(), Column("id", BigInteger), Column("text", Text))


@pytest.fixture
def root(tmp_path):
    return tmp_path / "d'été 100%" / "winnow_test"


@pytest.fixture
def connect(cluster, root):
    """Each call is as another process: it shares nothing with the others but the cluster."""

    def opened(url=cluster.url):
        url = locate(url).url.update_query_dict({"warehouse": str(root.parent)}).render_as_string()
        return stack.enter_context(closing(locate(url).open(Path, root.name)))

    with ExitStack() as stack:
        with opened().writing(Progress()) as connection:
            notes.create(connection)
            add(connection, 1)
        yield opened


def add(connection, id_):
    """As a file of its own."""
    connection.execute(insert(notes).from_select(["id"], select(literal(id_))))


def ids(database):
    with database.reading(Progress()) as connection:
        return sorted(connection.scalars(select(notes.c.id)))


def test_any_text_and_any_number_of_rows_come_back(connect):
    texts = ["", "it's", "\\", '"?"', "${spark.master}", "a\0b\r\n", "😀é", "%s -- ;", "notes"]
    database = connect()
    with database.writing(Progress()) as connection:
        database.append(connection, notes, [(id_, "x" * 20) for id_ in range(100, 40_100)])
        connection.execute(delete(notes).where(notes.c.id >= 40_000, notes.c.text != ""))
        connection.execute(update(notes).where(notes.c.id == 100).values(text="new"))
        connection.execute(insert(notes), [{"id": -id_, "text": text} for id_, text in enumerate(texts)])
        database.remove(connection, notes, [(101, "x" * 20), (102, "other")])
    with connect().reading(Progress()) as connection:
        assert sorted(connection.scalars(select(notes.c.text).where(notes.c.text.in_(texts)))) == sorted(texts)
        found = dict(connection.execute(select(notes).where(notes.c.id > 0)).all())
    assert found == dict.fromkeys(range(102, 40_000), "x" * 20) | {1: None, 100: "new"}


def test_of_two_writers_one_wins_and_a_reader_keeps_its_state(connect, root, monkeypatch):
    from workbench.store.databases.spark.session import Session

    # Both have found the next version free when they try to take it.
    barrier, command = threading.Barrier(2, timeout=120), Session.command
    monkeypatch.setattr(Session, "command", lambda self, sql: ("RENAME" in sql and barrier.wait(), command(self, sql)))

    def write(database, id_):
        with database.writing(Progress()) as connection:
            connection.execute(delete(notes))
            add(connection, id_)

    with connect().reading(Progress()) as reader, ThreadPoolExecutor() as pool:
        errors = {id_: each.exception() for id_, each in [(n, pool.submit(write, connect(), n)) for n in (2, 3)]}
        assert list(reader.scalars(select(notes.c.id))) == [1]
    ((loser, error),) = ((id_, error) for id_, error in errors.items() if error)
    assert isinstance(error, UnfinishedError) and "another process has changed this project" in str(error)
    assert ids(connect()) == [5 - loser]


def test_old_files_go_once_nobody_can_need_them(connect, root, monkeypatch):
    from workbench.store.databases.spark import warehouse

    monkeypatch.setattr(warehouse, "SECONDS_KEPT", 0)
    database, first = connect(), set(root.glob("data/*"))
    with pytest.raises(UnfinishedError, match="another process"), connect().writing(Progress()) as slow:
        slow.execute(insert(notes).values(id=9))
        with database.writing(Progress()) as connection:
            connection.execute(update(notes).values(id=2))
        for id_ in (3, 4):
            with database.writing(Progress()) as connection:
                connection.execute(insert(notes).values(id=id_))
        # The name of the version that the slow writer wants is free again.
        assert {path.name for path in root.glob("manifests/*")} == {"v3", "v4"}
    assert ids(connect()) == [2, 3, 4]
    assert first.isdisjoint(root.glob("data/*"))
    database.destroy()
    assert not root.exists()


def test_a_missing_file_is_an_error_and_not_fewer_rows(connect, root):
    next(root.glob("data/*/*/*.parquet")).unlink()
    with pytest.raises(UnfinishedError, match="does not exist"):
        ids(connect())


def test_a_cluster_lost_in_a_query_or_a_write_loses_nothing(connect, relay):
    database = connect(relay.url)
    lost = pytest.raises(UnfinishedError, match=r"spark://127.0.0.1.*no connection to a Spark Connect server")
    with lost, database.reading(Progress()) as connection:
        for _ in database.fetch(connection, "SELECT id FROM range(0, 20000000, 1, 40)"):
            relay.cut()
    with lost:
        ids(database)
    relay.mend()
    with lost, database.writing(Progress()) as connection:
        connection.execute(delete(notes))
        add(connection, 2)
        relay.cut()
    relay.mend()
    assert ids(database) == [1]


def test_cancelling_stops_the_job_and_leaves_no_file(connect, root):
    database, progress, before = connect(), Progress(), set(root.glob("data/*"))
    with pytest.raises(CancelledError), database.writing(progress) as connection:
        add(connection, 2)
        with progress.time_limit(1):
            connection.exec_driver_sql(f"SELECT max(hash(id)) FROM range({10**15})")
    assert ids(database) == [1]
    assert set(root.glob("data/*")) == before
