"""What each entry does to the index tables.

Writing and verifying both go through `index_changes`, so an index can hold nothing that the entries do not say.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from checker.ledger.bodies import AMENDMENT, RECORD, STANDING, RevisionBody
from checker.ledger.database import Database
from checker.ledger.entry import Entry
from rules.judging import ties

Row = tuple[Any, ...]
Tables = dict[str, dict[str, list[Row]]]
"""For each table, the rows of each tag."""

INDEXES = ("records", "ties", "standing", "stale")
INDEXED_KINDS = (RECORD, AMENDMENT, STANDING)
SEARCHED = (
    *("tag", "description", "plant_unit", "protects", "type", "size", "make", "service", "discharges_to"),
    *("model", "serial_number"),
)


class Placing(NamedTuple):
    """How a record last stood. `revision`, `result` and `basis` are the numbers of entries."""

    tag: str
    revision: int
    result: int
    basis: int
    """Profile, rules, atmosphere and software."""
    run: int
    """The run that last worked it out."""
    rank: int
    """The place of its worst status in `STATUSES`; one past the end if it has no verdict."""
    usage: float | None
    """The share of its limit that the worst verdict uses."""
    tally: str
    """JSON: for each `RULE STATUS`, how many verdicts."""


def index_changes(entry: Entry[Any]) -> Iterator[tuple[str, str, list[Row]]]:
    """A table, a tag, and the rows that replace all of that tag's in that table."""
    if entry.kind == RECORD:
        yield from _record_changes(entry.subject, entry.number, entry.body)
    elif entry.kind == AMENDMENT:
        for tag in entry.body["affected"]:
            yield "stale", tag, [(tag,)]
    elif entry.kind == STANDING:
        for row in entry.body:
            yield "standing", row[0], [tuple(row)]
            yield "stale", row[0], []


def gather_changes(entries: Iterable[Entry[Any]], tables: Tables | None = None) -> Tables:
    """The net effect of the entries, added to `tables` if they are given."""
    tables = tables or {name: {} for name in INDEXES}
    for entry in entries:
        for table, tag, rows in index_changes(entry):
            tables[table][tag] = rows
    return tables


def write_changes(database: Database, tables: Mapping[str, Mapping[str, list[Row]]]) -> None:
    """Applies changes to the index tables."""
    for table, changes in tables.items():
        list(database.rows_among(f"DELETE FROM {table} WHERE tag IN :keys", changes))
        database.insert(table, [row for rows in changes.values() for row in rows])


def redraw(database: Database, entries: Iterable[Entry[Any]]) -> None:
    """Replaces all that the index tables hold by what the entries say."""
    tables = gather_changes(entries)
    for table in tables:
        database.rows(f"DELETE FROM {table}")
    write_changes(database, tables)


def _record_changes(tag: str, number: int, revision: RevisionBody) -> Iterator[tuple[str, str, list[Row]]]:
    if revision["retired"]:
        yield from ((table, tag, []) for table in INDEXES)
        return
    record = revision["record"]
    searched = [*(record[key] for key in SEARCHED if key in record), *record.get("attributes", {}).values()]
    words = " ".join(searched).casefold()
    row = (tag, number, record["kind"], record.get("plant_unit", ""), record.get("description", ""), words)
    yield "records", tag, [row]
    yield "ties", tag, [(tag, tie) for tie in set(ties(record))]
