"""Source databases of each kind, filled by a script of SQL."""

import secrets
import sqlite3
from contextlib import closing

import duckdb
import psycopg
from sqlalchemy import make_url


class SourceDatabase:
    """`db` is as the fixture of that name gives it. On PostgreSQL it gets a schema of its own."""

    def __init__(self, db, folder, script=""):
        self.kind, name = db.partition(":")[0], f"source_{secrets.token_hex(4)}"
        self.file = folder / f"{name}.{self.kind}"
        self.url = f"{self.kind}:///{self.file}"
        if self.kind == "postgresql":
            self.url = make_url(db).update_query_dict({"options": f"-csearch_path={name}"}).render_as_string()
            script = f"CREATE SCHEMA {name}; {script}"
        self.run(script or "CREATE TABLE empty (id INTEGER); DROP TABLE empty")

    def run(self, script):
        if self.kind == "postgresql":
            with psycopg.connect(self.url, autocommit=True) as connection:
                connection.execute(script)
        elif self.kind == "duckdb":
            with duckdb.connect(self.file) as connection:
                connection.execute(script)
        else:
            with closing(sqlite3.connect(self.file)) as connection:
                connection.executescript(f"PRAGMA synchronous = OFF; {script}")
