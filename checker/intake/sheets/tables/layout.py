"""Gives each column of a sheet its key, by its heading and by the columns around it."""

import re

from checker.intake.sheets.grids.grid import text_of
from checker.intake.sheets.headings.meaning import mapped, meaning_of
from checker.intake.sheets.headings.vocabulary import (
    HINTS,
    SCENARIO,
    SIDES,
    Meaning,
    dimension_of,
    dimensions,
    entry_of,
    is_supplementary,
    short_key,
)
from checker.intake.sheets.headings.words import in_order
from checker.intake.sheets.tables.cells import is_readable
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.unit_columns import attach_unit_columns
from rules.kinds import KINDS
from rules.records.choices import SERVICES
from rules.records.spelling import letters

BACK_PRESSURE = "superimposed_back_pressure"
_OTHERWISE = {"kind": (KINDS, "type"), "service": (SERVICES, "description")}
"""Keys with everyday names: the words of which their column must hold one, and what it is if it holds none."""
_BESIDE_A_NAME: dict[tuple[str, ...], str] = {("cause",): f"{SCENARIO}cause", ("basis",): f"{SCENARIO}basis"}
"""Headings that name the scenario, unless another column does."""
_FLANGE = re.compile(r"(?i)[0-9] ?(#|lb)|\b(RF|RTJ|FF|[MF]?NPT|BSP|ANSI|PN ?[0-9]+)\b")
_DUTY = re.compile("duty|main|operating|online|inservice|(installed)?spare|standby")
TAG_OF_A_DISK = re.compile(r"(?i)([0-9]+-)?(RD|PSE|BD|PRD)[ -]?[0-9][\w-]*")
_COEFFICIENT = "discharge_coefficient"


def readers_of(sheet: HeadedSheet, table: str, rows: list[int]) -> list[Reader]:
    """A reader for each column, as these rows of this kind of table use it."""
    readers = [_reader(sheet, table, position, heading) for position, heading in enumerate(sheet.band.headings)]
    for reader in readers:
        _by_content(reader, sheet, table, rows)
    attach_unit_columns(readers, sheet, table, rows)
    if table == "device":
        _connections_or_pipes(readers, sheet, rows)
        _plain_back_pressure(readers)
        _coefficient_by_scenario(readers, sheet, rows)
    _prefer_plain_names(readers, sheet, table, rows)
    if table == "device":
        _one_column_of_tags(readers, sheet, rows)
    if not any(reader.key == "tag" for reader in readers):
        for reader in readers:
            reader.key = "tag" if reader.key == "name" else reader.key
    for reader in readers:
        _in_own_words(reader, sheet, table, rows)
        reader.dimension = dimension_of(reader.key, table) if reader.key else ""
        if reader.key in HINTS:
            reader.key, reader.hint = "", reader.key
    return readers


def _reader(sheet: HeadedSheet, table: str, position: int, heading: str) -> Reader:
    mapping, column = sheet.mapping, sheet.grid.column_name(position)
    names = (f"{sheet.grid.name} {column}", column, f"{sheet.grid.name} {heading}" * bool(sheet.grid.name and heading))
    meant = next(filter(None, map(mapping.for_heading, filter(None, names))), "")
    found = mapped(meant, heading, table) if meant else meaning_of(heading, table, mapping)
    if sheet.role.name == "scenarios" and in_order(heading) == ("name",) and not mapping.for_heading(heading):
        found = meaning_of("scenario", table, mapping)
    key, unit, loose, doubts, reason, medium = found or Meaning()
    return Reader(position, heading, key, "", unit, None, loose, doubts, "" if key else reason, medium=medium)


def _by_content(reader: Reader, sheet: HeadedSheet, table: str, rows: list[int]) -> None:
    if (table, reader.key) == ("device", "description") and in_order(reader.heading) == ("duty",):
        cells = sheet.cells(reader.position, rows)
        reader.key = (
            "status" if cells and all(_DUTY.fullmatch(letters(text_of(cell))) for cell in cells) else reader.key
        )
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
        is_flange = any(_FLANGE.search(text_of(cell)) for cell in sheet.cells(reader.position, rows))
        if has_piping and not is_flange and (size := reader.key.replace("_connection", ".1.size")) not in keys:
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


def _prefer_plain_names(readers: list[Reader], sheet: HeadedSheet, table: str, rows: list[int]) -> None:
    for reader in (reader for reader in readers if reader.key and reader.loose):
        rivals = [other for other in readers if other.key == reader.key and other is not reader]
        better = (
            other
            for other in rivals
            if (not other.loose or reader.key == "description") and sheet.cells(other.position, rows)
        )
        if plain := next(better, None):
            reader.leave_out(f"{sheet.grid.column_name(plain.position)} gives {short_key(reader.key)}")
            if key := _BESIDE_A_NAME.get(in_order(reader.heading)) if plain.key == f"{SCENARIO}name" else None:
                reader.key, reader.note, reader.loose = key if key in dimensions(table) else "", "", False


def _one_column_of_tags(readers: list[Reader], sheet: HeadedSheet, rows: list[int]) -> None:
    """Beside the valve's tag, `No. PSVs` is a count and `Disk No.` the tag of something else."""
    of_tags = [reader for reader in readers if reader.key == "tag"]
    for reader in of_tags if len(of_tags) > 1 else ():
        others = [other for other in of_tags if other is not reader and other.key]
        cells = [text_of(cell).strip() for cell in sheet.cells(reader.position, rows)]
        if others and cells and all(re.fullmatch("[0-9]", cell) for cell in cells):
            reader.key = "quantity"
        elif "disk" in in_order(reader.heading) and any(sheet.cells(other.position, rows) for other in others):
            reader.leave_out("another column gives the tag")


def _coefficient_by_scenario(readers: list[Reader], sheet: HeadedSheet, rows: list[int]) -> None:
    """A valve's coefficient is not the same for a gas and a liquid, so the rows of one tag may differ in it."""
    tag_at = next((reader.position for reader in readers if reader.key == "tag"), None)
    for reader in (reader for reader in readers if reader.key == _COEFFICIENT and tag_at is not None):
        seen: dict[str, set[str]] = {}
        tag = ""
        for row in rows:
            tag = sheet.text(row, tag_at or 0) or tag
            seen.setdefault(tag, set()).add(sheet.text(row, reader.position))
        if sheet.role.name == "scenarios" or any(len(texts - {""}) > 1 for texts in seen.values()):
            reader.key = SCENARIO + _COEFFICIENT


def _in_own_words(reader: Reader, sheet: HeadedSheet, table: str, rows: list[int]) -> None:
    """A column `Code` in which no cell is a design code is something else. Under `Design code` it is one not known."""
    cells = sheet.cells(reader.position, rows) if is_supplementary(reader.key) else []
    if reader.key == "code" and len(in_order(reader.heading)) > 1:
        return
    if reader.key == "upstream_disk" and any(TAG_OF_A_DISK.fullmatch(text_of(cell).strip()) for cell in cells):
        return
    if (
        cells
        and (entry := entry_of(reader.key, table))
        and not any(is_readable(cell, entry, sheet.mapping) for cell in cells)
    ):
        reader.leave_out(f"none of its cells is a value for {short_key(reader.key)}")
