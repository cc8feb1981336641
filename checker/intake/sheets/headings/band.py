"""Finds the band of rows that heads a sheet: the headings, any groups above them and any units below."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from checker.intake.sheets.grids.grid import LITERAL, Cell, Grid, text_of, without_empty_end
from checker.intake.sheets.grids.limits import MOST_HEADINGS, Unreadable
from checker.intake.sheets.headings.mapping import Mapping
from checker.intake.sheets.headings.meaning import meaning_of, meanings, unit_in
from checker.intake.sheets.headings.same_value import agree
from checker.intake.sheets.headings.vocabulary import dimension_of, tables
from checker.intake.sheets.headings.words import UNIT_WORDS, in_order
from rules.records.spelling import is_nothing, letters, tidy

ROWS_SEARCHED, _COLUMNS_SEARCHED = 60, 6

UNIT_LABEL = re.compile(r"(?i)[(\[].*[)\]]|units?:?|uom|text")
"""What a row of units may have under the heading of the tags."""

_LINE_NUMBER = re.compile(r"^[0-9]{1,3}[.)]? (?=[A-Za-z])")
_QUALIFIERS = set(in_order("operating normal design ambient inlet outlet upstream vessel equipment tube shell"))
_GENERAL = set(in_order("tag no name type size length schedule pressure temperature flow density viscosity"))
"""Headings that a group above them, such as `Operating` or `Vessel`, turns into something else."""


class Band(NamedTuple):
    """The rows that hold the headings, and each column's heading as one text."""

    rows: list[int]
    main_row: int
    headings: list[str]


def headings_in(cells: Sequence[Cell], mapping: Mapping) -> int:
    """How many different known headings a row holds."""
    texts = {cell for cell in cells[:MOST_HEADINGS] if isinstance(cell, str) and not cell[:1].isdigit()}
    return sum(bool(meanings(text, mapping)) for text in texts)


def upright(grid: Grid, mapping: Mapping) -> Grid:
    """The sheet with a row for each record. On a datasheet the headings run down a column, with that of the tags."""
    if not grid.rows or len(grid.rows) > MOST_HEADINGS:
        return grid
    best = max((grid.rows[row] for row in _first_filled(grid)), key=lambda row: headings_in(row, mapping), default=[])
    fewest = max(headings_in(best, mapping), 2)
    over_tags = [column for column, cell in enumerate(best[:MOST_HEADINGS]) if _heads_tags(_text(cell), mapping)]
    for column in dict.fromkeys((*over_tags[:1], *range(_COLUMNS_SEARCHED))):
        every = [_LINE_NUMBER.sub("", _text(grid.cell(row, column))) for row in range(len(grid.rows))]
        labels = [label for label in every if label and not label[-1].isdigit() and not label.startswith(LITERAL)]
        if len(set(labels)) < fewest or headings_in(labels, mapping) < fewest:
            continue
        # Beside a row that heads the tags, a column of kinds or types can look like headings too.
        keys = {meaning.key for label in labels for meaning in meanings(label, mapping) if not meaning.loose}
        if "tag" in keys and ("set_pressure" in keys or over_tags[:1] in ([], [column])):
            turned = grid.transposed()
            turned.rows[column] = list(every)
            return turned
    return grid


def _heads_tags(label: str, mapping: Mapping) -> bool:
    return any(meaning.key == "tag" and not meaning.loose for meaning in meanings(label, mapping))


def likeliest_band(grid: Grid) -> Band:
    """Where no heading is known: the first of the rows with most words."""
    row = max(_first_filled(grid), default=0, key=lambda row: sum(_text(cell)[:1].isalpha() for cell in grid.rows[row]))
    return Band([row], row, list(map(_text, without_empty_end(grid.rows[row])[:MOST_HEADINGS])))


def _first_filled(grid: Grid) -> list[int]:
    return list(islice((row for row, cells in enumerate(grid.rows) if any(map(_text, cells))), ROWS_SEARCHED))


def find_band(grid: Grid, mapping: Mapping) -> Band | None:
    """The band around the row with most known headings; None if no row has any."""
    filled = _first_filled(grid)
    counts = [headings_in(grid.rows[row], mapping) for row in filled]
    if not any(counts):
        return None
    main = counts.index(max(counts))
    above = filled[main - 1 : main] if main and filled[main - 1] == filled[main] - 1 else []
    band = _Growing(grid, mapping, filled[main])
    if sum(map(bool, band.headings)) > MOST_HEADINGS:
        raise Unreadable(f"{grid.place(filled[main])} has more than {MOST_HEADINGS:,} headings, which is the limit")
    for row in filled[main + 1 : main + 3]:
        if not band.take_below(row):
            break
    for row in above:
        band.take_above(row)
    return Band(sorted(band.rows), filled[main], band.headings)


def _text(cell: Cell) -> str:
    return tidy(text_of(cell))


