"""What a report covers, and what it does not."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from reports import coverage
from reports.design_basis import DeviceBasis
from reports.document.followup import titled
from reports.document.outline import Chapter
from reports.markup import macro
from reports.sentences import topic_title
from reports.shown_state import Reading
from reports.tables import Table
from reports.wording import counted, listed
from rules.engine.grading import Grading
from rules.judging.unmapped import unmapped_columns

MOST_TAGS, MOST_ROWS = 40, 200
NEVER_COVERED = (
    "No rule judges low-pressure tanks, vacuum, reactions or the dynamics of a column. A load that is entered is taken "
    "as it stands, unless it can also be computed. Nothing was inspected in the field."
)


def covered_and_not(reading: Reading, sections: Mapping[str, Any], devices: Mapping[str, DeviceBasis]) -> Chapter:
    """The records and topics that were judged, and then each gap, once."""
    lead = macro("lead", f"{coverage.scope(reading, sections)}. {counted(len(reading.verdicts), 'verdict')} in all.")
    first, *others = titled("Covered", _topics(reading), otherwise="Nothing was judged.")
    skipped = reading.state["skipped"]
    from rules.records.labels import in_labels

    rows = [
        [row["tag"] or "no tag", f"{row['file']}, {row['place']}", in_labels(row["message"])]
        for row in skipped[:MOST_ROWS]
    ]
    cut = f" These are the first {MOST_ROWS} of {len(skipped):,}." * (len(skipped) > MOST_ROWS)
    pieces = [
        lead + first,
        *others,
        macro("subheading", "Not covered") + macro("bullets", [*_gaps(reading, sections, devices), NEVER_COVERED]),
        *titled(
            "Rows that an import skipped",
            Table({"Tag": "tag", "Where": "name", "Fault": "text"}, rows),
            f"They are unchecked, and passes that depend on them are withheld.{cut}",
        ),
    ]
    return Chapter("scope", "What was and was not covered", pieces)


def _topics(reading: Reading) -> Table:
    grading, rules = Grading(reading.definitions["rules"]), reading.definitions["rules"]
    tags: dict[str, set[str]] = {}
    titles: dict[str, set[str]] = {}
    for verdict in reading.verdicts:
        topic = grading(verdict.rule, verdict.where).topic
        tags.setdefault(topic, set()).add(verdict.tag)
        titles.setdefault(topic, set()).add(rules[verdict.rule]["title"])
    ordered = sorted(tags, key=lambda topic: (-len(tags[topic]), topic))
    rows = [[topic_title(topic), f"{len(tags[topic]):,}", "  ·  ".join(sorted(titles[topic]))] for topic in ordered]
    return Table({"Topic": "tag", "Records": "count", "Rules": "text"}, rows)


def _gaps(reading: Reading, sections: Mapping[str, Any], devices: Mapping[str, DeviceBasis]) -> Iterator[str]:
    records = [reading.record(tag) for tag in reading.tags]
    if unit := sections.get("plant_unit"):
        yield f"Records outside the plant unit {unit} are not reported, though their loads on its headers were counted."
    if bare := sum(not basis.items for basis in devices.values()):
        yield (
            f"{counted(bare, 'device has', 'devices have')} no equipment record, and so no review of the causes of "
            "overpressure: only the scenarios on file were judged. Equipment that is not in the register may have no "
            "device at all."
        )
    tested = {verdict.tag for verdict in reading.verdicts if verdict.rule == "test-due"}
    if untested := len(devices.keys() - tested):
        yield f"No tests are kept for {counted(untested, 'device')}, so nothing is known of their condition."
    if unchecked := [tag for tag in reading.tags if not reading.by_tag[tag]]:
        yield f"Unchecked, because no rule gave a verdict: {listed(unchecked, MOST_TAGS)}."
    for why, words in (
        ("not_judged", "In the register, but not in this run"),
        ("revised", "Revised since this run, so that the verdicts may no longer hold"),
        ("due_since", "A test has fallen due since this run"),
        ("retired", "Retired since this run"),
        ("skipped_since", "Skipped by an import since this run"),
    ):
        if tags := coverage.tags(sections, why):
            yield f"{words}: {listed(tags, MOST_TAGS)}."
    if skipped := reading.state["skipped"]:
        yield f"{counted(len(skipped), 'row was', 'rows were')} skipped on import. See below."
    if left_over := unmapped_columns(records):
        columns = [f"“{heading}” ({counted(len(tags), 'record')})" for heading, tags in left_over.items()]
        yield f"Left-over columns that could change a verdict, and are not yet mapped: {listed(columns, MOST_TAGS)}."
    if kept := Counter(label for record in records for label in record.get("attributes", ())):
        yield f"Kept with the records, but read by no rule: {listed([f'“{label}”' for label in kept], MOST_TAGS)}."
