"""Joins the sheets of a file into records: first those that list records, then those of their parts."""

import re

from checker.intake.drafts import Draft
from checker.intake.sheets.grids.grid import LITERAL, text_of
from checker.intake.sheets.headings.mapping import PARTS, advice, folded
from checker.intake.sheets.headings.vocabulary import SCENARIO, SIDES, dimensions, kind_of
from checker.intake.sheets.headings.words import in_order
from checker.intake.sheets.tables.account import account_for
from checker.intake.sheets.tables.cells import UNKNOWN_MARK
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.corrections import correct_cells
from checker.intake.sheets.tables.gathering import Gathered
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.layout import readers_of
from checker.intake.sheets.tables.row import Row
from checker.intake.sheets.tables.rows import data_rows, fill_dittoed, fill_merged, shifted_rows
from checker.intake.sheets.tables.struck import STRUCK_OUT, Struck
from checker.intake.sheets.tables.table import Table
from rules.kinds import KINDS, LISTS
from rules.records.numbers import decimal_mark
from rules.records.quantities import parse_plain
from rules.records.spelling import Unreadable, is_nothing, letters, quoted

_NONE: set[int] = set()
_SIDE_WORDS = {"in": "inlet", "upstream": "inlet", "out": "outlet", "downstream": "outlet"} | {
    side: side for side in SIDES
}


def drafts_of(sheets: list[HeadedSheet]) -> list[Draft]:
    """The records on the sheets of one file."""
    kinds: dict[str, str] = {}
    lists_records = any(sheet.role.name not in PARTS for sheet in sheets)
    listings = [_Listing(sheet, kinds) for sheet in sorted(sheets, key=lambda sheet: sheet.role.name in PARTS)]
    tables = [table for listing in listings for table in listing.tables.values()]
    mark = _mark_of(sheets[0], tables)
    for table in tables:
        table.prepare(mark)
    register = _Register(lists_records)
    for listing in listings:
        register.take(listing)
    for table in tables:
        table.close()
    return [record.draft() for record in register.records]


def _mark_of(sheet: HeadedSheet, tables: list[Table]) -> str:
    shown = sheet.mapping.decimal_mark or decimal_mark(text for table in tables for text in table.typed_numbers())
    return shown or (UNKNOWN_MARK if sheet.grid.delimiter == ";" else "")


class _Listing:
    """A sheet's rows of data, each with its tag and its kind of table. Adds to the `kinds` known by tag."""

    def __init__(self, sheet: HeadedSheet, kinds: dict[str, str]) -> None:
        self.sheet = sheet
        self.copied_from = fill_merged(sheet.grid, sheet.band.rows[-1] + 1)
        self.rows: list[tuple[int, str, str]] = []
        self.tables: dict[str, Table] = {}
        table, readers = sheet.role.table, readers_of(sheet, sheet.role.table, sheet.body)
        if sheet.role.name == "scenarios" and not any(reader.key == "tag" for reader in readers):
            table, readers = "line", readers_of(sheet, "line", sheet.body)
        at = {reader.key: reader.position for reader in reversed(readers)}
        self.tag_at = at.get("tag", 0)
        if "tag" not in at:
            first = _likeliest_tags(sheet, readers)
            sheet.refuse(None, f"no column holds the tag; if {quoted(first)} does, {advice('columns', first, 'tag')}")
            sheet.reading.columns += account_for(readers, sheet, table, sheet.body)
            return
        fill_dittoed(sheet.grid, sheet.band.rows[-1] + 1, self.copied_from, self.tag_at)
        correct_cells(sheet, self.tag_at)
        kind, rows = table, data_rows(sheet, readers, self.tag_at)
        self.struck = Struck(sheet, rows, self.tag_at, self.copied_from)
        for row in (row for row in rows if row not in self.struck.replaced):
            if tag := sheet.text(row, self.tag_at):
                stated = sheet.text(row, at["kind"]) if "kind" in at else ""
                owner = (kinds.get(tag) or kinds.get(folded(tag))) if sheet.role.name == "scenarios" else None
                kind = self._kind(row, stated, owner or table)
                kinds.setdefault(tag, kind)
                kinds.setdefault(folded(tag), kind)
            self.rows.append((row, tag, kind))
        for kind in dict.fromkeys(kind for _, _, kind in self.rows):
            self.tables[kind] = Table(sheet, kind, [row for row, _, own in self.rows if own == kind])

    def _kind(self, row: int, stated: str, usual: str) -> str:
        kind = stated and (LISTS.get(letters(stated)) or letters(stated))
        if kind and kind not in KINDS and not is_nothing(stated):
            message = f"{quoted(stated)} is not a kind of record; use one of {', '.join(KINDS)}"
            self.sheet.reading.faults.append(self.sheet.fault(row, None, message))
        return kind if kind and kind in KINDS and usual == kind_of(usual) else usual


