"""Checks a whole ledger: every hash, every link, every checkpoint and every index row."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from cryptography import x509

from checker.ledger.chain import Ledger
from checker.ledger.checkpoint import Checkpoint, StoredCheckpoint, checkpoint_signer
from checker.ledger.entry import ORIGIN, Entry, StoredEntry
from checker.ledger.errors import LedgerDamaged, LedgerError, NoLedger
from checker.ledger.identity import decode_certificate
from checker.ledger.indexes import INDEXED_KINDS, Tables, gather_changes
from checker.progress import Progress, silent
from reports.wording import first_faults, listed

OPENED_KINDS = frozenset((*INDEXED_KINDS, "identity", "run"))
"""The others, results above all, need only be hashed."""


@dataclass
class LedgerCheck:
    """What verification found. `faults` are alterations; `notes` are worth knowing, but alter nothing."""

    entries: int = 0
    checkpoints: int = 0
    runs: int = 0
    verdicts: int = 0
    """Over all runs."""
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    signer: x509.Certificate | None = None
    signer_trusted: bool = False
    """Anyone can rewrite a chain and sign it with a key of their own, so its last signer must be known."""

    @property
    def sound(self) -> bool:
        """Whether nothing was altered and the signer is trusted."""
        return self.signer_trusted and not self.faults


def verify_ledger(
    ledger: Ledger, trusted: Iterable[x509.Certificate] = (), progress: Progress | None = None, *, indexes: bool = True
) -> LedgerCheck:
    """Reads the whole ledger as it stands now. The home's present signer is trusted, and so are the `trusted`."""
    walk = _Walk(ledger, progress or silent)
    check = walk.check
    try:
        if not ledger.database.exists():
            if ledger.database.dialect.is_absent() or ledger.keyring.certificate() is None:
                raise _no_ledger(ledger)
            raise LedgerDamaged(f"this home has signed before, but {ledger.database.name} is empty")
        with ledger.database.transaction():
            walk.storage()
            walk.chain()
            if indexes and not check.faults:
                check.faults += _index_faults(ledger, walk.tables)
    except LedgerDamaged as damage:
        check.faults.append(f"The ledger cannot be read: {damage.cause}.")
    if not check.entries and not check.faults:
        if ledger.keyring.certificate() is None:
            raise _no_ledger(ledger)
        check.faults.append("The ledger holds no entry, although this home has signed one. Is --db missing?")
    check.faults = first_faults(check.faults)
    if check.signer is not None:
        check.signer_trusted = ledger.keyring.is_present_signer(check.signer) or check.signer in trusted
    return check


def require_sound(
    ledger: Ledger, trusted: Iterable[x509.Certificate] = (), progress: Progress | None = None, *, indexes: bool = True
) -> LedgerCheck:
    """As `verify_ledger`, for work that must not go on unless the ledger verifies."""
    check = verify_ledger(ledger, trusted, progress, indexes=indexes)
    if check.faults:
        raise LedgerError("\n  ".join(["The ledger does not verify, so nothing was done.", *check.faults]))
    if not check.signer_trusted:
        raise LedgerError(
            "The ledger's last signer is not this home's, so nothing was done. Name the ledger's own home with --home. "
            "If that is lost, run `reliefcheck identity replace --trust CERT` with a copy of its signer.pem."
        )
    return check


def require_unaltered(ledger: Ledger) -> None:
    """Raises LedgerDamaged with the first alteration, if there is a ledger and it has any."""
    if ledger.database.exists() and (faults := verify_ledger(ledger).faults):
        raise LedgerDamaged(faults[0].rstrip("."))


def checkpoint_fault(ledger: Ledger, checkpoint: Checkpoint) -> str | None:
    """Why the ledger does not hold a checkpoint from outside; None if it does.

    With a clean `verify_ledger`, that proves all entries up to it to be those that were signed.
    """
    if checkpoint_signer(checkpoint) is None:
        return "The checkpoint's signature fails."
    size = checkpoint["size"]
    try:
        with ledger.database.transaction():
            if ledger.id != checkpoint["ledger"]:
                return "The checkpoint is of another ledger, or this one was rewritten from its first entry."
            if ledger.size < size:
                return (
                    f"The ledger ends at entry {ledger.size:,}, but had {size:,} entries at {checkpoint['at']}: "
                    "it was cut short, or restored from an older backup."
                )
            if ledger.hash_of(size) != checkpoint["head"]:
                return (
                    f"Entry {size:,} is not the one that was signed at {checkpoint['at']}: "
                    "the ledger was rewritten, or restored from an older backup and written to since."
                )
    except LedgerDamaged as damage:
        return f"The ledger cannot be read: {damage.cause}."
    return None


def _no_ledger(ledger: Ledger) -> NoLedger:
    return NoLedger(f"There is no ledger in {ledger.database.name}. Name the right place with --home or --db.")


