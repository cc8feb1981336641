"""How each column of a sheet is read, and the account of it that the user gets."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from rules.records.spelling import quoted


@dataclass
class Reader:
    """One column of a sheet. It has a `key`, or is kept under a `label`, or holds units, or is ignored."""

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
    holds_units: bool = False
    medium: str = ""
    """Of a flow that may not be that of the scenario's fluid: air, steam or water."""
    label: str = ""
    """That of the attribute which keeps its cells."""
    hint: str = ""
    """One of the `HINTS`."""
    bearing: str = ""
    """What it looks like, if it is left over and may change a verdict."""

    def leave_out(self, reason: str) -> None:
        """Takes the column's key away."""
        self.key, self.unit, self.note = "", "", reason


class Column(NamedTuple):
    """How a column was read. Its `key` is empty if no key took it.

    Its `use` is `key`, `units`, `attribute`, `left over` (an attribute that withholds passes), `unclear` or `ignore`.
    `table` is the kind of table that it is in, and `samples` are its first values, as one text.
    """

    file: str
    sheet: str
    letter: str
    heading: str
    key: str
    unit: str
    note: str
    use: str = "key"
    table: str = ""
    samples: str = ""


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
