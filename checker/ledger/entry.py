"""An entry as it is read, and as it is stored and hashed."""

import hashlib
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, Self, TypeVar

import orjson

from rules.errors import BadInput

ORIGIN = bytes(32)
"""Stands for the hash before the first entry."""

Body = TypeVar("Body")

ENTRY_KINDS: dict[str, "EntryKind[Any]"] = {}


class EntryKind(str, Generic[Body]):
    """The name of a kind of entry, which knows the type of its bodies. `checker.ledger.bodies` declares them.

    `summary` words an entry for the audit trail, from its subject and body. The trail leaves out an entry that
    `is_data`: one that only carries a part of a run or an import.
    """

    summary: Callable[[str, Body], str]
    is_data: bool

    def __new__(
        cls, name: str, summary: Callable[[str, Body], str] = lambda subject, _: subject, *, is_data: bool = False
    ) -> Self:
        kind = ENTRY_KINDS[name] = super().__new__(cls, name)
        kind.summary, kind.is_data = summary, is_data
        return kind


class Entry(NamedTuple, Generic[Body]):
    """One thing that happened. `number` counts from 1, and `at` is ISO 8601 in UTC."""

    number: int
    kind: str
    subject: str
    by: str
    at: str
    content: bytes
    """The body as JSON text."""

    @property
    def body(self) -> Body:
        """The body, parsed anew on each use."""
        body: Body = orjson.loads(self.content)
        return body


class StoredEntry(NamedTuple):
    """A row of the table `entries`."""

    number: int
    kind: str
    subject: str
    actor: str
    at: str
    dictionary: int
    body: bytes
    previous: bytes
    hash: bytes

    @property
    def is_intact(self) -> bool:
        """Whether the hash is that of all the other columns."""
        try:
            return entry_hash(self[:6], self.body, self.previous) == self.hash
        except TypeError:
            # SQLite lets a column of any type be overwritten with a value of another.
            return False


def to_json(body: Any) -> bytes:
    """A body as an entry's content."""
    try:
        return orjson.dumps(body)
    except orjson.JSONEncodeError as error:
        if "surrogates" not in str(error):
            raise
        raise BadInput("Some of the text given is not valid Unicode. Set the terminal to UTF-8.") from error


def entry_hash(heading: tuple[Any, ...], body: bytes, previous: bytes) -> bytes:
    """SHA-256 over the hash before, the JSON list of the six columns before `body`, a line feed and the body."""
    return hashlib.sha256(b"".join((previous, orjson.dumps(heading), b"\n", body))).digest()
