"""A real PostgreSQL server, for as long as the tests need it. It listens on a socket in its own folder only."""

import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg
from sqlalchemy import URL


def programs():
    """The folder of `initdb`, which Debian keeps off the PATH."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    if not (initdb := shutil.which("initdb") or (debian and debian[-1])):
        raise RuntimeError("The tests need PostgreSQL 15 or later. Install it, and put its initdb on the PATH.")
    return Path(initdb).resolve().parent


@contextmanager
def server():
    """The folder of its socket."""
    with tempfile.TemporaryDirectory(prefix="winnow-pg-") as folder:
        user = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [programs() / program, "--pgdata", Path(folder, "data"), *arguments]
            done = subprocess.run(command, user=user, cwd=folder, capture_output=True, text=True)
            assert done.returncode == 0, done.stdout + done.stderr

        # Like most servers, it does not sort text by code point.
        collation = "--encoding=UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en-US"
        run("initdb", "--username=admin", "--auth=trust", "--no-sync", *collation)
        # Tests make thousands of tiny stores, and none of them has to survive a power cut.
        options = f"-c listen_addresses= -c unix_socket_directories='{folder}' -c fsync=off"
        run("pg_ctl", "start", "--wait", "--log", Path(folder, "log"), "--options", options)
        try:
            yield folder
        finally:
            run("pg_ctl", "stop", "--mode=immediate")


@contextmanager
def plain_user_database():
    """The URL of a database whose user is no superuser and does not own it."""
    with server() as folder:
        with psycopg.connect(host=folder, user="admin", dbname="postgres", autocommit=True) as admin:
            admin.execute("CREATE ROLE engineer LOGIN NOSUPERUSER")
            admin.execute("CREATE DATABASE work")
            admin.execute("GRANT CREATE ON DATABASE work TO engineer")
        yield URL.create("postgresql", "engineer", database="work", query={"host": folder}).render_as_string()


def schemas(url):
    with psycopg.connect(url) as connection:
        return {name for (name,) in connection.execute("SELECT nspname FROM pg_namespace WHERE nspname ~ '^winnow_'")}
