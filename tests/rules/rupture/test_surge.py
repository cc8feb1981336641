"""The flow through the break, the surge and the chill."""

import math

import pytest

from rules.physics.constants import GAS_CONSTANT, INCH, PSI
from rules.physics.media import Mixture
from rules.physics.pipe_flow import run_flow
from tests.rules.rupture.cooler import ATMOSPHERE, BORE_AREA, BREAK_AREA, GAS, OIL, WATER, rupture

SOURCE, OPERATING = 2500 * PSI + ATMOSPHERE, 110 * PSI + ATMOSPHERE
TEMPERATURE = (100 + 459.67) / 1.8
CHOKED = SOURCE * math.sqrt(1.4 * 28 / (GAS_CONSTANT * TEMPERATURE) * (2 / 2.4) ** 6)
WAVE_SPEED = 1480 / math.sqrt(1 + 97.5 * 1000 * 1480**2 / 202e9)
WAVE_AREA = 0.9 * math.pi / 4 * (24.375**2 - 250 * 0.75**2) * INCH**2
PIPE_FLOW = {"break_flow": "pipe", "tubes__stub": "4 in"}


def surged(fluid, **changes):
    return rupture(**{"tubes__fluid": fluid, "shell__fluid": WATER, "relieved_by": None} | changes)


def flow(fluid, **changes):
    return surged(fluid, **changes).fact("break_mass_flow")


def rise(judged):
    return judged("tube-surge").value - 110 * PSI


def test_an_ideal_gas_chokes_in_both_ends_of_the_tube():
    assert flow(GAS) == pytest.approx(BREAK_AREA * CHOKED, rel=1e-4)
    assert flow(GAS, settings={"break_discharge_coefficient": 0.975}) == pytest.approx(1.95 * BORE_AREA * CHOKED, 1e-4)


def test_the_flow_falls_past_the_choke():
    ratio = (2000 * PSI + ATMOSPHERE) / SOURCE
    density = SOURCE * 28 / (GAS_CONSTANT * TEMPERATURE)
    flux = math.sqrt(7 * SOURCE * density * (ratio ** (2 / 1.4) - ratio ** (2.4 / 1.4)))
    assert flow(GAS, shell__pressure="2000 psig") == pytest.approx(BREAK_AREA * flux, rel=1e-4)


def test_a_mixture_follows_the_omega_method():
    nozzle = Mixture({"density": 200, "omega": 3, "pressure": SOURCE}).nozzle_flux(SOURCE, OPERATING)
    assert flow({"phase": "two-phase", "density": "200 kg/m3", "omega": 3}) == pytest.approx(BREAK_AREA * nozzle, 1e-3)


def test_a_subcooled_liquid_chokes_where_it_begins_to_boil():
    # Water at 200 °C boils at 15.5 bar, and weighs 870 kg/m³ on the way there.
    hot = surged("water", tubes__temperature="200 degC")
    assert hot.fact("break_mass_flow") == pytest.approx(BREAK_AREA * math.sqrt(2 * 870 * (SOURCE - 15.5e5)), rel=0.015)
    assert rise(hot) > rise(surged({"phase": "liquid", "density": "870 kg/m3"}))


def test_a_liquid_that_barely_flashes_surges_no_less_than_one_that_does_not():
    # Water at 174 °C boils at 8.7 bara, just above the shell's pressure, and weighs 894 kg/m³ at 20 bara.
    inflow = BREAK_AREA * math.sqrt(2 * (20e5 - OPERATING) / 894)
    hot = surged("water", tubes__temperature="174 degC", tubes__pressure="20 bara")
    assert rise(hot) == pytest.approx(2 * 1000 * WAVE_SPEED * inflow / WAVE_AREA, rel=1e-3)


def test_a_named_gas_that_is_nearly_ideal_flows_like_its_properties():
    thin = {"tubes__pressure": "300 psig"}
    assert rise(surged("nitrogen", **thin)) == pytest.approx(rise(surged(GAS, **thin)), rel=0.01)


