"""Gives each column of a sheet its key, by its heading and by the columns around it."""

from collections.abc import Iterator

from checker.intake.sheets.grids.grid import column_letters, text_of
from checker.intake.sheets.headings.mapping import IGNORE, advice
from checker.intake.sheets.headings.meaning import BY_MAPPING, mapped, meaning_of
from checker.intake.sheets.headings.vocabulary import (
    KINDS,
    SCENARIO,
    SECOND_SCENARIO,
    SIDES,
    Meaning,
    dimension_of,
    nearest_key,
    short_key,
)
from checker.intake.sheets.headings.words import in_order
from checker.intake.sheets.tables.columns import Column, Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.unit_columns import attach_unit_columns
from rules.records.choices import SERVICES
from rules.records.spelling import letters, quoted

BACK_PRESSURE = "superimposed_back_pressure"
_OTHERWISE = {"kind": ((*KINDS, *(f"{kind}s" for kind in KINDS)), "type"), "service": (tuple(SERVICES), "description")}
"""Keys with everyday names: the words of which their column must hold one, and what it is if it holds none."""


def readers_of(sheet: HeadedSheet, table: str, rows: list[int]) -> list[Reader]:
    """A reader for each column, as these rows of this kind of table use it."""
    readers = [_reader(sheet, table, position, heading) for position, heading in enumerate(sheet.band.headings)]
    for reader in readers:
        _by_content(reader, sheet, table, rows)
    attach_unit_columns(readers, sheet, table, rows)
    if table == "device":
        _connections_or_pipes(readers, sheet, rows)
        _plain_back_pressure(readers)
    _prefer_plain_names(readers, sheet, rows)
    if not any(reader.key == "tag" for reader in readers):
        for reader in readers:
            reader.key = "tag" if reader.key == "name" else reader.key
    for reader in readers:
        reader.dimension = dimension_of(reader.key, table) if reader.key else ""
    return readers


def account_for(readers: list[Reader], sheet: HeadedSheet, table: str, rows: list[int]) -> Iterator[Column]:
    """How each column was read. A heading in doubt becomes a fault, and the columns left out a notice."""
    taken = {reader.key for reader in readers}
    unread = []
    for reader in readers:
        letter, note = column_letters(reader.position), reader.note
        filled = bool(reader.key or sheet.cells(reader.position, rows))
        if not reader.key and not reader.explained:
            if filled and note != BY_MAPPING:
                unread.append(f"{letter} {quoted(reader.heading)}" if reader.heading else letter)
                note = _why_left_out(reader, sheet, table, taken)
            note = "; ".join(filter(None, ("left out", note)))
        if reader.heading or filled:
            yield Column(sheet.file, sheet.grid.name, letter, reader.heading, short_key(reader.key), reader.unit, note)
        if reader.key == BACK_PRESSURE and reader.note and sheet.cells(reader.position, rows):
            hint = advice("columns", reader.heading, "built_up_back_pressure")
            sheet.notice(
                f"{quoted(reader.heading)} is read as the superimposed back pressure; if it is built up, {hint}"
            )
    if unread:
        sheet.notice(f"these columns are left out: {', '.join(unread)}")


def _reader(sheet: HeadedSheet, table: str, position: int, heading: str) -> Reader:
    mapping, column = sheet.mapping, f"column {column_letters(position)}"
    by_letter = mapping.for_heading(f"{sheet.grid.name} {column}") or mapping.for_heading(column)
    found = mapped(by_letter, heading, table) if by_letter else meaning_of(heading, table, mapping)
    if sheet.role.name == "scenarios" and in_order(heading) == ("name",) and not mapping.for_heading(heading):
        found = meaning_of("scenario", table, mapping)
    key, unit, loose, doubts, reason = found or Meaning()
    return Reader(position, heading, key, "", unit, None, loose, doubts, "" if key else reason)


def _by_content(reader: Reader, sheet: HeadedSheet, table: str, rows: list[int]) -> None:
    if reader.key not in (*_OTHERWISE, "outlet_connection", "outlet_rating"):
        return
    texts = [text_of(cell) for cell in sheet.cells(reader.position, rows)]
    if reader.key == "outlet_rating":
        is_class = in_order(reader.heading) == ("outlet", "rating") and not reader.unit
        if (
            is_class
            and texts
            and not any(word in text.casefold() for word in ("bar", "psi", "pa", "kg") for text in texts)
        ):
            reader.leave_out("it is a flange's class, not a pressure")
    elif reader.key == "outlet_connection":
        if texts and in_order(reader.heading) == ("outlet",) and not any(text[:1].isdigit() for text in texts):
            reader.key = "discharges_to"
    elif texts and not any(word in letters(text) for word in _OTHERWISE[reader.key][0] for text in texts):
        other = meaning_of(_OTHERWISE[reader.key][1], table, sheet.mapping)
        reader.key, reader.loose = other.key if other else "", True


def _connections_or_pipes(readers: list[Reader], sheet: HeadedSheet, rows: list[int]) -> None:
    """`Inlet Size` is the pipe's where the sheet says more of the piping, and otherwise the valve's own."""
    keys = {reader.key for reader in readers}
    unsettled = [reader for reader in readers if reader.key.endswith("_connection") and reader.loose]
    has_piping = any(key.partition(".")[0] in SIDES for key in keys) or any(
        "sch" in text_of(cell).casefold() for reader in unsettled for cell in sheet.cells(reader.position, rows)
    )
    for reader in unsettled:
        if has_piping and (size := reader.key.replace("_connection", ".1.size")) not in keys:
            reader.key = size


def _plain_back_pressure(readers: list[Reader]) -> None:
    """Taken as superimposed, it adds to the built-up back pressure and never stands in for it: the safe reading."""
    for reader in readers:
        if reader.key == "back_pressure":
            if any(other.key == BACK_PRESSURE and not other.note for other in readers):
                reader.leave_out("it may be the total")
                reader.doubts = (BACK_PRESSURE, f"{SCENARIO}built_up_back_pressure")
            else:
                reader.key, reader.note = BACK_PRESSURE, "taken as superimposed"


def _prefer_plain_names(readers: list[Reader], sheet: HeadedSheet, rows: list[int]) -> None:
    for reader in (reader for reader in readers if reader.key and reader.loose):
        rivals = [other for other in readers if other.key == reader.key and other is not reader]
        better = (
            other
            for other in rivals
            if (not other.loose or reader.key == "description") and sheet.cells(other.position, rows)
        )
        if plain := next(better, None):
            reader.leave_out(f"column {column_letters(plain.position)} gives {short_key(reader.key)}")


def _why_left_out(reader: Reader, sheet: HeadedSheet, table: str, taken: set[str]) -> str:
    """Also raises a doubt: as a fault, unless another column has the likeliest meaning."""
    name = reader.heading or f"column {column_letters(reader.position)}"
    if reader.doubts:
        keys = [short_key(key) for key in reader.doubts]
        cause = reader.note or f"it could be {' or '.join(keys)}"
        message = f"the heading {quoted(name)} is unclear: {cause}; {advice('columns', name, *keys, IGNORE)}"
        if reader.doubts[0] in taken and cause != SECOND_SCENARIO:
            sheet.notice(message)
        else:
            sheet.refuse(reader.position, message)
        return cause
    if not reader.note and (key := nearest_key(name.partition("(")[0], table)) and key not in taken:
        sheet.notice(f"if {quoted(name)} is {short_key(key)}, {advice('columns', name, short_key(key))}")
    return reader.note
