"""How each column of a sheet is read, and the account of it that the user gets."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from rules.records.spelling import quoted


@dataclass
class Reader:
    """One column of a sheet. It is left out unless it has a `key`, or holds the units of other columns."""

    position: int
    heading: str
    key: str = ""
    dimension: str = ""
    unit: str = ""
    units_at: int | None = None
    """The position of a column that gives the unit row by row."""
    loose: bool = False
    doubts: tuple[str, ...] = ()
    note: str = ""
    explained: bool = False
    """The user need not be told that it is left out."""

    def leave_out(self, reason: str) -> None:
        """Takes the column's key away."""
        self.key, self.unit, self.note = "", "", reason


class Column(NamedTuple):
    """How a column was read. Its `key` is empty if it was left out, or gave only the units of another."""

    file: str
    sheet: str
    letter: str
    heading: str
    key: str
    unit: str
    note: str


def describe_columns(columns: Iterable[Column]) -> list[str]:
    """Lines of plain text that show how each column was read."""
    lines = []
    for (file, sheet), of_sheet in groupby(columns, lambda column: column[:2]):
        listed = [(column, quoted(column.heading)[1:-1] or "(no heading)") for column in of_sheet]
        width = max(len(heading) for _, heading in listed)
        lines.append(f"{file}, sheet {quoted(sheet)}" if sheet else file)
        for column, heading in listed:
            read_as = f"{column.key} in {column.unit}" if column.unit else column.key
            lines.append(f"  {column.letter:>3}  {heading:<{width}}  {'; '.join(filter(None, (read_as, column.note)))}")
    return lines
