"""A sheet as rows of cells, whatever file it came from."""

from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

LITERAL = "'"
"""Before a text, it says that the text is meant as it stands: no placeholder, note or ditto mark."""


class Formatted(NamedTuple):
    """A number whose format changes what it says: 0.07 shown as `7%`, 7 as `007`, 10 as `10 barg`."""

    number: float
    """As shown: 7 for `7%`."""
    unit: str
    text: str


class Spoilt(NamedTuple):
    """A cell that no longer holds what was typed, such as `3/4` turned into a date."""

    text: str
    cause: str


Cell: TypeAlias = str | float | Formatted | Spoilt
"""An empty cell is the empty text."""

Span: TypeAlias = tuple[int, int, int, int]
"""First row, first column, last row and last column, counted from 0."""


@dataclass
class Grid:
    """One sheet. Rows are of unequal length. A text file is one sheet without a name."""

    name: str
    rows: list[list[Cell]]
    merged: list[Span] = field(default_factory=list)
    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    delimiter: str = ""
    """Of a text file, whose rows keep their empty last cells."""

    def place(self, row: int, column: int | None = None) -> str:
        """A cell as a spreadsheet names it, such as `Devices!C7`; without a column, `Devices!row 7`."""
        within = f"row {row + 1}" if column is None else f"{column_letters(column)}{row + 1}"
        return f"{self.name}!{within}" if self.name else within

    def cell(self, row: int, column: int) -> Cell:
        """The cell, which is empty beyond the end of its row."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


def column_letters(column: int) -> str:
    """`A` for column 0, `AA` for column 26."""
    above, letter = divmod(column, 26)
    return (column_letters(above - 1) if above else "") + chr(ord("A") + letter)


def text_of(cell: Cell) -> str:
    """The cell as its author sees it."""
    if isinstance(cell, str):
        return cell
    return number_text(cell) if isinstance(cell, float) else cell.text


def number_text(number: float) -> str:
    """A number to the 15 digits that a spreadsheet keeps, so that 0.07 × 100 reads 7."""
    return f"{number:.15g}"


def without_empty_end(cells: list[Cell]) -> list[Cell]:
    """The row up to its last filled cell."""
    end = len(cells)
    while end and cells[end - 1] == "":
        end -= 1
    return cells[:end]
