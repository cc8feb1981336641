"""The list of attached documents."""

from reports.document.outline import Chapter
from reports.evidence import Evidence
from reports.markup import macro
from reports.tables import Table
from reports.wording import file_size

LEAD = (
    "The files are kept in the site's ledger, not in this report. A copy is the same file if it has the same SHA-256."
)


def attached_documents(evidence: Evidence) -> Chapter:
    """The section `documents`, each with its hash."""
    rows = [
        (
            str(each["number"]),
            (each["name"], each["title"]),
            each["belongs_to"],
            (each["by"], each["at"][:10]),
            file_size(each["size"]),
            f"SHA-256 {each['sha256']}",
        )
        for each in evidence["sections"].get("documents", ())
    ]
    columns = {"No.": "count", "File": "text", "Attached to": "text", "By": "name", "Size": "number"}
    return Chapter("documents", "Attached documents", Table(columns, rows).pieces(macro("lead", LEAD)))
