"""Rule tables: what Python has worked out from the ontology, in a form that SQL can join with the facts."""

from collections.abc import Iterable

from sqlalchemy import Connection, MetaData, Table

from workbench.store import schema
from workbench.store.databases import Database


class Rules:
    def __init__(self, database: Database, connection: Connection) -> None:
        self._database = database
        self._connection = connection
        self._tables = MetaData()

    def table(self, name: str, columns: str, rows: Iterable[tuple[int, ...]]) -> Table:
        table = schema.clustered(f"rule_{name}", self._tables, *columns.split(), temporary=True)
        table.create(self._connection)
        self._database.append(self._connection, table, sorted(set(rows)))
        self._database.analyse(self._connection, [table])
        return table

    def drop(self) -> None:
        self._tables.drop_all(self._connection, checkfirst=False)
