"""Real spreadsheet files for tests, written by other libraries than those that read them."""

import csv
import datetime
import io
from dataclasses import dataclass, field
from typing import NamedTuple

import openpyxl
import pytest
import xlwt
from odf import number, style, table, text
from odf.opendocument import OpenDocumentSpreadsheet
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from checker.intake import IntakeError, read_bytes
from rules.engine.verdict import verdicts_of
from rules.judging import Judge

WORKBOOKS = ("xlsx", "xls", "ods")
FORMS = (*WORKBOOKS, "csv")
IN_TONNES = '0.0," t/h"'
STRUCK, RAISED = "struck", "raised"
PERCENT, THREE_DIGITS, IN_BARG = "0.0%", "000", '0.0" barg"'
_INLINE_FONTS = {"": InlineFont(), STRUCK: InlineFont(strike=True), RAISED: InlineFont(vertAlign="superscript")}
_XLS_FONTS = {"": "", STRUCK: "struck_out on", RAISED: "escapement superscript"}


class Shown(NamedTuple):
    """A number in one of the formats above, and the text that a spreadsheet shows for it."""

    number: float
    format: str
    text: str


class Rich(tuple):
    """A text in runs, each a text or (text, `STRUCK` or `RAISED`)."""

    @property
    def runs(self):
        return [(run, "") if isinstance(run, str) else run for run in self]


@dataclass
class Page:
    """A sheet. `merged` holds (top, left, bottom, right), from 0."""

    rows: list
    name: str = "Register"
    merged: list = field(default_factory=list)
    hidden_rows: tuple = ()
    hidden: bool = False
    struck: tuple = ()
    """The (row, column) of each cell whose font is struck out."""


def saved(form, *pages):
    """The name and content of a file. A page may be just its rows."""
    pages = [page if isinstance(page, Page) else Page(page) for page in pages]
    return f"register.{form}", {"xlsx": _xlsx, "xls": _xls, "ods": _ods, "csv": _csv}[form](pages)


def read(*pages, form="csv", mapping=None, **options):
    """The intake of a file. `mapping` is the text of a mapping file."""
    return read_bytes([saved(form, *pages)], mapping=mapping and ("mapping.yaml", mapping.encode()), **options)


def only(*pages, **options):
    """The one record in a file."""
    (record,) = read(*pages, **options).records
    return record


def faults(*pages, **options):
    """The faults of a file that must be refused."""
    with pytest.raises(IntakeError) as refusal:
        read(*pages, **options)
    return refusal.value.faults


def verdicts(intake):
    """By tag and rule, the worst verdict on the records of an intake."""
    found = (verdict for result in Judge().judge(intake.records) for verdict in verdicts_of(result))
    return {(each.tag, each.rule): each for each in sorted(found, key=lambda each: each.severity, reverse=True)}


def at(record, path):
    """The value at a path, which counts from 1; None if there is none."""
    for step in path.split("."):
        record = record[int(step) - 1] if isinstance(record, list) else (record or {}).get(step)
    return record


def _cells(page):
    for row, cells in enumerate(page.rows):
        yield from ((row, column, cell) for column, cell in enumerate(cells) if cell not in ("", None))


def _bytes_of(save):
    content = io.BytesIO()
    save(content)
    return content.getvalue()


def _csv(pages):
    (page,) = pages
    content = io.StringIO()
    csv.writer(content).writerows([cell.text if isinstance(cell, Shown) else cell for cell in row] for row in page.rows)
    return content.getvalue().encode()


