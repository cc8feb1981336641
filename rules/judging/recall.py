"""The answers that slow solvers gave in logged results. They spare advice the loading of CoolProp and SciPy."""

from collections.abc import Iterable, Mapping
from typing import Any

from rules import catalogue
from rules.engine.definitions import Definitions
from rules.engine.fact import SOLVERS
from rules.engine.interpreter import LoggedView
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
    calls = {name: tree for name, tree in formulas.items() if tree[0] == "call" and tree[1] in slow}
    answers = {}
    for result in results:
        for place, sheet in enumerate(result["sheets"]):
            for name in calls.keys() & sheet["facts"].keys():
                view, (_, solver, *arguments) = LoggedView(definitions, settings, result, place), calls[name]
                if not isinstance(answer := view.fact(name), Unknown):
                    answers[question(solver, list(map(view.evaluate, arguments)))] = answer
    return answers
