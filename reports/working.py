"""A rule's working in general: every formula beneath it, down to the inputs, with its source."""

import sys
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple

from reports.calculation.formulas import Text
from reports.units import show, spelled
from rules.engine.definitions import Definitions, all_trees, fact_trees
from rules.engine.fact import DECLARED_IN
from rules.engine.formula import Tree, branches
from rules.engine.subjects import SUBJECTS
from rules.slips.names import Reach, keys_on

OWN, INPUTS = "Steps of this rule", "Inputs"
IN_SI = "Formulas take their values in the SI units shown. Of several cases, the first that holds is taken."
ABOUT_INPUTS = (
    "What the record gives. Without a default, an absent input is missing. The first word of a key can say where it"
    " stands: `scenario.` in a scenario, `test.` in a device's test, `equipment.` on a protected item, and `pipe.` on"
    " an inlet or outlet pipe, a line or a header."
)


class Step(NamedTuple):
    """A fact, a solver, a constant or a link, as an engineer reviews it."""

    name: str
    symbol: str
    meaning: str
    unit: str = ""
    cases: tuple[str, ...] = ()
    """Its formula, a line for each case. The first that holds is taken."""
    key: str = ""
    """Where it can be entered. An entered value goes before the formula."""
    source: str = ""


class Section(NamedTuple):
    """Steps that belong together."""

    title: str
    about: str
    steps: list[Step]


def read_by(trees: Iterable[Tree]) -> Iterator[Tree]:
    """The nodes of the trees, in the order of reading."""
    for tree in trees:
        yield tree
        yield from read_by(branches(tree))


def facts_in(trees: Iterable[Tree]) -> list[str]:
    """The facts that the trees name, in the order of reading."""
    return list(dict.fromkeys(tree[-1] for tree in read_by(trees) if tree[0] in ("fact", "each", "one")))


def rule_trees(rule: dict[str, Any]) -> list[Tree]:
    """All the trees of a rule, its requirements first."""
    sides = [check[side] for check in rule["checks"] for side in ("value", "limit")]
    return [*sides, *(tree for check in rule["checks"] for tree in all_trees(check))]


def cases_of(tree: Tree, notation: Text) -> list[str]:
    """A formula with a line for each case, such as `x, if c` and `y, otherwise`."""
    words = notation.words
    if tree[0] == "by":
        lines = ((subject, line) for subject, part in tree[1].items() for line in cases_of(part, notation))
        return [words("elsewhere: " if subject == "other" else f"for [{subject}]: ") + line for subject, line in lines]
    cases = []
    while tree[0] in ("when", "first"):
        if tree[0] == "when":
            cases.append(notation.enclosed(tree[2]) + words(", if ") + notation.enclosed(tree[1]))
        else:
            cases.append(notation.enclosed(tree[1]) + words(", if known"))
        tree = tree[-1]
    return [*cases, notation(tree) + words(", otherwise" if cases else "")]


