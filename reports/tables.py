"""Tables of text, as templates and the terminal take them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from reports.markup import macro

CELLS_IN_A_PIECE = 3000


class Table(NamedTuple):
    """`columns` maps each heading to its kind, which sets its width and alignment.

    `report.css` has the kinds. `text` and `figure` share what room is left, a `status` cell holds a status, and a
    `page` cell holds an anchor and shows its page. A cell is text, or `(lead, detail)` for two lines. A row may have
    one cell more than there are columns: a note, which runs beneath it.
    """

    columns: dict[str, str]
    rows: Sequence[Sequence[Any]]
    look: str = ""
    """`dense` is smaller, and keeps the line breaks in its headings and cells."""

    def pieces(self, lead: Markup | str = "") -> list[Markup]:
        """The table as HTML, cut up if it is very long, with `lead` before it. Nothing if it has no rows."""
        length = CELLS_IN_A_PIECE // len(self.columns)
        return [
            ("" if start else lead) + macro("table", self._replace(rows=self.rows[start : start + length]))
            for start in range(0, len(self.rows), length)
        ]
