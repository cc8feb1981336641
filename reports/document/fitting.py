"""Chooses the size of type at which a data sheet or a summary keeps to one page.

Layout happens later and in another process, so heights are estimated, in ems of the body's type. The measures are
those of `document.css`.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from reports import coverage
from reports.shown_state import Reading
from reports.tables import Table

Fields = list[tuple[str, str]]
"""Labels with their values."""

PAGES = {"si": 91.5, "us": 85.0}
"""The height within the margins of A4 and of Letter."""
WIDTH = 62.0
TITLE_BLOCK, NOTICE = 19.5, 6.5
SIZES = {"": 1.0, "small": 0.88, "smallest": 0.76}
"""By CSS class."""
LINE, HEADING, LETTERS_TO_AN_EM = 1.3, 2.4, 1.9
LABEL = 13.0


def text_height(text: object, width: float) -> float:
    """That of a cell, which may have a lead and a detail."""
    parts = text if isinstance(text, tuple) else str(text).split("\n")
    return LINE * sum(math.ceil(len(str(part)) / (LETTERS_TO_AN_EM * width)) for part in parts)


def boxes_height(boxes: Iterable[Fields], size: float) -> float:
    """That of boxes of fields, two to a line."""
    value = WIDTH / size / 2 - LABEL - 1.2
    height = 0.0
    for fields in boxes:
        heights = [max(text_height(label, LABEL), text_height(text, value)) for label, text in fields]
        height += HEADING + sum(max(heights[start : start + 2]) + 0.4 for start in range(0, len(heights), 2))
    return height


def table_height(table: Table, widths: Mapping[str, float], size: float) -> float:
    """`widths` are by the kind of column. Those of other kinds share what is left."""
    scale, padding = (0.9, 0.5) if table.look == "dense" else (1.0, 0.7)
    kinds = list(table.columns.values())
    left = WIDTH / size / scale - sum(widths.get(kind, 0) + 0.7 for kind in kinds)
    spans = [widths.get(kind) or left / sum(each not in widths for each in kinds) for kind in kinds]
    rows: Sequence[Sequence[object]] = [list(table.columns), *table.rows]
    return HEADING + scale * sum(max(map(text_height, row, spans)) + padding for row in rows)


def room(reading: Reading, sections: Mapping[str, Any]) -> float:
    """What the first page has left beneath its title block."""
    return PAGES[reading.system] - TITLE_BLOCK - NOTICE * bool(coverage.notices(reading, sections))
