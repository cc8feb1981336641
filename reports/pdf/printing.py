"""Cuts a document into parts, has them laid out, and puts them together."""

import logging
import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

from markupsafe import Markup

from reports.document.outline import Document
from reports.markup import render, styles
from reports.pdf.frame import frame_source, set_into
from reports.pdf.glyphs import warning_of
from reports.pdf.layout import lay_out, lay_out_frame
from reports.pdf.workers import COUNT, in_worker

LARGEST_PART = 8000
"""In tags of HTML: some 20 dense pages, which take about 130 MB to lay out."""
LARGEST_UNCUT = 2500
"""Every cut ends a page early, so a document that takes only a second is left whole."""


class Pdf(NamedTuple):
    """An unsigned PDF, without its evidence."""

    content: bytes
    pages: int
    warning: str = ""
    """Of characters that no font has."""


def as_pdf(document: Document, progress: Callable[[int, int], None] = lambda done, total: None) -> Pdf:
    """Lays the document out. `progress` hears how many steps are done, and of how many."""
    style = styles("report.css", "document.css", "paper.css")
    sources = [str(render("base.html", document=document, style=style, pieces=cut)) for cut in _cut(document.pieces)]
    steps, parts = len(sources) + 1, []
    threads = ThreadPoolExecutor(COUNT)
    try:
        for part in threads.map(partial(in_worker, lay_out), sources):
            parts.append(part)
            progress(len(parts), steps)
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
    pages = [page for part in parts for page in part.pages]
    frame = in_worker(lay_out_frame, frame_source(document, pages), pages)
    content = set_into(frame.pdf, parts)
    if warning := warning_of(frame.missing.union(*(part.missing for part in parts))):
        logging.getLogger(__name__).warning(warning)
    progress(steps, steps)
    return Pdf(content, len(pages), warning)


def _cut(pieces: Sequence[Markup]) -> Iterator[list[Markup]]:
    """The pieces in an even number of runs that take about equally long, so that two cores finish together."""
    # The lettering of a drawing costs more than other elements.
    sizes = [piece.count("<") + 3 * piece.count("<text") for piece in pieces]
    total = sum(sizes)
    share = total if total <= LARGEST_UNCUT else total / (2 * math.ceil(total / (2 * LARGEST_PART)))
    run: list[Markup] = []
    passed, current = 0, 0
    for piece, size in zip(pieces, sizes, strict=True):
        belongs = int((passed + size / 2) // share)
        if run and belongs != current:
            yield run
            run = []
        run.append(piece)
        passed, current = passed + size, belongs
    yield run
