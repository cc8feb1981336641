import math

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from tests.rules.valves.samples import ATMOSPHERE, NITROGEN, WATER, judged_valve

P1 = 11e5 + ATMOSPHERE


def test_a_named_gas_is_judged_as_its_properties_would_be():
    named, stated = judged_valve({"fluid": "N2"}), judged_valve()
    for rule in ("capacity", "inlet-loss", "back-pressure", "force-balance"):
        assert named(rule).usage == approx(stated(rule).usage, rel=0.02)


def test_k_is_the_ideal_gas_ratio():
    judged = judged_valve({"fluid": "propane", "temperature": "320 K"})
    assert judged.fact("k") == approx(1.12, abs=0.005)


@pytest.mark.parametrize("fluid", ["steam", {"name": "water", "phase": "gas"}])
@pytest.mark.parametrize("celsius", [185, 120])
def test_steam_below_saturation_is_saturated_vapour_with_a_notice(fluid, celsius):
    verdict = judged_valve({"fluid": fluid, "temperature": f"{celsius} degC", "required_flow": "3 kg/s"})("capacity")
    assert (verdict.status, verdict.limit) == ("fail", approx(1.42, rel=0.02))
    assert "saturated vapour" in verdict.reason


def test_another_name_near_boiling_must_state_its_phase():
    verdict = judged_valve({"fluid": "water", "temperature": "185 degC"})("capacity")
    assert (verdict.status, verdict.missing) == ("incomplete", ["scenarios.1.fluid.phase"])


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"fluid": "unobtainium"}, "unobtainium is not in the property library"),
        ({"fluid": "REFPROP::water"}, "not in the property library"),
        ({"fluid": "water", "temperature": "100 K"}, "no state for water"),
        ({"fluid": {"name": "nitrogen", "phase": "liquid"}}, "is a gas, not a liquid"),
    ],
)
def test_an_unknown_state_is_a_review_with_its_cause(scenario, cause):
    judged = judged_valve(scenario)
    assert {v.status for v in judged.all(scenario="design")} == {"review"}
    assert cause in judged("capacity").reason
    assert judged("set-pressure").status == "pass"


def test_a_flashing_mixture_takes_omega_from_a_flash_and_is_slow():
    judged = judged_valve({"fluid": "water", "temperature": None, "quality": 0})
    entropy, density = (PropsSI(what, "P", P1, "Q", 0, "Water") for what in "SD")
    assert judged.fact("omega") == approx(9 * (density / PropsSI("D", "P", 0.9 * P1, "S", entropy, "Water") - 1))
    assert 5 < judged.fact("sound_speed") < 15
    assert judged.fact("discharge_coefficient") == 0.85


def test_a_trace_of_gas_halves_the_speed_of_sound():
    frozen = {"phase": "two-phase", "gas_fraction": "0.01 %", "gas": NITROGEN, "liquid": WATER}
    gas_density = P1 * 28.0134 / (8314.46 * 300)
    void = 1e-4 / gas_density / (1e-4 / gas_density + 0.9999 / 1000)
    density = void * gas_density + (1 - void) * 1000
    expected = 1 / math.sqrt(density * (void / (1.4 * P1) + (1 - void) / (1000 * 1480**2)))
    assert judged_valve({"fluid": frozen}).fact("sound_speed") == approx(expected)
    assert expected < 1480 / 2


@pytest.mark.parametrize(
    ("anchoring", "psi"),
    [("expansion-joints", 1), ("throughout", 1 - 0.303**2), ("upper-end", 1.25 - 0.303), ("rigid", 0)],
)
def test_an_elastic_wall_slows_the_wave_in_a_liquid(anchoring, psi):
    inlet = [{"inside_diameter": "100 mm", "wall": "2 mm", "length": "1 m", "anchoring": anchoring}]
    expected = 1480 / math.sqrt(1 + psi * 50 * 1000 * 1480**2 / 202e9)
    assert judged_valve({"fluid": WATER}, inlet=inlet).fact("sound_speed") == approx(expected)
    assert judged_valve({"fluid": WATER, "sound_speed": "900 m/s"}, inlet=inlet).fact("sound_speed") == 900


def test_a_liquid_given_by_properties_cannot_be_followed_once_it_flashes():
    judged = judged_valve({"fluid": WATER | {"vapour_pressure": "5 bara"}})
    assert judged("back-pressure").status == "review"
    assert "flashes" in judged("back-pressure").reason
