"""The rule catalogue for people: a description of each rule, as text or as the manual's page."""

import difflib
from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from reports.calculation.formulas import Text
from reports.calculation.text import wrapped
from reports.units import show
from reports.wording import SECOND_HAND
from rules.engine.definitions import Definitions, Graph, names_in
from rules.engine.formula import Tree, branches
from rules.errors import BadInput

SUBJECTS = {
    "device": "a device",
    "relief": "each scenario of a device",
    "branch": "a device, in each scenario of the line that it is mounted on",
    "rupture": "a device, in the tube rupture of its exchanger",
    "inlet": "each inlet pipe",
    "outlet": "each outlet pipe",
    "line": "each scenario of a line",
    "header": "a header, in each event and in its worst single relief",
    "exchanger": "an exchanger",
}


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


LONGEST_FORMULA = 90
"""A longer one has many cases. A calculation sheet shows the case that was taken."""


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
    sides = [check[side] for check in checks for side in ("limit", "value")]
    statuses = [tree for check in checks for tree in (check["otherwise"], *(case[1] for case in check["if_exceeded"]))]
    return Description(
        id=name,
        **{part: rule[part] for part in ("version", "title", "summary", "source", "advice", "fingerprint")},
        judged_on="; ".join(dict.fromkeys(SUBJECTS.get(s, s) for check in checks for s in check["judged_on"])),
        otherwise=" or ".join(sorted({status for tree in statuses for status in _statuses(tree, definitions)})),
        requirements=list(dict.fromkeys(notation.finished(notation(["le", c["value"], c["limit"]])) for c in checks)),
        terms=list(dict.fromkeys(_term(notation, *named) for named in names_in(sides) if named[0] != "solvers")),
        exemptions=list(dict.fromkeys(case[2][1] for c in checks for case in c["exempt"] if case[2][0] == "const")),
        settings=[
            (
                key,
                settings[key]["title"],
                "none" if values[key] is None else show(values[key], settings[key]["unit"], system),
            )
            for section, key in graph.beneath(rule)
            if section == "settings"
        ],
    )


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


def as_markdown(descriptions: list[Description]) -> str:
    """The manual's page on the rules."""
    lines = [
        "# The rules",
        "",
        "This page is generated: `reliefcheck rules --markdown > docs/rules.md`.",
        "",
        "Every rule reads *value ≤ limit*, and a value on its limit passes. `reliefcheck rules ID` describes one rule,",
        "and `reliefcheck explain TAG ID` shows every step of it for a record. The settings are those of the",
        "`standard` [profile](profiles.md).",
        SECOND_HAND,
        "",
        *_table(
            ["Rule", "Title", "Over the limit"], [(f"[`{d.id}`](#{d.id})", d.title, d.otherwise) for d in descriptions]
        ),
    ]
    for rule in descriptions:
        lines += ["", f"## {rule.id}", "", f"**{rule.title}**, version {rule.version}. {rule.summary}", ""]
        lines += ["```", *rule.requirements, "```", ""]
        lines += _table(["Term", "Meaning"], [(f"`{term}`", meaning) for term, meaning in rule.terms])
        lines += ["", *(f"- **{name}:** {text}" for name, text in particulars(rule))]
        if rule.settings:
            lines.append("- **Settings:** " + ", ".join(f"`{key}` ({value})" for key, _, value in rule.settings))
    return "\n".join(lines) + "\n"


def as_plain_text(rule: Description, width: int) -> str:
    """One rule for a terminal."""
    paragraphs = [(0, f"{rule.id}, version {rule.version}: {rule.title}"), (0, ""), (0, rule.summary), (0, "")]
    paragraphs += [(2, requirement) for requirement in rule.requirements]
    paragraphs += [(0, ""), *((2, f"{meaning}: {term}") for term, meaning in rule.terms), (0, "")]
    paragraphs += [(0, f"{name}: {text}") for name, text in (*particulars(rule), ("Fingerprint", rule.fingerprint))]
    if rule.settings:
        paragraphs += [(0, ""), (0, "Settings of the profile that it can read")]
    paragraphs += [(2, f"{key} = {value}: {meaning}") for key, meaning, value in rule.settings]
    return "\n".join(line for indent, text in paragraphs for line in wrapped(text, indent, width))


def particulars(rule: Description) -> list[tuple[str, str]]:
    """What else there is to say of a rule, each under a short name."""
    named = {
        "Judged on": rule.judged_on,
        "Over the limit": rule.otherwise,
        "Exempt": " ".join(rule.exemptions),
        "Usual remedy": rule.advice,
        "Source": rule.source,
    }
    return [(name, text) for name, text in named.items() if text]


def _table(headings: list[str], rows: list[Any]) -> list[str]:
    return [f"| {' | '.join(row)} |" for row in (headings, ["---"] * len(headings), *rows)]
