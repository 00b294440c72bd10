"""The ids of a result as they stream in from the database. A large one goes to a temporary file."""

import mmap
import struct
import tempfile
from array import array
from collections.abc import Generator, Iterable
from contextlib import ExitStack, closing
from itertools import chain

from workbench.errors import UnfinishedError
from workbench.logic.plurals import counted

MAX_RESULT_CELLS = 250_000_000  # at 8 bytes each
_CELLS_IN_MEMORY = 4_000_000


def spooled(pages: Iterable[list[tuple[int, ...]]], max_rows: int | None = None) -> memoryview:
    """Row after row. The file has no name, and goes with the last reference to the view."""
    ids, file, written, count = array("q"), None, 0, 0
    try:
        with ExitStack() as stack:
            if isinstance(pages, Generator):  # PostgreSQL cannot end a transaction while rows are streaming
                stack.enter_context(closing(pages))
            for rows in pages:
                if max_rows is not None and (count := count + len(rows)) > max_rows:
                    raise UnfinishedError(
                        f"The result has more than the limit of {counted(max_rows, 'row')}, so none is given. "
                        "Narrow the query, or ask for pages with ORDER BY, LIMIT and OFFSET."
                    )
                cells = list(chain.from_iterable(rows))
                ids.frombytes(struct.pack(f"{len(cells)}q", *cells))  # faster than `extend`
                if written + len(ids) > MAX_RESULT_CELLS:
                    raise UnfinishedError(f"The result has more than {MAX_RESULT_CELLS:,} cells. Narrow the query.")
                if len(ids) > _CELLS_IN_MEMORY:
                    file = file or stack.enter_context(tempfile.TemporaryFile(prefix="winnow-"))
                    written += file.write(ids) // ids.itemsize
                    del ids[:]
            if file is None:
                return memoryview(ids)
            file.write(ids)
            file.flush()
            return memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)).cast("q")
    except OSError as error:
        raise UnfinishedError(f"The result could not be kept in {tempfile.gettempdir()}: {error.strerror}.") from error