def _likeliest_tags(sheet: HeadedSheet, readers: list[Reader]) -> str:
    """The heading of the first column whose cells look like tags."""

    def looks(reader: Reader) -> bool:
        cells = map(text_of, sheet.cells(reader.position, sheet.body[:20]))
        return any(re.match(r"[\w-]*[A-Za-z][ -]?[0-9]", text) for text in cells)

    return sheet.heading(next(filter(looks, readers), readers[0]).position) if readers else "Your heading"


class _Register:
    """The records of a file. If it `lists_records`, a scenario or a pipe must belong to one of those listed."""

    def __init__(self, lists_records: bool) -> None:
        self.lists_records = lists_records
        self.records: list[Gathered] = []
        self.by_tag: dict[str, Gathered] = {}
        self.by_folded_tag: dict[str, Gathered] = {}

    def take(self, listing: _Listing) -> None:
        sheet, above, continued = listing.sheet, None, []
        shifted = shifted_rows(sheet, [number for number, _, _ in listing.rows])
        for number, tag, kind in listing.rows:
            table = listing.tables[kind]
            row = table.read(number, listing.copied_from, listing.struck.cells.get(number, _NONE))
            place = sheet.grid.place(number, listing.tag_at)
            side = _side(sheet, row, number) if kind == "pipe" else None
            if number in shifted:
                message = "it has more cells than there are headings; put a value that holds the delimiter in quotes"
                row.faults.append(sheet.fault(number, None, message))
            if "tag" in row.record:
                record = self._owner(sheet, row, kind, place)
            elif not tag and above and above.goes_on_in(row.record, row.part):
                record = above
                continued.append(number)
            else:
                record = self._untagged(sheet, row, kind, place, above if not tag else None)
            table.finish(row, record.values)
            if number in listing.struck.gone:
                row.keep(STRUCK_OUT, "yes", "out of service")
            record.faults += row.faults
            if side:
                record.pipes.append((*side, row.part))
            elif kind_of(kind) == record.kind:
                record.add(row.record)
                if row.part:
                    record.add_scenario(row.part)
            record.add_rest(row)
            above = record
        if continued:
            sheet.notice("without a tag, and read as part of the record above", continued)

    def _owner(self, sheet: HeadedSheet, row: Row, kind: str, place: str) -> Gathered:
        typed = row.record["tag"].text
        tag, own_kind = " ".join(typed.removeprefix(LITERAL).split()), kind_of(kind)
        record = self.by_tag.get(tag) or (None if typed.startswith(LITERAL) else self.by_folded_tag.get(folded(tag)))
        if not record:
            record = self.by_tag[tag] = self._new(sheet, own_kind, place)
            record.values["tag"] = row.record["tag"]
            self.by_folded_tag.setdefault(folded(tag), record)
            if kind != own_kind or (self.lists_records and sheet.role.name in PARTS):
                record.is_stray = True
                record.refuse(place, "tag", "no sheet of this file lists a record with this tag")
        if record.kind != own_kind:
            here, there = KINDS[own_kind].one, KINDS[record.kind].one
            record.refuse(place, "tag", f"here it is the tag of {here}, but in {record.place} of {there}")
        elif sheet.role.name == "scenarios" and f"{SCENARIO}name" not in dimensions(own_kind):
            record.refuse(place, "tag", "only devices and lines have scenarios")
        return record

    def _untagged(self, sheet: HeadedSheet, row: Row, kind: str, place: str, above: Gathered | None) -> Gathered:
        """The row may be the record above's, which then must not be taken without it."""
        if above and "tag" in above.values and "set_pressure" not in row.record:
            above.refuse(
                place, "tag", "this row has no tag, and is no further scenario of the one above; give it its tag"
            )
            row.record.clear()
            return above
        return self._new(sheet, kind_of(kind), place)

    def _new(self, sheet: HeadedSheet, kind: str, place: str) -> Gathered:
        self.records.append(Gathered(sheet.file, kind, place))
        return self.records[-1]


def _side(sheet: HeadedSheet, row: Row, number: int) -> tuple[str, float]:
    """The side of the device that a pipe is on, and its place in the order of flow."""
    stated, order = row.record.pop("side", None), row.record.pop("order", None)
    side = _SIDE_WORDS.get("".join(in_order(stated.text)[:1]), "") if stated else sheet.role.side
    if not side:
        message = "a pipe needs a column Side that says inlet or outlet; for lines or headers, name the sheet so"
        row.faults.append(sheet.fault(number, None, message, "side"))
    try:
        return side, parse_plain(order.text) if order else number
    except Unreadable as error:
        row.faults.append(sheet.fault(number, None, str(error), "order"))
        return side, number
