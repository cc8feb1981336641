"""The shock that a named gas sends into a closed pipe."""

import math
from itertools import pairwise

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from rules.physics.fluid import named_state
from rules.physics.shock import real_shock_ratio
from tests.rules.valves.samples import ATMOSPHERE, NITROGEN
from tests.rules.valves.test_forces import DISK, force


def gas_speed(ratio, k):
    return (ratio - 1) * math.sqrt(2 / (k * ((k + 1) * ratio + k - 1)))


def shock_tube(ratio, k):
    """The textbook ratio of pressures across the diaphragm, with one gas at one temperature on both sides."""
    return ratio * (1 - (k - 1) / 2 * gas_speed(ratio, k)) ** (-2 * k / (k - 1))


@pytest.mark.parametrize(("name", "k"), [("nitrogen", 1.4), ("argon", 5 / 3), ("helium", 5 / 3), ("methane", 1.31)])
@pytest.mark.parametrize("ratio", [1.2, 2.0, 2.848])
def test_at_low_pressure_it_is_that_of_an_ideal_shock_tube(name, k, ratio):
    source = shock_tube(ratio, k) * 0.5e5
    state = named_state(name, None, source, 300, None)
    resting_speed = math.sqrt(k * 8314.46 * 300 / state["molar_mass"])
    assert real_shock_ratio(state, source, 0.5e5, k, resting_speed) == approx(ratio, rel=0.005)


def test_a_dense_gas_reaches_the_speed_behind_the_shock():
    """∫dP/(ρ·c) in 400 steps, with CoolProp's own speed of sound."""
    state = named_state("hydrogen", None, 500e5, 300, None)
    ratio = real_shock_ratio(state, 500e5, 20e5, 1.4, 1290)
    edges = [500e5 * (ratio * 20e5 / 500e5) ** (step / 400) for step in range(401)]
    speed = sum(
        (high - low) / math.prod(PropsSI(of, "P", (high + low) / 2, "S", state["entropy"], "Hydrogen") for of in "DA")
        for high, low in pairwise(edges)
    )
    assert speed == approx(1290 * gas_speed(ratio, 1.4), rel=0.002)


def test_no_shock_without_a_difference_of_pressure():
    assert real_shock_ratio(named_state("nitrogen", None, 2e5, 300, None), 2e5, 2e5, 1.4, 350) == 1


@pytest.mark.parametrize(
    ("fluid", "setting", "kelvin", "real_governs"), [("steam", 10, 460, True), ("ethylene", 100, 300, False)]
)
def test_the_stronger_of_the_real_and_the_ideal_shock_is_taken(fluid, setting, kelvin, real_governs):
    """Steam condenses as it expands, which holds its pressure up. A dense gas is stiffer than an ideal one."""
    disk = DISK | {"set_pressure": f"{setting} barg", "mawp": f"{setting} barg", "discharges_to": "FH"}
    judged = force({"fluid": fluid, "temperature": f"{kelvin} K"}, **disk)
    real, ideal, ratio = (judged.fact(f"{kind}shock_ratio") for kind in ("real_", "ideal_", ""))
    assert (real > ideal) is real_governs and ratio == max(real, ideal)
    density, speed, velocity = (judged.fact(name) for name in ("shocked_density", "shock_speed", "shocked_velocity"))
    assert density * (speed - velocity) * velocity == approx((ratio - 1) * ATMOSPHERE)


def test_a_gas_that_is_given_by_its_properties_has_only_the_ideal_shock():
    assert force({"fluid": NITROGEN}, **DISK, discharges_to="FH").facts("real_shock_ratio") == []


def test_a_gas_that_would_freeze_as_it_expands_gets_no_pass():
    verdict = force({"fluid": "carbon dioxide", "temperature": "260 K"}, **DISK, discharges_to="FH")("reaction-force")
    assert verdict.status == "review" and "flash" in verdict.reason