@pytest.mark.parametrize(
    ("fluid", "medium", "agreement"),
    [
        (OIL, {"phase": "liquid", "density": 800, "viscosity": 1e-3}, 1e-3),
        (GAS, GAS | {"z": 1, "temperature": TEMPERATURE, "viscosity": 1.5e-5}, 0.03),
    ],
)
def test_pipe_flow_agrees_with_darcy_and_fanno(fluid, medium, agreement):
    tube = {"diameter": 0.532 * INCH, "roughness": 0.046e-3, "loss_k": 0.5, "laminar_k": 0.0}
    legs = [run_flow(medium, [(tube | {"length": inches * INCH}, 1)], SOURCE, OPERATING) for inches in (4, 356)]
    assert flow(fluid, **PIPE_FLOW) == pytest.approx(sum(legs), rel=agreement)


def test_pipe_flow_needs_the_stub():
    assert surged(GAS, break_flow="pipe")("tube-surge").missing == ["tubes.stub"]


def test_the_surge_of_a_gas_solves_its_quadratic():
    push = BREAK_AREA * CHOKED * GAS_CONSTANT * TEMPERATURE / 28 * 1000 * WAVE_SPEED / WAVE_AREA
    incident = OPERATING / 2 + math.sqrt(OPERATING**2 / 4 + push)
    assert rise(surged(GAS)) == pytest.approx(2 * (incident - OPERATING), rel=1e-3)


def test_the_surge_of_a_liquid_with_baffles_and_passes():
    plain = 2 * 1000 * WAVE_SPEED * BREAK_AREA / WAVE_AREA * math.sqrt(2 * (SOURCE - OPERATING) / 800)
    assert rise(surged(OIL)) == pytest.approx(plain)
    assert rise(surged(OIL, shell__baffles=0)) == pytest.approx(plain)
    assert rise(surged(OIL, shell__passes=2)) == pytest.approx(2 * plain)
    assert rise(surged(OIL, shell__baffles=9)) == pytest.approx(plain * (10 * 24.375 + 360) / 360)
    assert rise(surged(OIL, shell__baffles=2000)) == pytest.approx(2 * (SOURCE - OPERATING))


def test_no_difference_in_pressure_gives_no_surge():
    assert rise(surged("ethylene", tubes__pressure="110 psig")) == pytest.approx(0, abs=1)


def test_a_low_side_that_holds_gas_has_no_surge():
    assert surged(GAS, shell__fluid="nitrogen").all("tube-surge") == []


def test_a_low_side_that_holds_a_mixture_does_not_pass_on_its_softness():
    verdict = surged(OIL, shell__fluid={"phase": "two-phase", "density": "300 kg/m3", "omega": 2})("tube-surge")
    assert (verdict.status, verdict.value < verdict.limit) == ("review", True)


def test_a_flashing_liquid_needs_its_name():
    verdict = surged(OIL | {"vapour_pressure": "30 bara"})("tube-surge")
    assert (verdict.status, verdict.value) == ("review", None)
    assert "Name the fluid" in verdict.reason


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"tubes__count": None}, "tubes.count"),
        ({"tubes__temperature": None}, "tubes.temperature"),
        ({"tubes__fluid": "ethylene", "tubes__temperature": None}, "tubes.temperature"),
        ({"tubes__fluid": {"phase": "gas", "molar_mass": 28}}, "tubes.fluid.k"),
        ({"shell__fluid": OIL}, "shell.fluid.sound_speed"),
        ({"shell__fluid": None}, "shell.fluid"),
        ({"shell__test_pressure": None}, "shell.test_pressure"),
    ],
)
def test_a_missing_key_is_named(changes, key):
    verdict = surged(GAS, **changes)("tube-surge")
    assert (verdict.status, verdict.missing) == ("incomplete", [key])


def chill(fluid, minimum, **changes):
    return surged(fluid, shell__minimum_metal_temperature=minimum, **changes)("rupture-chill")


def test_propane_chills_to_its_boiling_point():
    verdict = chill("propane", "-29 degC", shell__pressure="0 psig")
    assert (verdict.status, verdict.limit) == ("review", pytest.approx(273.15 - 42.1, abs=0.1))
    assert chill("propane", "-46 degC", shell__pressure="0 psig").status == "pass"


def test_entered_properties_clear_only_a_liquid_of_chill():
    assert chill(OIL, "-29 degC").status == "pass"
    assert chill(GAS, "-29 degC").status == "review"


def test_a_fluid_that_freezes_gets_a_review():
    assert "may freeze" in chill("CO2", "-100 degC", shell__pressure="0 psig").reason


def test_chill_is_judged_only_where_a_minimum_is_given():
    assert surged(OIL).all("rupture-chill") == []
