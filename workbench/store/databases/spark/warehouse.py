"""A store's folder on the cluster's file system, which the client reaches only through Spark.

    manifests/v7/part-…                the store as of its seventh commit
    data/6-<random>/<number>/part-…    Parquet, written by a transaction that began at the sixth

Committing is one rename, which Spark refuses if the name is taken.
"""

import hashlib
import re
import secrets
import time
from collections.abc import Mapping
from contextlib import suppress

from workbench.store.databases.spark.manifest import Contents, Manifest
from workbench.store.databases.spark.session import Session, SparkError, quoted

SECONDS_KEPT = 3600  # for the readers of a state that has been replaced
OVERTAKEN = "another process has changed this project in the meantime. Nothing was changed here: try again."


class Warehouse:
    def __init__(self, root: str) -> None:
        self.root = root
        self.data = f"{root}/data"
        self._manifests = f"{root}/manifests"
        # Spark renames a folder only as a table of its catalogue. Nothing else relies on the catalogue.
        self._catalogue = f"winnow_{hashlib.sha256(root.encode()).hexdigest()[:20]}"
        self._known: tuple[str, Manifest] = ("", Manifest())  # no two files have one name

    def latest(self, session: Session) -> Manifest:
        if not (files := self._versions(session)):
            return Manifest()
        file, manifest = self._known
        if file != files[version := max(files)]:
            manifest = self._read(session, version, files[version])
            self._known = files[version], manifest
        return manifest

    def new_folder(self, base: Manifest) -> str:
        return f"{base.version}-{secrets.token_hex(8)}"

    def commit(self, session: Session, base: Manifest, tables: Mapping[str, Contents]) -> None:
        """Of all the transactions that began at `base`, one succeeds."""
        now, version = time.time(), base.version + 1
        oldest = max((old for old, then in base.times.items() if then <= now - SECONDS_KEPT), default=0)
        times = {old: then for old, then in base.times.items() if old >= oldest} | {version: now}
        manifest, draft = Manifest(version, tables, times), f"draft{base.version}_{secrets.token_hex(8)}"
        session.command(f"CREATE DATABASE IF NOT EXISTS {self._catalogue} LOCATION {quoted(self._manifests)}")
        session.save_text(manifest.text(), f"{self._catalogue}.{draft}")
        try:
            self._known = self._publish(session, draft, version), manifest
        except SparkError:
            with suppress(SparkError):
                session.command(f"DROP TABLE IF EXISTS {self._catalogue}.{draft}")
            raise
        if oldest > min(base.times, default=0):
            with suppress(SparkError):  # a later commit finds what is left
                self._sweep(session, oldest)

    def destroy(self, session: Session) -> None:
        session.command(f"DROP DATABASE IF EXISTS {self._catalogue} CASCADE")
        session.remove(self.root)

    def _publish(self, session: Session, draft: str, version: int) -> str:
        """Returns the name of the manifest's file."""
        if len(files := session.files(f"{self._manifests}/{draft}/part-*", 1)) != 1:
            raise SparkError(
                f"a worker's files are missing from {self.root}. Every machine must see the same warehouse."
            )
        # After a long transaction the next version's name may have been taken, and be free again.
        if max(self._versions(session), default=0) != version - 1:
            raise SparkError(OVERTAKEN)
        table, refusal = f"{self._catalogue}.v{version}", None
        try:
            session.command(f"ALTER TABLE {self._catalogue}.{draft} RENAME TO {table}")
        except SparkError as error:
            refusal = error
        # The file system has the last word: a reply can be lost, and two servers need not share a catalogue.
        try:
            winner = self._versions(session).get(version)
        except SparkError as error:
            raise SparkError(f"{error} The change was saved whole or not at all: open the project to see.") from error
        if winner == files[0][0]:
            return winner
        if winner is None and refusal is not None:
            is_stale = refusal.condition == "TABLE_OR_VIEW_ALREADY_EXISTS"
            raise (
                SparkError(f"files were removed from {self.root}. In Spark, DROP TABLE {table}.")
                if is_stale
                else refusal
            )
        raise SparkError(OVERTAKEN)

    def _versions(self, session: Session) -> dict[int, str]:
        files = session.files(f"{self._manifests}/v[0-9]*/part-*", 2)
        return {int(folder[1:]): file for folder, file in files if folder[1:].isdecimal()}

    def _read(self, session: Session, version: int, file: str) -> Manifest:
        path = f"{self._manifests}/v{version}/{file}"
        try:
            return Manifest.parse(session.read_text(path))
        except (ValueError, KeyError, TypeError):
            raise SparkError(f"{path} is damaged, or was written by a later Winnow.") from None

    def _sweep(self, session: Session, oldest: int) -> None:
        """Remove what no version from `oldest` on needs. A transaction that began before it can no longer commit."""
        if oldest not in (versions := self._versions(session)):
            return
        tables = self._read(session, oldest, versions[oldest]).tables.values()
        needed = {tuple(file.split("/")[:2]) for table in tables for file in table.files}
        in_use, garbage = {transaction for transaction, _ in needed}, set()
        for transaction, number, _ in session.files(f"{self.data}/*/*/part-*", 3):
            began = re.fullmatch(r"(\d+)-[0-9a-f]+", transaction)
            if began and int(began[1]) < oldest and (transaction, number) not in needed:
                garbage.add(f"{transaction}/{number}" if transaction in in_use else transaction)
        for folder in sorted(garbage):
            session.remove(f"{self.data}/{folder}")
        old = {f"v{version}" for version in versions if version < oldest}
        for folder, _ in session.files(f"{self._manifests}/draft*/part-*", 2):
            if (began := re.fullmatch(r"draft(\d+)_[0-9a-f]+", folder)) and int(began[1]) < oldest:
                old.add(folder)
        for folder in sorted(old):
            session.command(f"DROP TABLE IF EXISTS {self._catalogue}.{folder}")
            session.remove(f"{self._manifests}/{folder}")  # the catalogue may have forgotten it
