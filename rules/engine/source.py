"""Writes the Python source of one fact, or of one tree of a check. `s` is the sheet, and `f` its facts so far.

There are two ways to write it. *Careful* source tests for an `Unknown` at every step. *Hopeful* source leaves out the
tests wherever Python raises a `TypeError` on meeting one, and is shorter and faster. Both read the same facts in the
same order, so careful source can take over from hopeful source that has raised.
"""

import itertools
from collections.abc import Callable, Mapping
from typing import Any

from rules.engine.entered import UNKNOWN, split_key
from rules.engine.fact import SOLVERS
from rules.engine.formula import Tree, for_subject
from rules.engine.operations import OF_ONE_VALUE, TOLERANCE

DEVICE_PIPES = ("inlet", "outlet", "wall")
"""The subjects that read all but their own pipe's or item's facts from their scenario's sheet."""
ARITHMETIC = {"add": "+", "sub": "-", "mul": "*", "div": "/"}
ORDERINGS = {"le": "<=", "lt": "<", "ge": ">=", "gt": ">"}
TRUTHS = {*ORDERINGS, "eq", "ne", "in", "not", "known", "given", "passed", "missing", "outside"}
"""The operations that give True, False or an `Unknown`, whatever their operands."""
PREFIXES = {"scenario": "s.paths[0] + ", "pipe": "s.paths[1] + "}


class Scope:
    """What the source for one subject may take as fixed. `need` is told of each fact whose function it calls."""

    def __init__(
        self, facts: Mapping[str, Any], settings: Mapping[str, Any], subject: str, need: Callable[[str], object]
    ) -> None:
        self.facts, self.settings, self.subject, self.need = facts, settings, subject, need
        self._truths: dict[str, bool] = {}

    def is_borrowed(self, name: str) -> bool:
        """Whether the fact is held by the scenario's sheet."""
        return self.subject in DEVICE_PIPES and self.facts[name]["level"] != "pipe"

    def is_truth(self, tree: Tree) -> bool:
        """Whether a tree is sure to give True, False or an `Unknown`."""
        match tree[0]:
            case "fact":
                if (name := tree[1]) not in self._truths:
                    self._truths[name], formula = False, self.facts[name]["formula"]
                    self._truths[name] = formula is not None and self.is_truth(formula)
                return self._truths[name]
            case "const" | "setting":
                return isinstance(tree[1] if tree[0] == "const" else self.settings[tree[1]], bool)
            case "by":
                return all(map(self.is_truth, tree[1].values()))
            case "when" | "first" | "and" | "or":
                return all(map(self.is_truth, tree[-2:]))
        return tree[0] in TRUTHS


