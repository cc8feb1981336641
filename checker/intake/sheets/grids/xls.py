"""Excel 97-2003 workbooks. xlrd reads them, as calamine gives neither their formats and fonts nor their hidden rows."""

import io
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from checker.intake.sheets.grids.conditions import Condition
from checker.intake.sheets.grids.fonts import PLAIN, Font
from checker.intake.sheets.grids.formats import number_format, truth_text, turned_into_date
from checker.intake.sheets.grids.grid import Cell, Grid, Span, without_empty_end
from checker.intake.sheets.grids.limits import DAMAGED, Unreadable, check_extent
from checker.intake.sheets.grids.markup import Markup
from checker.intake.sheets.grids.shown import as_shown

# The numbers of the records, from Microsoft's [MS-XLS].
_BOF, _EOF, _SHEET, _FORMULA, _UNCALCULATED, _CALCULATED_BY, _RANGES, _RULE = 2057, 10, 133, 6, 94, 449, 432, 433
_NO_RESULT = (b"\x03\0\0\0\0\0\xff\xff", bytes(8))
"""An empty text, and zero: what programs that do not calculate write for a result."""
_SHIFTS = {1: 1, 2: -1}


def read_xls(data: bytes) -> list[Grid]:
    """The sheets of an .xls file."""
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        document = xlrd.compdoc.CompDoc(data, logfile=io.StringIO())
        markups = _survey(document.get_named_stream("Workbook") or document.get_named_stream("Book"))
        return [_grid(book, sheet, markup) for sheet, markup in zip(book.sheets(), markups, strict=True)]
    except Unreadable:
        raise
    except Exception as error:  # xlrd meets damage with whatever error it happens to cause.
        raise Unreadable(DAMAGED) from error


def _survey(stream: bytes) -> list[Markup]:
    """What xlrd passes over: which cells are formulas, whether anything has calculated them, and conditions."""
    of_book = list(_records(stream, 0))
    is_calculated = any(number == _CALCULATED_BY for number, _ in of_book)
    markups, spans = [], list[Span]()
    for start in (int.from_bytes(body[:4], "little") for number, body in of_book if number == _SHEET and not body[5]):
        markups.append(markup := Markup())
        for number, body in _records(stream, start):
            if number == _FORMULA:
                markup.formulas.append(struct.unpack_from("<HH", body))
                is_calculated |= body[6:14] not in _NO_RESULT
            elif number == _UNCALCULATED:
                markup.recalculates = True
            elif number == _RANGES:
                spans = [
                    (top, left, bottom, right) for top, bottom, left, right in struct.iter_unpack("<4H", body[14:])
                ]
            elif number == _RULE and spans:
                markup.conditions.append(_condition(spans, body))
    for markup in markups:
        # In a workbook that was calculated, an empty text is a formula's true result.
        if is_calculated and not markup.recalculates:
            markup.formulas.clear()
    return markups


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of one sheet or of the workbook as a whole. A chart within a sheet has a beginning and an end too."""
    depth = 0
    while True:
        number, length = struct.unpack_from("<HH", stream, at)
        at += 4 + length
        depth += (number == _BOF) - (number == _EOF)
        if depth <= 0:
            return
        if number in (_SHEET, _FORMULA, _UNCALCULATED, _CALCULATED_BY, _RANGES, _RULE):
            yield number, stream[at - length : at]


def _condition(spans: list[Span], rule: bytes) -> Condition:
    """Its formula is compiled, so only what it would do is known."""
    flags, more_flags = struct.unpack_from("<IH", rule, 6)
    at, meaning = 12, None
    if flags & 1 << 25 and more_flags & 1:
        length, characters, is_wide = struct.unpack_from("<HHB", rule, at)
        code = rule[at + 5 : at + 5 + characters * (1 + is_wide)].decode("utf-16-le" if is_wide else "latin-1")
        at, meaning = at + length, number_format(code)
    elif flags & 1 << 25:
        at += 2
    strikes = flags & 1 << 26 and rule[at + 68] & 0x80 and not rule[at + 88] & 0x80
    return Condition(spans, "", meaning, bool(strikes))


def _grid(book: Any, sheet: Any, markup: Markup) -> Grid:
    check_extent(sheet.name, sheet.nrows - 1, sheet.ncols - 1)
    fonts = [Font(bool(font.struck_out), _SHIFTS.get(font.escapement, 0)) for font in book.font_list]
    codes = (book.format_map.get(style.format_key) for style in book.xf_list)
    formats = [number_format(code.format_str or "") if code else None for code in codes]
    rows = []
    for row in range(sheet.nrows):
        cells = sheet.row(row)
        rows.append(without_empty_end([_cell(book, cell) for cell in cells]))
        for column, cell in enumerate(cells[: len(rows[-1])]):
            if meaning := formats[cell.xf_index]:
                markup.formats[row, column] = meaning
            if (font := fonts[book.xf_list[cell.xf_index].font_index]) != PLAIN:
                markup.fonts[row, column] = font
    for position, changes in sheet.rich_text_runlist_map.items():
        text = sheet.cell_value(*position)
        starts = [(0, None), *((start, fonts[font]) for start, font in changes), (len(text), None)]
        markup.runs[position] = [(text[start:end], font) for (start, font), (end, _) in pairwise(starts)]
    merged = [(top, left, below - 1, beyond - 1) for top, below, left, beyond in sheet.merged_cells]
    hidden_rows = {row for row, info in sheet.rowinfo_map.items() if info.hidden}
    return as_shown(Grid(sheet.name, rows, merged, sheet.visibility != 0, hidden_rows), markup)


def _cell(book: Any, cell: Any) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return float(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return turned_into_date(xlrd.xldate_as_datetime(min(max(cell.value, 0), 2e6), book.datemode).date())
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code[cell.value])
    return truth_text(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else str(cell.value)
