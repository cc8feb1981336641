"""The sheet `Site`: the site's name and its atmosphere, each beside or below its label."""

import re

from checker.intake.drafts import Draft
from checker.intake.sheets.grids.grid import LITERAL, Grid, text_of
from rules.records.numbers import has_unit
from rules.records.spelling import is_nothing, tidy

_LABEL = re.compile(
    r"(?i)(?:(?P<site>site(?: name)?|name)"
    r"|(?:atmosphere|(?:atmospheric|barometric) pressure)[ ,(\[]*(?P<unit>.*?)[)\]]?):?"
)
_MOST_ROWS = 50


def read_site(grid: Grid) -> Draft | None:
    """What the sheet says of the site; None if nothing."""
    draft = Draft("site", {}, grid.place(0))
    for row, cells in enumerate(grid.rows[:_MOST_ROWS]):
        labels = [(at, found) for at, cell in enumerate(cells) if (found := _LABEL.fullmatch(tidy(text_of(cell))[:80]))]
        below = len(labels) > 1 and row + 1 < len(grid.rows)
        for column, label in labels:
            at = (row + 1, column) if below else (row, column + 1)
            if not is_nothing(typed := tidy(text_of(grid.cell(*at)))):
                key, unit = (
                    ("site", "")
                    if label["site"]
                    else ("atmosphere", label["unit"] or text_of(grid.cell(at[0], at[1] + 1)))
                )
                draft.typed[key] = typed.removeprefix(LITERAL) if has_unit(typed) else f"{typed} {unit}".strip()
                draft.values[key] = (grid.place(*at), typed)
    return draft if draft.typed else None
