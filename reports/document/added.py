"""Chapters that come ready-made in the evidence."""

from reports.document.outline import Chapter
from reports.evidence import Evidence
from reports.markup import macro
from reports.tables import Table


def added_tables(evidence: Evidence) -> list[Chapter]:
    """The section `tables`: each has a `title`, a `lead`, and the `columns` and `rows` of a `Table`."""
    return [
        Chapter(f"table-{n}", part["title"], Table(part["columns"], part["rows"]).pieces(macro("lead", part["lead"])))
        for n, part in enumerate(evidence["sections"].get("tables", ()), 1)
    ]
