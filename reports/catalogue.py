"""The rule catalogue for people: a description of each rule in words and symbols."""

import difflib
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from reports.calculation.formulas import Text
from reports.units import show
from rules.engine.definitions import Definitions, Graph, names_in
from rules.engine.formula import Tree, branches
from rules.engine.rule import SEVERITIES
from rules.engine.subjects import SUBJECTS
from rules.errors import BadInput


class Description(NamedTuple):
    """A rule in words and symbols."""

    id: str
    version: int
    title: str
    summary: str
    source: str
    judged_on: str
    otherwise: str
    """The statuses that a value over its limit can get."""
    requirements: list[str]
    terms: list[tuple[str, str]]
    """For each symbol in the requirements: the symbol, with its formula if that is short, and its meaning."""
    exemptions: list[str]
    settings: list[tuple[str, str, str]]
    """The key, meaning and value of each setting of the profile that it can read."""
    advice: str
    fingerprint: str
    severity: str
    topic: str
    corrects: dict[str, str]
    """By version, what it corrected."""
    conditions: list[tuple[str, str]]
    """Each condition that limits where the rule applies or changes its status, with its effect."""


LONGEST_FORMULA = 90
"""A longer one has many cases. It stands in the rule's working."""


def known_rule(name: str, rules: Collection[str]) -> str:
    """The id that a user means, in any letter case; or `BadInput` that suggests the nearest."""
    meant = name.strip().lower().replace("_", "-")
    for candidate in (name, meant):
        if candidate in rules:
            return candidate
    near = "".join(f" Did you mean {match}?" for match in difflib.get_close_matches(meant, rules, n=1))
    raise BadInput(f"There is no rule {name}.{near} `reliefcheck rules` lists them.")


def describe_all(
    definitions: Definitions, values: Mapping[str, Any], system: str = "si", notation: type[Text] = Text
) -> dict[str, Description]:
    """Every rule by its id, with the values of a profile."""
    graph = Graph(definitions)
    return {name: _describe(graph, name, values, system, notation(definitions)) for name in definitions["rules"]}


def _describe(graph: Graph, name: str, values: Mapping[str, Any], system: str, notation: Text) -> Description:
    definitions = graph.definitions
    rule = definitions["rules"][name]
    checks, settings = rule["checks"], definitions["settings"]
    sides = [check[side] for check in checks for side in ("limit", "value") if check["value"] != check["limit"]]
    statuses = [tree for check in checks for tree in (check["otherwise"], *(case[1] for case in check["if_exceeded"]))]
    return Description(
        id=name,
        **{part: rule[part] for part in ("version", "title", "summary", "source", "advice", "fingerprint")},
        severity=rule["severity"],
        topic=", ".join(dict.fromkeys(check["topic"] for check in checks)),
        corrects=rule["corrects"],
        conditions=list(
            dict.fromkeys(row for check in checks for row in _conditions(check, len(checks) > 1, notation))
        ),
        judged_on="; ".join(dict.fromkeys(SUBJECTS[s].each for check in checks for s in check["judged_on"])),
        otherwise=" or ".join(sorted({status for tree in statuses for status in _statuses(tree, definitions)})),
        requirements=list(dict.fromkeys(notation.finished(_requirement(c, len(checks) > 1, notation)) for c in checks)),
        terms=list(dict.fromkeys(_term(notation, *named) for named in names_in(sides) if named[0] != "solvers")),
        exemptions=list(dict.fromkeys(case[2][1] for c in checks for case in c["exempt"] if case[2][0] == "const")),
        settings=[
            (
                key,
                settings[key]["title"],
                "none" if values[key] is None else show(values[key], settings[key]["unit"], system),
            )
            for section, key in graph.beneath(rule)
            if section == "settings" and values[key] != ""
        ],
    )


def _named(check: dict[str, Any]) -> str:
    return (check["where"] or " or ".join(check["judged_on"])).replace("_", " ")


def _requirement(check: dict[str, Any], is_one_of_several: bool, notation: Text) -> str:
    """A check with one unknown on both sides compares nothing: it is there to ask for an input."""
    label = notation.words(f"{_named(check)}: " if is_one_of_several else "")
    if check["value"] != check["limit"]:
        return label + notation(["le", check["value"], check["limit"]])
    wanted = check["value"]
    if wanted[0] == "fact" and (formula := notation.definitions["facts"][wanted[1]]["formula"]):
        wanted = formula if formula[0] == "missing" else wanted
    return label + notation.words("incomplete; " + "needs " * (wanted[0] != "missing")) + notation(wanted)


def _conditions(check: dict[str, Any], is_one_of_several: bool, notation: Text) -> Iterator[tuple[str, str]]:
    label = f" ({_named(check)})" if is_one_of_several else ""
    rows = [(check["applies"], "The rule applies only then.")] if check["applies"] != ["const", True] else []
    rows += [(tree, "Exempt.") for tree, _, _ in check["exempt"]]
    rows += [(["known", tree], "Needed for a pass.") for tree in check["pass_needs"]]
    for cases, side in ((check["if_exceeded"], "Over"), (check["if_met"], "Within")):
        for tree, status, reason in cases:
            statuses = " or ".join(dict.fromkeys(_statuses(status, notation.definitions))) or Text(
                notation.definitions
            )(status)
            rows.append((tree, f"{side} the limit: {statuses}. {_reason(reason, Text(notation.definitions))}".strip()))
    return ((notation.finished(notation(tree)), effect + label) for tree, effect in rows)


def _reason(tree: Tree, notation: Text) -> str:
    """A case's sentence. What is worked out for it stands as its symbol."""
    if tree[0] == "const":
        return str(tree[1])
    if tree[0] == "text":
        return "".join(str(part[1]) if part[0] == "const" else f"[{notation(part)}]" for part in tree[1:])
    return f"The reason is that given under [{notation(tree)}]."


def _statuses(tree: Tree, definitions: Definitions) -> Iterator[str]:
    if tree[0] == "setting":
        yield from definitions["settings"][tree[1]]["choices"]
    elif tree[0] == "const" and tree[1] in ("fail", "review"):
        yield tree[1]
    elif tree[0] == "fact" and (formula := definitions["facts"][tree[1]]["formula"]):
        yield from _statuses(formula, definitions)
    for branch in branches(tree)[tree[0] == "when" :]:
        yield from _statuses(branch, definitions)


def _term(notation: Text, section: str, name: str) -> tuple[str, str]:
    term = notation.definitions["facts" if section == "facts" else "settings"][name]
    tree = None if term.get("key") else term.get("formula")
    formula = f" = {notation(tree)}" if tree and len(Text(notation.definitions)(tree)) <= LONGEST_FORMULA else ""
    return notation.finished(notation.symbol(term["symbol"]) + formula), term["title"]


def particulars(rule: Description) -> list[tuple[str, str]]:
    """What else there is to say of a rule, each under a short name."""
    named = {
        "Judged on": rule.judged_on,
        "Over the limit": rule.otherwise,
        "Severity": f"{rule.severity} ({SEVERITIES[rule.severity].lower()})",
        "Topic": rule.topic,
        "Exempt": " ".join(rule.exemptions),
        "Usual remedy": rule.advice,
        "Source": rule.source,
        **{f"Version {version} corrects": sentence for version, sentence in rule.corrects.items()},
    }
    return [(name, text) for name, text in named.items() if text]