class Source:
    """The source of one function."""

    def __init__(self, scope: Scope, is_hopeful: bool) -> None:
        self._scope, self._is_hopeful = scope, is_hopeful
        self._temporaries = itertools.count()
        self._read: set[str] = set()
        """The facts that are on the sheet by now, whichever branches were taken."""

    def lines(self, name: str) -> list[str]:
        """The lines that set `value` to a fact's."""
        fact = self._scope.facts[name]
        if not fact["key"]:
            return [self._derived(name, fact)]
        place, steps = split_key(fact["key"])
        holder = "s.desk.site" if place == "site" else f"s.{place}"
        holder += "".join(f".get({step!r}, NOTHING)" for step in steps[:-1])
        if fact["share_of"]:
            entered = f"else: value = difference(value, {fact['unit']!r}, {self._branch(fact['share_of'])})"
        elif fact["unit"] in ("Pa(g)", "Pa(a)") and place != "site":
            entered = f"else: value = level(value, {fact['unit']!r}, s.desk.atmosphere)"
        else:
            entered = f"elif value.__class__ in PARTS: value = s.whole(value, {place!r}, {steps!r})"
        return [
            f"value = (holder := {holder}).get({steps[-1]!r})",
            "if value is None:",
            f"    if {UNKNOWN!r} in holder and {steps[-1]!r} in holder[{UNKNOWN!r}]:",
            f"        value = s.stated({place!r}, {steps!r})",
            f"    else: {self._derived(name, fact)}",
            entered,
        ]

    def _derived(self, name: str, fact: Mapping[str, Any]) -> str:
        if fact["formula"] is None:
            return f"value = {_absent(fact['key'])}"
        if not fact["key"] and fact["origin"][0] == "const":
            return f"value = {self.expression(fact['formula'])}"
        origin = self.expression(fact["origin"])
        if fact["origin"][0] != "const":
            origin = f"'computed' if (origin := {origin}).__class__ is Unknown else origin"
        return f"s.origins[{name!r}] = {origin}; value = {self.expression(fact['formula'])}"

    def expression(self, tree: Tree) -> str:
        """A tree's expression. Those of one function must be asked for in the order in which they will run."""
        match tree:
            case ["fact", name]:
                return self._fact(name)
            case ["const", value, *_]:
                return _literal(value)
            case ["setting", name]:
                return _literal(self._scope.settings[name])
            case ["by", _]:
                return self.expression(for_subject(tree, self._scope.subject))
            case ["missing", key]:
                return _absent(key)
            case ["given", key]:
                return _given(key)
            case ["passed", day]:
                return f"s.has_passed({self.expression(day)})"
            case ["outside", cause]:
                return f"Unknown(causes=({cause!r},))"
            case ["each", link, name]:
                return f"s.each({link!r}, {name!r})"
            case ["one", link, name]:
                return f"s.read(s.links[{link!r}][0], {name!r})"
            case ["count", link]:
                return f"(len(s.links[{link!r}]) if {link!r} in s.links else 0)"
            case ["call", name, *arguments]:
                listed = ", ".join(map(self.expression, arguments))
                if SOLVERS[name].is_slow:
                    return f"s.desk.answer({name!r}, solve_{name}, {listed})"
                return f"solve_{name}({listed})"
            case ["when" | "first" | "known" | "and" | "or", *_]:
                return self._choice(tree)
        parts = list(map(self.expression, tree[1:]))
        return (self._is_hopeful and self._hopeful(tree, parts)) or self._careful(tree, parts)

    def _fact(self, name: str) -> str:
        is_borrowed = self._scope.is_borrowed(name)
        facts = "s.main.facts" if is_borrowed else "f"
        if name in self._read:
            return f"{facts}[{name!r}]"
        self._read.add(name)
        if not is_borrowed:
            self._scope.need(name)
        work = f"s.main.program[{name!r}](s.main)" if is_borrowed else f"fact_{name}(s)"
        return f"({facts}[{name!r}] if {name!r} in {facts} else {work})"

    def _branch(self, tree: Tree) -> str:
        """An expression that may not run."""
        read = set(self._read)
        written = self.expression(tree)
        self._read = read
        return written

    def _doubted(self, tree: Tree) -> str:
        """An expression that its formula expects to be unknown at times."""
        is_hopeful, self._is_hopeful = self._is_hopeful, False
        written = self.expression(tree)
        self._is_hopeful = is_hopeful
        return written

    def _temporary(self) -> str:
        return f"t{next(self._temporaries)}"

    def _choice(self, tree: Tree) -> str:
        """An operation whose first operand says which of the others to work out."""
        operation, held = tree[0], self._temporary()
        leading = self._doubted(tree[1]) if operation in ("first", "known") else self.expression(tree[1])
        rest = list(map(self._branch, tree[2:]))
        match operation:
            case "known":
                return f"(({held} := {leading}).__class__ is not Unknown or {held}.stated and {held})"
            case "first":
                return f"({rest[0]} if ({held} := {leading}).__class__ is Unknown and not {held}.stated else {held})"
            case "when" if self._is_hopeful:
                return f"({rest[0]} if {leading} else {rest[1]})"
            case "when":
                return f"({held} if ({held} := {leading}).__class__ is Unknown else {rest[0]} if {held} else {rest[1]})"
        if self._is_hopeful and self._scope.is_truth(tree[1]):
            return f"({leading} {operation} {rest[0]})"
        deciding, other = operation == "or", self._temporary()
        is_other = f"({other} := {rest[0]}) is {deciding} or {held} is {not deciding}"
        undecided = f"{other} if {is_other} else op_{operation}({held}, {other})"
        return f"({deciding} if ({held} := {leading}) is {deciding} else {undecided})"

    def _hopeful(self, tree: Tree, parts: list[str]) -> str:
        """Empty where the careful way is as short, or the only one that notices an unknown."""
        match operation := tree[0]:
            case "not":
                return f"(not {parts[0]})"
            case "item" if tree[2][0] == "const":
                return f"{parts[0]}[{parts[1]}]"
            case "le" | "lt" | "ge" | "gt" if not _compares_counts(tree):
                return self._ordering(operation, *parts)
            case "pow" if not _is_whole_number(tree[2]):
                return f"power({parts[0]}, {parts[1]})"
            case _ if operation in ("min", "max", *OF_ONE_VALUE):
                return f"{operation}({', '.join(parts)})"
        return ""

    def _ordering(self, operation: str, left: str, right: str) -> str:
        """As `at_most`. Where a > b, the larger of their sizes is the larger of a and −b."""
        a, b, excess = self._temporary(), self._temporary(), self._temporary()
        high, low, slack = (a, b, TOLERANCE) if operation in ("le", "gt") else (b, a, -TOLERANCE)
        terms = (
            f"({excess} := ({a} := {left}) - ({b} := {right})) {ORDERINGS[operation]} 0.0",
            f"{excess} {ORDERINGS[operation]} {slack!r} * {high}",
            f"{excess} {ORDERINGS[operation]} {-slack!r} * {low}",
        )
        return f"({(' or ' if operation in ('le', 'ge') else ' and ').join(terms)})"

    def _careful(self, tree: Tree, parts: list[str]) -> str:
        operation, held = tree[0], self._temporary()
        unless_unknown = f"{held} if ({held} := {parts[0]}).__class__ is Unknown else"
        constants = all(part[0] == "const" for part in tree[2:])
        match operation:
            case "add" | "sub" | "mul" | "div":
                return f"({parts[0]} {ARITHMETIC[operation]} {parts[1]})"
            case "neg":
                return f"(-{parts[0]})"
            case "pow" if _is_whole_number(tree[2]):
                return f"({parts[0]} ** {parts[1]})"
            case "le" | "lt" | "ge" | "gt" if _compares_counts(tree):
                return f"({parts[0]} {ORDERINGS[operation]} {parts[1]})"
            case "eq" | "ne" if constants:
                return f"({unless_unknown} {held} {'==' if operation == 'eq' else '!='} {parts[1]})"
            case "in" if constants:
                return f"({unless_unknown} {held} in ({', '.join(parts[1:])},))"
            case "item" if constants:
                return f"({unless_unknown} {held}[{parts[1]}])"
            case "not":
                return f"({unless_unknown} not {held})"
            case _ if operation in OF_ONE_VALUE:
                return f"({unless_unknown} {operation}({held}))"
        return f"op_{operation}({', '.join(parts)})"


def _literal(value: object) -> str:
    return repr(value) if isinstance(value, str) else f"({value!r})"


def _is_whole_number(tree: Tree) -> bool:
    return tree[0] == "const" and isinstance(tree[1], int)


def _compares_counts(tree: Tree) -> bool:
    return all(part[0] == "count" or _is_whole_number(part) for part in tree[1:])


def _absent(key: str) -> str:
    place, steps = split_key(key)
    return f"s.absent({key!r})" if steps[1:] else f"Unknown(((s.tag, {PREFIXES.get(place, '')}{steps[0]!r}),))"


def _given(key: str) -> str:
    place, steps = split_key(key)
    asked = f"s.given({place!r}, {steps!r})"
    if steps[1:]:
        return asked
    return f"(s.{place}.get({steps[0]!r}) is not None or {UNKNOWN!r} in s.{place} and {asked})"
