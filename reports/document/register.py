"""The records themselves: the register, what it lacks, and how its records came to be as they are.

The section `history` lists revisions, each with `tag`, `revision`, `by`, `at`, `file`, `proposal` (a number or None),
`direct` and `retired`. `atmosphere_changes` lists those made directly, each with `before`, `after`, `by`, `at`, `file`.
"""

from collections import Counter
from collections.abc import Mapping
from typing import Any, NamedTuple

from markupsafe import Markup

from reports.calculation.provenance import as_entered, origin_of_record
from reports.document.outline import Chapter
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import in_words, listed, moment, tally
from rules.judging.asking import wanted_label
from rules.judging.missing import rank_missing

MOST_WANTED = 25


class Identification(NamedTuple):
    """What heads a record's pages."""

    tag: str
    summary: str
    origin: str


def identification(reading: Reading, tag: str) -> Identification:
    """A record's tag, what it is, and the revision and file that were judged."""
    return Identification(tag, _summary(reading.record(tag)), origin_of_record(reading.revisions[tag]))


def _summary(record: Mapping[str, Any]) -> str:
    what = " ".join(filter(None, (record.get("size"), in_words(record.get("type", record["kind"])))))
    return "  ·  ".join(filter(None, (what, record.get("plant_unit"), record.get("description"))))


def others(reading: Reading) -> Chapter:
    """A line for each record that is in no table of devices or equipment."""
    rows = [
        [
            tag,
            _summary(reading.record(tag)),
            tally(Counter(verdict.status for verdict in reading.by_tag[tag])),
            reading.status(tag),
        ]
        for tag in reading.tags
        if reading.record(tag)["kind"] not in ("device", "equipment")
    ]
    table = Table({"Tag": "tag", "Record": "text", "Verdicts": "name", "Status": "status"}, rows, "dense")
    return Chapter("register", "Other records", table.pieces())


def wanted(reading: Reading) -> Chapter:
    """The missing inputs that would complete the most verdicts."""
    ranked = rank_missing(reading.findings)
    rows = [
        [wanted_label(item.path), item.completes, item.needed_by, listed(list(item.tags), 8)]
        for item in ranked[:MOST_WANTED]
    ]
    lead = "The missing inputs, ranked by the verdicts that each would complete by itself."
    more = f" These are the first {MOST_WANTED} of {len(ranked)}." if len(ranked) > MOST_WANTED else ""
    table = Table({"Input": "text", "Completes": "number", "Needed by": "number", "Missing from": "text"}, rows)
    return Chapter("wanted", "What to collect next", table.pieces(macro("lead", lead + more)))


def direct_changes(reading: Reading, sections: Mapping[str, Any], *, of_records: bool = True) -> Chapter:
    """What changed or retired a record, or moved the atmosphere, without a proposal; the latest first."""
    done = [(r, r["tag"], r["revision"], _done(r)) for r in sections.get("history", ()) if r["direct"] and of_records]
    for change in sections.get("atmosphere_changes", ()):
        before, after = (reading.show(change[side], "Pa(a)") for side in ("before", "after"))
        done.append((change, "Site", "", f"{_done(change)}: the atmosphere, {before} → {after}"))
    done.sort(key=lambda each: each[0]["at"], reverse=True)
    rows = [[tag, number, moment(deed["at"]), deed["by"], how] for deed, tag, number, how in done]
    table = Table({"Tag": "tag", "Revision": "count", "When": "name", "By": "name", "How": "text"}, rows)
    lead = "Each of these altered the register directly: a change made without a proposal or approval."
    title = "Changes made without a proposal" if of_records else "The atmosphere, changed without a proposal"
    return Chapter("direct-changes", title, table.pieces(macro("lead", lead)))


def records(reading: Reading, sections: Mapping[str, Any]) -> Chapter:
    """Each record of a dossier as it was typed, and its revisions."""
    pieces = []
    for position, tag in enumerate(reading.tags, 1):
        boxes = Markup().join(macro("fields", *box) for box in as_entered(reading.revisions[tag]).items())
        entered = Markup('<div class="entered">{}</div>').format(boxes)
        revisions = Table(
            {"Revision": "tag", "When": "name", "By": "name", "How": "text"},
            [
                [r["revision"], moment(r["at"]), r["by"], _how(r)]
                for r in sections.get("history", ())
                if r["tag"] == tag
            ],
        )
        heading = macro("record_heading", f"record-{position}", identification(reading, tag))
        pieces.append(Markup().join([heading, entered, *revisions.pieces()]))
    return Chapter("records", "The record" if len(pieces) == 1 else "The records", pieces)


def _how(revision: Mapping[str, Any]) -> str:
    if revision["proposal"] is not None:
        return f"{'Retired' if revision['retired'] else 'Stored'} by proposal {revision['proposal']}"
    if revision.get("entered"):
        return "Data entry"
    return _done(revision) + (": a change made without a proposal" if revision["direct"] else "")


def _done(revision: Mapping[str, Any]) -> str:
    source = f" from {revision['file']}" if revision["file"] else ""
    return "Retired" if revision.get("retired") else f"Imported{source}"
