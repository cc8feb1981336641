"""Tells a sheet's rows of data from its notes, totals and section titles, and fills merged cells."""

import math
import re
from collections import Counter

from checker.intake.sheets.grids.formats import UNCALCULATED
from checker.intake.sheets.grids.grid import LITERAL, Cell, Grid, Spoilt, text_of
from checker.intake.sheets.headings.band import UNIT_LABEL, headings_in
from checker.intake.sheets.headings.mapping import Mapping
from checker.intake.sheets.headings.meaning import meanings
from checker.intake.sheets.headings.vocabulary import WORDED
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.headed_sheet import HeadedSheet
from rules.records.numbers import split_quantity
from rules.records.spelling import Unreadable, is_nothing, tidy

DITTO = frozenset(('"', "〃", "”", "„", '-"-', "ditto", "Ditto", "DITTO", "same as above", "Same as above"))

_TOTAL = re.compile(r"(grand |sub[- ]?)?totals?(:|$| (?!loss|power|fail))|(sum|count|average):?$", re.IGNORECASE)
_NOTE = re.compile(
    r"(notes?|remarks?|comments?|legend|key|source|rev(ision)?\.?|page|date|printed|generated"
    r"|exported|end of|(prepared|checked|approved|reviewed|issued)( by)?|unit|area|plant|section|train)(:|$| )"
    r"|[*#†]|\(?\d{1,2}[.)]( |$)",
    re.IGNORECASE,
)


def could_be_misread(tag: str, alone: bool) -> bool:
    """Whether a tag would be taken for a note or a heading, if it stands `alone` in its row or if not."""
    if _TOTAL.match(tag) or _NOTE.match(tag) or UNIT_LABEL.fullmatch(tag) or (alone and _is_annotation(tag)):
        return True
    return not tag[-1].isdigit() and bool(meanings(tag, Mapping()) or meanings(f"Tag {tag}", Mapping()))


def _is_annotation(text: str) -> bool:
    """Whether a text that stands alone in a row is a note, a total or a title rather than a tag."""
    looks_like_tag = len(text.split()) <= 3 and re.search(r"\d|^[^\sa-z]*[A-Z][^\sa-z]*$|^\S*\w-\w\S*$", text)
    is_prose = re.search(r" [a-z]{3}", text)
    return bool(_TOTAL.match(text) or _NOTE.match(text) or is_prose or not looks_like_tag)


def fill_merged(grid: Grid, first_row: int) -> dict[tuple[int, int], int]:
    """Copies cells that are merged downwards, or dittoed, into each row. Gives the row that each copy came from."""
    sources: dict[tuple[int, int], int] = {}
    for top, column, bottom, _ in sorted(set(grid.merged)):
        if first_row <= top < len(grid.rows) and (cell := grid.cell(top, column)) != "":
            for row in range(top + 1, min(bottom + 1, len(grid.rows))):
                if (row, column) in sources:
                    break
                if grid.rows[row]:
                    grid.rows[row] += [""] * (column + 1 - len(grid.rows[row]))
                    grid.rows[row][column], sources[row, column] = cell, top
    fill_dittoed(grid, first_row, sources)
    return sources


def fill_dittoed(grid: Grid, first_row: int, sources: dict[tuple[int, int], int], tag_at: int | None = None) -> None:
    """Puts the value above in place of each ditto mark, and adds its row to the `sources`.

    Once the tag's column is known, a mark also reaches past the blank cells of rows that start no record. It never
    reaches past a record that leaves the cell blank.
    """

    def is_gap(row: int, column: int) -> bool:
        if tag_at is None or grid.cell(row, column) != "":
            return False
        return grid.cell(row, tag_at) in ("", grid.cell(row - 1, tag_at))

    for row in range(first_row + 1, len(grid.rows)):
        if not DITTO.isdisjoint(cells := grid.rows[row]):
            for column in [column for column, cell in enumerate(cells) if cell in DITTO]:
                source = row - 1
                while source > first_row and is_gap(source, column):
                    source -= 1
                if (above := grid.cell(source, column)) != "":
                    cells[column], sources[row, column] = above, sources.get((source, column), source)