class Working:
    """The working of the installed rules. A fact that several rules read is shared."""

    def __init__(
        self, definitions: Definitions, values: Mapping[str, Any], system: str = "si", notation: type[Text] = Text
    ) -> None:
        """`values` are those of a profile. They and the defaults are shown in the units of the `system`."""
        self.values, self.system = values, system
        self.definitions, self.notation = definitions, notation(definitions)
        self._named = {name: facts_in(fact_trees(fact)) for name, fact in definitions["facts"].items()}
        self.beneath = {name: self._beneath(rule) for name, rule in definitions["rules"].items()}
        """For each rule, the facts that it can read, nearest first."""
        self.readers: dict[str, list[str]] = {}
        for rule, facts in self.beneath.items():
            for fact in facts:
                self.readers.setdefault(fact, []).append(rule)

    def _beneath(self, rule: dict[str, Any]) -> list[str]:
        pending = deque(facts_in(rule_trees(rule)))
        found = dict.fromkeys(pending)
        while pending:
            new = [name for name in self._named[pending.popleft()] if name not in found]
            found |= dict.fromkeys(new)
            pending += new
        return list(found)

    def of_rule(self, rule: str) -> list[Section]:
        """All of one rule's working."""
        facts = self.beneath[rule]
        return [
            section
            for section in (
                Section(OWN, "", [self.step(name) for name in self.own(rule)]),
                *self.shared(facts),
                *self.foundations(facts, [rule]),
            )
            if section.steps
        ]

    def own(self, rule: str) -> list[str]:
        """The computed facts that no other rule reads."""
        return [name for name in self.beneath[rule] if len(self.readers[name]) == 1 and not self._is_input(name)]

    def built_on(self, rule: str) -> list[str]:
        """The shared facts and the inputs that the rule and its own steps name."""
        own = self.own(rule)
        named = [
            *facts_in(rule_trees(self.definitions["rules"][rule])),
            *(n for name in own for n in self._named[name]),
        ]
        return [name for name in dict.fromkeys(named) if name not in own]

    def place_of(self, name: str) -> str:
        """The title of the section that holds a shared fact or an input."""
        if self._is_input(name):
            return INPUTS
        return ": ".join(DECLARED_IN[name].split(".")[2:] or [DECLARED_IN[name]]).replace("_", " ").capitalize()

    def shared(self, facts: Iterable[str]) -> list[Section]:
        """The shared ones among the facts, by the subject of their module."""
        sections: dict[str, Section] = {}
        for name in facts:
            if len(self.readers.get(name, ())) > 1 and not self._is_input(name):
                about = " ".join((sys.modules[DECLARED_IN[name]].__doc__ or "").split("\n\n")[0].split())
                title = self.place_of(name)
                sections.setdefault(title, Section(title, about, [])).steps.append(self.step(name))
        return list(sections.values())

    def foundations(self, facts: list[str], rules: Iterable[str]) -> list[Section]:
        """The inputs, settings, solvers, constants and links of these facts and rules."""
        definitions, notation = self.definitions, self.notation
        trees = [tree for name in facts for tree in fact_trees(definitions["facts"][name])]
        nodes = list(read_by([*trees, *(tree for rule in rules for tree in rule_trees(definitions["rules"][rule]))]))
        solvers = [
            Step(name, name.replace("_", " "), definitions["solvers"][name]["summary"])
            for name in sorted({node[1] for node in nodes if node[0] == "call"})
        ]
        constants = [
            Step(symbol, notation.finished(notation.symbol(symbol)), title, spelled(unit), (notation.number(value),))
            for _, value, symbol, unit, title in sorted({tuple(n) for n in nodes if n[0] == "const" and len(n) > 2})
        ]
        links = [
            Step(link, f"[{link}]", f"Read on {' or '.join(dict.fromkeys(_meanings(link)))}")
            for link in sorted({node[1] for node in nodes if node[0] in ("each", "one", "count")})
        ]
        settings = list(map(self._setting, sorted({node[1] for node in nodes if node[0] == "setting"})))
        inputs = sorted((self.step(name) for name in facts if self._is_input(name)), key=lambda step: step.key)
        return [
            Section(INPUTS, ABOUT_INPUTS, inputs),
            Section("Settings", "What a profile holds.", settings),
            Section("Procedures", "What needs iteration or a table is worked out by a versioned procedure.", solvers),
            Section(
                "Constants and links",
                "A symbol before a name in square brackets is read on another sheet.",
                constants + links,
            ),
        ]

    def step(self, name: str) -> Step:
        """One fact."""
        fact, notation = self.definitions["facts"][name], self.notation
        formula = fact["formula"]
        if self._is_input(name):
            cases = (
                [notation.words(f"{show(formula[1], fact['unit'], self.system) or 'none'} by default")]
                if formula
                else []
            )
        else:
            cases = cases_of(formula, notation)
        return Step(
            name,
            notation.finished(notation.symbol(fact["symbol"])),
            fact["title"],
            spelled(fact["unit"]),
            tuple(map(notation.finished, cases)),
            self._entered_as(name),
            fact["source"],
        )

    @cached_property
    def _read_on(self) -> dict[str, set[str]]:
        reach = Reach(self.definitions)
        for check in (check for rule in self.definitions["rules"].values() for check in rule["checks"]):
            for subject in check["judged_on"]:
                reach.follow(all_trees(check), subject)
        return reach.subjects

    def _entered_as(self, name: str) -> str:
        """A fact's key as a user knows it: the engine reads a test as a scenario, and a protected item as a pipe."""
        key: str = self.definitions["facts"][name]["key"]
        place, _, rest = key.partition(".")
        subjects = [SUBJECTS[subject] for subject in self._read_on.get(name, ()) if key in keys_on(subject)]
        if place == "scenario" and subjects and all(subject.scenario == "tests.*." for subject in subjects):
            return f"test.{rest}"
        if place == "pipe" and subjects and all("equipment" in subject.kinds for subject in subjects):
            return f"equipment.{rest}"
        return key

    def _setting(self, name: str) -> Step:
        setting, notation = self.definitions["settings"][name], self.notation
        value = self.values.get(name, setting["standard"])
        shown = notation.finished(
            notation.words("none" if value is None else show(value, setting["unit"], self.system))
        )
        symbol = notation.finished(notation.symbol(setting["symbol"]))
        return Step(name, symbol, setting["title"], "", (shown,), name, setting["source"])

    def _is_input(self, name: str) -> bool:
        fact = self.definitions["facts"][name]
        return bool(fact["key"]) and (fact["formula"] or ["const"])[0] == "const"


def _meanings(link: str) -> Iterator[str]:
    return (subject.links[link].meaning for subject in SUBJECTS.values() if link in subject.links)
