"""Reads each rule, and each fact beneath it, against the subjects, the record models and the units."""

import difflib
from collections.abc import Collection, Iterator
from typing import Any

from rules.engine.definitions import CASES, Definitions, Graph, all_trees, fact_trees
from rules.engine.formula import Tree, branches
from rules.engine.rule import RULES, SEVERITIES, Check, Rule
from rules.engine.subjects import SUBJECTS
from rules.engine.verdict import STATUSES
from rules.slips.dimensions import Dimension, Dimensions, dimension_of, has_coefficient
from rules.slips.names import Reach, key_slip, keys_named, misplaced, misspellings, nodes, not_among

STORED_IN = {
    "pressure level": ("Pa(g)", "Pa(a)"),
    "pressure difference": ("Pa", "1"),
    "stress": ("Pa",),
    "length": ("m",),
    "area": ("m2",),
    "mass": ("kg",),
    "time": ("s",),
    "force": ("N",),
    "speed": ("m/s",),
    "flow": ("kg/s",),
    "density": ("kg/m3",),
    "viscosity": ("Pa s",),
    "stiffness": ("N/m",),
    "temperature": ("K",),
    "molar mass": ("kg/kmol",),
    "strength": ("Pa",),
    "power": ("W",),
    "specific energy": ("J/kg",),
    "specific heat": ("J/(kg K)",),
    "expansion": ("1/K",),
    "number": ("1",),
    "share": ("1",),
    "count": ("1",),
}
"""The units that a fact may have, by the dimension of its key."""
PARTS = {*Check.__annotations__, *Rule.__annotations__}


def slips_in(definitions: Definitions, names: Collection[str]) -> list[str]:
    """A sentence for each slip in the named rules, and in the facts that no other rule reads."""
    graph, reach = Graph(definitions), Reach(definitions)
    read: dict[str, list[str]] = {}
    for name, rule in definitions["rules"].items():
        trees = [tree for check in rule["checks"] for tree in all_trees(check)]
        read[name] = [fact for section, fact in graph.below(trees) if section == "facts" and fact in reach.facts]
        for check in rule["checks"] if name in names else ():
            for subject in SUBJECTS.keys() & check["judged_on"]:
                reach.follow(all_trees(check), subject)
    done = {fact for name, facts in read.items() if name not in names for fact in facts}
    slips = []
    for name in names:
        slips += [f"Rule {name}: {slip}" for slip in _of_rule(name, definitions, reach) if slip]
        for fact in (fact for fact in read[name] if fact not in done):
            found = _of_fact(reach.facts[fact], reach.subjects.get(fact) or SUBJECTS, definitions)
            slips += [f"Rule {name}, in the fact {fact}: {slip}" for slip in found if slip]
        done.update(read[name])
    return [slip if slip.endswith("?") else f"{slip}." for slip in dict.fromkeys(slips)]


def _of_rule(name: str, definitions: Definitions, reach: Reach) -> Iterator[str]:
    rule = definitions["rules"][name]
    if rule["severity"] not in SEVERITIES:
        yield not_among(rule["severity"], "a severity", SEVERITIES)
    if late := [version for version in rule["corrects"] if not 1 < int(version) <= rule["version"]]:
        yield f"it says what version {late[0]} corrects, but only versions 2 to its own can correct another"
    for declared in (RULES[name], *RULES[name].checks) if name in RULES else ():
        for part in (part for part in dir(declared) if part not in PARTS and not hasattr(Rule, part)):
            if part[0] != "_" and difflib.get_close_matches(part, PARTS, cutoff=0.8):
                yield not_among(part, "a part of a rule", PARTS)
    for check in rule["checks"]:
        yield from _of_check(check, definitions, reach)


def _of_check(check: dict[str, Any], definitions: Definitions, reach: Reach) -> Iterator[str]:
    judged = [name for name, subject in SUBJECTS.items() if subject.is_judged]
    if not check["judged_on"]:
        yield "it is judged on no subject"
    yield from (not_among(name, "a subject to judge", judged) for name in check["judged_on"] if name not in judged)
    for status in (check["otherwise"], *(case[1] for kind in CASES for case in check[kind])):
        yield from (not_among(word, "a status", STATUSES) for word in _results(status) if word not in STATUSES)
    trees = all_trees(check)
    if misspelled := list(filter(None, misspellings(trees, definitions))):
        yield from misspelled
        return
    subjects = [subject for subject in check["judged_on"] if subject in judged]
    yield from misplaced(trees, subjects)
    # A link that one of the subjects lacks is empty there, and so is its side of the comparison.
    for subject in subjects:
        yield from misplaced([check["value"], check["limit"]], [subject])
    yield from _never_entered(check, subjects, reach)

    dimensions = Dimensions(definitions)
    for tree in (*trees, ["le", check["value"], check["limit"]]):
        dimensions(tree)
    yield from dimensions.clashes
    for side in (check["value"], check["limit"]) if check["unit"] and not dimensions.clashes else ():
        if isinstance(found := dimensions(side), Dimension) and not found.agrees(dimension_of(check["unit"])):
            yield f'its unit is "{check["unit"]}", but {dimensions.named(side)} is {found}'
            break


def _results(tree: Tree) -> Iterator[Any]:
    """The constants that a choice can end in."""
    if tree[0] == "const":
        yield tree[1]
    elif tree[0] in ("when", "first", "by"):
        for branch in branches(tree)[tree[0] == "when" :]:
            yield from _results(branch)


def _never_entered(check: dict[str, Any], subjects: list[str], reach: Reach) -> Iterator[str]:
    """An input that the check reads where it cannot be entered, so that its default would always stand."""
    homes: dict[str, set[str]] = {}
    for subject in subjects:
        for tree in nodes([check["applies"], check["value"], check["limit"]], subject):
            for name, home in reach.read(tree, subject):
                homes.setdefault(name, set()).add(home)
    for name, on in homes.items():
        fact = reach.facts[name]
        is_input = fact["key"] and (fact["formula"] or ["const"])[0] == "const"
        if is_input and not key_slip(fact["key"], SUBJECTS):
            yield key_slip(fact["key"], on)


def _of_fact(fact: dict[str, Any], subjects: Collection[str], definitions: Definitions) -> Iterator[str]:
    trees = fact_trees(fact)
    if misspelled := list(filter(None, misspellings(trees, definitions))):
        yield from misspelled
        return
    yield from misplaced(trees, subjects)
    if fact["key"]:
        yield key_slip(fact["key"], subjects)
        stored = [STORED_IN.get(key.dimension, (fact["unit"],)) for key in keys_named(fact["key"])]
        if stored and not any(fact["unit"] in units for units in stored):
            yield f'its unit is "{fact["unit"]}", but {fact["key"]} is stored in {" or ".join(stored[0])}'
    if fact["formula"] and not fact.get("is_empirical"):
        dimensions = Dimensions(definitions, in_fact=True)
        found = dimensions(fact["formula"])
        hint = "; if the formula is empirical, declare the fact with is_empirical=True"
        yield from (clash + hint for clash in dimensions.clashes)
        # A coefficient may carry a unit, so a formula with one has the unit that its fact states.
        is_plain = fact["unit"] and not dimensions.clashes and not has_coefficient(fact["formula"])
        if is_plain and isinstance(found, Dimension) and not found.agrees(dimension_of(fact["unit"])):
            yield f'its unit is "{fact["unit"]}", but its formula is {found}{hint}'
