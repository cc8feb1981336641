"""What a report is made of, whichever form it takes."""

from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup


class ContentsLine(NamedTuple):
    """A line of the contents. `anchor` is the `id` of an element."""

    anchor: str
    title: str


class Chapter(NamedTuple):
    """A numbered chapter. A long PDF is cut between `pieces`, so keep each to some pages; none leaves it out."""

    anchor: str
    title: str
    pieces: Sequence[Markup]
    entries: Sequence[ContentsLine] = ()
    """Places within it that the contents list."""
    new_page: bool = False


class Document(NamedTuple):
    """A whole report as HTML: cover, contents and chapters, in `pieces`."""

    title: str
    author: str
    created: str
    program: str
    footer: str
    paper: str
    """A CSS page size."""
    pieces: list[Markup]
