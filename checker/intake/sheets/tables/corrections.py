"""Puts the mapping's corrections into a sheet's cells."""

from checker.intake.sheets.headings.mapping import Correction, folded
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from rules.records.spelling import quoted


def correct_cells(sheet: HeadedSheet, tag_at: int) -> None:
    """A correction holds only while its cell has the text that it was made for."""
    grid, by_cell = sheet.grid, dict[tuple[int, str], list[Correction]]()
    for correction in sheet.mapping.corrections:
        for column in range(len(sheet.band.headings)) if folded(correction.sheet) in ("", folded(grid.name)) else ():
            if folded(correction.column) in (folded(sheet.heading(column)), folded(grid.column_name(column))):
                by_cell.setdefault((column, folded(correction.typed)), []).append(correction)
    columns, tag = sorted({column for column, _ in by_cell}), ""
    for row in sheet.body if by_cell else ():
        tag = folded(sheet.text(row, tag_at)) or tag
        for column in columns:
            for correction in by_cell.get((column, folded(typed := sheet.text(row, column))), ()):
                if folded(correction.tag) in ("", tag) and correction.row in ("", grid.row_name(row)):
                    grid.rows[row] += [""] * (column + 1 - len(grid.rows[row]))
                    grid.rows[row][column] = correction.read
                    grid.remarks[row, column] = f"{quoted(typed)} is corrected to {quoted(correction.read)}"
