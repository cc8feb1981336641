"""A site: one ledger, its home, and the person who acts on it. Every command and route starts from one."""

import copy
import getpass
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import Any, Self, overload

from checker.ledger.chain import Clock, Ledger, Write, timestamp
from checker.ledger.checkpoint import Checkpoint
from checker.ledger.database import Database
from checker.ledger.dialects import PostgreSQL, SQLite
from checker.ledger.entry import Body, Entry, EntryKind, to_json
from checker.ledger.errors import NoLedger
from checker.ledger.identity import Identity
from checker.ledger.keyring import Keyring
from checker.ledger.lookups import Index
from rules.errors import BadInput

LEDGER_FILE = "ledger.db"
LONGEST_NAME = 200


class Site:
    """Opening one creates nothing: the home is made on first use. Threads may share it.

    `db` is a PostgreSQL address to use instead of `ledger.db`. `actor` defaults to the login name. `until`, wherever
    it appears, is the number of the last entry to consider; `entry_at` finds it for a date.
    """

    def __init__(
        self,
        home: str | os.PathLike[str] = ".reliefcheck",
        db: str | None = None,
        actor: str | None = None,
        *,
        clock: Clock = lambda: datetime.now(UTC),
    ) -> None:
        self.home = Path(os.path.expanduser(home))
        self.actor = _checked_name(_login_name() if actor is None else actor)
        self.keyring = Keyring(self.home)
        self.database = Database(PostgreSQL(db) if db else SQLite(self.home / LEDGER_FILE))
        self.ledger = Ledger(self.database, self.keyring, clock)
        self.index = Index(self.database)
        self._permit: Callable[[], None] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Gives up the connections to the database."""
        self.database.close()

    def acting_as(self, actor: str, permit: Callable[[], None] | None = None) -> Self:
        """The same site, on the same connections, with another person's name on what is written.

        `permit` may refuse a write. It is called once the write has its turn, when nobody else can change an account.
        """
        other = copy.copy(self)
        other.actor, other._permit = _checked_name(actor), permit
        return other

    @property
    def exists(self) -> bool:
        """Whether there is a ledger. Asking creates nothing."""
        return self.database.exists()

    def now(self) -> datetime:
        """The time by the site's clock."""
        return self.ledger.clock()

    def reading(self) -> AbstractContextManager[object]:
        """Inside, all reads see one state. It neither waits for a writer nor holds one up."""
        return self.database.transaction()

    @contextmanager
    def writing(self) -> Iterator[Write]:
        """Inside, nobody else writes. All that is appended is kept under one checkpoint, or on an exception none."""
        is_new = not self.ledger.is_writing
        with self.ledger.writing() as write:
            if is_new and self._permit:
                self._permit()
            yield write

    def append(self, kind: EntryKind[Body], subject: str, body: Body) -> Entry[Body]:
        """Logs an entry with a JSON body. Outside `writing` it is a write of its own."""
        return self.append_all(kind, [(subject, to_json(body))])[0]

    def append_all(self, kind: EntryKind[Body], items: Sequence[tuple[str, bytes]]) -> list[Entry[Body]]:
        """Logs an entry for each subject and JSON text."""
        with self.writing() as write:
            return write.append(self.actor, kind, items)

    def keep(self, kind: EntryKind[Body], *bodies: Body) -> list[int]:
        """The numbers of entries that hold these bodies, each of which is only ever stored once."""
        with self.writing() as write:
            return write.keep(self.actor, kind, bodies)

    @overload
    def entries(
        self, kind: EntryKind[Body], subject: str | None = None, *, after: int = 0, until: int | None = None
    ) -> Iterator[Entry[Body]]: ...

    @overload
    def entries(
        self,
        kind: tuple[str, ...] | None = None,
        subject: str | None = None,
        *,
        after: int = 0,
        until: int | None = None,
    ) -> Iterator[Entry[Any]]: ...

    def entries(
        self,
        kind: str | Sequence[str] | None = None,
        subject: str | None = None,
        *,
        after: int = 0,
        until: int | None = None,
    ) -> Iterator[Entry[Any]]:
        """The entries of a kind, or of several, and about a subject; oldest first."""
        return self.ledger.read(self.ledger.numbers(kind, subject, after=after, until=until))

    def latest(
        self, kind: EntryKind[Body], subject: str | None = None, *, until: int | None = None
    ) -> Entry[Body] | None:
        """The last entry of a kind, and about a subject."""
        return self.ledger.latest(kind, subject, until=until)

    def entry_at(self, moment: date) -> int:
        """The number of the last entry written by a moment, or by the end of a day in UTC; 0 if there was none."""
        if not isinstance(moment, datetime):
            moment = datetime.combine(moment, time.max, UTC)
        return self.ledger.size_at(timestamp(moment))

    @property
    def identity(self) -> Identity:
        """The key and certificate that sign for this site. A new site gets a self-signed one."""
        if self.ledger.size:
            return self.ledger.identity()
        with self.ledger.writing() as write:
            return write.identity(self.actor)

    @property
    def checkpoint(self) -> Checkpoint:
        """The signed checkpoint of the last write."""
        checkpoint = self.ledger.checkpoint()
        if checkpoint is None:
            raise NoLedger(f"The ledger in {self.database.name} is empty. Start with `reliefcheck check FILE`.")
        return checkpoint


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (ImportError, KeyError, OSError):
        return "unknown"


def _checked_name(name: str) -> str:
    tidied = " ".join(name.split())
    if not tidied or not tidied.isprintable() or len(tidied) > LONGEST_NAME:
        raise BadInput(f"Give your name with --by: a name of 1 to {LONGEST_NAME} printable characters.")
    return tidied