class _Walk:
    """One pass from the first entry to the last, which builds the indexes anew as it goes."""

    def __init__(self, ledger: Ledger, progress: Progress) -> None:
        self.ledger, self.progress = ledger, progress
        self.check = LedgerCheck()
        self.tables = gather_changes(())
        self._id = ""
        self._signed = 0
        self._agreed: set[int] = set()
        """The manifests that have been compared with the indexes since those last changed."""

    def storage(self) -> None:
        database = self.ledger.database
        if self_check := database.dialect.self_check:
            self.check.faults += [
                f"The database is damaged: {row[0]}." for row in database.rows(self_check) if row[0] != "ok"
            ]
        guards = {f"{table}_no_{action}" for table in ("entries", "checkpoints") for action in database.dialect.guarded}
        if absent := guards - {row[0] for row in database.rows(database.dialect.triggers)}:
            self.check.notes.append(
                f"The database no longer enforces append-only: it lacks {', '.join(sorted(absent))}."
            )

    def chain(self) -> None:
        check, size, unpack = self.check, self.ledger.size, self.ledger.unpacking()
        checkpoints = {row[0]: StoredCheckpoint(*row) for row in self.ledger.database.rows("SELECT * FROM checkpoints")}
        last, head = 0, ORIGIN
        for row in self.ledger.stored():
            check.entries += 1
            if row.number != last + 1:
                check.faults.append(f"Entry {last + 1} is missing: entry {row.number} comes in its place.")
            elif row.previous != head:
                check.faults.append(f"Entry {row.number} does not follow from the entry before it.")
            if not row.is_intact:
                check.faults.append(f"Entry {row.number} was changed: it does not match its hash.")
            elif row.kind in OPENED_KINDS and (row.kind == "identity" or not check.faults):
                self._open(row, unpack)
            if row.number in checkpoints:
                self._checkpoint(checkpoints.pop(row.number), row)
            last, head = row.number, row.hash
            if last % 1000 == 0:
                self.progress("Verifying the ledger", last, size)
        check.faults += [f"A checkpoint signs entry {number}, which is missing." for number in checkpoints]
        if last > self._signed:
            check.faults.append(f"No checkpoint covers the entries after {self._signed}.")

    def _open(self, row: StoredEntry, unpack: Callable[[StoredEntry], Entry[Any]]) -> None:
        if row.number == 1:
            self._id = row.hash.hex()
        try:
            self._follow(unpack(row))
        except (LookupError, TypeError, ValueError, AttributeError, x509.InvalidVersion):
            self.check.faults.append(f"Entry {row.number} is not a well-formed {row.kind}.")

    def _follow(self, entry: Entry[Any]) -> None:
        check = self.check
        if entry.kind == "identity":
            check.signer = decode_certificate(entry.body["certificate"])
            if entry.number > 1:
                without = ", without the old key" if entry.body["old_key_lost"] else ""
                check.notes.append(f"{entry.by} replaced the signing identity at {entry.at}{without}.")
        elif entry.kind == "run":
            check.runs += 1
            check.verdicts += sum(entry.body["counts"].values())
            check.faults += self._run_faults(entry)
        else:
            self._agreed.clear()
            gather_changes([entry], self.tables)

    def _run_faults(self, run: Entry[Any]) -> Iterator[str]:
        """A run takes records and results from the indexes, which somebody might have altered just for that while."""
        records, standing, stale = (self.tables[name] for name in ("records", "standing", "stale"))
        body = run.body
        if body["whole"] and body["records"] != sum(map(len, records.values())):
            yield f"Run {run.subject} claims the whole register, but left out some of it."
        for manifest in self.ledger.read(set(body["manifests"]) - self._agreed):
            # A trial's results never become the standing ones.
            if not (is_trial := body.get("trial")):
                self._agreed.add(manifest.number)
            for row in manifest.body:
                tag, revision, _ = row
                is_latest = is_trial or (not stale.get(tag) and tuple(row) == standing[tag][0][:3])
                if revision != records[tag][0][1] or not is_latest:
                    yield f"Run {run.subject} took a record or a result for {tag} that was not the latest."

    def _checkpoint(self, checkpoint: StoredCheckpoint, row: StoredEntry) -> None:
        check = self.check
        check.checkpoints += 1
        if check.signer is None or not checkpoint.is_signed(self._id, check.signer):
            check.faults.append(f"The signature of the checkpoint at entry {row.number} fails.")
        elif checkpoint.head != row.hash:
            check.faults.append(f"The entries up to {row.number} are not those that were signed at {checkpoint.at}.")
        elif checkpoint.after != self._signed:
            check.faults.append(f"The checkpoint at entry {checkpoint.after} is missing.")
        self._signed = row.number


def _index_faults(ledger: Ledger, tables: Tables) -> Iterator[str]:
    for table, by_tag in tables.items():
        expected = {row for rows in by_tag.values() for row in rows}
        found = set(map(tuple, ledger.database.rows(f"SELECT * FROM {table}")))
        if tags := sorted({str(row[0]) for row in expected ^ found}):
            yield (
                f"The index `{table}` disagrees with the entries about {listed(tags, 5)}. "
                "The entries are intact, and `reliefcheck reindex` draws the indexes from them again."
            )
