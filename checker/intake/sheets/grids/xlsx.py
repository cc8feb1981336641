"""The markup of an Office Open XML workbook (.xlsx, .xlsm)."""

import posixpath
import zipfile

from checker.intake.sheets.grids.conditions import Condition
from checker.intake.sheets.grids.fonts import PLAIN, Font, Run
from checker.intake.sheets.grids.formats import BUILT_IN, NumberFormat, number_format
from checker.intake.sheets.grids.grid import Span, column_letters, position_of, span_of
from checker.intake.sheets.grids.limits import check_extent
from checker.intake.sheets.grids.markup import ERROR, Attributes, Markup, scan

WORKBOOK = "xl/workbook.xml"
_SHIFTS = {"superscript": 1, "subscript": -1}
_SIGNS = {
    "lessThan": "<",
    "lessThanOrEqual": "<=",
    "greaterThan": ">",
    "greaterThanOrEqual": ">=",
    "equal": "=",
    "notEqual": "<>",
}


def survey(archive: zipfile.ZipFile) -> dict[str, Markup]:
    """The markup of each sheet, by name."""
    members = {member.lower(): member for member in archive.namelist()}
    workbook = _elements(archive, WORKBOOK)
    targets = {
        found["Id"]: found["Target"]
        for name, found in _elements(archive, "xl/_rels/workbook.xml.rels")
        if name == "Relationship"
    }
    styles = _Styles(_elements(archive, members["xl/styles.xml"]) if "xl/styles.xml" in members else [])
    shared = _Texts()
    if "xl/sharedstrings.xml" in members:
        scan(archive, members["xl/sharedstrings.xml"], shared.opened, shared.closed, shared.text)
    recalculates = any(found.get("fullCalcOnLoad") in ("1", "true") for _, found in workbook)
    sheets = {}
    for name, found in workbook:
        link = next((value for key, value in found.items() if key.endswith(":id")), "")
        if name == "sheet" and link in targets:
            member = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
            sheet = _Sheet(found["name"], styles, shared.rich, Markup(recalculates=recalculates))
            scan(archive, members[member.lower()], sheet.opened, text=sheet.text)
            sheets[found["name"]] = sheet.markup
    return sheets


def _elements(archive: zipfile.ZipFile, member: str) -> list[tuple[str, Attributes]]:
    found: list[tuple[str, Attributes]] = []
    scan(archive, member, lambda name, attributes: found.append((_local(name), attributes)))
    return found


class _Styles:
    """The number formats and fonts that carry a meaning, by the style's number as a cell writes it."""

    def __init__(self, elements: list[tuple[str, Attributes]]) -> None:
        codes, section = dict(BUILT_IN), ""
        fonts: list[Font] = []
        used: list[Attributes] = []
        self.conditional: list[tuple[NumberFormat | None, bool]] = []
        for name, found in elements:
            if name in ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs", "extLst"):
                section = name
            elif (section, name) == ("numFmts", "numFmt"):
                codes[int(found["numFmtId"])] = found["formatCode"]
            elif (section, name) == ("fonts", "font"):
                fonts.append(PLAIN)
            elif section == "fonts" and fonts:
                fonts[-1] = _with_effect(fonts[-1], name, found)
            elif (section, name) == ("cellXfs", "xf"):
                used.append(found)
            elif (section, name) == ("dxfs", "dxf"):
                self.conditional.append((None, False))
            elif (section, name) == ("dxfs", "numFmt"):
                self.conditional[-1] = number_format(found.get("formatCode", "")), self.conditional[-1][1]
            elif (section, name) == ("dxfs", "strike"):
                self.conditional[-1] = self.conditional[-1][0], _with_effect(PLAIN, name, found).struck
        meanings = (number_format(codes.get(int(found.get("numFmtId", 0)), "")) for found in used)
        self.formats = {str(style): meaning for style, meaning in enumerate(meanings) if meaning}
        by_number = {str(number): font for number, font in enumerate(fonts) if font != PLAIN}
        fonts_used = (by_number.get(found.get("fontId", "0")) for found in used)
        self.fonts = {str(style): font for style, font in enumerate(fonts_used) if font}


def _with_effect(font: Font, name: str, attributes: Attributes) -> Font:
    if name == "strike":
        return font._replace(struck=attributes.get("val", "1") in ("1", "true"))
    return font._replace(shift=_SHIFTS.get(attributes.get("val", ""), 0)) if name == "vertAlign" else font


