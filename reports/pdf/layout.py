"""Calls WeasyPrint, which is allowed to fetch nothing. These functions run in the workers."""

from typing import Any, NamedTuple

from reports.pdf.glyphs import without_missing_glyphs
from rules.errors import BadInput

NO_PANGO = """A PDF needs the Pango library, which could not be loaded. To get it:
  Debian, Ubuntu   sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu
  Fedora, RHEL     sudo dnf install pango dejavu-sans-fonts dejavu-serif-fonts dejavu-sans-mono-fonts
  macOS            brew install pango
  Windows          install MSYS2, run `pacman -S mingw-w64-x86_64-pango` in it, and set
                   WEASYPRINT_DLL_DIRECTORIES to its mingw64\\bin folder
Everything else works without it, such as `reliefcheck report -o report.html`."""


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
    missing: set[str]
    """The characters that no font has."""


def load_weasyprint() -> Any:
    """The WeasyPrint module, or `BadInput` that says how to get the library that it lacks."""
    try:
        import weasyprint
    except OSError as error:
        raise BadInput(NO_PANGO) from error
    return weasyprint


def require_pango() -> None:
    """Raises `BadInput` if no PDF can be made here."""
    load_weasyprint()


def _rendered(html: str) -> Any:
    weasyprint = load_weasyprint()
    return weasyprint.HTML(string=html, url_fetcher=weasyprint.urls.URLFetcher(allowed_protocols=())).render()


def lay_out(html: str) -> Part:
    """The pages of some HTML, with their anchors, bookmarks and links taken out for the frame."""
    (pdf, pages), missing = without_missing_glyphs(_pages, html)
    return Part(pdf, pages, missing)


def _pages(html: str) -> tuple[bytes, list[Page]]:
    document, pages = _rendered(html), []
    for page in document.pages:
        links = [
            Link(anchor, box, source.style["font_size"] if source.element.get("class") == "page" else 0)
            for kind, anchor, box, source in page.links
            if kind == "internal"
        ]
        pages.append(Page(page.anchors, page.bookmarks, links))
        page.anchors, page.bookmarks, page.links = {}, [], []
    return document.write_pdf(), pages


def lay_out_frame(html: str, pages: list[Page]) -> Part:
    """The frame as PDF/A-3b, with the anchors and bookmarks of the pages that will be set into it."""

    def draw(source: str) -> bytes:
        frame = _rendered(source)
        for leaf, page in zip(frame.pages, pages, strict=True):
            leaf.anchors, leaf.bookmarks = page.anchors, page.bookmarks
        return bytes(frame.write_pdf(pdf_variant="pdf/a-3b"))

    pdf, missing = without_missing_glyphs(draw, html)
    return Part(pdf, [], missing)
