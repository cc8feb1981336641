"""Writes a tree as an engineer would: in symbols, or with the numbers put in."""

import math
from collections.abc import Sequence
from typing import Any

from rules.engine.definitions import Definitions
from rules.engine.formula import Tree
from rules.engine.interpreter import LoggedView, NotLogged
from rules.engine.unknown import Unknown

CHOICE, EITHER, BOTH, COMPARISON, SUM, PRODUCT, POWER, ATOM = range(8)
"""How tightly a piece of formula binds."""
SIGNS = {
    "or": ("or", EITHER),
    "and": ("and", BOTH),
    **{name: (sign, COMPARISON) for name, sign in zip(("le", "lt", "ge", "gt", "eq", "ne"), "≤<≥>=≠", strict=True)},
    "add": ("+", SUM),
    "sub": ("−", SUM),
}
FUNCTIONS = {"log10": "log", "sum": "Σ"}
COEFFICIENT_DIGITS = 10

Piece = tuple[str, int]


class Notation:
    """Plain text. A subclass sets the same formulas in another medium by replacing the public methods.

    With `numbers`, a logged sheet, each fact is replaced by its value in SI.
    """

    fraction_binds = PRODUCT
    """`ATOM` where a fraction is stacked, and so needs no brackets inside or around it."""

    def __init__(self, definitions: Definitions, numbers: LoggedView | None = None) -> None:
        self.definitions, self.numbers = definitions, numbers

    def words(self, words: str) -> str:
        """Literal text. All text from a record or a definition passes through here."""
        return words

    def symbol(self, symbol: str) -> str:
        """A fact's symbol, in which `_` starts the subscript."""
        return self.words(symbol)

    def key(self, key: str) -> str:
        """The key under which a value is entered."""
        return self.words(key)

    def number(self, value: float) -> str:
        """A number, to six figures."""
        if value == math.pi:
            return "π"
        return (f"{value:.0f}" if 1e6 <= abs(value) < 1e9 else f"{value:.6g}").replace("-", "−")

    def coefficient(self, value: float) -> str:
        """A number in a formula, as it was published. The terms of a fitted curve may nearly cancel."""
        return f"{value:.{COEFFICIENT_DIGITS}g}".replace("-", "−")

    def brackets(self, inner: str) -> str:
        """A group."""
        return f"({inner})"

    def product(self, left: str, right: str) -> str:
        """Two factors."""
        return f"{left} × {right}" if self.numbers else f"{left}·{right}"

    def fraction(self, above: str, below: str) -> str:
        """A quotient."""
        return f"{above}/{below}"

    def power(self, base: str, exponent: str, is_simple: bool) -> str:
        """A power. `is_simple` says that the exponent is one number or symbol."""
        raised = {"2": "²", "3": "³"}.get(exponent) or (f"^{exponent}" if is_simple else f"^({exponent})")
        return base + raised

    def root(self, inner: str) -> str:
        """A square root."""
        return f"√({inner})"

    def call(self, name: str, arguments: Sequence[str]) -> str:
        """A function or a solver."""
        return self.words(name) + self.brackets(", ".join(arguments))

    def __call__(self, tree: Tree) -> str:
        """The tree, written out."""
        return self._piece(tree)[0]

    def enclosed(self, tree: Tree) -> str:
        """The same, in brackets if it has cases of its own."""
        return self._bound(tree, EITHER)

    def _bound(self, tree: Tree, least: int) -> str:
        written, binds = self._piece(tree)
        return written if binds >= least else self.brackets(written)

    def _value(self, value: Any) -> Piece:
        if isinstance(value, bool | None | Unknown):
            return self.words(
                "yes" if value is True else "no" if value is False else "none" if value is None else "?"
            ), ATOM
        if isinstance(value, list):
            return ", ".join(self._value(part)[0] for part in value), CHOICE
        if isinstance(value, str):
            return self.words(f"“{value}”"), ATOM
        written = self.number(value)
        return written, SUM if value < 0 else PRODUCT if "e" in written else ATOM

    def _logged(self, tree: Tree) -> Piece | None:
        """A leaf's number, where numbers are asked for and it is no table."""
        if self.numbers is None or tree[0] not in ("fact", "setting", "each", "one", "count", "item"):
            return None
        try:
            value = self.numbers.evaluate(tree)
        except (NotLogged, LookupError, TypeError):
            return None
        parts = value if isinstance(value, list) else [value]
        return None if len(parts) > 12 or any(isinstance(part, dict | list) for part in parts) else self._value(value)

    def _piece(self, tree: Tree) -> Piece:
        if logged := self._logged(tree):
            return logged
        match tree:
            case ["const", _, symbol, *_] if self.numbers is None:
                return self.symbol(symbol), ATOM
            case ["const", float(value)] if self.numbers is None and value == float(f"{value:.{COEFFICIENT_DIGITS}g}"):
                return self.coefficient(value), self._value(value)[1]
            case ["const", value, *_]:
                return self._value(value)
            case ["fact", name]:
                return self.symbol(self.definitions["facts"][name]["symbol"]), ATOM
            case ["setting", name]:
                return self.symbol(self.definitions["settings"][name]["symbol"]), ATOM
            case ["each" | "one", link, name]:
                return self.symbol(self.definitions["facts"][name]["symbol"]) + self.words(
                    f" [{link.replace('_', ' ')}]"
                ), POWER
            case ["count", link]:
                return self.words(f"number of [{link.replace('_', ' ')}]"), POWER
            case ["given", key]:
                return self.words("the record gives ") + self.key(key), COMPARISON
            case ["passed", day]:
                return self.words("day of the check > ") + self._bound(day, SUM), COMPARISON
            case ["missing", key]:
                return self.words("needs ") + self.key(key), COMPARISON
            case ["outside", _]:
                return self.words("outside the method"), COMPARISON
            case ["by", formulas]:
                return "; ".join(self.words(f"{subject}: ") + self(part) for subject, part in formulas.items()), CHOICE
            case ["call", name, *arguments]:
                return self.call(name.replace("_", " "), [self._bound(part, EITHER) for part in arguments]), ATOM
        return self._operation(tree[0], tree[1:])

    def _operation(self, operation: str, parts: list[Tree]) -> Piece:
        if operation in SIGNS:
            sign, binds = SIGNS[operation]
            right = self._bound(parts[1], binds if operation in ("and", "or") else binds + 1)
            return f"{self._bound(parts[0], binds)} {self.words(sign)} {right}", binds
        stacked = self.fraction_binds == ATOM
        match operation:
            case "mul":
                left = self._bound(parts[0], POWER if parts[0][0] == "div" else PRODUCT)
                return self.product(left, self._bound(parts[1], PRODUCT)), PRODUCT
            case "div":
                above, below = (CHOICE, CHOICE) if stacked else (PRODUCT, POWER)
                return self.fraction(
                    self._bound(parts[0], above), self._bound(parts[1], below)
                ), POWER if stacked else PRODUCT
            case "pow":
                exponent, binds = self._piece(parts[1])
                return self.power(self._bound(parts[0], ATOM), exponent, binds == ATOM), POWER
            case "sqrt":
                return self.root(self(parts[0])), POWER
            case "neg":
                return "−" + self._bound(parts[0], PRODUCT), SUM
            case "not" if parts[0][0] == "eq":
                return self._operation("ne", parts[0][1:])
            case "not":
                return self.words("not ") + self._bound(parts[0], SUM), BOTH
            case "known":
                return self._bound(parts[0], SUM) + self.words(" is known"), COMPARISON
            case "in":
                return self._bound(parts[0], SUM) + self.words(" is one of ") + self.brackets(
                    ", ".join(map(self, parts[1:]))
                ), COMPARISON
            case "item" if parts[1][0] == "const":
                return self.words(f"{str(parts[1][1]).replace('_', ' ')} of ") + self._bound(parts[0], POWER), PRODUCT
            case "when":
                then, condition = self._bound(parts[1], EITHER), self._bound(parts[0], EITHER)
                return then + self.words(" if ") + condition + self.words(", else ") + self(parts[2]), CHOICE
            case "first":
                return self._bound(parts[0], EITHER) + self.words(" if known, else ") + self(parts[1]), CHOICE
        return self.call(FUNCTIONS.get(operation, operation), [self(part) for part in parts]), ATOM
