"""The audit trail: who did what and when, without the entries that only carry a run's or an import's data."""

from collections.abc import Callable
from typing import Any, NamedTuple

from checker.ledger.entry import Entry
from checker.ledger.reader import Reader
from reports.wording import counted, listed

DATA_KINDS = [
    "assessment",
    "basis",
    "definitions",
    "dictionary",
    "manifest",
    "omissions",
    "profile",
    "record",
    "result",
    "standing",
]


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


def _summary(entry: Entry) -> str:
    body = entry.body
    words = _SUMMARIES[entry.kind](entry.subject, body) if entry.kind in _SUMMARIES else entry.subject
    reason = body.get("reason") if isinstance(body, dict) else None
    return f"{words} ({reason})" if reason else words


def _amendment(_: str, body: Any) -> str:
    origin = f"proposal {body['proposal']}" if body["proposal"] else listed([file["name"] for file in body["files"]], 3)
    effects = "; ".join(f"{name} {listed(body[name], 3)}" for name in ("added", "changed", "retired") if body[name])
    return ": ".join(filter(None, (origin, effects or "the site's settings or skipped rows")))


def _site(_: str, body: Any) -> str:
    atmosphere = f"atmosphere {body['atmosphere'] / 1000:g} kPa" if "atmosphere" in body else ""
    return ", ".join(filter(None, (body.get("site"), atmosphere)))


_SUMMARIES: dict[str, Callable[[str, Any], str]] = {
    "account": lambda name, body: f"{name}: {body['action']}",
    "amendment": _amendment,
    "finding": lambda tag, body: f"{body['id']} on {tag}: {body['action']}",
    "interval": lambda unit, body: f"revalidate {unit or 'the site'} every {counted(body['years'], 'year')}",
    "proposal": lambda number, body: f"proposal {number} {body['action']}",
    "revalidation": lambda number, body: (
        f"revalidation {number}: {body['plant_unit'] or 'the site'}, run {body['run']}"
    ),
    "identity": lambda fingerprint, _: f"signer {fingerprint[:12]}",
    "policy": lambda subject, body: f"{subject} {'allowed' if body['allowed'] else 'forbidden'}",
    "record": lambda tag, body: f"{tag}, revision {body['number']}",
    "report": lambda kind, body: f"{kind} report, SHA-256 {body['sha256'][:12]}",
    "run": lambda number, body: f"run {number}, profile {body['profile_name']}, {counted(body['records'], 'record')}",
    "site": _site,
    "skipped": lambda _, rows: f"{counted(len(rows), 'row')} left out of the register",
}
