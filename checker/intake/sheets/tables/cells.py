"""From a cell to the text that the record format reads: with its unit, and with its marks settled."""

import re

from checker.intake.sheets.grids.formats import IS_A_DATE, UNCALCULATED
from checker.intake.sheets.grids.grid import LITERAL, Cell, Formatted, Spoilt, number_text, text_of
from checker.intake.sheets.headings.mapping import Mapping, folded
from checker.intake.sheets.headings.meaning import unit_in
from checker.intake.sheets.headings.vocabulary import NOMINAL, WORDED
from checker.intake.sheets.tables.columns import Reader
from checker.intake.sheets.tables.vague import DAY_NUMBER, MONTH_ALONE, is_vague
from rules.records.numbers import EITHER_WAY, US_UNIT, has_unit, refuse_us_thousands, settle_number, split_quantity
from rules.records.spelling import TBD, Doubtful, Unreadable, is_nothing, is_unknown, letters, quoted, tidy
from rules.records.units import split_air
from rules.records.value_type import ValueType

UNKNOWN_MARK = "unknown"
"""The decimal mark of a file with semicolons and no telling number: its `12.500` is as doubtful as `12,500`."""

LARGEST_FRACTION = 0.3
"""Under a heading in %, a column of bare numbers up to this may as well hold fractions of 1."""

_NEVER_UNDER_ONE_PERCENT = ("blowdown", "burst_tolerance")
_FREE_TEXT = ("description", "documents")
_NOTE = re.compile(r"(?i)(?:^|\s*[(\[]|\s)(?:see )?notes? ?\d[\d, &]{0,12}[)\]]?$")
_DAY_MONTH_YEAR = re.compile(r"\s*[0-9]+([-/.])[0-9]+\1[0-9]+")
_ONE_QUANTITY = re.compile(r"[-+]?[.,]?[0-9](?:[^/]|/(?! ?[0-9]))*")
_VACUUM_RATING = re.compile(r"(?i)\s?(?:/|&|and)\s?(?:F\.?V\.?|full vacuum)$|^(?:F\.?V\.?|full vacuum)\s?(?:/|&|to)\s?")


