"""One session of Spark Connect. All that the client library does for Winnow is here."""

import re
import secrets
import threading
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any
from urllib.parse import unquote

import grpc
import pyarrow as pa
from pyspark.errors import PySparkException
from pyspark.logger import PySparkLogger
from pyspark.sql.connect import functions, plan
from pyspark.sql.connect.client import DefaultChannelBuilder
from pyspark.sql.connect.dataframe import DataFrame
from pyspark.sql.connect.observation import Observation
from pyspark.sql.connect.session import SparkSession
from pyspark.sql.types import BooleanType, IntegerType, LongType, StringType, StructField, StructType

from workbench.store.databases.spark.address import Address
from workbench.store.databases.spark.literals import literal
from workbench.store.databases.spark.manifest import Columns, Row

_TYPES = {
    "BIGINT": (LongType(), pa.int64()),
    "INTEGER": (IntegerType(), pa.int32()),
    "BOOLEAN": (BooleanType(), pa.bool_()),
    "STRING": (StringType(), pa.string()),
}
_SETTINGS = {
    # Whatever the cluster's defaults, an overflow or a file that cannot be read is an error.
    "spark.sql.ansi.enabled": "true",
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.files.ignoreCorruptFiles": "false",
    # Winnow sends no code. With a class loader for each session, every plan would be compiled afresh.
    "spark.sql.artifact.isolation.enabled": "false",
    "spark.sql.artifact.isolation.alwaysApplyClassloader": "false",
    # This rule copies a subquery into each branch of a union, and the optimiser then fails with "key not found".
    "spark.sql.optimizer.excludedRules": "org.apache.spark.sql.catalyst.optimizer.PushProjectionThroughUnion",
    # A listing that is shared out is a job.
    "spark.sql.sources.parallelPartitionDiscovery.threshold": "10000",
    # Above this, ORDER BY with LIMIT sorts on disk, and does not reserve memory for the whole limit.
    "spark.sql.execution.topKSortFallbackThreshold": "100000",
}

# They would print each refusal with its plan and Java's stack.
for _name in ("SQLQueryContextLogger", "DataFrameQueryContextLogger"):
    PySparkLogger.getLogger(_name).disabled = True


class SparkError(Exception):
    def __init__(self, message: str, condition: str = "") -> None:
        super().__init__(message)
        self.condition = condition  # Spark's name for it


def arrow_table(columns: Columns, rows: Sequence[Sequence[object]]) -> pa.Table:
    values = zip(*rows, strict=True) if rows else [()] * len(columns)
    return pa.table({name: pa.array(own, _TYPES[type_][1]) for (name, type_), own in zip(columns, values, strict=True)})


def rows_of(table: pa.Table) -> list[Row]:
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


def _schema(columns: Columns) -> StructType:
    return StructType([StructField(name, _TYPES[type_][0]) for name, type_ in columns])


