"""Rows and cells that are struck out: what their author withdrew, and left in sight."""

from checker.intake.sheets.headings.mapping import PARTS, folded
from checker.intake.sheets.tables.headed_sheet import HeadedSheet

STRUCK_OUT = "Struck out"
"""The attribute of a record whose row is."""
_GONE = (
    "struck out, so the record is probably gone. It is still read, and the passes that need its capacity are "
    "withheld; delete the row and retire the record, or take the mark off"
)
_REPLACED = "struck out and left out, since other rows describe the record"


class Struck:
    """Of a sheet's rows of data: those that are `replaced` by others, those of records that are `gone`, and cells."""

    def __init__(
        self, sheet: HeadedSheet, rows: list[int], tag_at: int, copied_from: dict[tuple[int, int], int]
    ) -> None:
        self.replaced: set[int] = set()
        self.gone: set[int] = set()
        self.cells: dict[int, set[int]] = {}
        if not sheet.grid.struck:
            return
        tags, tag, whole = {}, "", set()
        for row in rows:
            tags[row] = tag = folded(sheet.text(row, tag_at)) or tag
            filled = [column for column, cell in enumerate(sheet.grid.rows[row]) if cell != ""]
            struck = {column for column in filled if (copied_from.get((row, column), row), column) in sheet.grid.struck}
            own = {column for column in filled if (row, column) not in copied_from}
            if tag_at in struck or (own and own <= struck):
                whole.add(row)
            elif struck:
                self.cells[row] = struck
        standing = {tags[row] for row in rows if row not in whole}
        # The device of a pipe, a scenario or a test is on another sheet.
        self.replaced = {row for row in whole if tags[row] in standing or sheet.role.name in PARTS}
        self.gone = whole - self.replaced
        for notice, struck_rows in ((_REPLACED, self.replaced), (_GONE, self.gone)):
            if struck_rows:
                sheet.notice(notice, sorted(struck_rows))
