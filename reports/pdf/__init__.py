"""A document as PDF/A-3b.

Layout costs time and memory by the page, so a document is cut into parts that are laid out apart, in other processes
where there are several. What depends on the whole is then drawn on one frame: page numbers, references to pages,
bookmarks and metadata. Each part's pages are set into that frame.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from markupsafe import Markup

from reports.document.outline import Document
from reports.markup import render, styles
from reports.pdf.frame import framed
from reports.pdf.layout import require_pango
from reports.pdf.workers import lay_out_all

PART_SIZE = 9000
"""The tags in the HTML of one part: some 20 dense pages, which take about 150 MB to lay out."""

__all__ = ["Pdf", "as_pdf", "require_pango"]


class Pdf(NamedTuple):
    """An unsigned PDF, without its evidence."""

    content: bytes
    pages: int


def as_pdf(document: Document, progress: Callable[[int, int], None] | None = None) -> Pdf:
    """Lays the document out. `progress` hears how many steps are done, and of how many."""
    require_pango()
    style = styles("report.css", "document.css", "paper.css")
    sources = [str(render("base.html", document=document, style=style, pieces=some)) for some in _batches(document)]
    tell = progress or (lambda done, total: None)
    steps = len(sources) + 1
    tell(0, steps)
    parts = []
    for part in lay_out_all(sources):
        parts.append(part)
        tell(len(parts), steps)
    content = framed(document, parts)
    tell(steps, steps)
    return Pdf(content, sum(len(part.pages) for part in parts))


def _batches(document: Document) -> Iterator[list[Markup]]:
    batch: list[Markup] = []
    size = 0
    for piece in document.pieces:
        tags = piece.count("<")
        if batch and size + tags > PART_SIZE:
            yield batch
            batch, size = [], 0
        batch.append(piece)
        size += tags
    yield batch
