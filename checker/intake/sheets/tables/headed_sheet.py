"""A sheet whose headings have been found."""

from dataclasses import dataclass, field
from functools import cached_property

from checker.intake.drafts import Fault, Reading
from checker.intake.sheets.grids.grid import Cell, Grid, text_of
from checker.intake.sheets.headings.band import Band
from checker.intake.sheets.headings.mapping import Mapping
from checker.intake.sheets.tables.roles import Role
from rules.records.spelling import is_nothing, quoted, tidy

MOST_ROWS_NAMED, _FEW_ROWS = 8, 200


@dataclass
class HeadedSheet:
    """Its faults and notices go to `reading`."""

    file: str
    grid: Grid
    band: Band
    role: Role
    mapping: Mapping
    reading: Reading
    _cells: dict[int, tuple[list[int], list[Cell]]] = field(default_factory=dict)
    """By column, the latest long list of rows that `cells` was asked for, and the answer."""

    @cached_property
    def body(self) -> list[int]:
        """The rows below the headings that hold anything, except where the headings are repeated for a new page."""
        rows = self.grid.rows
        repeats = [rows[row] for row in self.band.rows]
        return [
            row
            for row in range(self.band.rows[-1] + 1, len(rows))
            if rows[row] not in repeats and any(not isinstance(cell, str) or tidy(cell) for cell in rows[row])
        ]

    def cells(self, column: int, rows: list[int]) -> list[Cell]:
        """The different cells of a column that hold a value, in order."""
        known_rows, known = self._cells.get(column, (None, []))
        if known_rows is not rows:
            every = self.grid.rows
            found = dict.fromkeys([cells[column] for row in rows if column < len(cells := every[row])])
            known = [cell for cell in found if not (isinstance(cell, str) and is_nothing(cell))]
            self._cells[column] = (rows, known) if len(rows) > _FEW_ROWS else self._cells.get(column, ([], []))
        return known

    def heading(self, column: int) -> str:
        """What a column goes by: its heading, or without one its letter."""
        return self.band.headings[column] or self.grid.column_name(column)

    def text(self, row: int, column: int) -> str:
        """A cell as tidy text."""
        return tidy(text_of(self.grid.cell(row, column)))

    def fault(self, row: int, column: int | None, message: str, path: str = "") -> Fault:
        """A fault at a cell, or in a row."""
        return Fault(self.file, self.grid.place(row, column), "", path, message)

    def refuse(self, column: int | None, message: str) -> None:
        """Notes a fault in a heading, which no skipping of rows gets past."""
        if (fault := self.fault(self.band.main_row, column, message)) not in self.reading.faults:
            self.reading.faults.append(fault)

    def notice(self, message: str, rows: list[int] | None = None) -> None:
        """Tells the user something about the sheet, or about some of its rows."""
        where = f"{self.file}, sheet {quoted(self.grid.name)}" if self.grid.name else self.file
        if rows:
            more = f" and {len(rows) - MOST_ROWS_NAMED:,} more" if len(rows) > MOST_ROWS_NAMED else ""
            named = ", ".join(map(self.grid.row_name, rows[:MOST_ROWS_NAMED]))
            where += f", {self.grid.row_word}{'s' * (len(rows) > 1)} {named}{more}"
        if (notice := f"{where}: {message}") not in self.reading.notices:
            self.reading.notices.append(notice)
