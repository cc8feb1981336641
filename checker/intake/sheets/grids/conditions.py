"""Conditional formatting that changes what a cell says: by another number format, or by striking it out."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from checker.intake.sheets.grids.formats import COMPARISONS, NumberFormat
from checker.intake.sheets.grids.grid import Grid, Position, Span, position_of, text_of

_COMPARISON = re.compile(
    r'=?\(?(\$?)([A-Z]{1,3})(\$?)([0-9]{1,7}) ?(<>|[<>]=?|=) ?(?:"([^"]*)"|(-?[0-9]*\.?[0-9]+))\)?', re.IGNORECASE
)


class Condition(NamedTuple):
    """Where its `formula` holds, the cells take a `number_format`, or are struck out."""

    spans: list[Span]
    formula: str
    """As written for the first cell."""
    number_format: NumberFormat | None
    strikes: bool

    def cells(self, grid: Grid) -> Iterator[tuple[Position, bool | None]]:
        """Each filled cell, and whether the formula holds for it. Only a plain comparison can be told."""
        found, origin = _COMPARISON.fullmatch(self.formula.strip()), self.spans[0][:2]
        for top, left, bottom, right in self.spans:
            for row in range(max(top, 0), min(bottom + 1, len(grid.rows))):
                for column in range(left, min(right + 1, len(grid.rows[row]))):
                    if grid.rows[row][column] != "":
                        yield (row, column), _holds(found, grid, row - origin[0], column - origin[1]) if found else None


def _holds(comparison: re.Match[str], grid: Grid, down: int, across: int) -> bool | None:
    fixed_column, letters, fixed_row, digits, sign, text, number = comparison.groups()
    row, column = position_of(letters + digits)
    row, column = row + down * (not fixed_row), column + across * (not fixed_column)
    cell = grid.cell(row, column) if 0 <= row < len(grid.rows) and column >= 0 else ""
    if number is None:
        return COMPARISONS[sign](text_of(cell).casefold(), text.casefold())
    # A spreadsheet ranks any text above any number.
    return COMPARISONS[sign](cell if isinstance(cell, float) else float("inf") if cell else 0.0, float(number))
