"""The rows of one kind on a sheet, read into values by key."""

from typing import NamedTuple

from checker.intake.drafts import Fault
from checker.intake.sheets.grids.grid import LITERAL, Cell
from checker.intake.sheets.headings.mapping import IGNORE, KEEP, advice, folded
from checker.intake.sheets.headings.same_value import ROUNDING, agree
from checker.intake.sheets.headings.vocabulary import (
    NOMINAL,
    PIPE,
    SCENARIO,
    TEST,
    WORDED,
    entry_of,
    is_supplementary,
    short_key,
)
from checker.intake.sheets.tables.account import account_for, as_left_over
from checker.intake.sheets.tables.bare_numbers import settle_units
from checker.intake.sheets.tables.causes import settle_cause
from checker.intake.sheets.tables.cells import CellReader, bare_numbers, is_readable
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.fluid_names import settle_names
from checker.intake.sheets.tables.gathering import list_items
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.layout import TAG_OF_A_DISK, readers_of
from checker.intake.sheets.tables.left_over import FIRE, LeftOver, settle_fire
from checker.intake.sheets.tables.media import is_of_medium
from checker.intake.sheets.tables.row import Row
from checker.intake.sheets.tables.stand_ins import Value, Values, settle_fittings, settle_fluid, settle_size
from checker.intake.sheets.tables.vague import (
    FIRST_DAY,
    HIGHER_READING,
    settle_day,
    settle_operating_pressure,
    settle_vague,
)
from rules.records.attributes import as_label
from rules.records.spelling import TBD, Unreadable, quoted
from rules.records.value_type import ValueType

STRUCK_CELL = "a value that is struck out is read as not known"
_UNPHASED = "a specific gravity is not used where no phase says whether it is a gas's or a liquid's"
_NO_FIRE = (
    "a scenario's name alone does not earn it the 21 % accumulation of a fire; add a column Fire with yes "
    "or no, or list the names in a mapping file (--mapping), as in `fire_scenarios: [Fire]`"
)


class _Column(NamedTuple):
    """A column that is read. `key` is its path within the row's record, part or test, which is its `holder`."""

    reader: Reader
    cells: CellReader
    key: str
    holder: str
    own_words: ValueType | None
    """The key's type, if a cell that is no value of it is kept and not refused."""
    takes_unknown: bool
    place: str
    """What the places of its cells start with; empty on a datasheet."""


