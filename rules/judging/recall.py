"""The answers that slow solvers gave in logged results. They spare advice the loading of CoolProp and SciPy."""

import contextlib
from collections.abc import Iterable, Mapping
from typing import Any

from rules import catalogue
from rules.engine.definitions import Definitions
from rules.engine.fact import SOLVERS
from rules.engine.formula import Tree
from rules.engine.interpreter import LoggedView, NotLogged
from rules.engine.sheet import question
from rules.engine.unknown import Unknown
from rules.engine.verdict import Result


def logged_answers(
    definitions: Definitions, settings: Mapping[str, Any], results: Iterable[Result]
) -> dict[bytes, Any]:
    """The answers by `question`, of those solvers that are still installed in the same version."""
    logged = {name: solver["version"] for name, solver in definitions["solvers"].items()}
    installed = catalogue.definitions()["solvers"].items()
    slow = [name for name, solver in installed if SOLVERS[name].is_slow and solver["version"] == logged.get(name)]
    formulas = {name: fact["formula"] for name, fact in definitions["facts"].items() if fact["formula"]}
    calls = {name: tree for name, tree in formulas.items() if _may_call(tree, slow)}
    answers = {}
    for result in results:
        for place, sheet in enumerate(result["sheets"]):
            for name in calls.keys() & sheet["facts"].keys():
                view, tree = LoggedView(definitions, settings, result, place), calls[name]
                if isinstance(answer := view.fact(name), Unknown) or view.origin(name) == "entered":
                    continue
                # A call whose arguments were read on a neighbour, or were themselves solved, is worked out afresh.
                with contextlib.suppress(NotLogged):
                    while tree[0] == "when":
                        tree = tree[2] if view.evaluate(tree[1]) is True else tree[3]
                    if _may_call(tree, slow):
                        answers[question(tree[1], list(map(view.evaluate, tree[2:])))] = answer
    return answers


def _may_call(tree: Tree, solvers: list[str]) -> bool:
    """Whether the formula's value, in one of its cases, is the answer of one of the solvers."""
    if tree[0] == "when":
        return any(_may_call(case, solvers) for case in tree[2:])
    return tree[0] == "call" and tree[1] in solvers
