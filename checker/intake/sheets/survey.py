"""Looks at a spreadsheet's cells without reading its records, for the pages that build a mapping."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from pathlib import PurePath
from typing import NamedTuple

from checker.intake.drafts import Fault, Reading
from checker.intake.files import SPREADSHEETS
from checker.intake.sheets.grids import read_grids
from checker.intake.sheets.headings.band import ROWS_SEARCHED, headings_in
from checker.intake.sheets.headings.mapping import Correction, Mapping, MappingFile, folded
from checker.intake.sheets.spreadsheet import headed_sheets
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from rules.errors import BadInput

Upload = tuple[str, bytes]
_COLUMNS_SEARCHED, _ROWS_OF_A_DATASHEET = 6, 1000


class FaultyCell(NamedTuple):
    """A fault, and the correction that would replace its cell, still without the text to `read`."""

    fault: Fault
    correction: Correction | None


def faulty_cells(files: Iterable[Upload], mapping: MappingFile, faults: list[Fault]) -> list[FaultyCell]:
    """A fault in a heading, in a whole row or in a file that is no spreadsheet has no correction."""
    at_fault = {fault.file for fault in faults}
    sheets = {(s.file, s.grid.name): s for s in _sheets((file for file in files if file[0] in at_fault), mapping)}
    return [FaultyCell(f, _correction(f, sheets.get((f.file, f.place.rpartition("!")[0])))) for f in faults]


def headings_of(files: Iterable[Upload], mapping: MappingFile) -> list[str]:
    """The texts in each sheet's main row of headings, in order."""
    cells = ((sheet, column) for sheet in _sheets(files, mapping) for column in range(len(sheet.band.headings)))
    return [folded(sheet.text(sheet.band.main_row, column)) for sheet, column in cells]


def possible_headings(files: Iterable[Upload]) -> set[str]:
    """The texts that could be headings, whatever the mapping."""
    found: set[str] = set()
    for _, data in filter(_is_spreadsheet, files):
        with suppress(BadInput):
            for grid in read_grids(data, lambda cells: headings_in(cells, Mapping()))[0]:
                down = (cells[:_COLUMNS_SEARCHED] for cells in grid.rows[:_ROWS_OF_A_DATASHEET])
                found.update(folded(c) for c in chain(*grid.rows[: 2 * ROWS_SEARCHED], *down) if isinstance(c, str))
    return found


def _is_spreadsheet(file: Upload) -> bool:
    return PurePath(file[0]).suffix.casefold() in SPREADSHEETS


def _sheets(files: Iterable[Upload], mapping: MappingFile) -> Iterator[HeadedSheet]:
    for name, data in filter(_is_spreadsheet, files):
        with suppress(BadInput):
            yield from headed_sheets(name, data, mapping, Reading())


def _correction(fault: Fault, sheet: HeadedSheet | None) -> Correction | None:
    if not sheet:
        return None
    try:
        row, column = sheet.grid.position(fault.place)
    except ValueError:
        return None
    if not (sheet.band.rows[-1] < row < len(sheet.grid.rows) and column < len(sheet.band.headings)):
        return None
    heading, typed = sheet.heading(column), sheet.text(row, column)
    is_unique = [folded(each) for each in sheet.band.headings].count(folded(heading)) == 1
    whole = Correction(heading if is_unique else sheet.grid.column_name(column), typed, "", sheet=sheet.grid.name)
    if not (typed and fault.tag) or fault.path == "tag":
        return whole._replace(row=sheet.grid.row_name(row))
    # A word that is not known is wrong in every row, and a number only in its own.
    is_unknown_word = " is not " in fault.message and not any(map(str.isdigit, typed))
    return whole if is_unknown_word else whole._replace(tag=fault.tag)
