"""The styles of an OpenDocument workbook. Its number styles are rewritten as the format codes of other workbooks."""

import re
from functools import cache

from checker.intake.sheets.grids.fonts import Font
from checker.intake.sheets.grids.formats import NumberFormat, number_format
from checker.intake.sheets.grids.markup import Attributes

_NUMBER_STYLES = ("number:number-style", "number:percentage-style", "number:currency-style", "number:text-style")
_LONGEST_ANCESTRY = 20


class Styles:
    """Follows the elements of styles as they open. Ask for a style only once all have been read."""

    def __init__(self) -> None:
        self._styles: dict[str, Attributes] = {}
        self._style: Attributes = {}
        self._codes: dict[str, str] = {}
        self._choices: dict[str, list[tuple[str, str]]] = {}
        self._number_style = self._element = ""
        self._is_percentage = False
        self.number_format = cache(self._number_format)
        self.font = cache(self._font)

    def opened(self, name: str, attributes: Attributes) -> None:
        """Takes the start of any element outside the sheets."""
        self._element = name
        if name in ("style:style", "style:default-style"):
            self._style = self._styles[attributes.get("style:name", "(default)")] = dict(attributes)
        elif name == "style:text-properties":
            self._style.update(attributes)
        elif name in _NUMBER_STYLES:
            self._number_style, self._is_percentage = attributes["style:name"], "percentage" in name
            self._codes[self._number_style] = ""
        elif self._number_style and name == "style:map":
            condition = attributes["style:condition"].removeprefix("value()").replace("!=", "<>").replace(" ", "")
            self._choices.setdefault(self._number_style, []).append((condition, attributes["style:apply-style-name"]))
        elif self._number_style:
            self._codes[self._number_style] += _code(name, attributes)

    def closed(self, name: str) -> None:
        """Takes the end of one."""
        self._element = ""
        if name in _NUMBER_STYLES:
            self._number_style = ""
        elif name in ("style:style", "style:default-style"):
            self._style = {}

    def text(self, text: str) -> None:
        """Takes the text within one."""
        if self._number_style and self._element in ("number:text", "number:currency-symbol"):
            escaped = (sign if sign == "%" and self._is_percentage else f"\\{sign}" for sign in text)
            self._codes[self._number_style] += "".join(escaped)

    def named(self, shown_name: str) -> str:
        """The name of the style that conditional formatting calls so."""
        return next(
            (n for n, style in self._styles.items() if style.get("style:display-name") == shown_name), shown_name
        )

    def _number_format(self, style: str) -> NumberFormat | None:
        name = self._inherited(style, "style:data-style-name")
        chosen = [f"[{condition}]{self._codes.get(other, '')}" for condition, other in self._choices.get(name, ())]
        return number_format(";".join([*chosen, self._codes.get(name, "")]))

    def _font(self, style: str, outer: Font) -> Font:
        line, position = (self._inherited(style, f"style:text-{what}") for what in ("line-through-style", "position"))
        height = position.replace("super", "1").replace("sub", "-1").partition(" ")[0].rstrip("%")
        shift = (float(height) > 0) - (float(height) < 0) if re.fullmatch(r"-?[0-9.]+", height) else outer.shift
        return Font(line != "none" if line else outer.struck, shift)

    def _inherited(self, style: str, attribute: str) -> str:
        for _ in range(_LONGEST_ANCESTRY):
            found = self._styles.get(style, {})
            if attribute in found or "style:parent-style-name" not in found:
                return found.get(attribute, "")
            style = found["style:parent-style-name"]
        return ""


def _code(name: str, attributes: Attributes) -> str:
    if name == "number:number":
        digits = min(int(attributes.get("number:min-integer-digits", 0)), 30)
        thousands = (len(attributes.get("number:display-factor", "1").partition(".")[0]) - 1) // 3
        decimals = ".0" if attributes.get("number:decimal-places", "0") != "0" else ""
        return ("0" * digits or "#") + decimals + "," * thousands
    return {"number:scientific-number": "0.0E+00", "number:fraction": "?/?", "number:text-content": "@"}.get(name, "")
