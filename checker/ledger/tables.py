"""The tables. `entries` and `checkpoints` are the ledger; the others are indexes, or the service's accounts.

Migrations and copies work from these classes. Everyday commands use SQLAlchemy core and do not import them, because
SQLModel and pydantic would add a fifth of a second to each.
"""

from typing import Any

from sqlalchemy import Double, Index, Text
from sqlmodel import Field, SQLModel


def _text(*, key: bool = False) -> Any:
    return Field(sa_type=Text, primary_key=key)


def _counter() -> Any:
    return Field(primary_key=True, sa_column_kwargs={"autoincrement": False})


CLUSTERED = {"sqlite_with_rowid": False}


class EntryRow(SQLModel, table=True):
    """Append-only. `body` is JSON, compressed against the entry that `dictionary` names, if it is not 0."""

    __tablename__ = "entries"
    __table_args__ = (Index("entries_by_subject", "kind", "subject"),)

    number: int = _counter()
    kind: str = _text()
    subject: str = _text()
    actor: str = _text()
    at: str = _text()
    dictionary: int
    body: bytes
    previous: bytes
    hash: bytes


class CheckpointRow(SQLModel, table=True):
    """Append-only. One ends each write."""

    __tablename__ = "checkpoints"

    size: int = _counter()
    head: bytes
    after: int
    at: str = _text()
    signature: bytes


class RecordRow(SQLModel, table=True):
    """Each record in service. `entry` holds its present revision, and `words` is what a search looks through."""

    __tablename__ = "records"
    __table_args__ = CLUSTERED

    tag: str = _text(key=True)
    entry: int
    kind: str = _text()
    plant_unit: str = _text()
    description: str = _text()
    words: str = _text()


class TieRow(SQLModel, table=True):
    """Records that share a tie are judged together."""

    __tablename__ = "ties"
    __table_args__ = (Index("ties_by_tie", "tie"), CLUSTERED)

    tag: str = _text(key=True)
    tie: str = _text(key=True)


class StandingRow(SQLModel, table=True):
    """The latest result of each record in service. The columns are those of `indexes.Placing`."""

    __tablename__ = "standing"
    __table_args__ = CLUSTERED

    tag: str = _text(key=True)
    revision: int
    result: int
    basis: int
    run: int
    rank: int
    usage: float | None = Field(sa_type=Double)
    tally: str = _text()


class StaleRow(SQLModel, table=True):
    """Records that have changed, or whose neighbours have, since they were last judged."""

    __tablename__ = "stale"
    __table_args__ = CLUSTERED

    tag: str = _text(key=True)


class AccountRow(SQLModel, table=True):
    """Who may use the service. It holds a secret, so it is no index; each change to it is logged as an entry."""

    __tablename__ = "accounts"

    name: str = _text(key=True)
    roles: str = _text()
    disabled: int
    password: str = _text()
    stamp: str = _text()


class InvitationRow(SQLModel, table=True):
    """A one-time link to choose a password, by its hash. That for the first administrator names no account."""

    __tablename__ = "invitations"

    account: str = _text(key=True)
    digest: str = _text()
    expires: str = _text()


class TokenRow(SQLModel, table=True):
    """An API token, by its hash."""

    __tablename__ = "tokens"

    digest: str = _text(key=True)
    id: str = _text()
    account: str = _text()
    label: str = _text()
    created: str = _text()
    expires: str = _text()