class CellReader:
    """Reads the cells of one column. `largest` is the largest bare number among them."""

    def __init__(self, reader: Reader, mapping: Mapping, mark: str, largest: float) -> None:
        self.reader, self.mapping, self.mark = reader, mapping, mark
        fractions = reader.key in _NEVER_UNDER_ONE_PERCENT or reader.dimension == "share"
        self.doubtful_below = 1.0 if fractions or largest <= LARGEST_FRACTION else 0.0
        self._known: dict[tuple[Cell, Cell], tuple[str, str]] = {}

    def read(self, cell: Cell, unit_cell: Cell = "") -> tuple[str, str]:
        """The text to read (empty if absent, `TBD` if unknown), and the text as typed. Raises Unreadable."""
        if (found := self._known.get((cell, unit_cell))) is None:
            own_unit = "" if unit_cell == "" or is_nothing(text_of(unit_cell)) else tidy(text_of(unit_cell))
            typed = f"{text_of(cell).strip()} {own_unit}".strip()
            found = self._known[cell, unit_cell] = self._text(cell, own_unit or self.reader.unit), typed
        return found

    def _text(self, cell: Cell, unit: str) -> str:
        if isinstance(cell, Spoilt):
            is_date = self.reader.dimension == "date" and cell.cause == IS_A_DATE
            if is_date or (self.reader.key in _FREE_TEXT and cell != UNCALCULATED):
                return cell.text
            raise Unreadable(f"{quoted(cell.text)} {cell.cause}")
        if self.mapping.cells:
            cell = self.mapping.cells.get(folded(text_of(cell)), cell)
        if isinstance(cell, str) and self.reader.dimension not in WORDED:
            cell = self._without_idle_unit(_NOTE.sub("", tidy(cell)) or (TBD if tidy(cell) else ""))
            cell = _VACUUM_RATING.sub("", cell) if self.reader.key.endswith(("mawp", "design_pressure")) else cell
        if isinstance(cell, str) and is_nothing(cell):
            return TBD if is_unknown(cell) else ""
        if self.reader.dimension in WORDED:
            return text_of(cell).strip()
        if isinstance(cell, Formatted):
            text = cell.text if self.reader.dimension == NOMINAL else f"{number_text(cell.number)} {cell.unit}".strip()
        else:
            text = (
                number_text(cell) if isinstance(cell, float) else self._settled(tidy(cell).removeprefix(LITERAL), unit)
            )
        text = self._with_unit(text, unit) if unit else text
        return f"{text} air" if self.reader.medium == "air" and has_unit(text) and not split_air(text)[1] else text

    def _without_idle_unit(self, text: str) -> str:
        """A sizing report prints its units whether there is a number or not, as in `- PSIG`."""
        placeholder, _, unit = text.partition(" ")
        return placeholder if unit and is_nothing(placeholder) and unit_in(unit, self.reader.dimension) else text

    def _settled(self, text: str, unit: str) -> str:
        if self.reader.dimension == NOMINAL:
            return text
        try:
            if self.mark == "," and not self.mapping.decimal_mark:
                refuse_us_thousands(text, unit)
            if self.mark not in ("", UNKNOWN_MARK):
                return settle_number(text, self.mark)
            found = EITHER_WAY.match(text)
            if found and "," in found[0] and US_UNIT.match(text[found.end() :] or unit):
                return settle_number(text, ".")
            if found and not re.match(r"[0-9.,]|[eE][-+0-9]", text[found.end() :]) and (self.mark or "," in found[0]):
                raise Unreadable(
                    f"the mark in {quoted(found[0])} could be decimal or for thousands, and no other number "
                    "shows which; retype it"
                )
        except Unreadable as error:
            raise Unreadable(f'{error}, or write `decimal_mark: "."` or `","` in a mapping file (--mapping)') from None
        return text

    def _with_unit(self, text: str, unit: str) -> str:
        if has_unit(text):
            return self._with_reference(text, unit)
        if self.reader.dimension == NOMINAL:
            # Inches need no saying, and `100 in` would hide the valve size 1E2.
            in_inches = letters(unit) not in ("mm", "dn", "nb")
            return (
                text
                if in_inches and self.reader.key in ("size", "orifice") and text[:3] in ("100", "150")
                else f"{text} {unit}"
            )
        if unit == "%" and 0 < (number := split_quantity(text)[0]) < self.doubtful_below:
            raise Unreadable(
                f"{text} could be {text} % or {number_text(number * 100)} %; type the per cent sign in the cell, or "
                "format it as a percentage"
            )
        return f"{text} {unit}"

    def _with_reference(self, text: str, unit: str) -> str:
        """`150 psi` under a heading in psia is absolute."""
        if self.reader.dimension == "pressure level" and text[:1].isdigit():
            own = split_quantity(text)[1]
            if letters(own) and letters(unit).removeprefix(letters(own)) in ("a", "abs", "g"):
                return text.removesuffix(own) + unit
        return text


def bare_numbers(cells: list[Cell]) -> list[float]:
    """The numbers among a column's cells that come without a unit."""
    numbers = []
    for cell in cells:
        if isinstance(cell, float):
            numbers.append(cell)
        elif isinstance(cell, str) and (found := re.fullmatch(r"\s*(-?\d+)(?:[.,](\d+))?\s*", cell)):
            numbers.append(float(f"{found[1]}.{found[2] or 0}"))
    return numbers


def is_readable(cell: Cell, entry: ValueType, mapping: Mapping) -> bool:
    """Whether a cell is a value of this type, or so near to one that its fault is worth a message."""
    text = mapping.cells.get(folded(text_of(cell)), text_of(cell)).removeprefix(LITERAL)
    if entry.dimension == "choice" and is_vague("code", text):
        return True
    if entry.dimension == "date" and (
        MONTH_ALONE.fullmatch(text) or DAY_NUMBER.fullmatch(text) or _DAY_MONTH_YEAR.match(text)
    ):
        return True
    if not entry.is_worded and _ONE_QUANTITY.fullmatch(tidy(text)[:100]):
        return entry.dimension == "pressure level" or not re.search("[0-9] ?- ?[0-9]", text)
    try:
        entry.read(text)
    except Unreadable as error:
        return isinstance(error, Doubtful) or isinstance(cell, Spoilt)
    return True
