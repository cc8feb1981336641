"""Draws what depends on the whole report, and sets the parts' pages into it."""

import io
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

from pikepdf import Array, Name, Pdf

from reports.document.outline import Document
from reports.markup import render, styles
from reports.pdf.layout import Page, Part

TOP_OF_PAGE = 130
"""In CSS pixels. A heading above this line opens its page."""


def frame_source(document: Document, pages: Sequence[Page]) -> str:
    """The HTML of as many empty pages, with running heads, page numbers and links."""
    # An element that runs over several pages is found on the first of them.
    numbers = {anchor: number for number, page in reversed(list(enumerate(pages, 1))) for anchor in page.anchors}
    leaves = list(zip(_running_heads(pages), pages, strict=True))
    return str(render("frame.html", document=document, style=styles("frame.css"), leaves=leaves, numbers=numbers))


def _running_heads(pages: Sequence[Page]) -> Iterator[str]:
    """For each page, the chapter and the heading within it that stand at its top."""
    path: list[str] = []
    for page in pages:
        head = None
        for level, label, (_, top), _ in page.bookmarks:
            if head is None and top > TOP_OF_PAGE:
                head = list(path)
            if level <= 2:
                path[level - 1 :] = [label]
        yield "  ›  ".join(path if head is None else head)


def set_into(frame: bytes, parts: Sequence[Part]) -> bytes:
    """The frame's PDF with the parts' pages beneath what it draws. All else in it stays, so it is still PDF/A."""
    with ExitStack() as stack:
        whole = stack.enter_context(Pdf.open(io.BytesIO(frame)))
        sources = [stack.enter_context(Pdf.open(io.BytesIO(part.pdf))) for part in parts]
        save = whole.make_stream(b"q\n")
        for number, (leaf, page) in enumerate(
            zip(whole.pages, (page for source in sources for page in source.pages), strict=True)
        ):
            overlay = leaf.Contents
            overlay.Type, overlay.Subtype = Name.XObject, Name.Form
            overlay.BBox, overlay.Resources = leaf.MediaBox, leaf.Resources
            leaf.Resources = whole.copy_foreign(page.Resources)
            leaf.Resources.XObject[f"/Frame{number}"] = overlay
            draw = whole.make_stream(b"\nQ /Frame%d Do\n" % number)
            leaf.Contents = Array([save, whole.copy_foreign(page.Contents), draw])
        whole.Root.PageMode = Name.UseOutlines
        output = io.BytesIO()
        whole.save(output, fix_metadata_version=False)
        return output.getvalue()
