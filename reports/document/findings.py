"""Verdicts in tables, worst first."""

from collections.abc import Iterable, Mapping

from reports.document.outline import Chapter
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
    columns |= {"Value": "number", "Limit": "number", "Used": "count", **({"Page": "page"} if anchors else {})}
    rows = []
    for verdict in verdicts:
        # A rule that only counts what is wrong has nothing to compare.
        value, limit, _ = ("", "", "") if (verdict.limit, verdict.unit) == (0, "1") else reading.comparison(verdict)
        briefs = [remark.get("brief", "") for remark in reading.remarks(verdict)]
        why = " ".join(filter(None, (grounds(verdict), *briefs)))
        numbers = value, limit, show_use(verdict), *[anchors.get(verdict.key, "")] * bool(anchors)
        rows.append([verdict.status, *[verdict.tag] * tagged, reading.heading(verdict), *numbers, why])
    return Table(columns, rows)


def every_verdict(reading: Reading, anchors: Anchors) -> Chapter:
    """All the verdicts of a dossier."""
    passed = sum(verdict.status == "pass" for verdict in reading.verdicts)
    lead = f"{counted(len(reading.verdicts), 'verdict')}, worst first, of which {passed} pass."
    pieces = verdict_table(reading, reading.verdicts, anchors).pieces(macro("lead", lead))
    none = macro("lead", "Unchecked: no rule gave a verdict. Nothing is known of compliance.")
    return Chapter("verdicts", "Verdicts", pieces or [none])
