"""A private copy of a SQLite ledger, for a user who may only read it.

Such a user cannot make the files through which SQLite keeps readers and writers apart, and would see a write half made.
"""

import filecmp
import os
import shutil
import sqlite3
import tempfile
import threading
from contextlib import closing, suppress
from pathlib import Path

from checker.ledger.errors import LedgerUnavailable

ATTEMPTS = 20
LOG_HEADER = 32
"""Bytes. They change whenever the write-ahead log starts again."""


def may_only_read(path: Path) -> bool:
    """Whether the file is there, and this user may not write to it or to its folder."""
    return os.path.exists(path) and not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK))


class Snapshot:
    """The copy lies in a temporary folder, which goes when this does."""

    def __init__(self, source: Path) -> None:
        self._source, self._log = source, Path(f"{source}-wal")
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._seen: object = None
        self._lock = threading.Lock()

    def current(self) -> Path:
        """A file that never changes, and holds the ledger as it was after its last whole write."""
        with self._lock:
            try:
                state = _state_of(self._source), _state_of(self._log)
                if self._folder is None or state != self._seen:
                    self._folder, self._seen = self._take(), state
            except OSError as error:
                raise LedgerUnavailable(
                    f"You may only read {self._source}, so it is read from a temporary copy, and that could not be "
                    f"made: {error.strerror or error}. See that you may read it, and that {tempfile.gettempdir()} "
                    "has room."
                ) from error
            return Path(self._folder.name) / self._source.name

    def discard(self) -> None:
        """Removes the copy."""
        with self._lock:
            if self._folder:
                self._folder.cleanup()
            self._folder = None

    def _take(self) -> "tempfile.TemporaryDirectory[str]":
        folder = tempfile.TemporaryDirectory(prefix="reliefcheck-", ignore_cleanup_errors=True)
        copy = Path(folder.name) / self._source.name
        if not any(self._copy_to(copy) for _ in range(ATTEMPTS)):
            folder.cleanup()
            raise LedgerUnavailable(f"{self._source} kept changing while it was read. Run the command again.")
        # Damage is reported by whoever reads the copy.
        with suppress(sqlite3.DatabaseError), closing(sqlite3.connect(copy)) as connection:
            connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
        if self._folder:
            self._folder.cleanup()
        return folder

    def _copy_to(self, copy: Path) -> bool:
        """Whether the copy is sound. The file changes only by taking pages from its log, so that is copied second."""
        log = Path(f"{copy}-wal")
        log.unlink(missing_ok=True)
        header = _header_of(self._log)
        shutil.copyfile(self._source, copy)
        if header:
            with suppress(FileNotFoundError):
                shutil.copyfile(self._log, log)
            return header == _header_of(log) == _header_of(self._log)
        filecmp.clear_cache()
        return not _header_of(self._log) and filecmp.cmp(self._source, copy, shallow=False)


def _state_of(path: Path) -> tuple[int, int] | None:
    with suppress(FileNotFoundError):
        found = path.stat()
        return found.st_size, found.st_mtime_ns
    return None


def _header_of(log: Path) -> bytes:
    with suppress(FileNotFoundError), log.open("rb") as file:
        return file.read(LOG_HEADER)
    return b""
