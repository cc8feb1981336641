"""All that differs between SQLite and PostgreSQL: connecting, locking, and what their errors mean."""

import logging
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine, NullPool, QueuePool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError

from checker.ledger.errors import LedgerDamaged, LedgerError, LedgerUnavailable
from checker.ledger.keyring import make_home
from checker.ledger.snapshot import Snapshot, may_only_read

PATIENCE = 600
"""Seconds that a writer waits for another."""
POOL: dict[str, Any] = {"poolclass": QueuePool, "pool_size": 8, "max_overflow": -1, "isolation_level": "AUTOCOMMIT"}
"""The drivers begin no transaction of their own: `Database` does, with the lock that it needs."""
BUSY = f"Another command has been writing to the ledger for {PATIENCE // 60} minutes. Try again when it has ended."


class SQLite:
    """A ledger in one file. Its write-ahead log lets readers go on during a long check."""

    SETTINGS = (
        "page_size = 8192",
        "synchronous = FULL",
        "fullfsync = ON",
        "cache_size = -32000",
        "wal_autocheckpoint = 0",
    )
    """A result takes a kilobyte or two, so smaller pages would be left part empty. On macOS only `fullfsync` makes
    the drive itself keep a commit. Checkpoints are left to `settle`."""
    READERS_PATIENCE = 60
    """Seconds. A reader waits only while the log is recovered after a crash, or is being removed."""
    placeholder = "?"
    tables = "SELECT name FROM sqlite_master WHERE type = 'table'"
    triggers = "SELECT name FROM sqlite_master WHERE type = 'trigger'"
    guarded = ("update", "delete", "replace")
    self_check: str | None = "PRAGMA integrity_check(5)"

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = str(path)
        self.moved_note = path.with_suffix(".moved")
        self._snapshot = Snapshot(path)

    def close(self) -> None:
        """Removes what reading has left behind."""
        self._snapshot.discard()

    def is_absent(self) -> bool:
        """Whether connecting would have to create something."""
        return not os.path.exists(self.path)

    def moved_to(self) -> str | None:
        """The database that this file's ledger has moved to, if it has."""
        return self.moved_note.read_text("utf-8", "replace").strip() if os.path.exists(self.moved_note) else None

    def require_in_use(self) -> None:
        """Refuses a file whose ledger has moved on: writing to both copies would fork the chain."""
        if (address := self.moved_to()) is not None:
            raise LedgerError(
                f"This ledger has moved to {address}. Give that as --db or in RELIEFCHECK_DB. "
                f"To go back to {self.path} as it was then, delete {self.moved_note}."
            )

    def engine(self) -> Engine:
        """Connects on demand."""
        if self.moved_to() is not None:
            logging.getLogger(__name__).warning(
                "Note: %s is the ledger as it was when it moved to PostgreSQL. Give --db for the present one.",
                self.path,
            )
        if may_only_read(self.path):
            return create_engine("sqlite://", creator=self._read_copy, poolclass=NullPool, isolation_level="AUTOCOMMIT")
        return create_engine("sqlite://", creator=self._connect, **POOL)

    def begin_reading(self, connection: Connection) -> None:
        """Opens one unchanging view."""
        connection.exec_driver_sql("BEGIN")

    def begin_writing(self, connection: Connection) -> None:
        """Waits for the turn to write. SQLite's own waiting would be silent, and deaf to Ctrl-C."""
        start, has_told = time.monotonic(), False
        with self._waiting_at_most(connection, 200):
            while not self._try_to_begin(connection, may_wait=time.monotonic() - start < PATIENCE):
                if not has_told and time.monotonic() - start > 3:
                    logging.getLogger(__name__).warning("Waiting for another command that is writing to the ledger.")
                    has_told = True
                time.sleep(0.01)

    def settle(self, connection: Connection) -> None:
        """After a write, moves it from the log into the file, so that a plain copy of the file is complete.

        Before 3.51.3, SQLite can lose a commit that restarts the log just as a checkpoint begins (its "WAL-reset bug").
        So one connection holds the turn to write while another checkpoints. If the turn is taken, that writer settles.
        """
        deadline = time.monotonic() + 2
        with self._waiting_at_most(connection, 0), connection.engine.connect() as other:
            while time.monotonic() < deadline and self._try_to_begin(connection, may_wait=True):
                try:
                    busy, logged, moved = other.exec_driver_sql("PRAGMA wal_checkpoint(PASSIVE)").one()
                finally:
                    connection.exec_driver_sql("ROLLBACK")
                if not busy and logged == moved:
                    return
                time.sleep(0.02)

    def explain(self, error: BaseException) -> LedgerError:
        """The driver's error, for the user."""
        match _sqlite_code(error):
            case sqlite3.SQLITE_BUSY | sqlite3.SQLITE_LOCKED:
                return LedgerUnavailable(BUSY)
            case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
                advice = "The disk is probably full: make room and run the command again"
            case sqlite3.SQLITE_READONLY | sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_PERM:
                advice = "See that you may write to the file and its folder, or name another home with --home"
            case sqlite3.SQLITE_CONSTRAINT | sqlite3.SQLITE_TOOBIG:
                return LedgerError(f"The database refused the write, and nothing was stored: {error}.")
            case _:
                return LedgerDamaged(f"SQLite says of {self.path}: {error}")
        return LedgerUnavailable(f"Cannot use {self.path}: {error}. Nothing was stored. {advice}.")

    def _connect(self) -> sqlite3.Connection:
        make_home(self.path.parent)
        return self._set_up(
            sqlite3.connect(self.path.absolute(), timeout=self.READERS_PATIENCE, check_same_thread=False)
        )

    def _read_copy(self) -> sqlite3.Connection:
        address = f"{self._snapshot.current().as_uri()}?immutable=1"
        return self._set_up(sqlite3.connect(address, check_same_thread=False, uri=True))

    def _set_up(self, connection: sqlite3.Connection) -> sqlite3.Connection:
        try:
            for setting in self.SETTINGS:
                connection.execute(f"PRAGMA {setting}")
        except sqlite3.Error:
            connection.close()
            raise
        return connection

    @contextmanager
    def _waiting_at_most(self, connection: Connection, milliseconds: int) -> Iterator[None]:
        connection.exec_driver_sql(f"PRAGMA busy_timeout = {milliseconds}")
        try:
            yield
        finally:
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {self.READERS_PATIENCE * 1000}")

    def _try_to_begin(self, connection: Connection, may_wait: bool) -> bool:
        try:
            # A file that was restored from a dump has lost this setting.
            connection.exec_driver_sql("PRAGMA journal_mode = WAL").all()
            connection.exec_driver_sql("BEGIN IMMEDIATE")
        except DBAPIError as error:
            if may_wait and _sqlite_code(error.orig) == sqlite3.SQLITE_BUSY:
                return False
            raise
        return True


