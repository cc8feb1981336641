"""Evidence in, a document out. Nothing here judges: every figure comes from the log.

A kind of report is a function from evidence to its chapters. `compose` gives any such list the cover, the contents
and the closing chapters.
"""

from reports.document.compose import as_html, compose
from reports.document.kinds import draw
from reports.document.outline import Chapter, ContentsLine, Document

__all__ = ["Chapter", "ContentsLine", "Document", "as_html", "compose", "draw"]
