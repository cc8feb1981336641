"""Tables that can be read on a phone, where each row is shown as a card."""

import re

from markupsafe import Markup, escape

_CELL = re.compile(r'<tr\b|<t[dh]\b(?: colspan="(\d+)")?')


def labelled(rows: Markup, headings: list[str]) -> Markup:
    """The rows, with its column's heading on each cell for the style sheet to show. A spanning cell gets none."""
    labels, column = [f' data-label="{escape(each.lstrip("#"))}"' for each in headings], 0

    def label(cell: re.Match[str]) -> str:
        nonlocal column
        if cell[0] == "<tr":
            column = 0
            return cell[0]
        column += int(cell[1] or 1)
        return cell[0] if cell[1] else cell[0] + labels[column - 1]

    return Markup(_CELL.sub(label, str(rows)))
