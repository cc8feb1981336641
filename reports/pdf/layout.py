"""Lays out one part with WeasyPrint, which is allowed to fetch nothing."""

import gc
import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, NamedTuple

from rules.errors import BadInput

NO_PANGO = """A PDF needs the Pango library, which could not be loaded. To get it:
  Debian, Ubuntu   sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu
  Fedora, RHEL     sudo dnf install pango dejavu-sans-fonts dejavu-serif-fonts dejavu-sans-mono-fonts
  macOS            brew install pango
  Windows          install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
                   WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder
Everything else works without it, such as `reliefcheck report -o report.html`."""

_ONE_AT_A_TIME = threading.Lock()


class Link(NamedTuple):
    """A place that leads to an anchor, in CSS pixels from the top left of its page."""

    anchor: str
    box: tuple[float, float, float, float]
    """Left, top, right and bottom."""
    number_size: float
    """The font size of the page number that is to be written there; 0 for an ordinary link."""


class Page(NamedTuple):
    """What the frame must know of a page. Anchors and bookmarks are in WeasyPrint's own form."""

    anchors: dict[str, Any]
    bookmarks: list[Any]
    links: list[Link]


class Part(NamedTuple):
    """Some pages of a report, not yet numbered."""

    pdf: bytes
    pages: list[Page]


def require_pango() -> Any:
    """The WeasyPrint module, or `BadInput` that says how to get the library that it lacks."""
    try:
        # It prints advice of its own among our results before it raises.
        with _ONE_AT_A_TIME, redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError as error:
        raise BadInput(NO_PANGO) from error
    return weasyprint


@contextmanager
def laid_out(html: str) -> Iterator[Any]:
    """The WeasyPrint document of some HTML. Pango serves one thread at a time."""
    weasyprint = require_pango()
    with _ONE_AT_A_TIME:
        collecting = gc.isenabled()
        # Layout makes a million objects that all live to its end; searching them for garbage costs a quarter more.
        gc.disable()
        try:
            yield weasyprint.HTML(string=html, url_fetcher=weasyprint.urls.URLFetcher(allowed_protocols=())).render()
        finally:
            if collecting:
                gc.enable()


def lay_out(html: str) -> Part:
    """The pages of some HTML, with their anchors, bookmarks and links taken out for the frame."""
    with laid_out(html) as document:
        pages = []
        for page in document.pages:
            links = [
                Link(anchor, box, source.style["font_size"] if source.element.get("class") == "page" else 0)
                for kind, anchor, box, source in page.links
                if kind == "internal"
            ]
            pages.append(Page(page.anchors, page.bookmarks, links))
            page.anchors, page.bookmarks, page.links = {}, [], []
        return Part(document.write_pdf(), pages)
