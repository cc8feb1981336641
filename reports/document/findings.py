"""Verdicts in tables, worst first."""

from collections.abc import Iterable, Mapping

from reports.document.outline import Chapter
from reports.document.summary import headline
from reports.markup import macro
from reports.shown_state import Reading
from reports.tables import Table
from reports.units import show_use
from reports.wording import counted, grounds
from rules.engine.verdict import Verdict

Anchors = Mapping[tuple[str, ...], str]
"""The anchor of each verdict's calculation sheet, by its key."""


def verdict_table(reading: Reading, verdicts: Iterable[Verdict], anchors: Anchors) -> Table:
    """A line for each verdict, with the page of its sheet. A reading of one record needs no column of tags."""
    tagged = len(reading.tags) != 1
    columns = {"Status": "status", **({"Tag": "tag"} if tagged else {}), "Rule": "text"}
    columns |= {"Value": "number", "Limit": "number", "Used": "count", "Page": "page"}
    rows = []
    for verdict in verdicts:
        value, limit, _ = reading.comparison(verdict)
        briefs = [remark.get("brief", "") for remark in reading.remarks(verdict)]
        why = " ".join(filter(None, (grounds(verdict), *briefs)))
        numbers = value, limit, show_use(verdict), anchors.get(verdict.key, "")
        rows.append([verdict.status, *[verdict.tag] * tagged, reading.heading(verdict), *numbers, why])
    return Table(columns, rows)


def worst_first(reading: Reading, anchors: Anchors) -> Chapter:
    """Every finding of a site."""
    lead = macro(
        "lead",
        f"{counted(len(reading.findings), 'finding')}, worst first: by status, then by the share of the limit that is "
        "used. The last column leads to the calculation sheet."
        + " In so long a report, a finding that only lacks data has none."
        * (len(anchors) < len(reading.findings)),
    )
    pieces = verdict_table(reading, reading.findings, anchors).pieces(lead)
    none = macro("lead", "No verdict is fail, review or incomplete. That says nothing of records that are unchecked.")
    return Chapter("findings", "Findings", pieces or [none], new_page=True)


def every_verdict(reading: Reading, anchors: Anchors) -> Chapter:
    """All the verdicts of a dossier."""
    pieces = verdict_table(reading, reading.verdicts, anchors).pieces(macro("lead", headline(reading)))
    none = macro("lead", "Unchecked: no rule gave a verdict. Nothing is known of compliance.")
    return Chapter("verdicts", "Verdicts", pieces or [none], new_page=True)
