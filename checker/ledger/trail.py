"""The audit trail: who did what and when, without the entries that only carry a run's or an import's data."""

from typing import Any, NamedTuple

from checker.ledger import bodies  # noqa: F401 (declares the kinds)
from checker.ledger.entry import ENTRY_KINDS, Entry
from checker.ledger.reader import Reader

DATA_KINDS = [kind for kind in ENTRY_KINDS.values() if kind.is_data]


class Deed(NamedTuple):
    """An entry with a line that says what it is."""

    entry: int
    at: str
    by: str
    kind: str
    summary: str


class Trail(NamedTuple):
    """A page of the trail, and how many deeds there are in all."""

    deeds: list[Deed]
    total: int


def audit_trail(
    ledger: Reader, *, kind: str | None = None, by: str | None = None, offset: int = 0, limit: int = 50
) -> Trail:
    """Latest first. Any `kind` may be asked for, also one of the `DATA_KINDS`."""
    where = ("kind IN :kinds" if kind else "kind NOT IN :kinds") + (" AND actor = :by" if by else "")
    parameters = {"kinds": [kind] if kind else DATA_KINDS, "by": by}
    with ledger.database.transaction():
        rows = ledger.database.rows(f"SELECT number FROM entries WHERE {where}", **parameters)
        page = sorted((row[0] for row in rows), reverse=True)[offset:][:limit]
        deeds = [Deed(entry.number, entry.at, entry.by, entry.kind, _summary(entry)) for entry in ledger.read(page)]
    return Trail(deeds, len(rows))


def _summary(entry: Entry[Any]) -> str:
    body = entry.body
    words = ENTRY_KINDS[entry.kind].summary(entry.subject, body) if entry.kind in ENTRY_KINDS else entry.subject
    reason = body.get("reason") if isinstance(body, dict) else None
    return f"{words} ({reason})" if reason else words
