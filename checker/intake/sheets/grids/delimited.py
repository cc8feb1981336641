"""CSV and tab-separated text."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import islice

from checker.intake.sheets.grids.grid import Cell, Grid
from checker.intake.sheets.grids.limits import Unreadable, check_extent

DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n|$)', re.IGNORECASE)
_SAMPLE_ROWS, _SAMPLE_SIGNS = 100, 100_000

HeadingCount = Callable[[Sequence[Cell]], int]
"""How many of a row's cells are known headings."""


def read_delimited(text: str, headings_in: HeadingCount) -> Grid:
    """The text as one sheet. Its delimiter is the one in a `sep=` line, or the one that brings out most headings."""
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(DELIMITERS, key=lambda candidate: _fit(text[:_SAMPLE_SIGNS], candidate, headings_in))
    if delimiter in '" ':
        raise Unreadable("its sep= line names a delimiter that cannot be used: save it with commas or semicolons")
    if delimiter in DELIMITERS:
        text = re.sub(rf'"[ \xa0]+(?=[{delimiter}]|$)', '"', text, flags=re.MULTILINE)
    rows: list[list[Cell]] = []
    widest = 0
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True):
            widest = max(widest, len(row))
            if any(row):
                check_extent("", len(rows), widest - 1)
            _check_quotes(row, delimiter, widest)
            rows.append(list(row) if any(row) else _NO_CELLS)
    except csv.Error:
        raise Unreadable(
            f"row {len(rows) + 1} opens a quotation mark that does not close at the end of its cell; "
            'within quotation marks, write an inch mark twice, as in "2"" sch 40"'
        ) from None
    return Grid("", rows, delimiter=delimiter)


_NO_CELLS: list[Cell] = []


def _fit(sample: str, delimiter: str, headings_in: HeadingCount) -> tuple[int, int]:
    rows = list(islice(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True), _SAMPLE_ROWS))
    return max(map(headings_in, rows), default=0), sum(len(row) > 1 for row in rows)


def _check_quotes(row: list[str], delimiter: str, widest: int) -> None:
    """Two stray quotation marks would make one cell of all the rows between them."""
    if any("\n" in cell and cell.count(delimiter) >= max(widest - 1, 3) for cell in row):
        raise csv.Error
