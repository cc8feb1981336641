"""From what a sheet's cells hold to what they show. Every format of file goes through here."""

from checker.intake.sheets.grids.fonts import PLAIN, RAISED_SIGNS, Shown, runs_of, shown_by
from checker.intake.sheets.grids.formats import UNCALCULATED
from checker.intake.sheets.grids.grid import LITERAL, Cell, Formatted, Grid, Position, Spoilt, number_text
from checker.intake.sheets.grids.markup import Markup

SCALED = "a number is read as its format shows it, which is not as it was typed"
MAY_BE_STRUCK = "conditional formatting may strike this out, and is not followed; delete what is gone"
_MAY_BE_FORMATTED = "has a conditional number format, so what it shows cannot be told: give the cell a plain format"


def as_shown(grid: Grid, markup: Markup) -> Grid:
    """The grid with its cells as a reader of the sheet sees them."""
    grid.struck = {position for position, font in markup.fonts.items() if font.struck and position not in markup.runs}
    changes = _formatted(grid, markup)
    placeholders = ("", 0.0) if markup.recalculates else ("",)
    changes |= {position: UNCALCULATED for position in markup.formulas if grid.cell(*position) in placeholders}
    for position, shown in _with_fonts(grid, markup).items():
        changes[position] = shown.cell
        if shown.remark:
            grid.remarks[position] = shown.remark
        if shown.is_struck:
            grid.struck.add(position)
    for (row, column), cell in (changes | markup.errors).items():
        grid.rows[row] += [""] * (column + 1 - len(grid.rows[row]))
        grid.rows[row][column] = cell
    return grid


def _formatted(grid: Grid, markup: Markup) -> dict[Position, Cell]:
    """The numbers that a format changes. Cells that a condition strikes out are noted on the way."""
    formats, changes = dict(markup.formats), dict[Position, Cell]()
    for condition in reversed(markup.conditions):
        for position, holds in condition.cells(grid):
            if condition.strikes and holds:
                grid.struck.add(position)
            elif condition.strikes and holds is None:
                grid.remarks[position] = MAY_BE_STRUCK
            if condition.number_format and isinstance(number := grid.cell(*position), float):
                if holds:
                    formats[position] = condition.number_format
                elif holds is None:
                    changes[position] = Spoilt(number_text(number), _MAY_BE_FORMATTED)
    for position, meaning in formats.items():
        if isinstance(number := grid.cell(*position), float) and position not in changes:
            changes[position] = cell = meaning.applied(number)
            if isinstance(cell, Formatted) and "%" not in cell.unit and cell.number != float(number_text(number)):
                grid.remarks[position] = SCALED
    return changes


def _with_fonts(grid: Grid, markup: Markup) -> dict[Position, Shown]:
    found = {
        (row, column): shown
        for row, cells in enumerate(grid.rows)
        for column, cell in enumerate(cells)
        if isinstance(cell, str) and not cell.isascii() and RAISED_SIGNS.search(cell) and cell[0] != LITERAL
        if (shown := shown_by(runs_of(cell))).cell != cell
    }
    for position, runs in markup.runs.items():
        of_cell = markup.fonts.get(position, PLAIN)
        if any((font or of_cell) != PLAIN for _, font in runs):
            found[position] = shown_by(runs, of_cell)
    return found
