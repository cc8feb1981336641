"""The markup of an OpenDocument workbook (.ods)."""

import zipfile
from itertools import product

from checker.intake.sheets.grids.formats import NumberFormat
from checker.intake.sheets.grids.limits import MOST_ROWS, check_extent
from checker.intake.sheets.grids.markup import Attributes, Markup, scan

CONTENT = "content.xml"
_PERCENT = NumberFormat("", 0, True, "")
_MOST_COLUMNS = 16_384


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
        self.name, self.markup = "", Markup()
        self.rows = self.columns = range(0)
        self.column_styles: list[str] = []
        self.data_styles: dict[str, str] = {}
        self.formats: dict[str, NumberFormat] = {}
        self.format_name = ""
        self.side = ""
        """Where a text in the open number style stands: `before` or `after` the number."""
        self.in_text = False

    def opened(self, name: str, attributes: Attributes) -> None:
        if name in ("table:table-cell", "table:covered-table-cell"):
            self._cell(attributes)
        elif name == "table:table-row":
            self.rows, self.columns = _next(self.rows, attributes, "table:number-rows-repeated"), range(0)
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
        else:
            self._style(name, attributes)

    def closed(self, name: str) -> None:
        self.in_text = False
        if name == "number:number-style":
            self.side = ""
            if not self.formats[self.format_name].has_meaning:
                del self.formats[self.format_name]

    def text(self, text: str) -> None:
        if self.in_text:
            known = self.formats[self.format_name]
            self.formats[self.format_name] = (
                known._replace(before=known.before + text)
                if self.side == "before"
                else known._replace(after=known.after + text)
            )

    def _style(self, name: str, attributes: Attributes) -> None:
        if name == "style:style" and "style:data-style-name" in attributes:
            self.data_styles[attributes["style:name"]] = attributes["style:data-style-name"]
        elif name == "number:number-style":
            self.format_name, self.side = attributes["style:name"], "before"
            self.formats[self.format_name] = NumberFormat("", 0, False, "")
        elif name == "number:number" and self.side:
            digits = min(int(attributes.get("number:min-integer-digits", 0)), 30)
            self.formats[self.format_name], self.side = self.formats[self.format_name]._replace(digits=digits), "after"
        self.in_text = name == "number:text" and bool(self.side)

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
        if attributes.get("calcext:value-type") == "error":
            markup.errors += product(rows, columns)
        elif not kind:
            markup.formulas += product(rows, columns)
        elif kind in ("float", "percentage"):
            for column in columns:
                if meaning := _PERCENT if kind == "percentage" else self._format(attributes, column):
                    markup.formats.update(((row, column), meaning) for row in rows)

    def _format(self, attributes: Attributes, column: int) -> NumberFormat | None:
        of_column = self.column_styles[column] if column < len(self.column_styles) else ""
        return self.formats.get(self.data_styles.get(attributes.get("table:style-name", of_column), ""))


def _next(last: range, attributes: Attributes, repeated: str) -> range:
    return range(last.stop, last.stop + max(1, int(attributes.get(repeated, 1))))
