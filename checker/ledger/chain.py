"""Writing the ledger: one writer at a time, one transaction, one signed checkpoint."""

import hashlib
import logging
import secrets
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any, Unpack

from sqlalchemy.exc import DBAPIError

from checker.ledger.bodies import DICTIONARY, IDENTITY, IdentityBody, Replacement
from checker.ledger.checkpoint import StoredCheckpoint
from checker.ledger.database import Database
from checker.ledger.entry import ORIGIN, Entry, entry_hash, to_json
from checker.ledger.errors import LedgerDamaged, LedgerError
from checker.ledger.identity import Identity, encode_certificate, make_self_signed
from checker.ledger.indexes import gather_changes, write_changes
from checker.ledger.keyring import Keyring
from checker.ledger.packing import WORTH_A_DICTIONARY, packer, sample_dictionary
from checker.ledger.reader import Reader
from rules.errors import BadInput

Clock = Callable[[], datetime]


def timestamp(moment: datetime) -> str:
    """A moment as the ledger writes it. Such texts sort by time."""
    return moment.astimezone(UTC).replace(tzinfo=None).isoformat(timespec="seconds") + "Z"


class _Open(threading.local):
    write: "Write | None" = None


class Ledger(Reader):
    """A database, with the keyring that signs for it."""

    def __init__(self, database: Database, keyring: Keyring, clock: Clock) -> None:
        super().__init__(database)
        self.keyring, self.clock = keyring, clock
        self._open = _Open()

    @property
    def is_writing(self) -> bool:
        """Whether this thread is inside a write."""
        return self._open.write is not None

    @contextmanager
    def writing(self) -> Iterator["Write"]:
        """All that is appended inside is kept, or none of it. Inside another write, it is part of that one."""
        if self._open.write is not None:
            with self._open.write.step() as write:
                yield write
            return
        with self.database.transaction(writing=True):
            self.database.dialect.require_in_use()
            write = self._open.write = Write(self)
            try:
                yield write
                write.sign()
            finally:
                self._open.write = None
        if write.has_named_signer:
            # Only now may signer.pem change and an old key go. It takes a turn of its own, so that two replacements
            # cannot cross. If that fails the write stands, and the next one does it.
            with suppress(BadInput), self.database.transaction(writing=True):
                self.keyring.publish(self.identity().certificate)

    def identity(self) -> Identity:
        """This home's identity, if it is the ledger's signer and is still valid."""
        signer = self.signer()
        if signer is None:
            raise LedgerDamaged("it names no signer")
        if not self.keyring.is_present_signer(signer):
            raise LedgerError(
                f"The ledger in {self.database.name} is signed by {signer.subject.rfc4514_string()}, which is not the "
                f"signer of the home {self.keyring.home}. Name the ledger's own home with --home. If that is lost, or "
                "this is a backup from before the identity was replaced, run `reliefcheck identity replace`. "
                "Otherwise somebody has rewritten the ledger."
            )
        identity = self.keyring.identity(signer)
        identity.require_valid(self.clock())
        return identity