class _Texts:
    """Follows texts as their elements open, and keeps the runs of each that has fonts of its own, by its number."""

    def __init__(self) -> None:
        self.rich: dict[str, list[Run]] = {}
        self.count = 0
        self.runs: list[Run] = []
        self.is_read = self.is_phonetic = False

    def opened(self, name: str, attributes: Attributes) -> None:
        name = _local(name)
        self.is_read = name == "t" and bool(self.runs) and not self.is_phonetic
        if name in ("si", "is"):
            self.count, self.runs, self.is_phonetic = self.count + 1, [], False
        elif name == "r":
            self.runs.append(("", None))
            self.rich[str(self.count - 1)] = self.runs
        elif name == "rPh":
            self.is_phonetic = True
        elif name in ("rPr", "strike", "vertAlign") and self.runs:
            self.runs[-1] = self.runs[-1][0], _with_effect(self.runs[-1][1] or PLAIN, name, attributes)

    def closed(self, _: str) -> None:
        self.is_read = False

    def text(self, text: str) -> None:
        if self.is_read:
            self.runs[-1] = self.runs[-1][0] + text.replace("_x000D_", ""), self.runs[-1][1]


class _Sheet:
    """Follows the elements of one worksheet as they open."""

    def __init__(self, name: str, styles: _Styles, shared: dict[str, list[Run]], markup: Markup) -> None:
        self.name, self.styles, self.shared, self.markup = name, styles, shared, markup
        self.row = self.column = -1
        self.cell: Attributes = {}
        self.element = ""
        self.inline = _Texts()
        self.spans: list[Span] = []
        self.rule: Attributes = {}

    def opened(self, name: str, attributes: Attributes) -> None:
        self.element = name = _local(name) if ":" in name else name
        if name == "c":
            self.cell = attributes
            self.row, self.column = position_of(attributes["r"]) if "r" in attributes else (self.row, self.column + 1)
        elif name == "v":
            self._filled()
        elif name in ("is", "t", "r", "rPr", "strike", "vertAlign", "rPh") and self.cell:
            self.inline.opened(name, attributes)
            if name == "is":
                self._filled()
            elif name == "r":
                self.markup.runs[self.row, self.column] = self.inline.runs
        elif name == "f" and self.cell and self.cell.get("t") != "str":
            self.markup.formulas.append((self.row, self.column))
            self._filled()
        elif name == "row":
            self.row, self.column = int(attributes.get("r", self.row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.markup.hidden_rows.add(self.row)
        elif name == "mergeCell":
            self.markup.merged.append(span_of(attributes["ref"]))
        elif name == "conditionalFormatting":
            self.spans = list(map(span_of, attributes.get("sqref", "").split()))
        elif name == "cfRule":
            self._add_condition(attributes)
        elif name == "extLst":
            self.cell = {}  # Extensions hold formulas too, but of no cell.

    def text(self, text: str) -> None:
        if self.element == "v":
            if (kind := self.cell.get("t")) == "s" and text in self.shared:
                self.markup.runs[self.row, self.column] = self.shared[text]
            elif kind == "e" and text.startswith("#"):
                self.markup.errors[self.row, self.column] = text
        elif self.element == "t":
            self.inline.text(text)
        elif self.element == "formula" and self.rule:
            # A test of the cell's own value is the same as a formula that names the first cell of the range.
            sign, (top, left, _, _) = _SIGNS.get(self.rule.get("operator", "")), self.spans[0]
            formula = f"{column_letters(left)}{top + 1}{sign}{text}" if self.rule["type"] == "cellIs" else text
            self.markup.conditions[-1], self.rule = self.markup.conditions[-1]._replace(formula=formula), {}
        self.element = ""

    def _add_condition(self, rule: Attributes) -> None:
        meaning, strikes = self.styles.conditional[int(rule["dxfId"])] if "dxfId" in rule else (None, False)
        self.rule = rule if self.spans and (meaning or strikes) else {}
        if self.rule:
            self.markup.conditions.append(Condition(self.spans, "", meaning, strikes))

    def _filled(self) -> None:
        markup, cell = self.markup, self.cell
        if self.row > markup.last_row or self.column > markup.last_column:
            markup.last_row, markup.last_column = max(markup.last_row, self.row), max(markup.last_column, self.column)
            check_extent(self.name, markup.last_row, markup.last_column)
        style = cell.get("s", "0")
        if cell.get("t") == "e":
            markup.errors[self.row, self.column] = ERROR
        elif style in self.styles.formats:
            markup.formats[self.row, self.column] = self.styles.formats[style]
        if style in self.styles.fonts:
            markup.fonts[self.row, self.column] = self.styles.fonts[style]


def _local(name: str) -> str:
    return name.rpartition(":")[2]
