"""What each operation of a tree does, to known and to unknown values."""

import math
import operator
from collections.abc import Callable
from typing import Any

from rules.engine.unknown import Unknown, unknown_among

TOLERANCE = 1e-9
"""A value this close to a bound is on it, so that a change of units never moves a verdict."""
NOT_FINITE = "the result is not a finite number"


def at_most(a: Any, b: Any) -> Any:
    """a ≤ b, within the tolerance."""
    excess = a - b
    if excess.__class__ is Unknown:
        return excess
    return excess <= 0 or excess <= TOLERANCE * max(abs(a), abs(b))


def _above(a: Any, b: Any) -> Any:
    excess = a - b
    if excess.__class__ is Unknown:
        return excess
    return excess > 0 and excess > TOLERANCE * max(abs(a), abs(b))


def _equal(a: Any, b: Any) -> Any:
    if a.__class__ is Unknown or b.__class__ is Unknown:
        return unknown_among((a, b))
    return a == b


def _not(a: Any) -> Any:
    return a if a.__class__ is Unknown else not a


def _known(a: Any) -> Any:
    return a.__class__ is not Unknown or (a if a.stated else False)


def _logic(deciding: bool) -> Callable[[Any, Any], Any]:
    def combine(a: Any, b: Any) -> Any:
        if a is deciding or b is deciding:
            return deciding
        if (unknown := unknown_among((a, b))) is None:
            return not deciding
        # Either side alone could settle it, so one that is stated to be unknown is enough to bar a fallback.
        is_stated = any(side.__class__ is Unknown and side.stated for side in (a, b))
        return Unknown(unknown.missing, unknown.causes, True) if is_stated else unknown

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


OF_ONE_VALUE: dict[str, Callable[[Any], float]] = {
    "sqrt": math.sqrt,
    "log10": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "tanh": math.tanh,
    "abs": abs,
    "sum": math.fsum,
}
OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": operator.truediv,
    "neg": operator.neg,
    "pow": _power,
    "le": at_most,
    "ge": lambda a, b: at_most(b, a),
    "lt": lambda a, b: _above(b, a),
    "gt": _above,
    "eq": _equal,
    "ne": lambda a, b: _not(_equal(a, b)),
    "in": lambda a, *choices: a if a.__class__ is Unknown else a in choices,
    "and": _logic(False),
    "or": _logic(True),
    "not": _not,
    "known": _known,
    **{name: _of_one(function) for name, function in OF_ONE_VALUE.items()},
    "min": strict(min),
    "max": strict(max),
    "item": strict(operator.getitem),
    "text": strict(_text),
}
