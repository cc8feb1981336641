"""What a logged verdict read, step by step down to the entered values. It needs no rule code, only the log."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from rules.engine.definitions import CASES, Definitions
from rules.engine.formula import Tree, for_subject
from rules.engine.grading import Grading
from rules.engine.interpreter import LoggedView, NotLogged
from rules.engine.unknown import Unknown, is_absent
from rules.engine.verdict import Result, Verdict

Place = tuple[int, str]
"""A sheet's place in the result (-1 for the profile) and a fact's name."""
CHOICES = ("by", "when", "first", "and", "or")
NO_INPUT = (dict, list, type(None))


class Step(NamedTuple):
    """One line of a calculation sheet."""

    name: str
    symbol: str
    title: str
    unit: str
    source: str
    value: Any
    """In SI; None where it is not known. A solver's answer is a dict, a fact of several sheets a list."""
    origin: str
    path: str
    """Where in the record it is, or could be, entered."""
    formula: Tree | None
    """Only the branch that was taken; None for an entered value, a default or a profile's value."""
    sheet: int
    """Its sheet's place in the result; -1 for a profile's value."""
    where: str
    """The device's pipe that it belongs to, such as `inlet 2`; otherwise empty."""


class Slot(NamedTuple):
    """Where an input's value is logged, and how it is listed."""

    label: str
    sheet: int
    name: str
    unit: str
    origin: str


