"""Declarations: facts, the settings of a profile, and solvers."""

import inspect
import sys
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from rules.engine.formula import Formula, Operand, tree_of

FACTS: dict[str, dict[str, Any]] = {}
SETTINGS: dict[str, dict[str, Any]] = {}
DECLARED_IN: dict[str, str] = {}
"""The module of each fact, by which the catalogue groups them."""


class Solver(NamedTuple):
    """A function that a formula may call, and what the ledger records of it."""

    function: Callable[..., Any]
    definition: dict[str, Any]
    is_slow: bool


SOLVERS: dict[str, Solver] = {}


def _declare(name: str, declared: dict[str, Any]) -> None:
    if name in declared:
        raise ValueError(f"{name} is declared twice")


class Fact(Formula):
    """A named quantity: entered under `key`, or else given by `formula`, or else by `default`.

    A key is a path in the record (`shell.wall`), or starts with `scenario.`, `pipe.` or `site.`. With neither
    formula nor default, an absent key is missing. `unit` is SI: `1` for a ratio, empty for text and tables.
    `origin` labels the formula's result where it is not `computed`. `share_of` is the pressure to which an
    entered percentage refers. In a symbol, `_` starts the subscript.

    Units are checked when a rule loads. A formula with a numeric coefficient, such as `175 / density**0.43`, has
    the `unit` that is stated. One that also adds unlike terms, as a fitted curve does, says that it `is_empirical`.
    """

    level = "main"

    def __init__(
        self,
        name: str,
        symbol: str,
        unit: str,
        title: str,
        formula: Operand = None,
        *,
        key: str = "",
        default: float | str | bool | None = None,
        origin: Operand = "computed",
        share_of: Formula | None = None,
        source: str = "",
        is_empirical: bool = False,
    ) -> None:
        super().__init__(["fact", name])
        _declare(name, FACTS)
        DECLARED_IN[name] = sys._getframe(1).f_globals["__name__"]
        if default is not None:
            formula, origin = default, "default"
        if formula is None and not key:
            raise ValueError(f"{name} has neither a key nor a formula")
        FACTS[name] = {
            "symbol": symbol,
            "unit": unit,
            "title": title,
            "source": source,
            "level": self.level,
            "key": key,
            "share_of": None if share_of is None else share_of.tree,
            "formula": None if formula is None else tree_of(formula),
            "origin": tree_of(origin),
            "is_empirical": is_empirical,
        }


class PipeFact(Fact):
    """A fact that each pipe has for itself. A device's pipes read all other facts from their scenario's sheet."""

    level = "pipe"


class Limit(Formula):
    """A value that a profile holds. `standard` is the built-in one; `between` or `choices` bound a company's."""

    section = "limits"

    def __init__(
        self,
        name: str,
        symbol: str,
        unit: str,
        title: str,
        standard: float | str | bool | None,
        *,
        between: tuple[float, float] | None = None,
        choices: tuple[str, ...] = (),
        source: str = "",
    ) -> None:
        super().__init__(["setting", name])
        _declare(name, SETTINGS)
        SETTINGS[name] = {
            "symbol": symbol,
            "unit": unit,
            "title": title,
            "source": source,
            "section": self.section,
            "standard": standard,
            "between": list(between) if between else None,
            "choices": list(choices),
        }


class Assumption(Limit):
    """What a site takes for granted where a record is silent. None means that it assumes nothing."""

    section = "assumptions"


def solver(
    version: int, answer: Mapping[str, tuple[str, str]] | None = None, is_slow: bool = False
) -> Callable[[Callable[..., Any]], Callable[..., Formula]]:
    """Makes a function of plain values callable in formulas. Its docstring is what a calculation sheet shows.

    It runs only when all its arguments are known, returns JSON values, and raises `OutOfRange` where its method
    ends. A change to its results needs a new `version`. `answer` gives the title and unit of the keys of its
    answer that a sheet should show. If it `is_slow`, a search for advice may reuse its logged answers.
    """

    def declare(function: Callable[..., Any]) -> Callable[..., Formula]:
        name = function.__name__
        _declare(name, SOLVERS)
        summary = " ".join(inspect.cleandoc(function.__doc__ or "").split("\n\n")[0].split())
        shown = {key: list(described) for key, described in (answer or {}).items()}
        SOLVERS[name] = Solver(function, {"version": version, "summary": summary, "answer": shown}, is_slow)

        def call(*arguments: Operand) -> Formula:
            try:
                inspect.signature(function).bind(*arguments)
            except TypeError as error:
                raise TypeError(f"the solver {name} is called wrongly: {error}") from None
            return Formula(["call", name, *map(tree_of, arguments)])

        return call

    return declare
