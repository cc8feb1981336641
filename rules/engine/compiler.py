"""Turns the installed catalogue's trees into Python functions, once for each profile and subject.

Only declared code comes here. Trees from a ledger or a report go to `interpreter`, which runs no code.
"""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

from rules.engine import entered
from rules.engine.decision import Decider, Reader
from rules.engine.definitions import Definitions
from rules.engine.fact import SOLVERS
from rules.engine.formula import Tree, for_subject
from rules.engine.operations import NOT_FINITE, OF_ONE_VALUE, OPERATIONS
from rules.engine.sheet import NOTHING
from rules.engine.unknown import Unknown, unknown_among

DEVICE_PIPES = ("inlet", "outlet", "wall")
"""The subjects that read all but their own pipe's or item's facts from their scenario's sheet."""
INFIX = {"add": "+", "sub": "-", "mul": "*", "div": "/"}
COMPARISONS = {"eq": "==", "ne": "!="}
FACT = """
def read(s):
    f = s.facts
    try:
        {work}
        if value.__class__ is float:
            if value - value:
                raise OverflowError(NOT_FINITE)
        elif value.__class__ is Unknown:
            s.unknowns.append({name!r})
    except Exception as error:
        value = s.failed(error, {name!r})
        s.unknowns.append({name!r})
    f[{name!r}] = value
    return value
"""
"""A fact's function: it works the value out, lets no NaN or error through, and keeps the value on the sheet."""


