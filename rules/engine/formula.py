"""Expression trees, built with Python's operators.

A tree is plain JSON: `["mul", ["setting", "inlet_loss_share"], ["fact", "set_pressure"]]`. The ledger
keeps it in that form, and all that computes, prints or fingerprints a formula reads that form.
"""

import math
from typing import Any, TypeAlias

Tree: TypeAlias = list[Any]
Operand: TypeAlias = "Formula | float | str | bool | None"


class Formula:
    """Combine with `+ - * / **`, comparisons, `&` (and), `|` (or), `~` (not), and `[key]`."""

    def __init__(self, tree: Tree) -> None:
        self.tree = tree

    def __add__(self, other: Operand) -> "Formula":
        return node("add", self, other)

    def __radd__(self, other: Operand) -> "Formula":
        return node("add", other, self)

    def __sub__(self, other: Operand) -> "Formula":
        return node("sub", self, other)

    def __rsub__(self, other: Operand) -> "Formula":
        return node("sub", other, self)

    def __mul__(self, other: Operand) -> "Formula":
        return node("mul", self, other)

    def __rmul__(self, other: Operand) -> "Formula":
        return node("mul", other, self)

    def __truediv__(self, other: Operand) -> "Formula":
        return node("div", self, other)

    def __rtruediv__(self, other: Operand) -> "Formula":
        return node("div", other, self)

    def __pow__(self, other: Operand) -> "Formula":
        return node("pow", self, other)

    def __rpow__(self, other: Operand) -> "Formula":
        return node("pow", other, self)

    def __neg__(self) -> "Formula":
        return node("neg", self)

    def __le__(self, other: Operand) -> "Formula":
        return node("le", self, other)

    def __lt__(self, other: Operand) -> "Formula":
        return node("lt", self, other)

    def __ge__(self, other: Operand) -> "Formula":
        return node("ge", self, other)

    def __gt__(self, other: Operand) -> "Formula":
        return node("gt", self, other)

    def __eq__(self, other: Operand) -> "Formula":  # type: ignore[override]
        return node("eq", self, other)

    def __ne__(self, other: Operand) -> "Formula":  # type: ignore[override]
        return node("ne", self, other)

    def __and__(self, other: Operand) -> "Formula":
        return node("and", self, other)

    def __or__(self, other: Operand) -> "Formula":
        return node("or", self, other)

    def __invert__(self) -> "Formula":
        return node("not", self)

    def __getitem__(self, key: str | int) -> "Formula":
        """One part of a solver's answer, or of a list."""
        return node("item", self, key)

    def __bool__(self) -> bool:
        raise TypeError("a formula has no truth yet: write when(), & and | in place of if, and, or")

    def is_one_of(self, *choices: str) -> "Formula":
        """Whether the value is among the choices."""
        return node("in", self, *choices)


def tree_of(operand: Operand) -> Tree:
    """The tree of a formula or a constant."""
    return operand.tree if isinstance(operand, Formula) else ["const", operand]


def node(operation: str, *operands: Operand) -> Formula:
    """An operation on operands."""
    return Formula([operation, *map(tree_of, operands)])


def branches(tree: Tree) -> list[Tree]:
    """The trees directly beneath a tree."""
    if tree[0] == "by":
        return list(tree[1].values())
    return [part for part in tree[1:] if isinstance(part, list)]


PI = Formula(["const", math.pi])


def constant(symbol: str, unit: str, title: str, value: float) -> Formula:
    """A constant of nature or a unit of measure. It prints as its symbol, and its unit counts in the checks."""
    return Formula(["const", value, symbol, unit, title])


def sqrt(x: Operand) -> Formula:
    """The square root."""
    return node("sqrt", x)


def log10(x: Operand) -> Formula:
    """The logarithm to base 10."""
    return node("log10", x)


def ln(x: Operand) -> Formula:
    """The natural logarithm."""
    return node("ln", x)


def exp(x: Operand) -> Formula:
    """The exponential function."""
    return node("exp", x)


def tanh(x: Operand) -> Formula:
    """The hyperbolic tangent."""
    return node("tanh", x)


def absolute(x: Operand) -> Formula:
    """The size without the sign."""
    return node("abs", x)


def smallest(*operands: Operand) -> Formula:
    """The least of several values, or of one list."""
    return node("min", *operands)


def largest(*operands: Operand) -> Formula:
    """The greatest of several values, or of one list."""
    return node("max", *operands)


def total(values: Formula) -> Formula:
    """The sum of a list."""
    return node("sum", values)


def when(*parts: Operand) -> Formula:
    """`when(a, x, b, y, z)` is x if a holds, else y if b holds, else z. Only the branch taken is computed."""
    condition, then, *rest = parts
    return node("when", condition, then, rest[0] if len(rest) == 1 else when(*rest))


def known(x: Operand) -> Formula:
    """Whether the value is known. It is unknown itself only where a record states a value to be unknown."""
    return node("known", x)


def first(preferred: Operand, *fallbacks: Operand) -> Formula:
    """The first value that is known, or that a record states to be unknown; if none is, the last one."""
    return node("first", preferred, first(*fallbacks)) if fallbacks else Formula(tree_of(preferred))


def text(*parts: Operand) -> Formula:
    """The parts joined as a sentence. A list becomes `a, b, c`."""
    return node("text", *parts)


def given(key: str) -> Formula:
    """Whether the key is entered. Name the answer as a fact of its own, so that it is logged."""
    return Formula(["given", key])


def has_passed(day: Operand) -> Formula:
    """Whether the day of the check is after this one, which is written as `2021-04-03`.

    Only the answer is logged, so a result stays the same until the answer turns. Name it as a fact of its own.
    """
    return node("passed", day)


def missing(key: str) -> Formula:
    """Unknown until the key is entered."""
    return Formula(["missing", key])


def out_of_range(cause: str) -> Formula:
    """Unknown because no method covers the case. The verdict becomes `review`, with the cause."""
    return Formula(["outside", cause])


def by_subject(**formulas: Operand) -> Formula:
    """A formula for each kind of sheet, such as `line=..., outlet=...`; `other=` serves the rest."""
    return Formula(["by", {subject: tree_of(formula) for subject, formula in formulas.items()}])


def for_subject(tree: Tree, subject: str) -> Tree:
    """The branch of a `by_subject` tree that a sheet takes."""
    chosen: Tree = tree[1].get(subject) or tree[1].get("other") or ["outside", f"Not defined for a {subject}."]
    return chosen


def _name(fact: "Formula | str") -> str:
    if isinstance(fact, str):
        return fact
    if fact.tree[0] != "fact":
        raise TypeError("only a named fact can be read from another sheet")
    return str(fact.tree[1])


def each(link: str, fact: "Formula | str") -> Formula:
    """The list of a fact on every sheet behind a link. Give its name where the fact is declared later."""
    return Formula(["each", link, _name(fact)])


def one(link: str, fact: "Formula | str") -> Formula:
    """A fact on the first sheet behind a link. Where the link may be empty, ask `count` first."""
    return Formula(["one", link, _name(fact)])


def count(link: str) -> Formula:
    """How many sheets are behind a link."""
    return Formula(["count", link])
