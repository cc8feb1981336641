"""Compiled formulas against the interpreter, which shares no code with their source but the operations."""

import itertools
import random

import orjson
import pytest

from rules.engine.compiler import Programs
from rules.engine.interpreter import LoggedView
from rules.engine.operations import OPERATIONS
from rules.engine.sheet import Desk, Sheet
from rules.engine.unknown import Unknown, from_logged
from rules.judging.judge import result_of

NUMBERS = (0.0, 0.3, 0.1 + 0.2, 0.3 * (1 + 3e-9), -0.3, -0.1 - 0.2, 2.0, 7.5)
"""Some are equal within the tolerance, and some only just not."""
ENTERED = {"a": NUMBERS, "b": NUMBERS, "c": NUMBERS, "p": (True, False), "q": (True, False)}
PLAIN = {"unit": "1", "level": "main", "share_of": None, "origin": ["const", "computed"], "key": "", "formula": None}
OF_NUMBERS = {"add": "nn", "sub": "nn", "mul": "nn", "div": "nn", "pow": "nn", "min": "nn", "max": "nnn", "neg": "n"}
OF_NUMBERS |= {"abs": "n", "sqrt": "n", "when": "tnn", "first": "nn"}
OF_TRUTHS = dict.fromkeys(("le", "lt", "ge", "gt", "eq", "ne"), "nn")
OF_TRUTHS |= {"and": "tt", "or": "tt", "not": "t", "known": "n", "when": "ttt", "first": "tt"}


def any_tree(chance, kind, depth):
    """A formula that gives a number (`n`) or a truth (`t`)."""
    if depth == 0 or chance.random() < 0.15:
        name = chance.choice("abc" if kind == "n" else "pq")
        return ["fact", name] if chance.random() < 0.75 else ["const", chance.choice(ENTERED[name])]
    operation, operands = chance.choice(list((OF_NUMBERS if kind == "n" else OF_TRUTHS).items()))
    return [operation, *(any_tree(chance, operand, depth - 1) for operand in operands)]


def any_record(chance, gaps):
    record = {name: chance.choice(values) for name, values in ENTERED.items() if chance.random() >= gaps}
    stated = [name for name in ENTERED if name not in record and chance.random() < 0.3]
    return record | {"tag": "T", "kind": "device", "unknown": stated}


def defining(tree):
    facts = {name: PLAIN | {"key": name} for name in ENTERED}
    return {"facts": facts | {"x": PLAIN | {"formula": tree}}, "rules": {}}


def worked(programs, record):
    sheet = Sheet(Desk({}, programs), "device", record)
    sheet["x"]
    return result_of(record, [sheet], [])


def comparable(value):
    return (value.paths("T"), value.stated) if isinstance(value, Unknown) else (type(value), value)


@pytest.mark.parametrize("ordering", ["le", "lt", "ge", "gt"])
def test_a_compiled_comparison_has_the_tolerance_on_either_side_of_zero(ordering):
    programs = Programs(defining([ordering, ["fact", "a"], ["fact", "b"]]), {})
    for a, b in itertools.product(NUMBERS, repeat=2):
        sheet = Sheet(Desk({}, programs), "device", {"tag": "T", "a": a, "b": b})
        assert sheet["x"] is OPERATIONS[ordering](a, b), (a, b)


@pytest.mark.parametrize("kind", ["n", "t"])
def test_a_formula_gives_what_the_interpreter_does_whatever_it_has_met_before(kind):
    """A function is compiled anew when it first meets an unknown, so a new one and a used one run different code."""
    chance, met = random.Random(kind), set()
    for _ in range(150):
        tree = any_tree(chance, kind, 3)
        definitions = defining(tree)
        used = Programs(definitions, {})
        worked(used, any_record(chance, 1))
        for record in (any_record(chance, gaps) for gaps in (0, 0, 0.3, 0.3)):
            result = worked(Programs(definitions, {}), record)
            assert orjson.dumps(result) == orjson.dumps(worked(used, record)), (tree, record)
            found = from_logged(result["sheets"][0]["facts"]["x"], "T")
            try:
                expected = LoggedView(definitions, {}, result, 0).evaluate(tree)
            except (ArithmeticError, ValueError):
                assert found.causes, (tree, record)
            else:
                assert comparable(found) == comparable(expected), (tree, record)
            met.add(type(found))
    assert met == {Unknown, float if kind == "n" else bool}
