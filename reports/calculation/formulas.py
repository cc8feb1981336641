"""Formulas in symbols, as text or as HTML, and with numbers put in that really give the result."""

import math
import re
from decimal import Decimal
from html import escape
from typing import Any

from markupsafe import Markup

from reports.units import spelled
from rules.engine.definitions import Definitions
from rules.engine.entered import split_key
from rules.engine.formula import Tree
from rules.engine.interpreter import LoggedView, NotLogged
from rules.engine.operations import at_most
from rules.engine.printing import ATOM, POWER, Notation, Piece
from rules.records.labels import label_of

FEWEST_DIGITS, MOST_DIGITS = 5, 15
AGREEMENT = 1e-4
"""The numbers put in get more digits until they give the result as closely as this."""
_LEAVES = ("const", "fact", "setting", "each", "one", "item")


def written(value: float, digits: int = MOST_DIGITS) -> str:
    """A number as one would type it into a calculator."""
    short = Decimal(f"{_rounded(value, digits) + 0:.{MOST_DIGITS}g}").normalize()
    return format(short, "f" if not value or 1e-7 <= abs(value) < 1e10 else "e").replace("-", "−").replace("+", "")


def _rounded(value: Any, digits: int) -> Any:
    if isinstance(value, list):
        return [_rounded(part, digits) for part in value]
    if not isinstance(value, float) or value == math.pi:
        return value
    # Whole numbers keep their digits: 101325 is no longer than 101330.
    return float(round(value)) if 10**digits <= abs(value) < 1e10 else float(f"{value:.{digits}g}")


def in_si(value: float, unit: str, digits: int = FEWEST_DIGITS) -> str:
    """A value with its SI base unit."""
    return f"{written(value, digits)}\N{NO-BREAK SPACE}{spelled(unit)}".rstrip()


def key_label(key: str) -> str:
    """A fact's key in plain words."""
    place, steps = split_key(key)
    label = label_of(
        ".".join(("scenarios", "*", *steps) if place == "scenario" else steps), kind="line" * (place == "pipe")
    )
    return re.sub(" (of|for|in) the scenario$", "", label)


class Text(Notation):
    """Formulas for a terminal."""

    digits = FEWEST_DIGITS + 1

    def number(self, value: float) -> str:
        return "π" if value == math.pi else written(value, self.digits)

    def coefficient(self, value: float) -> str:
        return written(value)

    def key(self, key: str) -> str:
        return self.words(f"the {key_label(key)}")

    def finished(self, formula: str) -> str:
        """What this notation has written, as a template must be given it."""
        return formula


class Html(Text):
    """Formulas with stacked fractions, roots, subscripts and powers. `report.css` styles them."""

    fraction_binds = ATOM

    def words(self, words: str) -> str:
        return escape(words)

    def symbol(self, symbol: str) -> str:
        base, _, subscript = map(escape, symbol.partition("_"))
        return f"{base}<sub>{subscript}</sub>" if subscript else base

    def brackets(self, inner: str) -> str:
        return f'<b class="tall">(</b>{inner}<b class="tall">)</b>' if _is_tall(inner) else f"({inner})"

    def product(self, left: str, right: str) -> str:
        return f"{left}\N{NARROW NO-BREAK SPACE}·\N{THIN SPACE}{right}"

    def fraction(self, above: str, below: str) -> str:
        return f'<span class="fraction"><span class="over">{above}</span>{below}</span>'

    def _operation(self, operation: str, parts: list[Tree]) -> Piece:
        if operation != "pow":
            return super()._operation(operation, parts)
        # A stacked fraction would be too small to read in an exponent.
        return self.power(self._bound(parts[0], ATOM), _Raised(self.definitions)(parts[1]), True), POWER

    def power(self, base: str, exponent: str, is_simple: bool) -> str:
        if exponent in ("2", "3") and not _is_tall(base):
            return super().power(base, exponent, is_simple)
        raised = ' class="high"' if _is_tall(base) else ""
        return f"{base}<sup{raised}>{exponent}</sup>"

    def root(self, inner: str) -> str:
        sign = '<b class="tall">√</b>' if _is_tall(inner) else "√"
        return f'{sign}<span class="root">{inner}</span>'

    def finished(self, formula: str) -> str:
        return Markup(formula)


class _Raised(Html):
    fraction_binds = Text.fraction_binds
    fraction = Text.fraction


def _is_tall(html: str) -> bool:
    return 'class="fraction"' in html


class _Rounded(LoggedView):
    """A sheet whose numbers are those that a reader is shown."""

    def __init__(self, sheet: LoggedView, digits: int) -> None:
        super().__init__(sheet.definitions, sheet.settings, sheet.result, sheet.place)
        self.digits = digits

    def evaluate(self, tree: Tree) -> Any:
        value = super().evaluate(tree)
        return _rounded(value, self.digits) if tree[0] in _LEAVES else value


def digits_needed(tree: Tree, sheet: LoggedView, result: float, within: float = AGREEMENT) -> int:
    """How many digits the numbers put in must have to give the result; a small difference of large ones needs many."""
    for digits in range(FEWEST_DIGITS, MOST_DIGITS):
        try:
            if math.isclose(_Rounded(sheet, digits).evaluate(tree), result, rel_tol=within):
                return digits
        except (ArithmeticError, ValueError):
            continue
        except (NotLogged, TypeError, LookupError):
            return FEWEST_DIGITS
    return MOST_DIGITS


def with_numbers(definitions: Definitions, tree: Tree, sheet: LoggedView, digits: int) -> str:
    """A formula on one line, with each quantity replaced by its value in SI base units."""
    notation = Text(definitions, sheet)
    notation.digits = digits
    return notation(tree)


def compared(trees: tuple[Tree, Tree], sheet: LoggedView, value: float, limit: float, unit: str) -> str:
    """A rule's comparison with the numbers put in, and with the sign that really holds between them."""
    is_met = at_most(value, limit)
    gap = 1 if is_met else (value - limit) / max(abs(value), abs(limit))
    least = max(FEWEST_DIGITS, 2 - math.floor(math.log10(gap)))
    sides = []
    for tree, result in zip(trees, (value, limit), strict=True):
        digits = max(least, digits_needed(tree, sheet, result, min(AGREEMENT, gap / 10)))
        numbers = with_numbers(sheet.definitions, tree, sheet, digits)
        worked = "" if numbers == written(result, digits) else f"{numbers} = "
        sides.append(worked + in_si(result, unit, digits))
    return (" ≤ " if is_met else " > ").join(sides)
