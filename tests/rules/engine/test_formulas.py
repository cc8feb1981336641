import math
import re

import pytest
from pytest import approx

from rules.catalogue import definitions
from rules.engine import Formula, first, known, largest, missing, out_of_range, sqrt, when
from rules.engine.compiler import Programs
from rules.engine.printing import Notation
from rules.engine.sheet import Desk, Sheet
from rules.engine.unknown import Unknown
from tests.rules.valves.samples import judged_valve

a, b, c = (Formula(["fact", name]) for name in "abc")


def catalogue(**formulas):
    plain = {"unit": "1", "level": "main", "share_of": None, "origin": ["const", "computed"]}
    facts = {name: plain | {"symbol": name, "key": name, "formula": None} for name in "abc"}
    facts |= {name: plain | {"symbol": name, "key": "", "formula": formula.tree} for name, formula in formulas.items()}
    return {"facts": facts, "rules": {}, "settings": {}, "solvers": {}}


def value(formula, **entered):
    return Sheet(Desk({}, Programs(catalogue(x=formula), {})), "device", {"tag": "T", **entered})["x"]


def test_all_that_is_missing_reaches_the_result():
    assert value(sqrt(a * 2) + largest(b, c), b=1.0).paths("T") == ["a", "c"]


def test_a_branch_that_is_not_taken_asks_for_nothing():
    assert value(when(a > 0, b, c), a=1.0, b=2.0) == 2
    assert value(first(c, b), b=2.0) == 2
    assert value(when(known(c), c, missing("b"))).paths("T") == ["b"]


@pytest.mark.parametrize(
    ("formula", "expected"),
    [((b > 0) & (a > 1), False), ((b > 0) | (a > 0), True), ((a > 0) & (b > 0), Unknown), (~(b == 1), Unknown)],
)
def test_logic_is_unknown_only_where_the_known_part_does_not_settle_it(formula, expected):
    found = value(formula, a=1.0)
    assert (Unknown if isinstance(found, Unknown) else found) is expected


@pytest.mark.parametrize("formula", [a / 0, sqrt(-a), (-a) ** 0.5, a * 1e308 * 10, out_of_range("No.")])
def test_a_failed_calculation_is_unknown_with_a_cause(formula):
    assert value(formula, a=2.0).causes


def test_a_value_on_its_limit_meets_it_to_one_part_in_a_billion():
    assert value(a <= b, a=0.1 + 0.2, b=0.3) is True
    assert value(a > b, a=0.1 + 0.2, b=0.3) is False
    assert value(a <= b, a=0.3 * (1 + 3e-9), b=0.3) is False


def test_pythons_own_if_is_refused_in_a_formula():
    with pytest.raises(TypeError, match="when"):
        bool(a > b)


@pytest.mark.parametrize(
    ("formula", "written"),
    [
        (a - (b - c), "a − (b − c)"),
        ((a + b) * c, "(a + b)·c"),
        (a / (b * c), "a/(b·c)"),
        (a / b * c, "(a/b)·c"),
        ((a / b) ** 2, "(a/b)²"),
        (a ** (b / c), "a^(b/c)"),
        (when(a <= 1, b, c), "b if a ≤ 1, else c"),
    ],
)
def test_formulas_are_written_with_the_brackets_that_they_need(formula, written):
    assert Notation(catalogue())(formula.tree) == written


def test_every_formula_in_the_catalogue_can_be_written():
    write = Notation(definitions())
    assert all(write(fact["formula"]) for fact in definitions()["facts"].values() if fact["formula"])


def test_the_numbers_shown_give_the_result_shown():
    judged = judged_valve()
    trace, checked = judged.trace("PSV-1"), 0
    signs = {"×": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "√": "sqrt", "π": "pi"}
    for step in {step.name: step for verdict in judged.verdicts for step in trace.steps(verdict)}.values():
        if step.formula and step.unit and not isinstance(step.value, list):
            written = Notation(trace.definitions, trace.sheets[step.sheet])(step.formula).translate(
                str.maketrans(signs)
            )
            if re.fullmatch(r"([-+*/(). \de]|sqrt|pi)+", written):
                assert eval(written, vars(math)) == approx(step.value, rel=2e-4), step.name
                checked += 1
    assert checked > 25


def test_inputs_name_their_origins_down_to_each_pipe():
    judged = judged_valve()
    origins = {name: item["origin"] for name, item in judged.inputs(judged("force-balance")).items()}
    expected = {
        "set_pressure": "entered",
        "inlet.1.length": "entered",
        "outlet.1.roughness": "default",
        "entrance_k": "default",
    }
    assert (expected | {"opening_time": "estimated", "inlet_loss": "computed"}).items() <= origins.items()
    assert "required_flow" not in judged.inputs(judged("inlet-loss"))
    assert judged.inputs(judged("inlet-loss"))["inlet_loss_share"]["origin"] == "assumed"
