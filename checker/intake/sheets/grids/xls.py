"""Excel 97-2003 workbooks. xlrd reads them, as calamine gives neither their number formats nor their hidden rows."""

import io
from typing import Any

import xlrd

from checker.intake.sheets.grids.formats import number_format, truth_text, turned_into_date
from checker.intake.sheets.grids.grid import Cell, Grid, without_empty_end
from checker.intake.sheets.grids.limits import DAMAGED, Unreadable, check_extent


def read_xls(data: bytes) -> list[Grid]:
    """The sheets of an .xls file."""
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        return [_grid(book, sheet) for sheet in book.sheets()]
    except Unreadable:
        raise
    except Exception as error:  # xlrd meets damage with whatever error it happens to cause.
        raise Unreadable(DAMAGED) from error


def _grid(book: Any, sheet: Any) -> Grid:
    check_extent(sheet.name, sheet.nrows - 1, sheet.ncols - 1)
    return Grid(
        sheet.name,
        [without_empty_end([_cell(book, cell) for cell in sheet.row(row)]) for row in range(sheet.nrows)],
        [(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells],
        sheet.visibility != 0,
        {row for row, info in sheet.rowinfo_map.items() if info.hidden},
    )


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        code = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        meaning = number_format(code.format_str or "") if code else None
        return meaning.applied(cell.value) if meaning else float(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return turned_into_date(xlrd.xldate_as_datetime(min(max(cell.value, 0), 2e6), book.datemode).date())
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return truth_text(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value)
