"""The service's passing state: sessions, sign-in attempts, jobs and their files. Losing it loses no record.

A long check holds the ledger's turn to write, and meanwhile people must sign in and see its progress. So these tables
have a turn of their own: another file beside a SQLite ledger, and another lock in PostgreSQL.
"""

import copy
from collections.abc import Sequence

from sqlalchemy import Column, Double, Integer, LargeBinary, MetaData, Table, Text

from checker.ledger.database import Database
from checker.ledger.dialects import PostgreSQL, SQLite
from checker.site import Site

WORKSPACE_FILE = "service.db"

TABLES = MetaData()
Table(
    "service_sessions",
    TABLES,
    Column("digest", Text, primary_key=True),
    *(Column(name, Text) for name in ("account", "stamp")),
    *(Column(name, Double) for name in ("created", "seen")),
)
Table("service_attempts", TABLES, Column("name", Text), Column("address", Text), Column("created", Double))
Table(
    "service_jobs",
    TABLES,
    Column("id", Text, primary_key=True),
    *(Column(name, Text) for name in ("kind", "title", "actor", "arguments", "state", "stage", "result", "error")),
    *(Column(name, Integer) for name in ("done", "total")),
    *(Column(name, Double) for name in ("created", "heard")),
)
Table(
    "service_files",
    TABLES,
    Column("batch", Text, primary_key=True),
    Column("place", Integer, primary_key=True, autoincrement=False),
    *(Column(name, Text) for name in ("actor", "part", "name")),
    Column("expires", Double),
    Column("content", LargeBinary),
)


class Workspace(Database):
    """All workers of a site share it. Times in it are seconds since 1970, by the site's clock."""

    def __init__(self, site: Site) -> None:
        dialect = copy.copy(site.database.dialect)
        if isinstance(dialect, PostgreSQL):
            dialect.WRITERS_LOCK += 1
        else:
            dialect = SQLite(site.home / WORKSPACE_FILE)
        super().__init__(dialect)
        self._site = site

    def now(self) -> float:
        """The present."""
        return self._site.now().timestamp()

    def ping(self) -> None:
        """Raises a `LedgerError` unless it answers."""
        self.value("SELECT max(created) FROM service_attempts")

    def write(self, sql: str, **parameters: object) -> None:
        """Runs a statement that changes something."""
        with self.transaction(writing=True):
            self.rows(sql, **parameters)

    def _migrate_unless(self, usable: Sequence[str]) -> None:
        """Its tables have no revisions."""
        with self._transaction(writing=True) as connection:
            TABLES.create_all(connection)
        self._known_format = usable[-1]
