"""Lays a flare network out as rows, from its outlet upstream. No step recurses, so a tree may have any depth."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

from rules.judging import Record

MOST_ROWS = 76
"""A larger network is folded."""
MOST_KEPT = 20


class Row(NamedTuple):
    """A record, or else all that is folded away upstream of the row that it joins."""

    tag: str
    lane: int
    joins: int
    """The row that it discharges to; -1 for the outlet."""
    is_direct: bool = True
    """Whether no folded header lies between the two."""
    folded: tuple[str, ...] = ()


def networks(records: Mapping[str, Record]) -> list[dict[str, str]]:
    """For each network, every tag with that of the header it discharges to; a header comes before its feeders."""
    headers = {tag for tag, record in records.items() if record["kind"] == "header"}
    feeders: dict[str, list[str]] = {}
    for tag in sorted(records):
        feeders.setdefault(records[tag].get("discharges_to", ""), []).append(tag)
    found = []
    for outlet in sorted(tag for tag in headers if records[tag].get("discharges_to") not in headers):
        onward, pending = {outlet: ""}, [outlet]
        while pending:
            header = pending.pop()
            onward |= dict.fromkeys(feeders.get(header, ()), header)
            pending += headers.intersection(feeders.get(header, ()))
        found.append(onward)
    return found


def rows_of(onward: Mapping[str, str], headers: Collection[str], worst_first: list[str]) -> list[Row]:
    """The rows of one of the `networks`. If it is large, only the first of `worst_first` and their junctions stay.

    The largest branch keeps its header's lane, so even thousands of headers need only a few lanes.
    """
    kept = set(onward) if len(onward) <= MOST_ROWS else _with_junctions(onward, worst_first[:MOST_KEPT])
    feeders: dict[str, list[str]] = {}
    folded: dict[str, list[str]] = {}
    shown_as = {"": ""}
    for tag, header in onward.items():
        (feeders if tag in kept else folded).setdefault(shown_as[header], []).append(tag)
        shown_as[tag] = tag if tag in kept else shown_as[header]
    sizes = Counter(kept)
    for tag in reversed(list(onward)):
        sizes[onward[tag]] += sizes[tag]
    rows: list[Row] = []
    pending = [(feeders[""][0], 0, -1)]
    while pending:
        tag, lane, joins = pending.pop()
        here = len(rows)
        rows.append(Row(tag, lane, joins, joins < 0 or onward[tag] == rows[joins].tag))
        if tag in folded:
            rows.append(Row("", lane + 1, here, False, tuple(folded[tag])))
        ordered = sorted(feeders.get(tag, ()), key=lambda feeder: (feeder in headers, sizes[feeder], feeder))
        for feeder in reversed(ordered):
            pending.append((feeder, lane + (feeder != ordered[-1] or feeder not in headers), here))
    return rows


def _with_junctions(onward: Mapping[str, str], wanted: list[str]) -> set[str]:
    kept, arriving = {next(iter(onward)), *wanted}, Counter[str]()
    for tag in reversed(list(onward)):
        if arriving[tag] > 1:
            kept.add(tag)
        arriving[onward[tag]] += tag in kept or arriving[tag] > 0
    return kept
