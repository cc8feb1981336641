"""What every report has around its own chapters: cover, contents, basis and the way to verify it."""

from collections.abc import Mapping, Sequence
from datetime import datetime

from markupsafe import Markup

from reports.document.attachments import attached_documents
from reports.document.basis import basis, verification
from reports.document.outline import Chapter, Document
from reports.document.title_block import reference_of, title_block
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
    headline: str = "",
    facts: Mapping[str, str],
    notices: Sequence[str] = (),
    opens_at_once: bool = False,
) -> Document:
    """A whole report. The cover names its `kind` and `subject`, and gives the `headline`, `facts` and `notices`.

    One that `opens_at_once` has no cover: its first chapter stands under a title block, and the facts follow that.
    """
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
    contents = render("contents.html", chapters=numbered)
    if opens_at_once:
        (first, *others), rest = numbered[0].pieces, numbered[1:]
        heading = macro("chapter_heading", 1, numbered[0]._replace(new_page=False))
        opening = Markup('<div class="opening">{}</div>').format(heading + first)
        pieces = [title_block(evidence, kind, subject, notices) + opening, *others]
        pieces.append(render("about.html", evidence=evidence, **cover) + contents)
        rest[0] = rest[0]._replace(new_page=True)
    else:
        pieces, rest = [render("cover.html", evidence=evidence, **cover) + contents], numbered
    for number, chapter in enumerate(rest, 1 + opens_at_once):
        pieces += [macro("chapter_heading", number, chapter) + chapter.pieces[0], *chapter.pieces[1:]]
    title = f"{kind}: {subject}"
    issue = reference_of(evidence), f"Issued {moment(evidence['issued'])}", run and f"run {run['number']}"
    footer = "  ·  ".join(filter(None, issue))
    created = datetime.fromisoformat(evidence["issued"]).isoformat(timespec="seconds")
    return Document(title, evidence["author"], created, evidence["program"], footer, PAPER[reading.system], pieces)


def as_html(document: Document) -> bytes:
    """The document as one HTML file, which needs nothing else and runs nothing."""
    style = styles("report.css", "document.css", "screen.css")
    return render("base.html", document=document, style=style, pieces=document.pieces).encode()
