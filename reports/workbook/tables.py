"""Tables as an .xlsx workbook. Text is written as text, never as a formula or a link."""

import io
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.exceptions import XlsxFileError

from rules.errors import BadInput

MOST_ROWS = 1_048_575
"""Of a worksheet, below its headings."""

TEXT = "@"
"""The number format that keeps a spreadsheet from turning `1E2`, `007` or `3/4` into something else."""

_HEADING = {"bold": True, "font_color": "#ffffff", "bg_color": "#17395a", "text_wrap": True, "valign": "vcenter"}
_LONGEST_HINT, _WIDEST, _ROWS_MEASURED = 255, 60, 200
_LINE_HEIGHT, _MOST_LINES = 15, 12

Cell = str | float | None


class Field(NamedTuple):
    """A column. Its `hint` shows when the heading is selected; `colours` are the ink and ground of given texts."""

    heading: str
    number_format: str = TEXT
    hint: str = ""
    choices: Sequence[str] = ()
    colours: Mapping[str, tuple[str, str]] = {}
    wraps: bool = False


class Table(NamedTuple):
    """A worksheet. A `listing` has filters, and keeps its headings and first column in view."""

    name: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Cell]]
    listing: bool = True
    heading_rows: frozenset[int] = frozenset()
    """Places in `rows` that are set as headings too."""


def workbook(title: str, tables: Iterable[Table]) -> bytes:
    """The tables as a workbook, a sheet each."""
    content = io.BytesIO()
    try:
        with xlsxwriter.Workbook(content, {"constant_memory": True, "nan_inf_to_errors": True}) as book:
            book.set_properties({"title": title})
            for table in tables:
                _write_table(book, table)
    except (OSError, XlsxFileError) as error:
        raise BadInput(f"Cannot make the workbook in the folder for temporary files: {error}.") from error
    return content.getvalue()


def _write_table(book: Any, table: Table) -> None:
    if len(table.rows) > MOST_ROWS:
        raise BadInput(f"{table.name} would have {len(table.rows):,} rows, more than a sheet holds. Choose some tags.")
    sheet, heading = book.add_worksheet(table.name), book.add_format(_HEADING)
    sheet.set_row(0, 32)
    widths = [_width(table, column) for column in range(len(table.fields))]
    formats = [_set_up_column(book, sheet, table.fields[column], column, width) for column, width in enumerate(widths)]
    wrapping = [column for column, field in enumerate(table.fields) if field.wraps]
    coloured = [
        {
            text: book.add_format({"font_color": ink, "bg_color": ground, "bold": True, "valign": "top"})
            for text, (ink, ground) in field.colours.items()
        }
        for field in table.fields
    ]
    for row, cells in enumerate([[field.heading for field in table.fields], *table.rows]):
        is_heading = row == 0 or row - 1 in table.heading_rows
        # LibreOffice does not fit a row to its wrapped text.
        lines = max((_lines(cells[at], widths[at]) for at in wrapping if at < len(cells)), default=1)
        if row and lines > 1:
            sheet.set_row(row, _LINE_HEIGHT * min(lines, _MOST_LINES))
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                _write_text(
                    sheet, row, column, cell, heading if is_heading else coloured[column].get(cell, formats[column])
                )
            elif cell is not None:
                sheet.write_number(row, column, cell, formats[column])
    if table.listing:
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, max(len(table.rows), 1), len(table.fields) - 1)
        sheet.repeat_rows(0)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)


def _lines(cell: Cell, width: int) -> int:
    is_long = isinstance(cell, str) and len(cell) > width
    return len(textwrap.wrap(str(cell), width, max_lines=_MOST_LINES)) if is_long else 1


def _width(table: Table, column: int) -> int:
    field = table.fields[column]
    texts = [
        cell for cells in table.rows[:_ROWS_MEASURED] for cell in cells[column : column + 1] if isinstance(cell, str)
    ]
    # A heading wraps onto two lines, and leaves room for its filter button.
    of_heading = max(len(field.heading) // 2 + 3, *map(len, field.heading.split(" "))) + 3
    return min(max(of_heading, 11, *map(len, texts), *map(len, field.choices)), _WIDEST)


def _set_up_column(book: Any, sheet: Any, field: Field, column: int, width: int) -> Any:
    # Only numbers with fixed decimals line up on the right; other columns mix numbers with text such as `250 psig`.
    alignment = {"align": "right", "indent": 1} if "0" in field.number_format else {"align": "left"}
    cell_format = book.add_format(
        {"num_format": field.number_format, "text_wrap": field.wraps, "valign": "top", **alignment}
    )
    sheet.set_column(column, column, width + 2, cell_format)
    if field.hint:
        sheet.data_validation(0, column, 0, column, {"validate": "any", "input_message": field.hint[:_LONGEST_HINT]})
    if field.choices:
        # The list only offers: the reader knows many more spellings.
        offer = {"validate": "list", "source": list(field.choices), "show_error": False}
        sheet.data_validation(1, column, MOST_ROWS, column, offer)
    return cell_format


def _write_text(sheet: Any, row: int, column: int, text: str, cell_format: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take this for its own markup and write it unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], cell_format)
    elif text:
        sheet.write_string(row, column, text, cell_format)
