"""Files as grids of cells. A file's first bytes tell its format, as its name is often wrong."""

from checker.intake.sheets.grids.delimited import HeadingCount, read_delimited
from checker.intake.sheets.grids.grid import Grid
from checker.intake.sheets.grids.limits import Unreadable
from checker.intake.sheets.grids.markup import Markup
from checker.intake.sheets.grids.shown import as_shown
from rules.records.decoding import decode

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_grids(data: bytes, headings_in: HeadingCount) -> tuple[list[Grid], str]:
    """The sheets of a file, and a notice if its encoding had to be inferred."""
    if data.startswith(_ZIP):
        from checker.intake.sheets.grids.zipped import read_zipped

        return read_zipped(data), ""
    if data.startswith(_COMPOUND_FILE):
        from checker.intake.sheets.grids.xls import read_xls

        return read_xls(data), ""
    text, notice = decode(data)
    if text.lstrip()[:14].lower().startswith(("<html", "<!doctype", "<?xml", "<table")):
        raise Unreadable(
            "it is a web page or XML, not a spreadsheet: open it in a spreadsheet program and save it as .xlsx"
        )
    return [as_shown(read_delimited(text, headings_in), Markup())], notice
