"""Evaluates logged trees on logged facts. It knows a fixed list of operations and runs nothing that it is given."""

from collections.abc import Mapping
from typing import Any

from rules.engine import entered
from rules.engine.definitions import Definitions
from rules.engine.formula import Tree, for_subject
from rules.engine.operations import OPERATIONS
from rules.engine.unknown import Unknown, from_logged, is_absent, unknown_among
from rules.engine.verdict import Result

ARITHMETIC = ("add", "sub", "mul", "div", "pow")
LONGEST_TEXT = 100_000


class NotLogged(BaseException):
    """The value came from a solver, the day or a record, so this result alone cannot give it again."""


class LoggedView:
    """One sheet of a logged result."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any], result: Result, place: int) -> None:
        self.definitions, self.settings, self.result, self.place = definitions, settings, result, place
        self.logged = result["sheets"][place]
        self.tag, self.label, self.where = result["tag"], self.logged["scenario"], self.logged["where"]
        self._main = None if self.logged["main"] == place else self.at(self.logged["main"])

    def at(self, place: int) -> "LoggedView":
        """Another sheet of the same result."""
        return self if place == self.place else LoggedView(self.definitions, self.settings, self.result, place)

    def owner(self, name: str) -> "LoggedView":
        """The sheet that holds the fact when it is read from this one."""
        return self if self._main is None or self.definitions["facts"][name]["level"] == "pipe" else self._main

    def fact(self, name: str) -> Any:
        """A fact's logged value. One that was never logged is unknown."""
        facts = self.owner(name).logged["facts"]
        if name not in facts:
            return Unknown(causes=(f"{name} was not logged.",))
        return from_logged(facts[name], self.tag) if facts[name].__class__ is dict else facts[name]

    def origin(self, name: str) -> str:
        """Where a fact on this sheet came from."""
        fact = self.definitions["facts"][name]
        usual = "entered" if fact["key"] else fact["origin"][1] if fact["origin"][0] == "const" else "computed"
        return self.logged["origins"].get(name, usual)

    def path(self, name: str) -> str:
        """The path under which a fact on this sheet can be entered; empty if it cannot."""
        key = self.definitions["facts"][name]["key"]
        return entered.path_of(*entered.split_key(key), self.logged["paths"]) if key else ""

    def linked(self, link: str) -> list["LoggedView"]:
        """The sheets behind a link, which must all be this record's."""
        places = self.logged["links"].get(link, [])
        if any(isinstance(place, str) for place in places):
            raise NotLogged
        return [self.at(int(place)) for place in places]

    def evaluate(self, tree: Tree) -> Any:
        """The tree's value from the logged facts that it names."""
        if tree[0] == "fact":
            return self.fact(tree[1])
        if tree[0] == "const":
            return tree[1]
        if tree[0] in OPERATIONS or tree[0] in ("when", "first"):
            return self._operation(tree)
        match tree:
            case ["setting", name]:
                return self.settings[name]
            case ["by", _]:
                return self.evaluate(for_subject(tree, self.logged["subject"]))
            case ["missing", key]:
                return Unknown(missing=((self.tag, entered.path_of(*entered.split_key(key), self.logged["paths"])),))
            case ["outside", cause]:
                return Unknown(causes=(cause,))
            case ["count", link]:
                return len(self.logged["links"].get(link, []))
            case ["one", link, name]:
                return self.linked(link)[0].fact(name)
            case ["each", link, name]:
                values = [sheet.fact(name) for sheet in self.linked(link)]
                unknown = unknown_among(values)
                return values if unknown is None else unknown
            case ["call" | "given" | "passed", *_]:
                raise NotLogged
        raise ValueError("not a formula")

    def _operation(self, tree: Tree) -> Any:
        operation, leading = tree[0], self.evaluate(tree[1])
        if operation == "when":
            return leading if isinstance(leading, Unknown) else self.evaluate(tree[2 if leading else 3])
        if operation == "first":
            return self.evaluate(tree[2]) if is_absent(leading) else leading
        if operation in ("and", "or") and leading is (operation == "or"):
            return leading
        operands = [leading, *map(self.evaluate, tree[2:])]
        # A stranger's tree must not build huge integers, lists or strings.
        if operation in ARITHMETIC:
            operands = [operand if isinstance(operand, Unknown) else float(operand) for operand in operands]
        if operation == "text" and sum(len(str(operand)) for operand in operands) > LONGEST_TEXT:
            raise OverflowError("the text is too long")
        return OPERATIONS[operation](*operands)
