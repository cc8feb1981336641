"""The markup of an Office Open XML workbook (.xlsx, .xlsm)."""

import posixpath
import zipfile
from functools import lru_cache

from checker.intake.sheets.grids.formats import BUILT_IN, NumberFormat, number_format
from checker.intake.sheets.grids.limits import check_extent
from checker.intake.sheets.grids.markup import Attributes, Markup, Position, scan

WORKBOOK = "xl/workbook.xml"
_DIGITS = "0123456789"


def survey(archive: zipfile.ZipFile) -> dict[str, Markup]:
    """The markup of each sheet, by name."""
    members = {member.lower(): member for member in archive.namelist()}
    workbook = _elements(archive, WORKBOOK)
    targets = {
        found["Id"]: found["Target"]
        for name, found in _elements(archive, "xl/_rels/workbook.xml.rels")
        if name == "Relationship"
    }
    formats = _formats(_elements(archive, members["xl/styles.xml"])) if "xl/styles.xml" in members else {}
    recalculates = any(found.get("fullCalcOnLoad") in ("1", "true") for _, found in workbook)
    sheets = {}
    for name, found in workbook:
        link = next((value for key, value in found.items() if key.endswith(":id")), "")
        if name == "sheet" and link in targets:
            member = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
            sheet = _Sheet(found["name"], formats, Markup(recalculates=recalculates))
            scan(archive, members[member.lower()], sheet.opened)
            sheets[found["name"]] = sheet.markup
    return sheets


def _elements(archive: zipfile.ZipFile, member: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    scan(archive, member, lambda name, attributes: found.append((_local(name), attributes)))
    return found


def _formats(styles: list[tuple[str, Attributes]]) -> dict[str, NumberFormat]:
    """The formats that carry a meaning, by the style's number as a cell writes it."""
    codes, used, section = dict(BUILT_IN), [], ""
    for name, found in styles:
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif (section, name) == ("numFmts", "numFmt"):
            codes[int(found["numFmtId"])] = found["formatCode"]
        elif (section, name) == ("cellXfs", "xf"):
            used.append(int(found.get("numFmtId", 0)))
    meanings = (number_format(codes.get(code, "")) for code in used)
    return {str(style): meaning for style, meaning in enumerate(meanings) if meaning}


class _Sheet:
    """Follows the elements of one worksheet as they open."""

    def __init__(self, name: str, formats: dict[str, NumberFormat], markup: Markup) -> None:
        self.name, self.formats, self.markup = name, formats, markup
        self.row = self.column = -1
        self.cell: Attributes = {}

    def opened(self, name: str, attributes: Attributes) -> None:
        if ":" in name:
            name = _local(name)
        if name == "c":
            self.cell = attributes
            self.row, self.column = _position(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
        elif name in ("v", "is"):
            self._filled()
        elif name == "f" and self.cell and self.cell.get("t") != "str":
            self.markup.formulas.append((self.row, self.column))
            self._filled()
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.markup.hidden_rows.add(self.row)
        elif name == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            self.markup.merged.append((*_position(first), *_position(last or first)))
        elif name == "extLst":
            self.cell = {}  # Extensions hold formulas too, but of no cell.

    def _filled(self) -> None:
        markup, cell = self.markup, self.cell
        if self.row > markup.last_row or self.column > markup.last_column:
            markup.last_row, markup.last_column = max(markup.last_row, self.row), max(markup.last_column, self.column)
            check_extent(self.name, markup.last_row, markup.last_column)
        if cell.get("t") == "e":
            markup.errors.append((self.row, self.column))
        elif meaning := self.formats.get(cell.get("s", "0")):
            markup.formats[self.row, self.column] = meaning


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _position(address: str) -> Position:
    letters = address.rstrip(_DIGITS)
    return int(address[len(letters) :]) - 1, _column(letters)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"{letters[:20]} is no column")
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
