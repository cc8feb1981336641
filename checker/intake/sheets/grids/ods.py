"""The markup of an OpenDocument workbook (.ods)."""

import re
import zipfile
from itertools import product

from checker.intake.sheets.grids.conditions import Condition
from checker.intake.sheets.grids.fonts import PLAIN, Font, Run
from checker.intake.sheets.grids.formats import number_format
from checker.intake.sheets.grids.grid import Span, column_letters, span_of
from checker.intake.sheets.grids.limits import MOST_ROWS, check_extent
from checker.intake.sheets.grids.markup import ERROR, Attributes, Markup, scan
from checker.intake.sheets.grids.ods_styles import Styles

CONTENT = "content.xml"
_MOST_COLUMNS = 16_384
_CELLS = ("table:table-cell", "table:covered-table-cell")
_BLANKS = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}


def survey(archive: zipfile.ZipFile) -> dict[str, Markup]:
    """The markup of each sheet, by name."""
    content = _Content()
    for member in ("styles.xml", CONTENT):
        if member in archive.namelist():
            scan(archive, member, content.opened, content.closed, content.text)
    return content.sheets


class _Content:
    """Follows the elements as they open. Rows and cells may each stand for many like ones."""

    def __init__(self) -> None:
        self.sheets: dict[str, Markup] = {}
        self.styles = Styles()
        self.name, self.markup = "", Markup()
        self.rows = self.columns = range(0)
        self.row_style = ""
        self.column_styles: list[str] = []
        self.spans: list[Span] = []
        self.cell: Attributes = {}
        """The open cell, if it is filled and no comment is open in it."""
        self.commented: Attributes = {}
        self.fonts: list[Font] = []
        """Of the open paragraph, and of each open span in it."""
        self.runs: list[Run] = []

    def opened(self, name: str, attributes: Attributes) -> None:
        if name in _CELLS:
            self._cell(attributes)
        elif self.cell:
            self._within_cell(name, attributes)
        elif name == "table:table-row":
            self.rows, self.columns = _next(self.rows, attributes, "table:number-rows-repeated"), range(0)
            self.row_style = attributes.get("table:default-cell-style-name", "")
            if attributes.get("table:visibility", "visible") != "visible":
                self.markup.hidden_rows.update(range(self.rows.start, min(self.rows.stop, MOST_ROWS)))
        elif name == "table:table-column":
            count = min(
                int(attributes.get("table:number-columns-repeated", 1)), _MOST_COLUMNS - len(self.column_styles)
            )
            self.column_styles += [attributes.get("table:default-cell-style-name", "")] * count
        elif name == "table:table":
            self.name, self.rows, self.column_styles = attributes.get("table:name", ""), range(0), []
            self.markup = self.sheets[self.name] = Markup()
        elif name == "calcext:conditional-format":
            addresses = re.sub(r"(?:'[^']*'|[^\s:.']*)\.", "", attributes["calcext:target-range-address"])
            self.spans = list(map(span_of, addresses.split()))
        elif name == "calcext:condition" and self.spans:
            self._condition(attributes)
        else:
            self.styles.opened(name, attributes)

    def closed(self, name: str) -> None:
        if name in _CELLS:
            if self.cell:
                self._close_cell()
        elif name == "office:annotation":
            self.cell, self.commented = self.commented, {}
        elif not self.cell:
            self.styles.closed(name)
        elif name in ("text:p", "text:span"):
            self.fonts.pop()

    def text(self, text: str) -> None:
        if self.fonts and self.cell:
            self.runs.append((text, self.fonts[-1]))
        else:
            self.styles.text(text)

    def _cell(self, attributes: Attributes) -> None:
        markup, kind = self.markup, attributes.get("office:value-type")
        rows, columns = self.rows, _next(self.columns, attributes, "table:number-columns-repeated")
        self.columns = columns
        down, across = (int(attributes.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down > 1 or across > 1:
            markup.merged.append((rows.start, columns.start, rows.start + down - 1, columns.start + across - 1))
        if not kind and "table:formula" not in attributes:
            return
        markup.last_row, markup.last_column = rows.stop - 1, max(markup.last_column, columns.stop - 1)
        check_extent(self.name, markup.last_row, markup.last_column)
        self.cell, self.runs, self.fonts = attributes, [], []
        for column in columns:
            style = self._style(column)
            meaning = self.styles.number_format(style) or (number_format("0%") if kind == "percentage" else None)
            if meaning and kind in ("float", "percentage", "currency"):
                markup.formats.update(((row, column), meaning) for row in rows)
            if (font := self.styles.font(style, PLAIN)) != PLAIN:
                markup.fonts.update(((row, column), font) for row in rows)

    def _within_cell(self, name: str, attributes: Attributes) -> None:
        if name == "text:p":
            self.fonts.append(self.styles.font(self._style(self.columns.start), PLAIN))
            self.runs.append(("\n" if self.runs else "", self.fonts[-1]))
        elif name == "text:span":
            self.fonts.append(self.styles.font(attributes.get("text:style-name", ""), (self.fonts or [PLAIN])[-1]))
        elif name in _BLANKS:
            self.text(_BLANKS[name])
        elif name == "office:annotation":
            self.cell, self.commented = {}, self.cell

    def _close_cell(self) -> None:
        cell, self.cell, positions = self.cell, {}, product(self.rows, self.columns)
        if cell.get("calcext:value-type") == "error":
            shown = "".join(text for text, _ in self.runs)
            self.markup.errors.update(dict.fromkeys(positions, shown if shown.startswith("#") else ERROR))
        elif "office:value-type" not in cell:
            # A formula that gives the empty text is saved with an empty paragraph, and no type either.
            self.markup.formulas += () if self.runs else positions
        elif len({font for _, font in self.runs}) > 1:
            self.markup.runs.update(dict.fromkeys(positions, self.runs))

    def _condition(self, attributes: Attributes) -> None:
        style, test = self.styles.named(attributes["calcext:apply-style-name"]), attributes["calcext:value"]
        meaning, strikes = self.styles.number_format(style), self.styles.font(style, PLAIN).struck
        top, left, _, _ = self.spans[0]
        first_cell = f"{column_letters(left)}{top + 1}"
        # A formula is written for a cell of its own choosing, which is nearly always the first.
        is_for_first = attributes.get("calcext:base-cell-address", "").replace("$", "").endswith(f".{first_cell}")
        formula = re.sub(r"^formula-is|\[\.|\]", "", test) if is_for_first else ""
        if meaning or strikes:
            formula = first_cell + test.replace("!=", "<>") if test[:1] in "<>=!" else formula
            self.markup.conditions.append(Condition(self.spans, formula, meaning, strikes))

    def _style(self, column: int) -> str:
        of_column = self.column_styles[column] if column < len(self.column_styles) else ""
        return self.cell.get("table:style-name") or self.row_style or of_column


def _next(last: range, attributes: Attributes, repeated: str) -> range:
    return range(last.stop, last.stop + max(1, int(attributes.get(repeated, 1))))
