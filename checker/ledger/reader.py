"""Reading entries. Each is checked against its own hash as it is read."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from cryptography import x509
from zstandard import ZstdError

from checker.ledger import bodies
from checker.ledger.checkpoint import Checkpoint, StoredCheckpoint
from checker.ledger.database import Database
from checker.ledger.entry import Body, Entry, EntryKind, StoredEntry
from checker.ledger.errors import LedgerDamaged
from checker.ledger.identity import decode_certificate
from checker.ledger.packing import unpacker

BATCH = 500
"""Entries are fetched this many at a time, so that a large run never lies in memory whole."""
LAST = 2**31 - 1


class Reader:
    """The entries and checkpoints in a database. `until` is always the number of the last entry to consider."""

    def __init__(self, database: Database) -> None:
        self.database = database

    @property
    def size(self) -> int:
        """The number of the last entry."""
        return self.database.value("SELECT max(number) FROM entries") or 0

    @property
    def id(self) -> str | None:
        """The hash of the first entry, which names the ledger for life; None while it is empty."""
        return self.hash_of(1)

    def hash_of(self, number: int) -> str | None:
        """An entry's hash in hexadecimal; None if there is no such entry."""
        if not 0 < number <= LAST:
            return None
        return next((row.hash.hex() for row in self._intact([number])), None)

    def entry(self, number: int) -> Entry[Any]:
        """The entry that an index or another entry points at."""
        return next(self.read([number]))

    def body(self, kind: EntryKind[Body], number: int) -> Body:
        """The body of the entry that an index or another entry points at."""
        return next(self.read_of(kind, [number])).body

    def read_of(self, kind: EntryKind[Body], numbers: Iterable[int]) -> Iterator[Entry[Body]]:
        """The entries with these numbers, each of which must be of the kind."""
        for entry in self.read(numbers):
            if entry.kind != kind:
                raise LedgerDamaged(f"an index points at entry {entry.number}, which is not a {kind}")
            yield entry

    def read(self, numbers: Iterable[int]) -> Iterator[Entry[Any]]:
        """The entries with these numbers, in the order given."""
        wanted, unpack = list(numbers), self.unpacking()
        for start in range(0, len(wanted), BATCH):
            batch = wanted[start : start + BATCH]
            found = {row.number: row for row in self._intact(batch)}
            for number in batch:
                if number not in found:
                    raise LedgerDamaged(f"entry {number} is missing")
                yield unpack(found[number])

    def follow(self, kind: EntryKind[Body], pointers: Mapping[str, int]) -> Iterator[Entry[Body]]:
        """The entries that an index gives for these subjects, each of which must be about its subject."""
        for subject, entry in zip(pointers, self.read(pointers.values()), strict=True):
            if entry.subject != subject or entry.kind != kind:
                raise LedgerDamaged(f"an index points at entry {entry.number}, which is not a {kind} of {subject}")
            yield entry

    def numbers(
        self,
        kind: str | Sequence[str] | None = None,
        subject: str | None = None,
        *,
        after: int = 0,
        until: int | None = None,
    ) -> list[int]:
        """The numbers of the entries of a kind, or of several, and about a subject; oldest first."""
        condition, parameters = _selection(kind, subject, after, until)
        return sorted(
            row[0] for row in self.database.rows(f"SELECT number FROM entries WHERE {condition}", **parameters)
        )

    def numbers_about(self, kind: str, subjects: Iterable[str], *, until: int | None = None) -> list[int]:
        """The numbers of the entries of a kind about any of the subjects; oldest first."""
        return sorted(row[0] for row in self._by_subject("number", kind, subjects, until))

    def subjects(self, kind: str) -> list[str]:
        """What the entries of a kind are about."""
        return list(self.last_numbers(kind))

    def last_numbers(
        self, kind: str, subjects: Iterable[str] | None = None, *, until: int | None = None
    ) -> dict[str, int]:
        """For all subjects or these, in order, the last entry of a kind."""
        rows = self._by_subject("subject, max(number)", kind, subjects, until, "GROUP BY subject")
        return dict(sorted(map(tuple, rows)))

    def counts(self, kind: str, subjects: Iterable[str]) -> dict[str, int]:
        """How many entries of a kind are about each of the subjects that has any."""
        return dict(map(tuple, self._by_subject("subject, count(*)", kind, subjects, None, "GROUP BY subject")))

    def size_at(self, at: str) -> int:
        """The number of the last entry written by a time stamp; 0 if there was none."""
        return self.database.value("SELECT max(size) FROM checkpoints WHERE at <= :at", at=at) or 0

    def latest(
        self, kind: EntryKind[Body], subject: str | None = None, *, until: int | None = None
    ) -> Entry[Body] | None:
        """The last entry of a kind, and about a subject."""
        numbers = self.numbers(kind, subject, until=until)
        return self.entry(numbers[-1]) if numbers else None

    def signer(self, *, until: int | None = None) -> x509.Certificate | None:
        """The certificate that the ledger says it is signed with."""
        entry = self.latest(bodies.IDENTITY, until=until)
        return decode_certificate(entry.body["certificate"]) if entry else None

    def last_checkpoint(self) -> StoredCheckpoint | None:
        """The checkpoint of the last write, as it is stored."""
        rows = self.database.rows("SELECT * FROM checkpoints ORDER BY size DESC LIMIT 1")
        return StoredCheckpoint(*rows[0]) if rows else None

    def checkpoint(self) -> Checkpoint | None:
        """The checkpoint of the last write, as reports carry it; None while the ledger is empty."""
        with self.database.transaction():
            stored = self.last_checkpoint()
            if stored is None:
                return None
            ledger, signer = self.id, self.signer(until=stored.size)
            if not (ledger and signer and stored.is_signed(ledger, signer)):
                raise LedgerDamaged("the signature of its last checkpoint fails")
            if self.hash_of(stored.size) != stored.head.hex():
                raise LedgerDamaged(f"entry {stored.size} is not the one that its last checkpoint signed")
            return stored.as_json(ledger, signer)

    def stored(self) -> Iterator[StoredEntry]:
        """Every row as it is, unchecked, in order."""
        rows = self.database.rows(f"SELECT * FROM entries ORDER BY number LIMIT {BATCH}")
        while rows:
            yield from map(StoredEntry._make, rows)
            onward = f"SELECT * FROM entries WHERE number > :last ORDER BY number LIMIT {BATCH}"
            rows = self.database.rows(onward, last=rows[-1][0])

    def unpacking(self) -> Callable[[StoredEntry], Entry[Any]]:
        """A function that opens intact rows. It remembers their dictionaries; keep it to one thread."""
        unpackers = {0: unpacker(b"")}

        def unpack(row: StoredEntry) -> Entry[Any]:
            if row.dictionary not in unpackers:
                unpackers[row.dictionary] = unpacker(self.entry(row.dictionary).content)
            try:
                return Entry(*row[:5], unpackers[row.dictionary](row.body))
            except (ZstdError, MemoryError) as error:
                raise LedgerDamaged(f"entry {row.number} cannot be unpacked") from error

        return unpack

    def _by_subject(
        self, columns: str, kind: str, subjects: Iterable[str] | None, until: int | None, grouping: str = ""
    ) -> Iterable[Any]:
        condition, parameters = _selection(kind, None, 0, until)
        query = f"SELECT {columns} FROM entries WHERE {condition}"
        if subjects is None:
            return self.database.rows(f"{query} {grouping}", **parameters)
        return self.database.rows_among(f"{query} AND subject IN :keys {grouping}", subjects, **parameters)

    def _intact(self, numbers: list[int]) -> Iterator[StoredEntry]:
        for row in map(
            StoredEntry._make, self.database.rows("SELECT * FROM entries WHERE number IN :keys", keys=numbers)
        ):
            if not row.is_intact or row.dictionary >= row.number:
                raise LedgerDamaged(f"entry {row.number} does not match its hash")
            yield row


def _selection(
    kind: str | Sequence[str] | None, subject: str | None, after: int, until: int | None
) -> tuple[str, dict[str, Any]]:
    asked = {
        "kind IN :kinds": ("kinds", [kind] if isinstance(kind, str) else kind and list(kind)),
        "subject = :subject": ("subject", subject),
        "number > :after": ("after", after or None),
        "number <= :until": ("until", until),
    }
    given = {condition: parameter for condition, parameter in asked.items() if parameter[1] is not None}
    return " AND ".join(given) or "1 = 1", dict(given.values())
