"""Transactions and queries on either database, with the drivers' errors turned into advice."""

import functools
import re
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from sqlalchemy import Connection, Select, TextClause, bindparam, text
from sqlalchemy.exc import DBAPIError

from checker.ledger.dialects import PostgreSQL, SQLite
from checker.ledger.errors import LedgerDamaged, LedgerError
from checker.ledger.migrations import FORMATS, READABLE, upgrade

MOST_PARAMETERS = 900
"""Well within what any SQLite allows in one statement."""

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class _Transaction(threading.local):
    connection: Connection | None = None
    is_writing = False


class Database:
    """Threads may share one; each has its own transaction. The tables are made or migrated on first use."""

    def __init__(self, dialect: SQLite | PostgreSQL) -> None:
        self.dialect = dialect
        self.name = dialect.name
        self._engine = dialect.engine()
        self._open = _Transaction()
        self._known_format: str | None = None

    def close(self) -> None:
        """Gives up all connections."""
        self._engine.dispose()
        self.dialect.close()

    def exists(self) -> bool:
        """Whether a ledger's tables are there. Creates nothing."""
        if self._known_format or self.dialect.is_absent():
            return bool(self._known_format)
        with self._transaction(writing=False) as connection:
            return self._format(connection) is not None

    @contextmanager
    def transaction(self, *, writing: bool = False) -> Iterator[Connection]:
        """One unchanging view or, if `writing`, the only writer's turn. Inside another, it is part of that one."""
        if self._known_format not in (usable := FORMATS[-1:] if writing else READABLE):
            self._migrate_unless(usable)
        with self._transaction(writing) as connection:
            yield connection

    def rows(self, sql: str, **parameters: Any) -> Sequence[Any]:
        """Runs a statement with `:name` parameters. A list may stand after `IN`."""
        lists = tuple(name for name, value in parameters.items() if isinstance(value, list))
        with self.transaction() as connection:
            found = connection.execute(
                _statement(sql, lists), {name: _storable(value) for name, value in parameters.items()}
            )
            return found.all() if found.returns_rows else []

    def value(self, sql: str, **parameters: Any) -> Any:
        """The first column of the first row; None if there is no row."""
        return next((row[0] for row in self.rows(sql, **parameters)), None)

    def rows_among(self, sql: str, keys: Iterable[Any], **parameters: Any) -> Iterator[Any]:
        """Runs a statement that holds `IN :keys` on any number of keys, some at a time."""
        listed = list(keys)
        for start in range(0, len(listed), MOST_PARAMETERS):
            yield from self.rows(sql, keys=listed[start : start + MOST_PARAMETERS], **parameters)

    def batches(self, query: Select[Any], size: int) -> Iterator[Sequence[Any]]:
        """The rows of a query, so many at a time. Call it inside a transaction."""
        with self.transaction() as connection:
            yield from connection.execute(query.execution_options(yield_per=size)).partitions()

    def insert(self, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
        """Adds rows that give every column, in the table's order."""
        if rows:
            places = ", ".join([self.dialect.placeholder] * len(rows[0]))
            with self.transaction(writing=True) as connection:
                connection.exec_driver_sql(f"INSERT INTO {table} VALUES ({places})", list(rows))

    @contextmanager
    def _transaction(self, writing: bool) -> Iterator[Connection]:
        try:
            if self._open.connection is None:
                with self._engine.connect() as connection:
                    yield from self._begin(connection, writing)
            elif writing and not self._open.is_writing:
                raise RuntimeError("a write cannot start inside a read")
            else:
                yield self._open.connection
        except DBAPIError as error:
            raise self.dialect.explain(error.orig or error) from error

    def _begin(self, connection: Connection, writing: bool) -> Iterator[Connection]:
        self._open.connection, self._open.is_writing = connection, writing
        try:
            if writing:
                self.dialect.begin_writing(connection)
            else:
                self.dialect.begin_reading(connection)
            yield connection
            connection.exec_driver_sql("COMMIT")
        except BaseException:
            # A full disk or a lost connection has ended the transaction already.
            with suppress(DBAPIError):
                if not connection.invalidated:
                    connection.exec_driver_sql("ROLLBACK")
            raise
        finally:
            self._open.connection, self._open.is_writing = None, False
        if writing:
            # The write is safe by now, and the next one will settle both.
            with suppress(DBAPIError):
                self.dialect.settle(connection)

    def _migrate_unless(self, usable: Sequence[str]) -> None:
        with self._transaction(writing=False) as connection:
            found = self._format(connection)
        if found not in usable:
            with self._transaction(writing=True) as connection:
                upgrade(connection)
            found = FORMATS[-1]
        self._known_format = found

    def _format(self, connection: Connection) -> str | None:
        tables = set(connection.exec_driver_sql(self.dialect.tables).scalars())
        if not tables & {"alembic_version", "entries"}:
            return None
        found = connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalars().all()
        if len(found) == 1 and found[0] in FORMATS:
            return str(found[0])
        if "entries" not in tables:
            raise LedgerError(f"{self.name} holds another program's tables. Give the ledger a database of its own.")
        if len(found) == 1 and str(found[0]).isdecimal() and len(str(found[0])) == len(FORMATS[-1]):
            raise LedgerError(
                f"The ledger in {self.name} has format {found[0]}, from a newer reliefcheck; this one reads up to "
                f"{FORMATS[-1]}. Install the newer version."
            )
        raise LedgerDamaged("it does not say which format it has")


def _storable(value: Any) -> Any:
    """A search may hold what no database can: a NUL, or bytes from a terminal that are not text. It finds nothing."""
    if isinstance(value, str):
        return _UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", value)
    if isinstance(value, list) and value and isinstance(value[0], str) and _UNSTORABLE.search("".join(value)):
        return list(map(_storable, value))
    return value


@functools.lru_cache(maxsize=256)
def _statement(sql: str, lists: tuple[str, ...]) -> TextClause:
    return text(sql).bindparams(*(bindparam(name, expanding=True) for name in lists))