class Write:
    """One turn at writing. It refuses to build on a head that the last checkpoint did not sign."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.now = ledger.clock()
        self.at = timestamp(self.now)
        last = ledger.checkpoint()
        self._signed = self.size = last["size"] if last else 0
        self._head = bytes.fromhex(last["head"]) if last else ORIGIN
        if ledger.size != self.size:
            raise LedgerDamaged(f"no checkpoint covers the entries after {self.size}")
        self.has_named_signer = False
        self._is_spoiled = False
        self._identity: Identity | None = None
        self._packers: dict[str, tuple[int, Callable[[bytes], bytes]]] = {}

    @contextmanager
    def step(self) -> Iterator["Write"]:
        """A part of the write. If it fails half done, the write is lost, even if the caller catches the fault."""
        size = self.size
        try:
            yield self
        except BaseException as error:
            # After a fault of its own, SQLite may have ended the transaction, and would keep each later row at once.
            self._is_spoiled |= self.size > size or isinstance(error.__cause__, DBAPIError)
            raise

    def append(self, actor: str, kind: str, items: Sequence[tuple[str, bytes]]) -> list[Entry[Any]]:
        """Adds an entry for each subject and JSON content, and keeps the indexes in step."""
        if not items:
            return []
        self.identity(actor)
        if len(items) >= WORTH_A_DICTIONARY and kind not in self._packers:
            sample = sample_dictionary([content for _, content in items])
            self._packers[kind] = self._chain(actor, DICTIONARY, [(kind, sample)])[0].number, packer(sample)
        entries = self._chain(actor, kind, items)
        write_changes(self.ledger.database, gather_changes(entries))
        return entries

    def keep(self, actor: str, kind: str, bodies: Sequence[Any]) -> list[int]:
        """The numbers of entries with these bodies. One that the ledger already holds is not stored again."""
        contents = [to_json(body) for body in bodies]
        digests = [hashlib.sha256(content).hexdigest() for content in contents]
        numbers = self.ledger.last_numbers(kind, digests)
        for digest, content in zip(digests, contents, strict=True):
            if digest not in numbers:
                numbers[digest] = self.append(actor, kind, [(digest, content)])[0].number
        return [numbers[digest] for digest in digests]

    def identity(self, actor: str) -> Identity:
        """Who will sign this write. An empty ledger starts with the home's identity, which is made if need be."""
        if self._identity is None:
            keyring = self.ledger.keyring
            if self.size:
                self._identity = self.ledger.identity()
                keyring.publish(self._identity.certificate)
            elif (certificate := keyring.certificate()) and keyring.has_key(certificate):
                logging.getLogger(__name__).warning(
                    "Note: this starts a new ledger in %s, although the home has signed before. If you meant to go on "
                    "with that ledger, name it with --db or restore it.",
                    self.ledger.database.name,
                )
                self._identity = self.name_signer(actor, keyring.identity(certificate))
            else:
                self._identity = self.name_signer(actor, make_self_signed(self.now))
        return self._identity

    def name_signer(self, actor: str, identity: Identity, **details: Unpack[Replacement]) -> Identity:
        """Logs who signs from this write onwards."""
        identity.require_valid(self.now)
        body: IdentityBody = {
            "certificate": encode_certificate(identity.certificate),
            "nonce": secrets.token_hex(8),
            **details,
        }
        self._chain(actor, IDENTITY, [(identity.fingerprint, to_json(body))])
        self._identity, self.has_named_signer = identity, True
        return identity

    def sign(self) -> None:
        """Ends the write with a checkpoint, unless it added nothing."""
        self._require_whole()
        if self._identity is not None and self.size > self._signed:
            if self.has_named_signer and not self.ledger.keyring.has_key(self._identity.certificate):
                self.ledger.keyring.store(self._identity)
            unsigned = StoredCheckpoint(self.size, self._head, self._signed, self.at, b"")
            signature = self._identity.sign(unsigned.statement(self.ledger.id or "", self._identity.certificate))
            self.ledger.database.insert("checkpoints", [tuple(unsigned._replace(signature=signature))])

    def _require_whole(self) -> None:
        if self._is_spoiled:
            raise LedgerError("A part of this write failed half done, so nothing was stored.")

    def _chain(self, actor: str, kind: str, items: Sequence[tuple[str, bytes]]) -> list[Entry[Any]]:
        self._require_whole()
        kind = str(kind)
        dictionary, pack = self._packers.get(kind) or (0, packer(b""))
        entries, rows, head = [], [], self._head
        for number, (subject, content) in enumerate(items, self.size + 1):
            heading, body, previous = (number, kind, subject, actor, self.at, dictionary), pack(content), head
            head = entry_hash(heading, body, previous)
            rows.append((*heading, body, previous, head))
            entries.append(Entry(number, kind, subject, actor, self.at, content))
        self.ledger.database.insert("entries", rows)
        self.size, self._head = self.size + len(rows), head
        return entries
