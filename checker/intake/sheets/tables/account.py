"""Finds a place for each column that no key takes, and tells the user how every column is read."""

from collections.abc import Iterator

from checker.intake.sheets.grids.grid import text_of
from checker.intake.sheets.headings.bearing import bearing_of, bears
from checker.intake.sheets.headings.mapping import ATTRIBUTE, IGNORE, KEEP, advice
from checker.intake.sheets.headings.meaning import BY_MAPPING, KEPT
from checker.intake.sheets.headings.vocabulary import SECOND_SCENARIO, nearest_key, short_key
from checker.intake.sheets.tables.columns import Column, Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from checker.intake.sheets.tables.layout import BACK_PRESSURE
from rules.phrases import capitalised
from rules.records.attributes import as_label
from rules.records.spelling import quoted, tidy

SAMPLES, LONGEST_SAMPLE, _ROWS_SAMPLED = 3, 40, 200
_NOTES = {"attribute": "kept as an attribute", "left over": "kept, and withholds passes", IGNORE: "left out"}


def account_for(readers: list[Reader], sheet: HeadedSheet, table: str, rows: list[int]) -> Iterator[Column]:
    """How each column is read. Labels those that are kept. A heading in doubt becomes a fault."""
    taken = {reader.key for reader in readers}
    labels: set[str] = set()
    kept = []
    for reader in readers:
        name = sheet.grid.column_name(reader.position)
        cells = sheet.cells(reader.position, rows[:_ROWS_SAMPLED]) or sheet.cells(reader.position, rows)
        use = "key" if reader.key else "units" if reader.holds_units else IGNORE if reader.note == BY_MAPPING else ""
        if not use:
            label = as_label(reader.heading.removeprefix(ATTRIBUTE)) or capitalised(name)
            reader.label = label if label not in labels else as_label(f"{capitalised(name)}, {label}")
            labels.add(label)
            use = _left_over(reader, sheet, table, rows, taken) if reader.note != KEPT else KEEP
            if use == KEEP and cells and reader.note != KEPT:
                kept.append(f"{name.split()[1]} {quoted(reader.heading)}" if reader.heading else name.split()[1])
        if reader.heading or cells:
            note = "; ".join(filter(None, (_NOTES.get(use), reader.note)))
            samples = " · ".join(tidy(text_of(cell))[:LONGEST_SAMPLE] for cell in cells[:SAMPLES])
            place = sheet.file, sheet.grid.name, name.split()[1], reader.heading
            yield Column(*place, short_key(reader.key or reader.hint), reader.unit, note, use, table, samples)
        if reader.key == BACK_PRESSURE and reader.note and cells:
            hint = advice("columns", reader.heading, "built_up_back_pressure")
            sheet.notice(
                f"{quoted(reader.heading)} is read as the superimposed back pressure; if it is built up, {hint}"
            )
    if kept:
        sheet.notice(f"these columns are kept as attributes, which no rule reads: {', '.join(kept)}")


def as_left_over(column: Column) -> Column:
    """The account of a column that has turned out to withhold passes."""
    return column if column.use == "left over" else column._replace(use="left over", note=_NOTES["left over"])


def _left_over(reader: Reader, sheet: HeadedSheet, table: str, rows: list[int], taken: set[str]) -> str:
    """The column's use. A doubt is a fault, unless another column has the likeliest meaning."""
    name, cells = sheet.heading(reader.position), sheet.cells(reader.position, rows)
    keys = [short_key(key) for key in reader.doubts]
    if reader.doubts:
        reader.note = reader.note or f"it could be {' or '.join(keys)}"
        if cells and (reader.doubts[0] not in taken or reader.note == SECOND_SCENARIO):
            cure = advice("columns", name, *keys, KEEP)
            sheet.refuse(reader.position, f"the heading {quoted(name)} is unclear: {reader.note}; {cure}")
            return "unclear"
        # Beside the set pressure, `Relieving pressure` is neither that nor the MAWP.
        keys = [] if keys[0] == "set_pressure" else keys
    if reader.hint:
        return "key"
    slip = "" if reader.note else nearest_key(name.partition("(")[0], table)
    keys += [short_key(slip)] if slip and slip not in taken else []
    reader.bearing = bearing_of(f"{name} {slip}", table)
    if reader.bearing and any(bears(reader.bearing, text_of(cell)) for cell in cells):
        sheet.notice(withholding(name, reader.bearing, keys))
        return "left over"
    if keys and cells:
        cause = f"is unclear: {reader.note}" if reader.doubts else f"may be {keys[0]}"
        sheet.notice(f"the heading {quoted(name)} {cause}; to read it, {advice('columns', name, *keys)}")
    return KEEP


def withholding(heading: str, bearing: str, keys: list[str]) -> str:
    """The notice for a left-over column, which may be one of the `keys`."""
    cure = advice("columns", heading, *keys, KEEP)
    return f"{quoted(heading)} may change a verdict ({bearing}), so the passes that it could move are withheld; " + (
        cure if keys else f"if it changes nothing, {cure}; otherwise give its key there"
    )
