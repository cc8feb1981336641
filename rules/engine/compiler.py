"""Turns the installed catalogue's trees into Python functions, once for each profile and subject.

Only declared code comes here. Trees from a ledger or a report go to `interpreter`, which runs no code.
"""

import functools
import math
from collections.abc import Callable, Mapping
from types import CodeType, FunctionType
from typing import Any

from rules.engine import entered
from rules.engine.decision import Decider, Reader
from rules.engine.definitions import Definitions
from rules.engine.fact import SOLVERS
from rules.engine.formula import Tree
from rules.engine.operations import NOT_FINITE, OF_ONE_VALUE, OPERATIONS
from rules.engine.sheet import NOTHING, Sheet
from rules.engine.source import Scope, Source
from rules.engine.unknown import Unknown, unknown_among

FACT = """
def read(s, again):
    f = s.facts
    try:
        {work}
    except Exception as error:
        return {on_error}
    if {is_amiss}:
        return s.amiss({name!r}, value)
    f[{name!r}] = value
    return value
"""
"""A fact's function: it works the value out, lets no NaN or error through, and keeps the value on the sheet."""
PART_OF_CHECK = """
def read(s, again):
    f = s.facts
    try:
        return {expression}
    except TypeError:
        {on_error}
"""


@functools.cache
def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    """A solver as formulas call it. One that takes only words is a look-up, and its answers are kept."""

    def call(*arguments: Any) -> Any:
        for argument in arguments:
            if type(argument) is Unknown:
                return unknown_among(arguments)
        answer = function(*arguments)
        for part in answer.values() if type(answer) is dict else (answer,):
            if isinstance(part, float) and part - part:
                raise OverflowError(NOT_FINITE)
        return answer

    takes = [kind for name, kind in function.__annotations__.items() if name != "return"]
    is_look_up = takes == [str] * function.__code__.co_argcount
    return functools.lru_cache(maxsize=1024)(call) if is_look_up else call


def _not_yet_compiled(sheet: Sheet, again: Callable[[Sheet, bool], Any]) -> Any:
    return again(sheet, True)


class Program(dict[str, Reader]):
    """For one subject: the function of each fact, and the checks that judge it."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any], subject: str) -> None:
        self._scope = Scope(definitions["facts"], settings, subject, self.__getitem__)
        self._names: dict[str, Any] = {
            "Unknown": Unknown,
            "NOTHING": NOTHING,
            "PARTS": (dict, list),
            "level": entered.level,
            "difference": entered.difference,
            "power": math.pow,
            **OF_ONE_VALUE,
            **{f"op_{name}": operation for name, operation in OPERATIONS.items()},
            **{f"solve_{name}": _guarded(solver.function) for name, solver in SOLVERS.items()},
        }
        self.deciders = [
            Decider(name, rule["version"], check, self._reader).decide
            for name, rule in definitions["rules"].items()
            for check in rule["checks"]
            if subject in check["judged_on"]
        ]

    def __missing__(self, name: str) -> Reader:
        if self._scope.is_borrowed(name):
            return lambda sheet: sheet.main[name]
        function = self._function(name, functools.partial(self._fact, name))
        self._names[f"fact_{name}"] = self[name] = function
        return function

    def _reader(self, tree: Tree) -> Reader:
        if tree[0] == "const":
            return lambda sheet: tree[1]
        return self._function("check", functools.partial(self._part_of_check, tree))

    def _function(self, name: str, write: Callable[[bool], str]) -> Reader:
        """A function that is compiled from hopeful source when it is first called, and from careful if that raises.

        Its code is replaced in place, so that those who hold it pay nothing for the delay.
        """

        @functools.cache
        def code(is_hopeful: bool) -> CodeType:
            module = compile(write(is_hopeful), f"<{name}>", "exec")
            return next(each for each in module.co_consts if isinstance(each, CodeType))

        def again(sheet: Sheet, is_hopeful: bool) -> Any:
            read.__code__ = code(is_hopeful)
            return read(sheet)

        read = FunctionType(_not_yet_compiled.__code__, self._names, name, (again,))
        return read

    def _fact(self, name: str, is_hopeful: bool) -> str:
        on_error, is_amiss = f"s.amiss({name!r}, error)", "value.__class__ is Unknown"
        if is_hopeful:
            on_error = f"again(s, False) if error.__class__ is TypeError else {on_error}"
        if not self._scope.is_truth(["fact", name]):
            is_amiss = f"(value - value if value.__class__ is float else {is_amiss})"
        work = "\n        ".join(Source(self._scope, is_hopeful).lines(name))
        return FACT.format(name=name, work=work, on_error=on_error, is_amiss=is_amiss)

    def _part_of_check(self, tree: Tree, is_hopeful: bool) -> str:
        expression = Source(self._scope, is_hopeful).expression(tree)
        return PART_OF_CHECK.format(expression=expression, on_error="return again(s, False)" if is_hopeful else "raise")


class Programs(dict[str, Program]):
    """The program of each subject, under one profile."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any]) -> None:
        self.definitions, self.settings = definitions, settings

    def __missing__(self, subject: str) -> Program:
        self[subject] = program = Program(self.definitions, self.settings, subject)
        return program
