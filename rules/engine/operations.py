"""What each operation of a tree does, to known and to unknown values."""

import math
import operator
from collections.abc import Callable
from typing import Any

from rules.engine.unknown import Unknown, unknown_among

TOLERANCE = 1e-9
"""A value this close to a bound is on it, so that a change of units never moves a verdict."""


def at_most(a: Any, b: Any) -> Any:
    """a ≤ b, within the tolerance."""
    excess = a - b
    if excess.__class__ is Unknown:
        return excess
    return excess <= 0 or excess <= TOLERANCE * max(abs(a), abs(b))


def _below(a: Any, b: Any) -> Any:
    return _not(at_most(b, a))


def _equal(a: Any, b: Any) -> Any:
    if a.__class__ is Unknown or b.__class__ is Unknown:
        return unknown_among((a, b))
    return a == b


def _not(a: Any) -> Any:
    return a if a.__class__ is Unknown else not a


def _logic(deciding: bool) -> Callable[[Any, Any], Any]:
    def combine(a: Any, b: Any) -> Any:
        if a is deciding or b is deciding:
            return deciding
        if a.__class__ is Unknown or b.__class__ is Unknown:
            return unknown_among((a, b))
        return not deciding

    return combine


def _of_one(function: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda a: a if a.__class__ is Unknown else function(a)


def strict(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function, called only when all its arguments are known."""

    def call(*values: Any) -> Any:
        for value in values:
            if value.__class__ is Unknown:
                return unknown_among(values)
        return function(*values)

    return call


def _power(a: Any, b: Any) -> Any:
    # math.pow refuses a negative base where ** would give a complex number.
    return a + b if a.__class__ is Unknown or b.__class__ is Unknown else math.pow(a, b)


def _text(*parts: Any) -> str:
    return "".join(", ".join(map(str, part)) if isinstance(part, list) else str(part) for part in parts)


OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "pow": _power,
    "le": at_most,
    "ge": lambda a, b: at_most(b, a),
    "lt": _below,
    "gt": lambda a, b: _not(at_most(a, b)),
    "eq": _equal,
    "ne": lambda a, b: _not(_equal(a, b)),
    "in": lambda a, *choices: a if a.__class__ is Unknown else a in choices,
    "and": _logic(False),
    "or": _logic(True),
    "not": _not,
    "known": lambda a: a.__class__ is not Unknown,
    "sqrt": _of_one(math.sqrt),
    "log10": _of_one(math.log10),
    "ln": _of_one(math.log),
    "exp": _of_one(math.exp),
    "abs": _of_one(abs),
    "sum": _of_one(math.fsum),
    "min": strict(min),
    "max": strict(max),
    "item": strict(operator.getitem),
    "text": strict(_text),
}
