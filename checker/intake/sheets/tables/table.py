"""The rows of one kind on a sheet, read into values by key."""

from typing import NamedTuple

from checker.intake.drafts import Fault
from checker.intake.sheets.grids.grid import column_letters
from checker.intake.sheets.headings.mapping import IGNORE, advice, folded
from checker.intake.sheets.headings.meaning import UNITLESS, WORDED
from checker.intake.sheets.headings.same_value import ROUNDING, agree
from checker.intake.sheets.headings.vocabulary import NOMINAL, PIPE, SCENARIO, short_key
from checker.intake.sheets.tables.cells import CellReader, bare_numbers, missing_unit
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.gathering import list_items
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.layout import account_for, readers_of
from checker.intake.sheets.tables.stand_ins import (
    Value,
    Values,
    settle_fittings,
    settle_fluid,
    settle_size,
)
from checker.intake.sheets.tables.vague import settle_vague
from rules.records.quantities import USUAL_UNITS
from rules.records.spelling import Unreadable, quoted


class Row(NamedTuple):
    """What a row says of its record, and of the scenario or pipe that it stands for."""

    record: Values
    part: Values
    faults: list[Fault]


class Table:
    """Make all of a file's tables before reading any: the numbers of each bear on the decimal mark of all."""

    def __init__(self, sheet: HeadedSheet, kind: str, rows: list[int]) -> None:
        self.sheet, self.kind, self.rows = sheet, kind, rows
        readers = readers_of(sheet, kind, rows)
        sheet.reading.columns += account_for(readers, sheet, kind, rows)
        self.readers = [reader for reader in readers if reader.key not in ("", "kind")]
        self.numbers = {r.position: sheet.cells(r.position, rows) for r in self.readers if r.dimension not in WORDED}
        self._columns: list[tuple[Reader, CellReader, str, str, bool]] = []
        self._counts_fittings = any("fittings." in reader.key for reader in self.readers)
        self._rivals: set[int] = set()
        self._unphased: list[int] = []
        self._fires: list[int] = []
        self._vague: dict[str, list[int]] = {}

    def typed_numbers(self) -> list[str]:
        """The numbers that were typed as text, whose marks tell how the file writes them."""
        positions = [reader.position for reader in self.readers if reader.dimension != NOMINAL]
        return [cell for at in positions for cell in self.numbers.get(at, ()) if isinstance(cell, str)]

    def prepare(self, mark: str) -> None:
        """Readies each column for a file with this decimal mark. One that lacks its unit is refused, once."""
        for reader in self.readers:
            bare = bare_numbers(cells := self.numbers.get(reader.position, []))
            needs_unit = reader.dimension not in UNITLESS and not reader.unit and reader.units_at is None
            if needs_unit and bare and len(bare) == len(cells):
                usual = (
                    ("%",) if reader.dimension == "pressure difference" else USUAL_UNITS.get(reader.dimension, ("MPa",))
                )
                self.sheet.refuse(reader.position, missing_unit(reader, short_key(reader.key), usual))
                continue
            of_part = reader.key.startswith((SCENARIO, PIPE))
            place = self.sheet.grid.place(0, reader.position).removesuffix("1")
            key = reader.key.removeprefix(SCENARIO).removeprefix(PIPE)
            self._columns.append(
                (reader, CellReader(reader, self.sheet.mapping, mark, max(bare, default=0)), place, key, of_part)
            )

    def read(self, number: int, copied_from: dict[tuple[int, int], int]) -> Row:
        """One row. `copied_from` gives the row in which a merged cell was typed."""
        row, cells, suffix = Row({}, {}, []), self.sheet.grid.rows[number], str(number + 1)
        for reader, cell_reader, column, key, of_part in self._columns:
            if reader.position >= len(cells) or (cell := cells[reader.position]) == "":
                continue
            typed_in = copied_from.get((number, reader.position)) if copied_from else None
            place = column + (suffix if typed_in is None else str(typed_in + 1))
            try:
                text, typed = cell_reader.read(
                    cell, "" if reader.units_at is None else self.sheet.grid.cell(number, reader.units_at)
                )
            except Unreadable as error:
                row.faults.append(Fault(self.sheet.file, place, "", key, str(error)))
                continue
            if text:
                values, value = row.part if of_part else row.record, Value(text, (place, typed))
                if (first := values.setdefault(key, value)) is not value:
                    values[key] = self._of_two(reader, first, value)
        self._settle(number, row)
        return row

    def close(self) -> None:
        """Tells the user what the rows had in common."""
        for key, rows in self._vague.items():
            self.sheet.notice(f"the {key} says too little to judge by, and is read as missing", rows)
        if self._unphased:
            self.sheet.notice(
                "a specific gravity is left out where no phase says whether it is a gas's or a liquid's", self._unphased
            )
        if self._fires:
            self.sheet.notice(
                "a scenario's name alone does not earn it the 21 % accumulation of a fire; add a column Fire with yes "
                "or no, or list the names in a mapping file (--mapping), as in `fire_scenarios: [Fire]`",
                self._fires,
            )

    def _of_two(self, reader: Reader, first: Value, second: Value) -> Value:
        """Two columns may give one key, as in barg and in psig, as long as they agree."""
        if reader.key == "documents":
            return first._replace(text="\n".join(list_items(first.text) + list_items(second.text)))
        if reader.position not in self._rivals and not agree(first.text, second.text, reader.dimension, ROUNDING):
            self._rivals.add(reader.position)
            column = f"{self.sheet.grid.name} column {column_letters(reader.position)}"
            self.sheet.refuse(
                reader.position,
                f"two columns read as {short_key(reader.key)}, but {first.source[0]} has {quoted(first.text)} and "
                f"{second.source[0]} has {quoted(second.text)}; "
                f"{advice('columns', column, IGNORE)}, or the same for the other",
            )
        return first

    def _settle(self, number: int, row: Row) -> None:
        if self._counts_fittings:
            settle_fittings(row.record)
            settle_fittings(row.part)
        if self.kind == "device":
            try:
                settle_size(row.record)
            except Unreadable as error:
                row.faults.append(Fault(self.sheet.file, row.record["size"].source[0], "", "size", str(error)))
        if row.part and self.kind != "pipe" and not settle_fluid(row.part):
            self._unphased.append(number)
        for key in settle_vague(row.record, self.kind) + settle_vague(row.part, self.kind):
            self._vague.setdefault(key, []).append(number)
        if self.kind == "device" and "fire" not in row.part and (name := row.part.get("name")):
            if folded(name.text) in self.sheet.mapping.fire_scenarios:
                row.part["fire"] = name._replace(text="yes")
            elif "fire" in name.text.casefold():
                self._fires.append(number)
