"""What every report has around its own chapters: cover, contents, basis and the way to verify it."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from reports.document.attachments import attached_documents
from reports.document.basis import basis, verification
from reports.document.outline import Chapter, Document
from reports.evidence import Evidence
from reports.markup import macro, render, styles
from reports.shown_state import Reading
from reports.units import SYSTEMS
from reports.wording import moment

PAPER = {"si": "A4", "us": "letter"}


def compose(
    evidence: Evidence,
    reading: Reading,
    chapters: Sequence[Chapter],
    *,
    kind: str,
    subject: str,
    headline: str,
    facts: Mapping[str, str],
    notices: Sequence[str] = (),
) -> Document:
    """A whole report. The cover names its `kind` and `subject`, and gives the `headline`, `facts` and `notices`."""
    closing = attached_documents(evidence), basis(reading), verification(evidence)
    numbered = [chapter for chapter in (*chapters, *closing) if chapter.pieces]
    run = reading.state["run"]
    facts = {
        "Site": evidence["site"] or "not named",
        **facts,
        **({"Run": f"{run['number']}, by {run['by']}, {moment(run['at'])}"} if run else {}),
        "Profile": reading.state["profile"]["name"],
        "Units": SYSTEMS[reading.system],
        "Date": moment(evidence["issued"]),
        "Author": evidence["author"],
    }
    cover = {"kind": kind, "subject": subject, "headline": headline, "facts": facts, "notices": notices}
    pieces = [render("cover.html", evidence=evidence, **cover) + render("contents.html", chapters=numbered)]
    for number, chapter in enumerate(numbered, 1):
        pieces += [macro("chapter_heading", number, chapter) + chapter.pieces[0], *chapter.pieces[1:]]
    title = f"{kind}: {subject}"
    footer = f"Issued {moment(evidence['issued'])}" + (f"  ·  run {run['number']}" if run else "")
    created = datetime.fromisoformat(evidence["issued"]).isoformat(timespec="seconds")
    return Document(title, evidence["author"], created, evidence["program"], footer, PAPER[reading.system], pieces)


def as_html(document: Document) -> bytes:
    """The document as one HTML file, which needs nothing else and runs nothing."""
    style = styles("report.css", "document.css", "screen.css")
    return render("base.html", document=document, style=style, pieces=document.pieces).encode()
