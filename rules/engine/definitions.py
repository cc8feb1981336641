"""The whole catalogue as JSON, and each rule's fingerprint."""

import hashlib
from collections.abc import Iterable, Iterator
from typing import Any, TypedDict

import orjson

from rules.engine.fact import FACTS, SETTINGS, SOLVERS
from rules.engine.formula import Tree, branches
from rules.engine.rule import RULES
from rules.errors import BadInput

CASES = ("exempt", "if_exceeded", "if_met")
SECTIONS = {"fact": "facts", "each": "facts", "one": "facts", "setting": "settings", "call": "solvers"}


class Definitions(TypedDict):
    """All that is needed to show and replay verdicts without the code that made them."""

    rules: dict[str, dict[str, Any]]
    facts: dict[str, dict[str, Any]]
    settings: dict[str, dict[str, Any]]
    solvers: dict[str, dict[str, Any]]


def declared() -> Definitions:
    """Every rule, fact, setting and solver declared so far."""
    definitions: Definitions = {
        "rules": {name: _as_rule(name) for name in sorted(RULES)},
        "facts": dict(sorted(FACTS.items())),
        "settings": dict(sorted(SETTINGS.items())),
        "solvers": {name: SOLVERS[name].definition for name in sorted(SOLVERS)},
    }
    graph = Graph(definitions)
    for rule in definitions["rules"].values():
        rule["fingerprint"] = graph.fingerprint(rule)
    return definitions


def _as_rule(name: str) -> dict[str, Any]:
    try:
        return RULES[name].as_rule()
    except (AttributeError, TypeError, ValueError) as error:
        raise BadInput(f"Rule {name} could not be loaded: {error}.") from error


def deciding_trees(check: dict[str, Any]) -> list[Tree]:
    """The trees of a check that bear on its numbers or its status: all but its wording."""
    cases = [part for kind in CASES for condition, status, _ in check[kind] for part in (condition, status)]
    singles = [check[part] for part in ("applies", "value", "limit", "otherwise", "outcome")]
    return [*singles, *cases, *check["pass_needs"], *check["shows"], *check["always"]]


def all_trees(check: dict[str, Any]) -> list[Tree]:
    """The trees of a check, its wording included."""
    reasons = [case[2] for kind in CASES for case in check[kind]]
    return [*deciding_trees(check), check["exceeded"], *reasons, *check["notes"]]


def fact_trees(fact: dict[str, Any]) -> list[Tree]:
    """The trees in a fact's definition."""
    return [tree for tree in (fact["formula"], fact["origin"], fact["share_of"]) if tree]


def names_in(trees: Iterable[Tree]) -> Iterator[tuple[str, str]]:
    """The (section, name) of all that the trees name directly."""
    pending = list(trees)
    while pending:
        tree = pending.pop()
        if tree[0] in SECTIONS:
            yield SECTIONS[tree[0]], tree[2 if tree[0] in ("each", "one") else 1]
        pending += branches(tree)


def _unworded(tree: Any) -> Any:
    if isinstance(tree, dict):
        return {subject: _unworded(branch) for subject, branch in tree.items()}
    if not isinstance(tree, list):
        return tree
    if tree[0] == "const":
        return tree[:2]
    return ["outside"] if tree[0] == "outside" else [_unworded(part) for part in tree]


class Graph:
    """Which facts, settings and solvers lie beneath a rule."""

    def __init__(self, definitions: Definitions) -> None:
        self.definitions = definitions
        self._named = {name: set(names_in(fact_trees(fact))) for name, fact in definitions["facts"].items()}
        self._essences: dict[tuple[str, str], bytes] = {}

    def beneath(self, rule: dict[str, Any]) -> list[tuple[str, str]]:
        """The (section, name) of everything that the rule can read."""
        return self.below(tree for check in rule["checks"] for tree in deciding_trees(check))

    def below(self, trees: Iterable[Tree]) -> list[tuple[str, str]]:
        """The same for trees. A fact that is named but not declared is listed, with nothing beneath it."""
        found = set(names_in(trees))
        pending = list(found)
        while pending:
            section, name = pending.pop()
            if section == "facts":
                new = self._named.get(name, set()) - found
                found |= new
                pending += new
        return sorted(found)

    def fingerprint(self, rule: dict[str, Any]) -> str:
        """A hash of the rule's arithmetic and of all beneath it. Titles, sources and reasons may change freely."""
        checks = [
            [
                [check["judged_on"], check["where"], check["unit"]],
                [len(check[part]) for part in (*CASES, "pass_needs")],
                list(map(_unworded, deciding_trees(check))),
            ]
            for check in rule["checks"]
        ]
        parts = [orjson.dumps(checks, option=orjson.OPT_SORT_KEYS), *map(self._essence, self.beneath(rule))]
        return hashlib.sha256(b"\n".join(parts)).hexdigest()

    def _essence(self, item: tuple[str, str]) -> bytes:
        if item not in self._essences:
            section, name = item
            if section == "facts" and name not in self._named:
                kept = []
            elif section == "facts":
                fact = self.definitions["facts"][name]
                kept = [_unworded(fact[part]) for part in ("unit", "level", "key", "share_of", "formula", "origin")]
            elif section == "settings":
                kept = [self.definitions["settings"][name][part] for part in ("unit", "standard")]
            else:
                kept = [self.definitions["solvers"][name]["version"]]
            self._essences[item] = orjson.dumps([section, name, kept], option=orjson.OPT_SORT_KEYS)
        return self._essences[item]
