"""Stopping what a session runs, without making the thread that asks wait for the cluster."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from workbench.progress import Progress
from workbench.store.databases.spark.dbapi import Connection

_SECONDS_BETWEEN_TRIES = 0.2
_SECONDS_OF_PATIENCE = 5


@contextmanager
def cancellable(driver: Connection, progress: Progress) -> Iterator[None]:
    done, threads = threading.Event(), list[threading.Thread]()

    def insist() -> None:  # a statement that is still on its way would miss a single interrupt
        while not done.is_set():
            driver.session.interrupt()
            done.wait(_SECONDS_BETWEEN_TRIES)

    def supervise() -> None:
        (insisting := threading.Thread(target=insist, daemon=True)).start()
        insisting.join(_SECONDS_OF_PATIENCE)
        if insisting.is_alive():
            driver.session.hang_up()

    def interrupt() -> None:
        (thread := threading.Thread(target=supervise, daemon=True)).start()
        threads.append(thread)

    try:
        with progress.interrupting(interrupt):
            yield
    finally:
        done.set()
        for thread in threads:  # or a late interrupt could stop the session's next transaction
            thread.join()