def data_rows(sheet: HeadedSheet, readers: list[Reader], tag_at: int) -> list[int]:
    """The rows that describe equipment. The others are named in a notice."""
    others = [reader for reader in readers if reader.position != tag_at and (reader.key or reader.doubts)]
    data: list[int] = []
    notes: list[int] = []
    for row in sheet.body:
        tag = sheet.text(row, tag_at)
        if _heads_a_table(sheet, row, tag):
            message = "these headings differ from those above; move the table below them to a sheet of its own"
            sheet.reading.faults.append(sheet.fault(row, tag_at, message))
            break
        is_note = _is_note(sheet, row, tag, others) if tag else _is_untagged_note(sheet, row, others)
        (notes if is_note else data).append(row)
    if len(data) > 1 and not sheet.text(data[-1], tag_at) and _sums_up(sheet, data, others):
        notes.append(data.pop())
    if notes:
        sheet.notice("left out as notes, titles or totals", sorted(notes))
    if hidden := [row for row in data if row in sheet.grid.hidden_rows]:
        sheet.notice("hidden, but read like any other", hidden)
    return data


def shifted_rows(sheet: HeadedSheet, rows: list[int]) -> set[int]:
    """The rows of a text file with more cells than the others: a delimiter in a value moves all that follows."""
    if not sheet.grid.delimiter or sheet.grid.across:
        return set()
    cells = sheet.grid.rows
    width = max(len(cells[row]) for row in sheet.band.rows)
    lengths = Counter(len(cells[row]) for row in rows)
    closed_by_delimiter = len(lengths) == 1 and not any(any(cells[row][width:]) for row in rows)
    return set() if closed_by_delimiter else {row for row in rows if len(cells[row]) > width}


def _heads_a_table(sheet: HeadedSheet, row: int, tag: str) -> bool:
    if (
        not tag
        or tag[0] == LITERAL
        or tag[-1].isdigit()
        or not any(meaning.key == "tag" for meaning in meanings(tag, sheet.mapping))
    ):
        return False
    filled = [cell for cell in sheet.grid.rows[row] if cell != ""]
    return headings_in(filled, sheet.mapping) > max(1, len(filled) / 2)


def _is_note(sheet: HeadedSheet, row: int, tag: str, others: list[Reader]) -> bool:
    if tag.startswith(LITERAL):
        return False
    if _TOTAL.match(tag):
        return True
    if _NOTE.match(tag):
        return not any(_has_number(sheet.grid.cell(row, r.position)) for r in others if r.dimension not in WORDED)
    alone = not any(sheet.grid.cell(row, reader.position) != "" for reader in others)
    return alone and bool(others) and _is_annotation(tag)


def _is_untagged_note(sheet: HeadedSheet, row: int, others: list[Reader]) -> bool:
    filled = [(reader, text) for reader in others if not is_nothing(text := sheet.text(row, reader.position))]
    if not filled:
        return True
    first = next(text for cell in sheet.grid.rows[row] if (text := tidy(text_of(cell))))
    if _TOTAL.match(first) or any(text.casefold().rstrip(":") in ("total", "totals") for _, text in filled):
        return True
    if any(_has_number(text) and not _NOTE.match(text) for reader, text in filled if reader.dimension not in WORDED):
        return False
    names_a_scenario = any(reader.key in ("scenarios.*.name", "tests.*.date", "cause") for reader, _ in filled)
    return bool(_NOTE.match(first)) or (len(filled) == 1 and not names_a_scenario and len(first.split()) > 2)


def _has_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or cell.strip()[:1].isdigit()


def _sums_up(sheet: HeadedSheet, data: list[int], others: list[Reader]) -> bool:
    """Whether the last row holds nothing but the sums of the columns above it."""
    *above, last = data
    filled = [reader.position for reader in others if sheet.grid.cell(last, reader.position) != ""]
    return all(
        sheet.grid.cell(last, column) == UNCALCULATED
        or (
            len(above) > 1
            and (total := _number(sheet.grid.cell(last, column)))
            and math.isclose(total, sum(_number(sheet.grid.cell(row, column)) for row in above), rel_tol=1e-3)
        )
        for column in filled
    )


def _number(cell: Cell) -> float:
    try:
        return 0.0 if isinstance(cell, Spoilt) else split_quantity(text_of(cell))[0]
    except Unreadable:
        return 0.0
