"""The SQLAlchemy dialect. Queries go to Spark, and changes to the transaction."""

from collections.abc import Sequence
from typing import Any, cast

from sqlalchemy import Connection, Delete, Insert, Update
from sqlalchemy.engine.default import DefaultDialect
from sqlalchemy.schema import CreateIndex, CreateTable, DropTable

from workbench.store.databases.spark import compiler, dbapi
from workbench.store.databases.spark.literals import bound
from workbench.store.databases.spark.transaction import Transaction


def driver_of(connection: Connection) -> dbapi.Connection:
    return cast(dbapi.Connection, connection.connection.dbapi_connection)


class SparkDialect(DefaultDialect):
    name = "spark"
    driver = "connect"
    statement_compiler = compiler.Compiler
    type_compiler_cls = compiler.TypeCompiler
    preparer: Any = compiler.Preparer
    supports_native_boolean = True
    supports_sane_rowcount = supports_sane_multi_rowcount = False
    postfetch_lastrowid = False
    supports_statement_cache = False  # a limit is part of the text, and compiling is little beside a job

    @classmethod
    def import_dbapi(cls) -> Any:
        return dbapi

    def get_table_names(self, connection: Connection, schema: str | None = None, **options: Any) -> list[str]:
        return sorted(driver_of(connection).transaction.tables)

    def has_table(self, connection: Connection, table_name: str, schema: str | None = None, **options: Any) -> bool:
        return table_name in driver_of(connection).transaction.tables

    def do_execute(self, cursor: Any, statement: str, parameters: Any, context: Any = None) -> None:
        transaction: Transaction = cursor.connection.transaction
        match change := context.compiled and context.compiled.statement:
            case CreateTable(element=table):
                columns = tuple((column.name, column.type.compile(self)) for column in table.c)
                transaction.create(table.name, columns, temporary="TEMPORARY" in table._prefixes)
            case DropTable(element=table):
                if not change.if_exists or table.name in transaction.tables:
                    transaction.drop(table.name)
            case CreateIndex():
                pass
            case Insert(select=None):
                self.do_executemany(cursor, statement, parameters, context)
            case Insert():
                cursor.rowcount = transaction.insert(_name(change), bound(statement, parameters))
            case Delete() | Update():
                transaction.replace(_name(change), bound(statement, parameters))
            case _:
                cursor.execute(statement, parameters, streams="yield_per" in context.execution_options)

    def do_executemany(self, cursor: Any, statement: str, parameters: Sequence[Any], context: Any = None) -> None:
        change, rows = context.compiled.statement, context.compiled_parameters
        if not isinstance(change, Insert) or statement.count("?") != statement.count(",") // 2 + 1:
            raise NotImplementedError("Spark inserts plain values or the rows of a query, and repeats nothing else.")
        names = change.table.c.keys()
        cursor.connection.transaction.append(_name(change), [tuple(map(row.get, names)) for row in rows])


def _name(change: Any) -> str:
    return str(change.table.name)