def _xlsx(pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for page in pages:
        sheet = book.create_sheet(page.name)
        sheet.sheet_state = "hidden" if page.hidden else "visible"
        for row, column, cell in _cells(page):
            if isinstance(cell, Rich):
                cell = CellRichText(*(TextBlock(_INLINE_FONTS[font], words) for words, font in cell.runs))
            written = sheet.cell(row + 1, column + 1, cell.number if isinstance(cell, Shown) else cell)
            if (row, column) in page.struck:
                written.font = Font(strike=True)
            if isinstance(cell, Shown):
                written.number_format = cell.format
        for top, left, bottom, right in page.merged:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        for row in page.hidden_rows:
            sheet.row_dimensions[row + 1].hidden = True
    return _bytes_of(book.save)


def _xls(pages):
    book = xlwt.Workbook()
    for page in pages:
        sheet = book.add_sheet(page.name, cell_overwrite_ok=True)
        sheet.visibility = int(page.hidden)
        for top, left, bottom, right in page.merged:
            sheet.merge(top, bottom, left, right)
        for row, column, cell in _cells(page):
            if isinstance(cell, Shown):
                sheet.write(row, column, cell.number, xlwt.easyxf(num_format_str=cell.format))
            elif isinstance(cell, Rich):
                sheet.write_rich_text(
                    row, column, [(words, xlwt.easyfont(_XLS_FONTS[font])) for words, font in cell.runs]
                )
            elif (row, column) in page.struck:
                sheet.write(row, column, cell, xlwt.easyxf("font: struck_out on"))
            elif isinstance(cell, datetime.date):
                sheet.write(row, column, cell, xlwt.easyxf(num_format_str="d-mmm"))
            elif cell == "#NAME?":
                sheet.row(row).set_cell_error(column, cell)
            else:
                sheet.write(row, column, cell)
        for row in page.hidden_rows:
            sheet.row(row).hidden = True
    return _bytes_of(book.save)


def _ods(pages):
    book = OpenDocumentSpreadsheet()
    for name, digits, after in (("digits", 3, ""), ("barg", 1, " barg"), ("tonnes", 1, " t/h")):
        shown = number.NumberStyle(name=f"N-{name}")
        shown.addElement(number.Number(minintegerdigits=digits, displayfactor=1000 if name == "tonnes" else 1))
        shown.addElement(number.Text(text=after))
        book.automaticstyles.addElement(shown)
        book.automaticstyles.addElement(style.Style(name=name, family="table-cell", datastylename=f"N-{name}"))
    for name, family, properties in (
        (STRUCK, "text", {"textlinethroughstyle": "solid"}),
        (RAISED, "text", {"textposition": "super 58%"}),
        ("gone", "table-cell", {"textlinethroughstyle": "solid"}),
    ):
        font = style.Style(name=name, family=family)
        font.addElement(style.TextProperties(**properties))
        book.automaticstyles.addElement(font)
    hidden = style.Style(name="hidden", family="table")
    hidden.addElement(style.TableProperties(display="false"))
    book.automaticstyles.addElement(hidden)
    for page in pages:
        sheet = table.Table(name=page.name, **({"stylename": "hidden"} if page.hidden else {}))
        spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in page.merged}
        for row, cells in enumerate(page.rows):
            line = table.TableRow(visibility="collapse" if row in page.hidden_rows else "visible")
            for column, cell in enumerate(cells or [""]):
                line.addElement(element := _ods_cell(cell, *spans.get((row, column), (1, 1))))
                if (row, column) in page.struck:
                    element.setAttribute("stylename", "gone")
            sheet.addElement(line)
        book.spreadsheet.addElement(sheet)
    return _bytes_of(book.write)


def _ods_cell(cell, down, across):
    spans = {"numberrowsspanned": down, "numbercolumnsspanned": across}
    if isinstance(cell, Shown) and cell.format == PERCENT:
        return table.TableCell(valuetype="percentage", value=cell.number)
    if isinstance(cell, Shown):
        return table.TableCell(
            valuetype="float",
            value=cell.number,
            stylename={THREE_DIGITS: "digits", IN_BARG: "barg", IN_TONNES: "tonnes"}[cell.format],
        )
    if isinstance(cell, datetime.date):
        return table.TableCell(valuetype="date", datevalue=cell.isoformat())
    if isinstance(cell, int | float):
        return table.TableCell(valuetype="float", value=cell, **spans)
    if not cell:
        return table.TableCell()
    element = table.TableCell(valuetype="string", **spans)
    if isinstance(cell, Rich):
        element.addElement(paragraph := text.P())
        for words, font in cell.runs:
            paragraph.addElement(text.Span(text=words, **({"stylename": font} if font else {})))
        return element
    for line in cell.split("\n"):
        element.addElement(text.P(text=line))
    return element
