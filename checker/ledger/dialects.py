"""All that differs between SQLite and PostgreSQL: connecting, locking, and what their errors mean."""

import os
import sqlite3
import time
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine, QueuePool, create_engine, make_url
from sqlalchemy.exc import ArgumentError

from checker.ledger.errors import LedgerDamaged, LedgerError, LedgerUnavailable
from checker.ledger.keyring import make_home

PATIENCE = 600
"""Seconds that a writer waits for another."""
POOL: dict[str, Any] = {"poolclass": QueuePool, "pool_size": 8, "max_overflow": -1, "isolation_level": "AUTOCOMMIT"}
"""The drivers begin no transaction of their own: `Database` does, with the lock that it needs."""
BUSY = f"Another command has been writing to the ledger for {PATIENCE // 60} minutes. Try again when it has ended."


class SQLite:
    """A ledger in one file. Its write-ahead log lets readers go on during a long check."""

    PAGE_SIZE = 8192
    """A result takes a kilobyte or two, so smaller pages would be left part empty."""
    begin_reading: tuple[str, ...] = ("BEGIN",)
    begin_writing: tuple[str, ...] = ("BEGIN IMMEDIATE",)
    placeholder = "?"
    tables = "SELECT name FROM sqlite_master WHERE type = 'table'"
    triggers = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
    self_check: str | None = "PRAGMA integrity_check(5)"

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = str(path)
        self.moved_note = path.with_suffix(".moved")

    def is_absent(self) -> bool:
        """Whether connecting would have to create something."""
        return not os.path.exists(self.path)

    def require_in_use(self) -> None:
        """Refuses a file whose ledger has moved on: writing to both copies would fork the chain."""
        if os.path.exists(self.moved_note):
            address = self.moved_note.read_text("utf-8", "replace").strip()
            raise LedgerError(
                f"This ledger has moved to {address}. Give that as --db or in RELIEFCHECK_DB. "
                f"To go back to {self.path} as it was then, delete {self.moved_note}."
            )

    def engine(self) -> Engine:
        """Connects on demand."""
        return create_engine("sqlite://", creator=self._connect, **POOL)

    def settle(self, connection: Connection) -> None:
        """After a write, moves it from the log into the file, so that a plain copy of the file is complete."""
        deadline = time.monotonic() + 2
        while time.monotonic() < deadline:
            busy, logged, moved = connection.exec_driver_sql("PRAGMA wal_checkpoint(PASSIVE)").one()
            if not busy and logged == moved:
                return
            time.sleep(0.02)

    def explain(self, error: BaseException) -> LedgerError:
        """The driver's error, for the user."""
        match getattr(error, "sqlite_errorcode", 0) & 0xFF:
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                return LedgerUnavailable(BUSY)
            case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                advice = "The disk is probably full: make room and run the command again"
            case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                advice = "See that you may write to the file and its folder, or name another home with --home"
            case _:
                return LedgerDamaged(f"SQLite says of {self.path}: {error}")
        return LedgerUnavailable(f"Cannot use {self.path}: {error}. Nothing was stored. {advice}.")

    def _connect(self) -> sqlite3.Connection:
        make_home(self.path.parent)
        # On a read-only disc SQLite cannot make the log's companion files, and nobody can be writing.
        is_archive = not os.access(self.path.parent, os.W_OK) and not os.path.exists(f"{self.path}-wal")
        address = self.path.absolute().as_uri() + ("?immutable=1" if is_archive else "")
        connection = sqlite3.connect(address, PATIENCE, isolation_level=None, check_same_thread=False, uri=True)
        try:
            if not connection.execute("PRAGMA page_count").fetchone()[0]:
                self._lay_out(connection)
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA cache_size = -32000")
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    def _lay_out(self, connection: sqlite3.Connection) -> None:
        connection.execute(f"PRAGMA page_size = {self.PAGE_SIZE}")
        deadline = time.monotonic() + PATIENCE
        while True:
            try:
                connection.execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                # SQLite does not wait for this lock when two commands make the same home at once.
                if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)


class PostgreSQL:
    """A ledger on a server. Writers queue on one advisory lock, which ends with their transaction."""

    WRITERS_LOCK = int.from_bytes(b"relief")
    begin_reading: tuple[str, ...] = ("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",)
    begin_writing: tuple[str, ...] = (
        "BEGIN ISOLATION LEVEL READ COMMITTED",
        f"SET LOCAL lock_timeout = '{PATIENCE}s'",
        f"SELECT pg_advisory_xact_lock({WRITERS_LOCK})",
    )
    placeholder = "%s"
    tables = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
    triggers = "SELECT tgname FROM pg_trigger WHERE tgenabled <> 'D' AND pg_table_is_visible(tgrelid)"
    self_check: str | None = None

    def __init__(self, address: str) -> None:
        try:
            url = make_url(address)
        except (ArgumentError, ValueError):
            url = None
        if url is None or url.get_backend_name() not in ("postgresql", "postgres"):
            raise LedgerError("The database must be a PostgreSQL address, such as postgresql://user@host/database.")
        self.url = url.set(drivername="postgresql+psycopg")
        self.name = url.difference_update_query(["password", "sslpassword"]).render_as_string(hide_password=True)

    def is_absent(self) -> bool:
        """Connecting never creates anything."""
        return False

    def require_in_use(self) -> None:
        """A ledger never moves on from here."""

    def engine(self) -> Engine:
        """Connects on demand, and again after the server has been restarted."""
        patience = {} if "connect_timeout" in self.url.query else {"connect_timeout": 10}
        return create_engine(self.url, connect_args=patience, pool_pre_ping=True, **POOL)

    def settle(self, connection: Connection) -> None:
        """A commit is all that it takes."""

    def explain(self, error: BaseException) -> LedgerError:
        """The driver's error, for the user."""
        code, cause = getattr(error, "sqlstate", None), str(error).strip().partition("\n")[0]
        if code == "55P03":  # lock_not_available
            return LedgerUnavailable(BUSY)
        if code in ("42P01", "42703", "XX001", "XX002"):  # no such table or column; corrupt data or index
            return LedgerDamaged(f"PostgreSQL says of {self.name}: {cause}")
        return LedgerUnavailable(
            f"Cannot use the database {self.name}: {cause}. A write is kept whole or not at all. See that the server "
            "is running, has room and lets this user in, then run the command again."
        )
