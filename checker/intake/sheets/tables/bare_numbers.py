"""The unit of a column's bare numbers, where its heading gives none that will do."""

from contextlib import suppress

from checker.intake.sheets.grids.grid import Cell, Formatted, text_of
from checker.intake.sheets.headings.mapping import advice
from checker.intake.sheets.headings.meaning import UNITLESS, unit_in
from checker.intake.sheets.headings.vocabulary import WORDED, entry_of, is_supplementary, short_key
from checker.intake.sheets.tables.cells import bare_numbers
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from rules.records.numbers import NUMBER, plain_signs
from rules.records.quantities import BareLevel, parse_level, parse_pressure
from rules.records.spelling import Unreadable, letters, quoted


def settle_units(readers: list[Reader], sheet: HeadedSheet, table: str, rows: list[int]) -> set[int]:
    """Gives each column of numbers its unit. One that has none is refused once for all its cells, and is returned."""
    numbers = {r.position: sheet.cells(r.position, rows) for r in readers if r.key and r.dimension not in WORDED}
    gauge, refused = _gauge_unit(readers, numbers), set()
    for reader in (reader for reader in readers if reader.position in numbers):
        if not (fault := _fault_in_unit(reader, numbers[reader.position], sheet, table, gauge)):
            continue
        if is_supplementary(reader.key):
            sheet.notice(f"{fault}. Until then it is kept as an attribute")
            reader.leave_out("its unit is not clear")
        else:
            sheet.refuse(reader.position, fault)
            refused.add(reader.position)
    return refused


def _fault_in_unit(reader: Reader, cells: list[Cell], sheet: HeadedSheet, table: str, gauge: str) -> str:
    bare = bare_numbers(cells)
    if not bare or reader.units_at is not None:
        return ""
    if not reader.unit and reader.key.endswith(("accumulation", "overpressure_limit")) and max(bare) >= 1:
        reader.unit = "%"
    if not reader.unit and reader.dimension not in UNITLESS:
        units = _units_in(cells, reader.dimension)
        if len(units) != 1:
            return _without_unit(reader, table, units, gauge)
        reader.unit = units[0]
        sheet.notice(f"the bare numbers under {quoted(reader.heading)} are read in {reader.unit}, like its other cells")
    if reader.dimension == "pressure level" and reader.key != "operating_pressure" and _lacks_reference(reader, table):
        meant = (f"{short_key(reader.key)} ({reader.unit}{mark})" for mark in "ga")
        return (
            f"the pressures under {quoted(reader.heading)} must say gauge or absolute; put that in the heading, or "
            f"{advice('columns', reader.heading, *meant)}"
        )
    return ""


def _gauge_unit(readers: list[Reader], numbers: dict[int, list[Cell]]) -> str:
    """That of the set pressures, as an example for any other level."""
    for reader in (reader for reader in readers if reader.key == "set_pressure"):
        for unit in filter(None, (reader.unit, *_units_in(numbers[reader.position][:20], reader.dimension))):
            with suppress(Unreadable):
                return unit if parse_pressure(f"1 {unit}")[1] else f"{unit}g"
    return ""


def _units_in(cells: list[Cell], dimension: str) -> list[str]:
    """The different units that cells have of their own."""
    found: dict[str, str] = {}
    for cell in cells:
        with suppress(Unreadable):
            number = NUMBER.match(text := plain_signs(text_of(cell)))
            own = cell.unit if isinstance(cell, Formatted) else text[number.end() :] if number else ""
            if unit := unit_in(own, dimension):
                found.setdefault(letters(unit), unit)
    return list(found.values())


def _lacks_reference(reader: Reader, table: str) -> bool:
    """A set pressure can do without, by the trade's convention."""
    try:
        (entry.parse if (entry := entry_of(reader.key, table)) else parse_level)(f"1 {reader.unit}")
    except Unreadable as error:
        return isinstance(error, BareLevel)
    return False


def _without_unit(reader: Reader, table: str, units: list[str], gauge: str) -> str:
    entry, heading = entry_of(reader.key, table), reader.heading
    if units:
        cause = f"some numbers under {quoted(heading)} have no unit, and the others are in {' and '.join(units[:3])}"
    else:
        cause = f"the numbers under {quoted(heading)} have no unit"
    usual = (
        gauge if gauge and reader.dimension == "pressure level" else entry.units[0] if entry and entry.units else "MPa"
    )
    example = units[0] if units else usual
    return (
        f"{cause}; add it to the heading, as in {quoted(f'{heading} ({example})')}, or "
        f"{advice('columns', heading, f'{short_key(reader.key)} ({example})')}"
    )
