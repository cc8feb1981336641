"""An engineer can review every rule from the catalogue: short steps, one meaning to a symbol, and sources."""

import math
import re

import pytest

from reports.catalogue import describe_all
from reports.catalogue_text import as_markdown, as_plain_text
from reports.working import Working, read_by
from rules.catalogue import definitions
from rules.engine.fact import DECLARED_IN
from rules.profiles import make_profile

LONGEST_CASE, LONGEST_FORMULA = 180, 400
PLAIN_NUMBERS = (0, 1, 2, 3, 4, 0.5, math.pi)
"""Those of geometry and algebra. Any other number in a formula was taken from somewhere."""


@pytest.fixture(scope="module")
def working():
    return Working(definitions(), make_profile()["values"])


@pytest.fixture(scope="module")
def rules():
    return describe_all(definitions(), make_profile()["values"])


def length(formula):
    """A sentence for the user counts as one sign."""
    return len(re.sub("“[^”]{25,}”", "…", formula))


def named(fact):
    return f"{DECLARED_IN[fact]}: {fact}"


def test_no_formula_is_too_long_to_read(working, rules):
    long = [
        named(name)
        for name in definitions()["facts"]
        if (lengths := list(map(length, working.step(name).cases)))
        if max(lengths) > LONGEST_CASE or sum(lengths) > LONGEST_FORMULA
    ]
    for rule in rules.values():
        lines = [*rule.requirements, *(condition for condition, _ in rule.conditions)]
        long += [f"{rule.id}: {line[:60]}" for line in lines if length(line) > LONGEST_CASE]
    assert not long, "Name the steps of:\n" + "\n".join(long)


def test_a_symbol_has_one_meaning():
    meanings = {}
    for name, term in (*definitions()["facts"].items(), *definitions()["settings"].items()):
        meanings.setdefault(term["symbol"], {})[term["title"]] = name
    shared = [f"{symbol}: {', '.join(names.values())}" for symbol, names in meanings.items() if len(names) > 1]
    assert not shared, "\n".join(shared)


def test_a_formula_with_a_coefficient_names_its_source():
    bare = [
        named(name)
        for name, fact in definitions()["facts"].items()
        if fact["formula"] and fact["formula"][0] != "const" and not fact["source"]
        if any(
            node[0] == "const" and len(node) == 2 and type(node[1]) in (int, float) and node[1] not in PLAIN_NUMBERS
            for node in read_by([fact["formula"]])
        )
    ]
    assert not bare, "Give a source to:\n" + "\n".join(bare)


def test_no_requirement_compares_a_thing_with_itself(rules):
    for requirement in (line for rule in rules.values() for line in rule.requirements):
        value, _, limit = requirement.rpartition(": ")[2].partition(" ≤ ")
        assert value != limit


@pytest.mark.parametrize(
    ("rule", "parts"),
    [
        ("critical-length", ["1.43", "Izuchi"]),
        ("acoustic-fatigue", ["470711.5155 − 63075.1242·log(B_a)", "0.00004307277"]),
        ("capacity", ["K_d", "K_b", "API 520", "entered as set_pressure"]),
        ("inlet-loss", ["Friction factor", "entered as pipe.length"]),
    ],
)
def test_a_rule_shows_its_working_down_to_the_inputs(working, rules, rule, parts):
    page = as_plain_text(rules[rule], 1000, working.of_rule(rule))
    assert [part for part in parts if part.lower() not in page.lower()] == []
    assert "0.588477" not in page


def test_an_input_goes_by_where_a_user_enters_it(working):
    keys = [working.step(name).key for name in ("length", "item_length", "is_drained")]
    assert keys == ["pipe.length", "equipment.length", "equipment.drainage"]
    assert "test.by" in [working.step(name).key for name in working.beneath["test-due"]]
    assert working.step("load_basis").cases == ("none by default",)


def test_every_case_says_why(rules):
    effects = [effect for rule in rules.values() for _, effect in rule.conditions]
    assert [effect for effect in effects if re.fullmatch(r".* the limit: [\w ]+\.( \(.*\))?", effect)] == []


def test_the_page_gives_each_fact_exactly_once(working, rules):
    rows = re.findall(r"^\| `([^`]*)` \| ([^|]*) \|", as_markdown(list(rules.values()), working), re.MULTILINE)
    steps = [working.step(name) for name in working.readers]
    wanted = [(step.symbol, ", ".join(filter(None, (step.meaning, step.unit)))) for step in steps]
    assert [row for row in wanted if rows.count(row) != wanted.count(row)] == []
