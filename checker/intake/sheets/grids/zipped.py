"""Workbooks that are zip archives: calamine reads the values, once the markup has shown that it can afford to."""

import io
import zipfile
import zlib
from typing import Any
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from checker.intake.sheets.grids import ods, xlsx
from checker.intake.sheets.grids.formats import truth_text, turned_into_date
from checker.intake.sheets.grids.grid import Cell, Grid, without_empty_end
from checker.intake.sheets.grids.limits import DAMAGED, Unreadable, check_extent, check_inflation
from checker.intake.sheets.grids.markup import Markup
from checker.intake.sheets.grids.shown import as_shown

_DAMAGE = (zipfile.BadZipFile, zlib.error, ExpatError, CalamineError, LookupError, ValueError, EOFError, RuntimeError)


def read_zipped(data: bytes) -> list[Grid]:
    """The sheets of an .xlsx, .xlsm or .ods file."""
    try:
        markups = _survey(data)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as workbook:
            return [
                _grid(workbook.get_sheet_by_name(sheet.name), markups[sheet.name], sheet.visible)
                for sheet in workbook.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet
            ]
    except _DAMAGE as error:
        raise Unreadable(DAMAGED) from error


def _survey(data: bytes) -> dict[str, Markup]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_inflation(archive)
        if xlsx.WORKBOOK in archive.namelist():
            markups = xlsx.survey(archive)
        elif ods.CONTENT in archive.namelist():
            markups = ods.survey(archive)
        else:
            raise Unreadable("this is not an .xlsx or .ods workbook: save it as one")
    cells = 0
    for name, markup in markups.items():
        check_extent(name, markup.last_row, markup.last_column, cells)
        cells += (markup.last_row + 1) * (markup.last_column + 1)
    return markups


def _grid(sheet: CalamineSheet, markup: Markup, visible: SheetVisibleEnum) -> Grid:
    rows = [
        without_empty_end([value if type(value) in (str, float) else _cell(value) for value in row])  # type: ignore[misc]
        for row in sheet.to_python(skip_empty_area=False)
    ]
    rows += [[] for _ in range(len(rows), markup.last_row + 1)]
    grid = Grid(sheet.name, rows, markup.merged, visible != SheetVisibleEnum.Visible, markup.hidden_rows)
    return as_shown(grid, markup)


def _cell(value: Any) -> Cell:
    if isinstance(value, bool):
        return truth_text(value)
    return float(value) if isinstance(value, int) else turned_into_date(value)