class Table:
    """Make all of a file's tables before reading any: the numbers of each bear on the decimal mark of all."""

    def __init__(self, sheet: HeadedSheet, kind: str, rows: list[int]) -> None:
        self.sheet, self.kind, self.rows = sheet, kind, rows
        self.all_readers = readers_of(sheet, kind, rows)
        self._refused = settle_units(self.all_readers, sheet, kind, rows)
        self._account = list(account_for(self.all_readers, sheet, kind, rows))
        self.readers = [reader for reader in self.all_readers if reader.key not in ("", "kind")]
        self.numbers = {r.position: sheet.cells(r.position, rows) for r in self.readers if r.dimension not in WORDED}
        self._columns: list[_Column] = []
        self._counts_fittings = any("fittings." in reader.key for reader in self.readers)
        self._states_fires = any(reader.key == f"{SCENARIO}fire" for reader in self.readers)
        self._rivals: set[int] = set()
        self._notices: dict[str, list[int]] = {}
        self._readable: dict[tuple[int, Cell], bool] = {}

    def typed_numbers(self) -> list[str]:
        """The numbers that were typed as text, whose marks tell how the file writes them."""
        positions = [reader.position for reader in self.readers if reader.dimension != NOMINAL]
        return [cell for at in positions for cell in self.numbers.get(at, ()) if isinstance(cell, str)]

    def prepare(self, mark: str) -> None:
        """Readies each column for a file with this decimal mark."""
        self.left_over = LeftOver(self.all_readers, self.sheet, self.rows, mark, self.tell)
        for reader in (reader for reader in self.readers if reader.position not in self._refused):
            cells = self.numbers.get(reader.position, [])
            holder = (
                "test"
                if reader.key.startswith(TEST)
                else "part"
                if reader.key.startswith((SCENARIO, PIPE))
                else "record"
            )
            key, entry = (
                reader.key.removeprefix(SCENARIO).removeprefix(PIPE).removeprefix(TEST),
                entry_of(reader.key, self.kind),
            )
            cell_reader = CellReader(reader, self.sheet.mapping, mark, max(bare_numbers(cells), default=0))
            is_lenient = is_supplementary(reader.key) or (self.kind, key) == ("equipment", "type")
            is_text = (entry and entry.literal and not entry.choices) or key in ("documents", "side", "order")
            place = "" if self.sheet.grid.across else self.sheet.grid.place(0, reader.position).removesuffix("1")
            self._columns.append(
                _Column(reader, cell_reader, key, holder, entry if is_lenient else None, not is_text, place)
            )

    def read(self, number: int, copied_from: dict[tuple[int, int], int], withdrawn: set[int]) -> Row:
        """One row. `copied_from` gives the row in which a merged cell was typed; the `withdrawn` are struck out."""
        row, grid = Row(number), self.sheet.grid
        cells, of_media, row_name = grid.rows[number], [], grid.row_name(number)
        holders = {"record": row.record, "part": row.part, "test": row.test}
        for column in self._columns:
            reader, cell_reader, key, holder, own_words, takes_unknown, place = column
            if (at := reader.position) >= len(cells) or (cell := cells[at]) == "":
                continue
            typed_in = copied_from.get((number, at)) if copied_from else None
            place = place + row_name if place and typed_in is None else grid.place(typed_in or number, at)
            try:
                text, typed = cell_reader.read(
                    cell, "" if reader.units_at is None else grid.cell(number, reader.units_at)
                )
            except Unreadable as error:
                row.faults.append(Fault(self.sheet.file, place, "", key, str(error)))
                continue
            if text and (at in withdrawn or (own_words and text != TBD and not self._readable.get((at, cell)))):
                text = self._unless_doubtful(column, cell, text, row, at in withdrawn)
            if not text or (text == TBD and not takes_unknown):
                continue
            value, values = Value(text, (place, typed)), holders[holder]
            if reader.medium:
                of_media.append((column, value))
            elif (first := values.setdefault(key, value)) is not value:
                values[key] = self._of_two(reader, first, value)
        self._settle(row)
        for column, value in sorted(of_media, key=lambda pair: pair[0].reader.medium == "air"):
            self._put_of_medium(column, row, value)
        return row

    def finish(self, row: Row, earlier: Values) -> None:
        """Reads the rest of a row, in the light of what the `earlier` rows of its record have said."""
        self.left_over.read(row, earlier if self.kind == "device" else None)
        if self.kind == "device" and "fire" not in row.part and (name := row.part.get("name")):
            if folded(name.text) in self.sheet.mapping.fire_scenarios:
                row.part["fire"] = name._replace(text="yes")
            elif "fire" in name.text.casefold() and "cause" not in row.part:
                self.tell(FIRE if not self._states_fires and settle_fire(row.part) else _NO_FIRE, row.number)

    def tell(self, notice: str, row: int) -> None:
        """Notes what the user should know of a row. Like notices become one."""
        self._notices.setdefault(notice, []).append(row)

    def close(self) -> None:
        """Tells the user how the columns were read, and what the rows had in common."""
        withholding = {self.sheet.grid.column_name(at).split()[1] for at in self.left_over.withholding}
        self.sheet.reading.columns += [as_left_over(c) if c.letter in withholding else c for c in self._account]
        read, rows = {reader.position for reader in self.readers}, set(self.rows)
        for (row, column), remark in sorted(self.sheet.grid.remarks.items()):
            if column in read and row in rows:
                self.tell(f"under {quoted(self.sheet.heading(column))}, {remark}", row)
        for notice, numbers in self._notices.items():
            self.sheet.notice(notice, list(dict.fromkeys(numbers)))

    def _unless_doubtful(self, column: _Column, cell: Cell, text: str, row: Row, is_withdrawn: bool) -> str:
        """`TBD` for a cell that is struck out or in the site's own words. Its text is kept."""
        heading, known = self.sheet.heading(column.reader.position), (column.reader.position, cell)
        if is_withdrawn:
            self.tell(f"under {quoted(heading)}, {STRUCK_CELL}", row.number)
            return TBD
        if column.own_words and known not in self._readable:
            self._readable[known] = is_readable(cell, column.own_words, self.sheet.mapping)
        if self._readable.get(known, True):
            return text
        typed = self.sheet.text(row.number, column.reader.position)
        row.keep(as_label(heading), typed)
        if column.key == "upstream_disk" and TAG_OF_A_DISK.fullmatch(typed):
            return "yes"
        choices = column.own_words.choices if column.own_words else ()
        choices = ("yes", "no") if column.reader.dimension == "yes or no" else choices
        cure = f". Say which of {', '.join(choices)} they mean under `cells:` in a mapping file (--mapping)"
        self.tell(
            f"words under {quoted(heading)} that are no value are kept, and read as not known{cure * bool(choices)}",
            row.number,
        )
        return TBD

    def _put_of_medium(self, column: _Column, row: Row, value: Value) -> None:
        """A flow of air converts to any gas. One of steam or water counts only for steam or water."""
        heading, medium = self.sheet.heading(column.reader.position), column.reader.medium
        if column.key in row.part:
            row.keep(as_label(heading), value.source[1])
        elif medium == "air" or is_of_medium(row.part, medium):
            row.part[column.key] = value
        else:
            row.keep(as_label(heading), value.source[1], "rated capacity" if column.key == "rated_flow" else "")
            cure = f"give the flow of the scenario's fluid, or {advice('columns', heading, KEEP)}"
            self.tell(f"{quoted(heading)} is a flow of {medium}, and is not used for another fluid; {cure}", row.number)

    def _of_two(self, reader: Reader, first: Value, second: Value) -> Value:
        """Two columns may give one key, as in barg and in psig, as long as they agree."""
        if TBD in (first.text, second.text):
            return second if first.text == TBD else first
        if reader.key == "documents":
            return first._replace(text="\n".join(list_items(first.text) + list_items(second.text)))
        if reader.position not in self._rivals and not agree(first.text, second.text, reader.dimension, ROUNDING):
            self._rivals.add(reader.position)
            column = f"{self.sheet.grid.name} {self.sheet.grid.column_name(reader.position)}"
            self.sheet.refuse(
                reader.position,
                f"two columns read as {short_key(reader.key)}, but {first.source[0]} has {quoted(first.text)} and "
                f"{second.source[0]} has {quoted(second.text)}; "
                f"{advice('columns', column, KEEP, IGNORE)}, or the same for the other",
            )
        return first

    def _settle(self, row: Row) -> None:
        unused: list[Value] = []
        if self._counts_fittings:
            settle_fittings(row.record)
            settle_fittings(row.part)
        if self.kind == "device":
            try:
                unused += settle_size(row.record).values()
            except Unreadable as error:
                place = row.record.get("size", Value("", (self.sheet.grid.place(row.number), ""))).source[0]
                row.faults.append(Fault(self.sheet.file, place, "", "size", str(error)))
        elif self.kind == "cause":
            settle_cause(row)
        if row.part and self.kind != "pipe" and (gravities := settle_fluid(row.part)):
            unused += gravities.values()
            self.tell(_UNPHASED, row.number)
        for values in filter(None, (row.record, row.part)):
            for key, value in settle_vague(values, self.kind).items():
                unused.append(value)
                self.tell(
                    f"the {key.replace('_', ' ')} says too little to judge by; it is kept, and read as missing",
                    row.number,
                )
            for notice in settle_names(values):
                self.tell(notice, row.number)
        if settle_operating_pressure(row.record):
            self.tell(HIGHER_READING, row.number)
        if row.test and settle_day(row.test):
            self.tell(FIRST_DAY, row.number)
        for _, (place, typed) in unused:
            row.keep(as_label(self.sheet.heading(self.sheet.grid.position(place)[1])), typed.removeprefix(LITERAL))