class Trace:
    """Reads the verdicts of one logged result. `settings` are the values of the run's profile."""

    def __init__(self, definitions: Definitions, settings: Mapping[str, Any], result: Result) -> None:
        self.definitions, self.settings, self.result = definitions, settings, result
        self.sheets = [LoggedView(definitions, settings, result, place) for place in range(len(result["sheets"]))]
        self.turns: list[tuple[int, Tree, bool | str]] = []
        """Each condition that has chosen a branch so far, with its sheet and its `turn`."""
        self._closures: dict[Place, dict[Place, Step]] = {}
        self._steps: dict[Place, tuple[Step, list[Place]]] = {}

    def check(self, verdict: Verdict) -> dict[str, Any]:
        """The logged definition of the comparison behind a verdict."""
        subject = self.result["sheets"][verdict.sheet]["subject"]
        checks: list[dict[str, Any]] = self.definitions["rules"][verdict.rule]["checks"]
        return next(c for c in checks if subject in c["judged_on"] and c["where"] in ("", verdict.where))

    def comparison(self, verdict: Verdict) -> tuple[Tree, Tree]:
        """The formulas of the value and of the limit, each with only the branch that was taken."""
        check, sheet = self.check(verdict), self.sheets[verdict.sheet]
        return self._taken(check["value"], sheet, []), self._taken(check["limit"], sheet, [])

    def steps(self, verdict: Verdict) -> list[Step]:
        """Every fact and profile value that the verdict read, each after those that it needs."""
        check = self.check(verdict)
        if verdict.status == "exempt":
            return self._beneath([case[0] for case in check["exempt"]], verdict.sheet)
        exceeded = (verdict.margin or 0) < 0 and verdict.status != "pass"
        trees = [check["value"], check["limit"], check["applies"], check["outcome"]]
        trees += [check["otherwise"]] if exceeded else check["pass_needs"]
        skipped = "if_met" if exceeded else "if_exceeded"
        trees += [part for kind in CASES if kind != skipped for case in check[kind] for part in case[:2]]
        return self._beneath(trees, verdict.sheet)

    def shown(self, verdict: Verdict) -> list[Step]:
        """The facts that the rule logs for information, without the steps beneath them."""
        check, sheet = self.check(verdict), self.sheets[verdict.sheet]
        reads: list[Place] = []
        for tree in check["shows"] + check["always"]:
            self._taken(tree, sheet, reads, strict=True)
        return [self._step(place)[0] for place in dict.fromkeys(reads)]

    def inputs(self, verdict: Verdict) -> dict[str, dict[str, Any]]:
        """The numbers and words that the verdict read, by name. Another pipe's fact reads `inlet.1.length`."""
        return self.filled(self.slots(verdict))

    def slots(self, verdict: Verdict) -> list[Slot]:
        """The verdict's inputs, without their values."""
        found = []
        for step in self.steps(verdict):
            if step.unit or step.origin != "computed":
                is_elsewhere = step.where and step.sheet != verdict.sheet
                prefix = self.result["sheets"][step.sheet]["paths"][1] if is_elsewhere else ""
                found.append(Slot(prefix + step.name, step.sheet, step.name, step.unit, step.origin))
        return found

    def filled(self, slots: list[Slot]) -> dict[str, dict[str, Any]]:
        """The inputs with this result's values. Tables and unknown values are left out."""
        holders = [*(sheet["facts"] for sheet in self.result["sheets"]), self.settings]
        return {
            label: {"value": value, "unit": unit, "origin": origin}
            for label, sheet, name, unit, origin in slots
            if not isinstance(value := holders[sheet][name], NO_INPUT)
        }

    def turn(self, sheet: int, condition: Tree) -> bool | str:
        """Which way a condition sends a choice: true, false, `unknown` if a fallback serves, or else `known`."""
        try:
            value = self.sheets[sheet].evaluate(condition)
        except (NotLogged, ArithmeticError, ValueError, LookupError, TypeError):
            return "known"
        return value if isinstance(value, bool) else "unknown" if is_absent(value) else "known"

    def as_json(self, verdict: Verdict) -> dict[str, Any]:
        """The verdict in its documented JSON form."""
        return verdict.as_json(Grading(self.definitions["rules"])) | {"inputs": self.inputs(verdict)}

    def _beneath(self, trees: list[Tree], sheet: int) -> list[Step]:
        roots: list[Place] = []
        for tree in trees:
            self._taken(tree, self.sheets[sheet], roots)
        ordered: dict[Place, Step] = {}
        for root in roots:
            if root not in ordered:
                ordered.update(self._closure(root))
        return list(ordered.values())

    def _closure(self, root: Place) -> dict[Place, Step]:
        """A step after all beneath it. A stack, not recursion: a run of pipes may be long."""
        closures, pending = self._closures, [root]
        started = set()
        while pending:
            place = pending[-1]
            if place in closures:
                pending.pop()
                continue
            step, reads = self._step(place)
            if place not in started:
                started.add(place)
                pending += reversed(reads)
                continue
            closure: dict[Place, Step] = {}
            for read in reads:
                closure.update(closures.get(read, ()))
            closure[place] = step
            closures[place] = closure
        return closures[root]

    def _step(self, place: Place) -> tuple[Step, list[Place]]:
        if place not in self._steps:
            self._steps[place] = self._setting(place[1]) if place[0] < 0 else self._fact(*place)
        return self._steps[place]

    def _setting(self, name: str) -> tuple[Step, list[Place]]:
        described = _described(name, self.definitions["settings"][name])
        return Step(*described, self.settings[name], "assumed", "", None, -1, ""), []

    def _fact(self, place: int, name: str) -> tuple[Step, list[Place]]:
        sheet, fact = self.sheets[place], self.definitions["facts"][name]
        value, origin = sheet.fact(name), sheet.origin(name)
        reads: list[Place] = []
        formula = None
        if origin != "entered" and fact["formula"]:
            formula = self._taken(fact["formula"], sheet, reads)
            if formula[0] == "const" and origin == "default":
                formula = None
        elif fact["share_of"] and fact["unit"] != "1":
            self._taken(fact["share_of"], sheet, reads)
        value = None if isinstance(value, Unknown) else value
        return Step(*_described(name, fact), value, origin, sheet.path(name), formula, place, sheet.where), reads

    def _taken(self, tree: Tree, sheet: LoggedView, reads: list[Place], strict: bool = False) -> Tree:
        """The tree without the branches not taken. Adds what it reads to `reads`; if `strict`, not its conditions."""
        operation = tree[0]
        if operation == "fact":
            _note(sheet, tree[1], reads)
        elif operation == "setting":
            reads.append((-1, tree[1]))
        elif operation in ("each", "one"):
            for place in sheet.logged["links"].get(tree[1], [])[: 1 if operation == "one" else None]:
                if isinstance(place, int):
                    _note(self.sheets[place], tree[2], reads)
        elif operation != "const":
            if operation in CHOICES and (branch := self._branch(tree, sheet, [] if strict else reads)):
                return self._taken(branch, sheet, reads, strict)
            return [self._taken(part, sheet, reads, strict) if part.__class__ is list else part for part in tree]
        return tree

    def _branch(self, tree: Tree, sheet: LoggedView, reads: list[Place]) -> Tree | None:
        """The part that alone gives a choice's value, if one does. What its condition reads goes to `reads`."""
        if tree[0] == "by":
            return for_subject(tree, sheet.logged["subject"])
        leading = self.turn(sheet.place, tree[1])
        self.turns.append((sheet.place, tree[1], leading))
        chosen: int | None = None
        if tree[0] == "first":
            chosen = 2 if leading == "unknown" else 1
        elif tree[0] == "when" and isinstance(leading, bool):
            self._taken(tree[1], sheet, reads)
            chosen = 2 if leading else 3
        elif leading is (tree[0] == "or"):
            chosen = 1
        return None if chosen is None else tree[chosen]


def _described(name: str, definition: dict[str, Any]) -> tuple[str, str, str, str, str]:
    return name, definition["symbol"], definition["title"], definition["unit"], definition["source"]


def _note(sheet: LoggedView, name: str, reads: list[Place]) -> None:
    owner = sheet.owner(name)
    if name in owner.logged["facts"]:
        reads.append((owner.place, name))