class Session:
    """Its methods raise `SparkError`."""

    def __init__(self, address: Address) -> None:
        self.is_lost = False
        self._closing = threading.Lock()
        with self._errors():
            # With a shared pool, a server that is back would still be taken for lost, for up to two minutes.
            channel = DefaultChannelBuilder(address.remote, [("grpc.use_local_subchannel_pool", 1)])
            self._spark = SparkSession(channel, address.user)
            # By default a lost server is waited for for ten minutes, and a write may be sent twice.
            self._spark.client.disable_reattachable_execute().set_retry_policies([])
            try:
                self._spark.conf._set_all(_SETTINGS, silent=False)
            except BaseException:
                self.hang_up()
                raise

    def version(self) -> str:
        with self._errors():
            return str(self._spark.version)

    def command(self, sql: str) -> None:
        with self._errors():
            self._spark.sql(sql)

    def query(self, sql: str) -> DataFrame:
        """Nothing is sent yet, where `SparkSession.sql` would have the server analyse it twice."""
        return DataFrame(plan.SQL(sql), self._spark)

    def local(self, columns: Columns, rows: pa.Table) -> DataFrame:
        if not rows.num_rows:
            return self.query(
                f"SELECT {', '.join(f'CAST(NULL AS {type_}) `{name}`' for name, type_ in columns)} LIMIT 0"
            )
        with self._errors():
            return self._spark.createDataFrame(rows, _schema(columns))

    def parquet(self, columns: Columns, files: Sequence[str]) -> DataFrame:
        return self._spark.read.schema(_schema(columns)).parquet(*files)

    def name(self, frame: DataFrame, name: str) -> None:
        with self._errors():
            frame.createOrReplaceTempView(name)

    def stream(self, frame: DataFrame) -> Generator[Any, None, None]:
        """The schema, and then the rows as they come. `toLocalIterator` would make an object of each."""
        with self._errors():
            client = self._spark.client
            yield from client.to_table_as_iterator(frame._plan.to_proto(client), {})

    def write(self, frame: DataFrame, columns: Columns, folder: str) -> tuple[list[str], int]:
        """As Parquet, in a new folder. Returns the names of the files, and the number of rows."""
        names = [name for name, _ in columns]
        typed = frame.toDF(*names).select(*(functions.col(name).cast(_TYPES[type_][0]) for name, type_ in columns))
        seen = Observation(secrets.token_hex(8))
        with self._errors():
            typed.observe(seen, functions.expr("count(*)").alias("rows")).write.parquet(folder)
            if not (count := seen.get["rows"]):
                return [], 0
            files = sorted(name for (name,) in self.files(f"{folder}/part-*", 1))
            # Where a worker writes to a disk of its own, Spark reports success and has lost that worker's rows.
            if not files or self.parquet(columns, [f"{folder}/{name}" for name in files]).count() != count:
                raise SparkError(f"rows are missing from {folder}. Every machine must see the same warehouse.")
        return files, count

    def save_text(self, text: str, table: str) -> None:
        with self._errors():
            self.query(f"SELECT {literal(text)} AS value").write.format("text").saveAsTable(table)

    def read_text(self, file: str) -> str:
        with self._errors():
            return "".join(row[0] for row in self._spark.read.text(file).collect())

    def files(self, pattern: str, depth: int) -> list[tuple[str, ...]]:
        """The last `depth` names in the path of each file that matches. This runs no job."""
        try:
            with self._errors():
                paths = self._spark.read.format("binaryFile").load(pattern).inputFiles()
        except SparkError as error:
            if error.condition != "PATH_NOT_FOUND":
                raise
            return []
        return [tuple(map(unquote, path.split("/")[-depth:])) for path in paths]

    def remove(self, folder: str) -> None:
        """Spark has no statement for this, but a database takes its folder with it."""
        name = f"winnow_gone_{secrets.token_hex(8)}"
        self.command(f"CREATE DATABASE {name} LOCATION {quoted(folder)}")
        self.command(f"DROP DATABASE {name} CASCADE")

    def interrupt(self) -> None:
        with suppress(SparkError), self._errors():
            self._spark.interruptAll()

    def hang_up(self) -> None:
        """Ends every call that waits for the server. Any thread may do this."""
        self.is_lost = True
        with self._closing:
            if not self._spark.client.is_closed:
                self._spark.client.close()

    def close(self) -> None:
        if not self.is_lost:
            with suppress(SparkError), self._errors():
                self._spark.client.release_session()
        self.hang_up()

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (PySparkException, grpc.RpcError) as error:
            raise self._translated(error) from error
        except ValueError as error:
            if not self.is_lost:
                raise
            raise SparkError("the connection to the cluster is closed.") from error

    def _translated(self, error: Any) -> SparkError:
        text = str(error)
        condition = (error.getCondition() if isinstance(error, PySparkException) else "") or ""
        if details := re.search(r'status = StatusCode\.\w+\s+details = "(.*)"', text):
            self.is_lost = True
            return SparkError(f"no connection to a Spark Connect server ({details[1]}).")
        if condition.startswith("INVALID_HANDLE.SESSION") or condition == "NO_ACTIVE_SESSION":
            self.is_lost = True
            return SparkError("the server was restarted, or has closed this session.")
        # The plan and Java's stack follow the first line.
        return SparkError(text.strip().partition("\n")[0].partition(" SQLSTATE")[0][:1000], condition)


def quoted(text: str) -> str:
    """For the places where Spark takes no expression."""
    return "'" + "".join(c if c.isascii() and c.isalnum() else f"\\U{ord(c):08x}" for c in text) + "'"
