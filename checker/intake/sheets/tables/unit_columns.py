"""Columns that hold the units of other columns. `Unit` is as often the plant's unit: the cells tell which."""

from checker.intake.sheets.grids.grid import text_of
from checker.intake.sheets.headings.meaning import unit_in
from checker.intake.sheets.headings.vocabulary import dimension_of, look_up
from checker.intake.sheets.headings.words import UNIT_WORDS, in_order
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet

_SAMPLE = 50


def attach_unit_columns(readers: list[Reader], sheet: HeadedSheet, table: str, rows: list[int]) -> None:
    """Points each reader at the column that gives its unit, which is then no longer read by itself."""
    measured = [reader for reader in readers if reader.key or reader.doubts]
    for column in readers:
        words = in_order(column.heading)
        # A heading that is merged over a value and its unit stands in both columns, or only in the first.
        follows = column.position > 0 and column.heading in ("", readers[column.position - 1].heading)
        if not follows and (column.key not in ("", "plant_unit") or UNIT_WORDS.isdisjoint(words)):
            continue
        subject = "" if follows else " ".join(word for word in words if word not in UNIT_WORDS)
        units = [text_of(cell) for cell in sheet.cells(column.position, rows)[:_SAMPLE]]
        fitting = (
            [reader for reader in measured if reader is not column and _fits(reader, units, table)] if units else []
        )
        served = _served(column, subject, fitting, table)
        for reader in served[: 1 if follows else None]:
            if follows and reader.position != column.position - 1:
                continue
            reader.units_at = column.position
            column.leave_out(f"the unit of {', '.join(sheet.grid.column_name(other.position) for other in served)}")
            column.doubts, column.holds_units = (), True


def _fits(reader: Reader, units: list[str], table: str) -> bool:
    keys = [reader.key] if reader.key else reader.doubts
    # Plant units are often single letters, and so are degrees.
    candidates = [unit for unit in units if len(unit) > 1 or not reader.unit]
    fitting = sum(any(unit_in(unit, dimension_of(key, table)) for key in keys) for unit in candidates)
    return fitting > 0 and fitting >= len(units) / 2


def _served(column: Reader, subject: str, fitting: list[Reader], table: str) -> list[Reader]:
    free = [reader for reader in fitting if reader.units_at is None]
    if not subject:
        beside = [reader for reader in free if abs(reader.position - column.position) == 1]
        bare = [reader for reader in free if not reader.unit]
        return beside[:1] or (bare if len(bare) == 1 and column.key != "plant_unit" else [])
    # `Pressure unit` is not that of a blowdown, whose bare 7 is more likely per cent.
    of_kind = [
        reader
        for reader in free
        if reader.key and not reader.unit and dimension_of(reader.key, table) in (subject, f"{subject} level")
    ]
    named = look_up(subject, table)
    by_name = [reader for reader in fitting if named and named.key and named.key == reader.key]
    before = [r for r in free if r.position == column.position - 1 and set(subject.split()) <= set(in_order(r.heading))]
    return of_kind or by_name or before