def _guarded(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        for argument in arguments:
            if argument.__class__ is Unknown:
                return unknown_among(arguments)
        answer = function(*arguments)
        for part in answer.values() if answer.__class__ is dict else (answer,):
            if isinstance(part, float) and part - part:
                raise OverflowError(NOT_FINITE)
        return answer

    return call


class Program(dict[str, Reader]):
    """For one subject: the function of each fact, compiled when first needed, and the checks that judge it."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any], subject: str) -> None:
        self.facts, self.settings, self.subject = definitions["facts"], settings, subject
        self.names: dict[str, Any] = {
            "Unknown": Unknown,
            "NOTHING": NOTHING,
            "NOT_FINITE": NOT_FINITE,
            "entered": entered,
            **OF_ONE_VALUE,
            **{f"op_{name}": operation for name, operation in OPERATIONS.items()},
            **{f"solve_{name}": _guarded(solver.function) for name, solver in SOLVERS.items()},
        }
        self._temporaries = itertools.count()
        self.deciders = [
            Decider(name, rule["version"], check, self._reader)
            for name, rule in definitions["rules"].items()
            for check in rule["checks"]
            if subject in check["judged_on"]
        ]

    def __missing__(self, name: str) -> Reader:
        if self._is_borrowed(name):
            source = f"def read(s): return s.main[{name!r}]"
        else:
            source = FACT.format(name=name, work="\n        ".join(self._work(name, self.facts[name])))
        self[name] = self.names[f"fact_{name}"] = function = self._function(name, source)
        return function

    def _is_borrowed(self, name: str) -> bool:
        return self.subject in DEVICE_PIPES and self.facts[name]["level"] != "pipe"

    def _reader(self, tree: Tree) -> Reader:
        if tree[0] == "const":
            return lambda sheet: tree[1]
        return self._function("check", f"def read(s):\n    f = s.facts\n    return {self._code(tree)}")

    def _function(self, name: str, source: str) -> Reader:
        made: dict[str, Reader] = {}
        exec(compile(source, f"<{name}>", "exec"), self.names, made)
        return made["read"]

    def _work(self, name: str, fact: dict[str, Any]) -> list[str]:
        """The lines that set `value`."""
        if fact["formula"] is None:
            derived = f"value = s.absent({fact['key']!r})"
        else:
            derived = f"value = {self._code(fact['formula'])}"
            if fact["key"] or fact["origin"][0] != "const":
                origin = self._code(fact["origin"])
                if fact["origin"][0] != "const":
                    origin = f"'computed' if (origin := {origin}).__class__ is Unknown else origin"
                derived = f"s.origins[{name!r}] = {origin}; {derived}"
        if not fact["key"]:
            return [derived]
        place, steps = entered.split_key(fact["key"])
        holder = "s.desk.site" if place == "site" else f"s.{place}"
        holder += "".join(f".get({step!r}, NOTHING)" for step in steps[:-1])
        lines = [
            f"value = (holder := {holder}).get({steps[-1]!r})",
            "if value is None:",
            f"    if {steps[-1]!r} in holder.get({entered.UNKNOWN!r}, ()): value = s.stated({place!r}, {steps!r})",
            f"    else: {derived}",
        ]
        if fact["share_of"]:
            lines.append(f"else: value = entered.difference(value, {fact['unit']!r}, {self._code(fact['share_of'])})")
        elif fact["unit"] in ("Pa(g)", "Pa(a)") and place != "site":
            lines.append(f"else: value = entered.level(value, {fact['unit']!r}, s.desk.atmosphere)")
        else:
            lines.append(f"elif value.__class__ in (dict, list): value = s.whole(value, {place!r}, {steps!r})")
        return lines

    def _fact(self, name: str) -> str:
        if self._is_borrowed(name):
            return f"s.main[{name!r}]"
        # Until the fact is first read, its name stands for a function that compiles it.
        self.names.setdefault(f"fact_{name}", lambda sheet: self[name](sheet))
        return f"(f[{name!r}] if {name!r} in f else fact_{name}(s))"

    def _code(self, tree: Tree) -> str:
        match tree:
            case ["const", value, *_]:
                return f"({value!r})"
            case ["fact", name]:
                return self._fact(name)
            case ["setting", name]:
                return f"({self.settings[name]!r})"
            case ["by", _]:
                return self._code(for_subject(tree, self.subject))
            case ["missing", key]:
                return f"s.absent({key!r})"
            case ["given", key]:
                place, steps = entered.split_key(key)
                return f"s.given({place!r}, {steps!r})"
            case ["passed", day]:
                return f"s.has_passed({self._code(day)})"
            case ["outside", cause]:
                return f"Unknown(causes=({cause!r},))"
            case ["each", link, name]:
                return f"s.each({link!r}, {name!r})"
            case ["one", link, name]:
                return f"s.read(s.links[{link!r}][0], {name!r})"
            case ["count", link]:
                return f"len(s.links.get({link!r}, ()))"
            case ["call", name, *arguments]:
                listed = ", ".join(map(self._code, arguments))
                if SOLVERS[name].is_slow:
                    return f"s.desk.answer({name!r}, solve_{name}, {listed})"
                return f"solve_{name}({listed})"
        return self._operation(tree)

    def _operation(self, tree: Tree) -> str:
        operation, parts = tree[0], [self._code(part) for part in tree[1:]]
        held, other = f"t{next(self._temporaries)}", f"t{next(self._temporaries)}"
        unless_unknown = f"{held} if ({held} := {parts[0]}).__class__ is Unknown else"
        constants = all(part[0] == "const" for part in tree[2:])
        match operation:
            case "add" | "sub" | "mul" | "div":
                return f"({parts[0]} {INFIX[operation]} {parts[1]})"
            case "pow" if constants and isinstance(tree[2][1], int):
                return f"({parts[0]} ** {parts[1]})"
            case "eq" | "ne" if constants:
                return f"({unless_unknown} {held} {COMPARISONS[operation]} {parts[1]})"
            case "in" if constants:
                return f"({unless_unknown} {held} in ({', '.join(parts[1:])},))"
            case "item" if constants:
                return f"({unless_unknown} {held}[{parts[1]}])"
            case "not":
                return f"({unless_unknown} not {held})"
            case "known":
                return f"(({held} := {parts[0]}).__class__ is not Unknown or ({held}.stated and {held}))"
            case "when":
                return f"({unless_unknown} {parts[1]} if {held} else {parts[2]})"
            case "first":
                is_absent = f"({held} := {parts[0]}).__class__ is Unknown and not {held}.stated"
                return f"({parts[1]} if {is_absent} else {held})"
            case "and" | "or":
                deciding = operation == "or"
                rest = f"{other} if (({other} := {parts[1]}) is {deciding}) | ({held} is {not deciding}) else"
                return (
                    f"({deciding} if ({held} := {parts[0]}) is {deciding} else {rest} op_{operation}({held}, {other}))"
                )
            case _ if operation in OF_ONE_VALUE:
                return f"({unless_unknown} {operation}({held}))"
        return f"op_{operation}({', '.join(parts)})"


class Programs(dict[str, Program]):
    """The program of each subject, under one profile."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any]) -> None:
        self.definitions, self.settings = definitions, settings

    def __missing__(self, subject: str) -> Program:
        self[subject] = program = Program(self.definitions, self.settings, subject)
        return program
