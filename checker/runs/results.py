"""A record's result as the ledger stores it, with the summary that the index holds."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import orjson

from rules.engine.verdict import (
    LIMIT,
    RULE,
    STATUS,
    STATUSES,
    UNIT,
    VALUE,
    Result,
    Verdict,
    text_of,
    usage_of,
    verdicts_of,
)

UNCHECKED = len(STATUSES)
"""The rank of a record without a verdict."""


class Packed(NamedTuple):
    """A result as JSON text, and the last three fields of its `Placing`."""

    tag: str
    content: bytes
    rank: int
    usage: float | None
    tally: str


def pack(result: Result) -> Packed:
    """A result, ready to store."""
    tag, rows = result["tag"], result["verdicts"]
    tally: dict[str, int] = {}
    for row in rows:
        key = f"{row[RULE]} {row[STATUS]}"
        tally[key] = tally.get(key, 0) + 1
    rank = min(map(STATUSES.index, {row[STATUS] for row in rows}), default=UNCHECKED)
    usage = _highest_usage([row for row in rows if row[STATUS] == STATUSES[rank] and row[LIMIT] != 0])
    # orjson's answer keeps ten times its length in reserve, and a copy does not.
    content = memoryview(text_of(result)).tobytes()
    return Packed(tag, content, rank, usage, orjson.dumps(tally).decode())


def _highest_usage(rows: list[list[Any]]) -> float | None:
    """Of the verdicts that do not pass exactly on their limit."""
    rows.sort(key=lambda row: usage_of(row[VALUE], row[LIMIT], row[UNIT]) or 0.0, reverse=True)
    return next((verdict.usage for row in rows if not (verdict := Verdict("", *row)).is_at_limit), None)


def verdicts_in(content: bytes) -> list[Verdict]:
    """The verdicts of a stored result. Inside a JSON string a quote is escaped, so the key is found only as a key."""
    return verdicts_of(orjson.loads(content[: content.index(b',"sheets":')] + b"}"))


def count_by_rule(tallies: Iterable[tuple[str, int]]) -> Counter[tuple[str, str]]:
    """The verdicts of each rule and status, from tallies that each hold for so many records."""
    counts: Counter[tuple[str, str]] = Counter()
    for tally, records in tallies:
        for key, count in orjson.loads(tally).items():
            rule, _, status = key.rpartition(" ")
            counts[rule, status] += count * records
    return counts


def count_by_status(tallies: Iterable[tuple[str, int]]) -> dict[str, int]:
    """The same over all rules, worst status first."""
    counts = dict.fromkeys(STATUSES, 0)
    for (_, status), count in count_by_rule(tallies).items():
        counts[status] += count
    return counts
