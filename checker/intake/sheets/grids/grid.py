"""A sheet as rows of cells, whatever file it came from."""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import zip_longest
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

Position: TypeAlias = tuple[int, int]
"""Row and column, counted from 0."""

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
    struck: set[Position] = field(default_factory=set)
    """The cells that are struck out as a whole."""
    remarks: dict[Position, str] = field(default_factory=dict)
    """For a cell that shows something else than it holds, how it was read."""
    across: bool = False
    """Whether it is `transposed`: its rows are the file's columns."""

    def place(self, row: int, column: int | None = None) -> str:
        """A cell as a spreadsheet names it, such as `Devices!C7`; without a column, `Devices!row 7`."""
        if column is None:
            within = f"{self.row_word} {self.row_name(row)}"
        else:
            within = f"{column_letters(row)}{column + 1}" if self.across else f"{column_letters(column)}{row + 1}"
        return f"{self.name}!{within}" if self.name else within

    def position(self, place: str) -> Position:
        """The cell at a `place`. Raises ValueError."""
        row, column = position_of(place.rpartition("!")[2])
        return (column, row) if self.across else (row, column)

    @property
    def row_word(self) -> str:
        """What one of the rows is in the file."""
        return "column" if self.across else "row"

    def row_name(self, row: int) -> str:
        """A row's number in the file, or its letter if it is a column there."""
        return column_letters(row) if self.across else str(row + 1)

    def column_name(self, column: int) -> str:
        """`column C`, or `row 3` if it is a row in the file."""
        return f"row {column + 1}" if self.across else f"column {column_letters(column)}"

    def transposed(self) -> "Grid":
        """A datasheet that has a column for each record, with a row for each."""
        rows = [without_empty_end(list(cells)) for cells in zip_longest(*self.rows, fillvalue="")]
        return replace(
            self,
            rows=rows,
            merged=[(left, top, right, bottom) for top, left, bottom, right in self.merged],
            hidden_rows=set(),
            struck={(column, row) for row, column in self.struck},
            remarks={(column, row): remark for (row, column), remark in self.remarks.items()},
            across=True,
        )

    def cell(self, row: int, column: int) -> Cell:
        """The cell, which is empty beyond the end of its row."""
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""


@lru_cache(maxsize=1024)
def column_letters(column: int) -> str:
    """`A` for column 0, `AA` for column 26."""
    above, letter = divmod(column, 26)
    return (column_letters(above - 1) if above else "") + chr(ord("A") + letter)


def position_of(address: str) -> Position:
    """The cell at an address such as `C7`. Raises ValueError."""
    letters = address.rstrip("0123456789")
    return int(address[len(letters) :]) - 1, _column(letters)


def span_of(address: str) -> Span:
    """The cells at an address such as `C7:D9`, or `C:D` for whole columns. Raises ValueError."""
    first, _, last = address.replace("$", "").partition(":")
    if first.isalpha():
        first, last = f"{first}1", f"{last or first}{2**20}"
    elif first.isdigit():
        first, last = f"A{first}", f"XFD{last or first}"
    return (*position_of(first), *position_of(last or first))


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"{letters[:20]} is no column")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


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
