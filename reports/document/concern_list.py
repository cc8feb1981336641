"""Concerns in a report: the gravest in full, and all the others by name."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from markupsafe import Markup

from reports.document.findings import Anchors
from reports.document.outline import Chapter
from reports.markup import macro
from reports.sentences import concerns_in_words, rules_behind, summary, topic_title, usual_remedy
from reports.shown_state import Reading, in_tag_order
from reports.tables import Table
from reports.wording import counted, marked
from rules.engine.rule import SEVERITIES
from rules.judging.concerns import DATA, Concern

MOST_IN_FULL = 100
"""Nobody works through more at once, and each costs layout time. The others are still named."""
TAGS_IN_A_PARAGRAPH = 120
LEAD = (
    "A concern groups a record's findings that share a topic. Failures come first, then reviews, then missing data. "
    + " ".join(
        f"{severity.capitalize()}: {meaning[0].lower()}{meaning[1:]}." for severity, meaning in SEVERITIES.items()
    )
)
NONE = "No verdict is fail, review or incomplete. That says nothing of what was not covered."


def accepted_ids(reading: Reading, sections: Mapping[str, Any]) -> set[str]:
    """The concerns whose findings are all accepted, by the section `findings`."""
    verdicts = (each["verdict"] for each in sections.get("findings", ()) if each["state"] == "accepted")
    keys = {(verdict["tag"], verdict["scenario"], verdict["where"], verdict["rule"]) for verdict in verdicts}
    return {each.id for each in reading.concerns if all(v.key in keys for v in each.verdicts)} if keys else set()


def remedy(reading: Reading, sections: Mapping[str, Any], concern: Concern) -> str:
    """The one that was found, which the section `remedies` holds by the concern's id; or else the usual one."""
    advised = (remark["remedy"] for remark in reading.remarks(concern.verdicts[0]) if "remedy" in remark)
    found: str | None = sections.get("remedies", {}).get(concern.id) or next(advised, None)
    return found or usual_remedy(concern, reading.definitions["rules"])


def concern_table(
    reading: Reading, sections: Mapping[str, Any], concerns: Iterable[Concern], anchors: Anchors
) -> Table:
    """A row for each, with its remedy, its follow-up and the page of its first calculation sheet."""
    rows = []
    for concern in concerns:
        briefs = (remark.get("brief", "") for verdict in concern.verdicts for remark in reading.remarks(verdict))
        behind = f"{counted(len(concern.verdicts), 'finding')}: {rules_behind(concern, reading.definitions['rules'])}."
        details = [
            f"Remedy: {remedy(reading, sections, concern)}",
            " ".join(filter(None, (behind * (concern.topic != DATA), *list(dict.fromkeys(briefs))[:3]))),
        ]
        rows.append(
            [
                concern.status,
                (concern.tag, concern.id),
                (topic_title(concern.topic), concern.severity),
                (summary(concern, reading.records, reading.system), "\n".join(filter(None, details))),
                *[anchors.get(concern.verdicts[0].key, "")] * bool(anchors),
            ]
        )
    columns = {"Status": "status", "Tag": "tag", "Topic": "topic", "Concern": "lines"}
    return Table(columns | ({"Page": "page"} if anchors else {}), rows)


def every_concern(reading: Reading, sections: Mapping[str, Any], anchors: Anchors) -> Chapter:
    """The chapter that lists them all."""
    first, others = reading.concerns[:MOST_IN_FULL], reading.concerns[MOST_IN_FULL:]
    lead = macro("lead", f"{concerns_in_words(reading.concerns)}. {LEAD}")
    pieces = concern_table(reading, sections, first, anchors).pieces(lead) or [macro("lead", NONE)]
    return Chapter("concerns", "Concerns", pieces + _by_name(others))


def _by_name(concerns: Sequence[Concern]) -> list[Markup]:
    groups: dict[tuple[str, str, str], list[str]] = {}
    for concern in concerns:
        groups.setdefault((concern.status, concern.severity, concern.topic), []).append(concern.tag)
    pieces = []
    for (status, severity, topic), tags in groups.items():
        title = f"{marked(status)}  ·  {topic_title(topic)}, {severity}: {counted(len(tags), 'record')}"
        ordered = in_tag_order(tags)
        for start in range(0, len(tags), TAGS_IN_A_PARAGRAPH):
            pieces.append(macro("names", "" if start else title, ordered[start : start + TAGS_IN_A_PARAGRAPH]))
    if pieces:
        lead = "Each has its sentence and remedy in the record's dossier, and in this report issued as a workbook."
        pieces[0] = macro("subheading", f"The other {len(concerns):,}, by name") + macro("lead", lead) + pieces[0]
    return pieces