def _sqlite_code(error: BaseException | None) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


class PostgreSQL:
    """A ledger on a server. Writers queue on one advisory lock, which ends with their transaction."""

    WRITERS_LOCK = int.from_bytes(b"relief")
    EXACT_NUMBERS = "SET LOCAL extra_float_digits = 3"
    """Some servers are set to round what they send, and an index would then seem to disagree with the entries."""
    DURABLE = "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'"
    """A report carries a checkpoint away, so a crash must not take back the commit."""
    TIMEOUTS = {"statement_timeout": (9,), "idle_in_transaction_session_timeout": (9, 6), "transaction_timeout": (17,)}
    """Each with the version that has it. A check is one long transaction, and waits for its turn in one statement."""
    placeholder = "%s"
    tables = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
    triggers = "SELECT tgname FROM pg_trigger WHERE tgenabled IN ('O', 'A') AND pg_table_is_visible(tgrelid)"
    guarded = ("update", "delete", "truncate")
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

    def close(self) -> None:
        """Reading leaves nothing behind."""

    def is_absent(self) -> bool:
        """Connecting never creates anything."""
        return False

    def require_in_use(self) -> None:
        """A ledger never moves on from here."""

    def engine(self) -> Engine:
        """Connects on demand, and again after the server has been restarted."""
        patience = {} if "connect_timeout" in self.url.query else {"connect_timeout": 10}
        # Left to itself the driver takes the database's encoding, and from SQL_ASCII it would return bytes for text.
        return create_engine(self.url, connect_args=patience | {"client_encoding": "utf8"}, pool_pre_ping=True, **POOL)

    def begin_reading(self, connection: Connection) -> None:
        """Opens one unchanging view."""
        self._begin(connection, "REPEATABLE READ READ ONLY")

    def begin_writing(self, connection: Connection) -> None:
        """Waits for the turn to write. Each later statement sees what the writer before has committed."""
        self._begin(connection, "READ COMMITTED")
        connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{PATIENCE}s'; {self.DURABLE}")
        connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({self.WRITERS_LOCK})")

    def settle(self, connection: Connection) -> None:
        """A commit is all that it takes."""

    def explain(self, error: BaseException) -> LedgerError:
        """The driver's error, for the user."""
        code, cause = getattr(error, "sqlstate", None), str(error).strip().partition("\n")[0]
        if code == "55P03":  # lock_not_available
            return LedgerUnavailable(BUSY)
        if code == "22P05":  # untranslatable_character
            return LedgerError(f"Nothing was stored: {cause}. Keep the ledger in a database with the encoding UTF8.")
        if code in ("42501", "3F000"):  # insufficient_privilege; no schema to create in
            return LedgerError(
                f"Nothing was stored in {self.name}: {cause}. Make this user the database's owner: "
                "ALTER DATABASE name OWNER TO user."
            )
        if code in ("42P01", "42703", "XX001", "XX002"):  # no such table or column; corrupt data or index
            return LedgerDamaged(f"PostgreSQL says of {self.name}: {cause}")
        return LedgerUnavailable(
            f"Cannot use the database {self.name}: {cause}. A write is kept whole or not at all. See that the server "
            "is running, has room and lets this user in, then run the command again."
        )

    def _begin(self, connection: Connection, isolation: str) -> None:
        version = connection.dialect.server_version_info or ()
        lifted = [f"SET LOCAL {name} = 0" for name, since in self.TIMEOUTS.items() if version >= since]
        connection.exec_driver_sql("; ".join([f"BEGIN ISOLATION LEVEL {isolation}", *lifted, self.EXACT_NUMBERS]))
