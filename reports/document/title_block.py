"""The head of a report's first page: what it is, its number and revision, and who stands behind it."""

from collections.abc import Sequence

from markupsafe import Markup

from reports.evidence import Evidence
from reports.evidence.form import Control, Signature
from reports.markup import render
from reports.wording import moment

STEPS = ("prepared", "checked", "approved")


def people_of(evidence: Evidence) -> dict[str, Signature | None]:
    """By step. Evidence of the first release names only who made the run."""
    control: Control | None = evidence["sections"].get("control")
    if control:
        return {"prepared": control["prepared"], "checked": control["checked"], "approved": control["approved"]}
    run = evidence["states"]["current"]["run"]
    return dict.fromkeys(STEPS) | {"prepared": run and {"by": run["by"], "at": run["at"], "statement": ""}}


def statements_of(evidence: Evidence) -> dict[str, str]:
    """What the checker and the approver said, under their headings."""
    people = people_of(evidence).items()
    return {
        step.capitalize(): f"{person['by']}, {moment(person['at'])}: {person['statement']}"
        for step, person in people
        if person and person["statement"]
    }


def reference_of(evidence: Evidence) -> str:
    """Such as `RDB-SITE, revision 2`; empty for a report that has no number."""
    document = evidence["sections"].get("control", {}).get("document")
    return f"{document['number']}, revision {document['revision']}" if document else ""


def title_block(evidence: Evidence, kind: str, subject: str, notices: Sequence[str]) -> Markup:
    """It stands in place of a cover, so that the first page already says something."""
    document = evidence["sections"].get("control", {}).get("document")
    context = {"kind": kind, "subject": subject, "document": document, "notices": notices}
    return render("title-block.html", evidence=evidence, people=people_of(evidence), **context)
