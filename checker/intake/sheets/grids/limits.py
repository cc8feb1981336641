"""How large a spreadsheet may be. Each limit is tested before the memory is spent."""

import zipfile

from checker.intake.sheets.grids.grid import column_letters
from rules.errors import BadInput

MOST_ROWS = 200_000
MOST_HEADINGS = 1_000
MOST_CELLS = 12_000_000
"""Of the rectangle around a sheet's filled cells, which the reader holds whole at 32 bytes a cell."""
MOST_INFLATED_BYTES = 500_000_000
MOST_INFLATION = 200
"""Real workbooks inflate 5 to 30 times."""
ALWAYS_ALLOWED_BYTES = 10_000_000

DAMAGED = "the workbook is damaged or protected by a password: open it and save a plain copy"


class Unreadable(BadInput):
    """A file that cannot be read as a spreadsheet at all. The message does not name the file."""


def check_inflation(archive: zipfile.ZipFile) -> None:
    """Refuses a workbook that unpacks to far more than a register could need."""
    inflated = sum(member.file_size for member in archive.infolist())
    packed = sum(member.compress_size for member in archive.infolist())
    if inflated > min(MOST_INFLATED_BYTES, max(ALWAYS_ALLOWED_BYTES, MOST_INFLATION * packed)):
        raise Unreadable(
            f"the workbook unpacks to {inflated / 1e6:,.0f} MB; the limit is {MOST_INFLATED_BYTES / 1e6:.0f} MB and "
            f"{MOST_INFLATION} times its own size. Copy the register's cells into a new workbook"
        )


def check_extent(sheet: str, last_row: int, last_column: int, cells_before: int = 0) -> None:
    """Refuses a sheet that reaches too far. `cells_before` counts those of the file's earlier sheets."""
    subject = f"sheet {sheet}" if sheet else "the file"
    if last_row >= MOST_ROWS:
        raise Unreadable(
            f"{subject} reaches row {last_row + 1:,}; the limit is {MOST_ROWS:,} rows. "
            "Delete any stray cell down there, or split the register"
        )
    if cells_before + (last_row + 1) * (last_column + 1) > MOST_CELLS:
        raise Unreadable(
            f"{subject} reaches column {column_letters(last_column)} and row {last_row + 1:,}; the limit is "
            f"{MOST_CELLS:,} cells a file. Delete any stray cell out there, or split the register"
        )
