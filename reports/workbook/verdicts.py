"""A logged run as a workbook to filter and sort. Unlike the PDF it is not signed, and says so."""

from collections import Counter

from reports.document.concern_list import remedy
from reports.document.title_block import reference_of, statements_of
from reports.evidence import Evidence
from reports.sentences import summary, topic_title
from reports.shown_state import Reading, reading_of
from reports.units import SYSTEMS, unit_for
from reports.wording import MEANINGS, SCREENING, SECOND_HAND, in_words, listed, moment
from reports.workbook.tables import Cell, Field, Table, workbook
from rules.engine.verdict import STATUSES, Verdict
from rules.judging.asking import input_label, wanted_label
from rules.judging.concerns import Concern
from rules.judging.missing import rank_missing
from rules.phrases import capitalised

_COLOURS = {
    "fail": ("#a3201a", "#fbe4e2"),
    "review": ("#8a5700", "#fdf1d8"),
    "incomplete": ("#454a94", "#e8e9f8"),
    "pass": ("#1d6539", "#e2f2e7"),
    "exempt": ("#55606c", "#eceff2"),
}
_NUMBER, _FIGURE = "General", "#,##0.000"
_DIGITS = 12
"""Enough to tell a value from a limit that it breaks, without the noise of converting its unit."""
_MOST_TAGS = 200

_CONCERN_FIELDS = (
    Field("Tag"),
    Field("Plant unit"),
    Field("Status", colours=_COLOURS),
    Field("Severity"),
    Field("Topic"),
    Field("Concern", wraps=True),
    Field("Remedy", wraps=True),
    Field("Findings", _NUMBER),
    Field("Id"),
)
_VERDICT_FIELDS = (
    Field("Tag"),
    Field("Plant unit"),
    Field("Scenario"),
    Field("Where"),
    Field("Rule"),
    Field("Status", colours=_COLOURS),
    Field("Value", _FIGURE),
    Field("Limit", _FIGURE),
    Field("Margin", _FIGURE, "The limit less the value."),
    Field("Unit"),
    Field("Limit used", "0.0%", "Empty for a value that is chosen at its limit, as a set pressure is."),
    Field("Outcome"),
    Field("Reason", wraps=True),
    Field("Missing", hint="The keys to enter.", wraps=True),
    Field("Kind"),
    Field("Rule version", _NUMBER),
    Field("Follow-up", hint="Acceptances and actions on the day of issue.", wraps=True),
    Field("To enter", hint="The missing inputs, in words.", wraps=True),
)
_WANTED_FIELDS = (
    Field("Input"),
    Field("Completes", _NUMBER, "Verdicts that wait on this input alone."),
    Field("Needed by", _NUMBER, "All the verdicts that wait on it."),
    Field("Records", _NUMBER),
    Field("Start with", wraps=True),
)


def verdict_workbook(evidence: Evidence, system: str = "si") -> bytes:
    """The concerns and verdicts, worst first, with the unchecked records and what to collect next."""
    reading = reading_of(evidence, system)
    unchecked = _unchecked(reading)
    wanted: list[list[Cell]] = [
        [
            wanted_label(each.path),
            each.completes,
            each.needed_by,
            len(each.tags),
            listed(each.tags, _MOST_TAGS)[:30_000],
        ]
        for each in rank_missing(reading.verdicts)
    ]
    about = (Field("About"), Field("This report", _NUMBER, wraps=True))
    return workbook(
        f"Verdicts {evidence['site']}".strip(),
        [
            Table("Concerns", _CONCERN_FIELDS, [_concern(each, reading, evidence) for each in reading.concerns]),
            Table("Verdicts", _VERDICT_FIELDS, [_row(verdict, reading) for verdict in reading.verdicts]),
            Table("Unchecked", (Field("Tag"), Field("File"), Field("Place"), Field("Why", wraps=True)), unchecked),
            Table("Collect next", _WANTED_FIELDS, wanted),
            Table("About", about, _about(evidence, reading, len(unchecked)), listing=False),
        ],
    )


def _concern(concern: Concern, reading: Reading, evidence: Evidence) -> list[Cell]:
    return [
        *(concern.tag, reading.records.get(concern.tag, {}).get("plant_unit"), concern.status, concern.severity),
        *(topic_title(concern.topic), summary(concern, reading.records, reading.system)),
        *(remedy(reading, evidence["sections"], concern), len(concern.verdicts), concern.id),
    ]


def _row(verdict: Verdict, reading: Reading) -> list[Cell]:
    unit = unit_for(verdict.unit, reading.system, verdict.limit or verdict.value or 0)
    value, limit = (None if si is None else _rounded(unit.convert(si)) for si in (verdict.value, verdict.limit))
    record = reading.record(verdict.tag)
    missing = "; ".join(capitalised(input_label(path, verdict.tag, reading.records)) for path in verdict.missing)
    return [
        *(verdict.tag, record.get("plant_unit"), verdict.scenario, verdict.where, verdict.rule, verdict.status),
        *(
            value,
            limit,
            None if value is None or limit is None else _rounded(limit - value),
            unit.name,
            None if verdict.is_at_limit else verdict.usage,
        ),
        *(in_words(verdict.outcome), verdict.reason, ", ".join(verdict.missing), record["kind"], verdict.version),
        " ".join(filter(None, (remark.get("brief") for remark in reading.remarks(verdict)))),
        missing,
    ]


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}")


def _unchecked(reading: Reading) -> list[list[Cell]]:
    rows: list[list[Cell]] = [
        [row["tag"], row["file"], row["place"], f"Skipped on import: {row['message']}"]
        for row in reading.state["skipped"]
    ]
    for tag in (tag for tag in reading.tags if not reading.by_tag[tag]):
        source = reading.revisions[tag]["source"]
        rows.append([tag, source.get("file"), source.get("place"), MEANINGS["unchecked"]])
    return rows


def _about(evidence: Evidence, reading: Reading, unchecked: int) -> list[list[Cell]]:
    run, counts = reading.state["run"], Counter(verdict.status for verdict in reading.verdicts)
    counts["unchecked"] = unchecked
    tally: list[list[Cell]] = [
        [status.capitalize(), f"{counts[status]:,}. {MEANINGS[status]}"] for status in (*STATUSES, "unchecked")
    ]
    signed: list[list[Cell]] = [[step, said] for step, said in statements_of(evidence).items()]
    return [
        ["Site", evidence["site"]],
        ["Run", f"{run['number']}, by {run['by']}, {moment(run['at'])}" if run else "Not a logged run"],
        ["Profile", reading.state["profile"]["name"]],
        ["Document", reference_of(evidence) or "Not numbered"],
        *signed,
        [
            "Records",
            evidence["sections"].get("plant_unit")
            or listed(evidence["scope"])
            or f"All {len(reading.tags):,} of the run",
        ],
        ["Units", SYSTEMS[reading.system]],
        ["Issued", f"By {evidence['author']}, {moment(evidence['issued'])}, with {evidence['program']}"],
        *tally,
        ["Signature", "None: this is a working copy. For a report that an auditor can verify, issue a PDF."],
        ["Use", f"{SCREENING} {SECOND_HAND}"],
    ]