class _Growing:
    """A band that starts as one row, and takes in a neighbouring row if that adds to the headings."""

    def __init__(self, grid: Grid, mapping: Mapping, row: int) -> None:
        self.grid, self.mapping, self.rows = grid, mapping, [row]
        self.width = max(len(without_empty_end(cells)) for cells in grid.rows[max(row - 1, 0) : row + 3])
        self.headings = self._labels(row)

    def take_below(self, row: int) -> bool:
        lower = [
            "" if is_nothing(label) or (UNIT_LABEL.fullmatch(label) and "tag" in self._keys(heading)) else label
            for heading, label in zip(self.headings, self._labels(row), strict=True)
        ]
        if any(label[:1].isdigit() for label in lower) or any(map(self._names_a_record, self.headings, lower)):
            return False
        if self.headings[0] and in_order(lower[0]) in (("unit",), ("units",)):
            lower[0] = ""  # The label of a row of units.
        upper = self._spread(self.headings, lower)
        pairs = [(top, bottom) for top, bottom in zip(upper, lower, strict=True) if bottom]
        joined = sum(
            self._known(f"{top} {bottom}") or bottom[0] in "([" or bool(self._with_two_units(top, bottom))
            for top, bottom in pairs
        )
        if not joined or joined < sum(self._known(top) for top, _ in pairs) / 2:
            return False
        self.headings = [self._joined(top, bottom) for top, bottom in zip(upper, lower, strict=True)]
        self.rows.append(row)
        return True

    def take_above(self, row: int) -> None:
        upper = self._labels(row)
        if sum(label.isdigit() for label in upper) > len(self.headings) / 2:
            return  # They number the columns.
        pairs = list(zip(self._spread(upper, self.headings), self.headings, strict=True))
        if any(
            self._known(f"{top} {bottom}") and self._keys(f"{top} {bottom}") != self._keys(bottom)
            for top, bottom in pairs
        ):
            self.headings = [self._joined(top, bottom) for top, bottom in pairs]
            self.rows.append(row)

    def _labels(self, row: int) -> list[str]:
        """A row's cells. One that is merged across stands in each of its columns."""
        labels = [_text(self.grid.cell(row, column)) for column in range(self.width)]
        for top, left, _, right in self.grid.merged:
            if top == row and left < self.width:
                labels[left : right + 1] = [labels[left]] * len(labels[left : right + 1])
        return labels

    def _spread(self, upper: list[str], lower: list[str]) -> list[str]:
        """Saved as text, a merged group keeps only its first cell. It reaches as far as it makes known headings."""
        spread = upper[:1]
        for top, bottom in zip(upper[1:], lower[1:], strict=True):
            spread.append(spread[-1] if bottom and not top and self._known(f"{spread[-1]} {bottom}") else top)
        return spread

    def _joined(self, top: str, bottom: str) -> str:
        whole = f"{top} {bottom}".strip()
        if heading := self._with_two_units(top, bottom):
            return heading
        if not top or not bottom or (self._known(whole) and self._keys(whole) != self._keys(bottom)):
            return whole
        if set(in_order(bottom)) <= UNIT_WORDS:
            return whole if self._known(top) and "tag" not in self._keys(top) else bottom
        if self._known(bottom):
            qualified = _QUALIFIERS.intersection(in_order(top)) and _GENERAL.intersection(in_order(bottom)[:1])
            return whole if qualified else bottom
        return f"{top} ({bottom})" if self._known(top) and bottom[0] not in "([" else whole

    def _with_two_units(self, top: str, bottom: str) -> str:
        """The heading, if both parts have a unit. Run together, `m` over `m` would read as mm."""
        for table in tables() if top and bottom else ():
            meaning = meaning_of(top, table, self.mapping)
            if meaning and meaning.unit and (unit := unit_in(bottom, dimension := dimension_of(meaning.key, table))):
                name = top.rpartition(meaning.unit)[0].rstrip(" ,([") or top
                shorter, longer = sorted((meaning.unit, unit), key=lambda each: len(letters(each)))
                if letters(longer).removeprefix(letters(shorter)) in ("g", "a") and dimension.startswith("pressure"):
                    return f"{name} ({longer})"
                same = unit == meaning.unit or agree(f"1 {unit}", f"1 {meaning.unit}", dimension)
                return top if same else f"{name} ({meaning.unit} or {unit})"
        return ""

    def _names_a_record(self, heading: str, cell: str) -> bool:
        is_label = not cell or self._known(f"{heading} {cell}")
        return (cell.startswith(LITERAL) or not is_label) and "tag" in self._keys(heading)

    def _known(self, heading: str) -> bool:
        return bool(meanings(heading.strip(), self.mapping))

    def _keys(self, heading: str) -> list[str]:
        return [meaning.key for meaning in meanings(heading.strip(), self.mapping)]
