"""Named gases against slow integrations that use CoolProp's own flashes and none of the product's code."""

import math

import CoolProp
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import friction_factor
from pytest import approx
from scipy.optimize import brentq

from tests.rules.judged import judge
from tests.rules.valves.samples import ATMOSPHERE, J_AREA, judged_valve, pipe, valve
from validation.real_fluids import figures

FLUIDS = "Methane Ethane Ethylene Propane n-Butane n-Hexane CO2 Ammonia Nitrogen Toluene"


def slow_flux(name, pressure, back, **inlet):
    """G = ρ·√(2·∫dP/ρ) by trapezoids, in 200 steps down the isentrope."""
    ((key, value),) = inlet.items()
    state = CoolProp.AbstractState("HEOS", name)
    entropy, density = (PropsSI(wanted, "P", pressure, key, value, name) for wanted in "SD")
    step, work, best = (pressure - back) / 200, 0.0, 0.0
    for number in range(1, 201):
        state.update(CoolProp.PSmass_INPUTS, pressure - number * step, entropy)
        work, density = work + step * (1 / density + 1 / state.rhomass()) / 2, state.rhomass()
        best = max(best, flux := density * math.sqrt(2 * work))
        if flux < 0.97 * best:
            break
    return best


def set_for(pressure):
    setting = f"{(pressure - ATMOSPHERE) / 1.1} Pag"
    return {"set_pressure": setting, "mawp": setting}


def named(name, pressure, inlet, /, **changes):
    state = {"temperature": f"{inlet['T']} K"} if "T" in inlet else {"temperature": None, "quality": inlet["Q"]}
    roomy = {"type": "pilot", "inlet": [pipe(8, 0.1)], "outlet": [pipe(24, 1)]}
    return judged_valve({"fluid": name, **state}, **set_for(pressure), **roomy | changes)


@pytest.mark.parametrize("name", FLUIDS.split())
def test_a_named_gas_follows_its_isentrope_from_saturation_to_twice_the_critical_pressure(name):
    critical_pressure, critical_temperature = PropsSI("pcrit", name), PropsSI("Tcrit", name)
    states = [(reduced, {"Q": 1}) for reduced in (0.2, 0.45, 0.7, 0.95)]
    states += [
        (p, {"T": t * critical_temperature}) for p, t in ((0.3, 1), (1, 1.03), (1.3, 1.02), (2, 1.05), (2, 1.15))
    ]
    for reduced, inlet in states:
        pressure = reduced * critical_pressure
        judged = named(name, pressure, inlet)
        expected = 0.975 * J_AREA * slow_flux(name, pressure, ATMOSPHERE, **inlet)
        assert judged("capacity").limit == approx(expected, rel=0.005), (reduced, inlet)
        assert judged.fact("rated_flow") == approx(expected, rel=0.005), (reduced, inlet)


def test_a_nozzle_that_does_not_choke_ends_at_the_back_pressure():
    judged = named("Propane", 20e5, {"Q": 1}, superimposed_back_pressure="16 bara")
    assert judged("capacity").limit == approx(0.975 * J_AREA * slow_flux("Propane", 20e5, 16e5, Q=1), rel=0.005)


def test_a_supercritical_liquid_takes_the_liquids_coefficient():
    judged = named("Ethylene", 80e5, {"T": 270})
    assert judged("capacity").limit == approx(0.65 * J_AREA * slow_flux("Ethylene", 80e5, ATMOSPHERE, T=270), rel=0.01)


@pytest.mark.parametrize("figure", figures(), ids=lambda figure: figure.title[:24])
def test_published_figures(figure):
    assert figure.ours == approx(figure.published, rel=figure.agreement)


def slow_pipe(name, enthalpy, flux, heads):
    """The inlet pressure of a pipe to the atmosphere: −ρ·dP = G²·(d ln v + dK/2), at constant h + u²/2."""
    state = CoolProp.AbstractState("HEOS", name)

    def volume(pressure):
        def excess(velocity):
            state.update(CoolProp.HmassP_INPUTS, enthalpy - velocity**2 / 2, pressure)
            return flux / state.rhomass() - velocity

        return brentq(excess, 0, 420, xtol=1e-4) / flux

    pressure, behind, passed = ATMOSPHERE, volume(ATMOSPHERE), 0.0
    while True:
        ahead = volume(1.04 * pressure)
        gained = 0.04 * pressure * (1 / ahead + 1 / behind) / flux**2 - 2 * math.log(behind / ahead)
        # Below the choking pressure no length of pipe lies between two states.
        if passed + gained >= heads:
            return pressure * (1 + 0.04 * (heads - passed) / gained)
        pressure, behind, passed = 1.04 * pressure, ahead, passed + max(gained, 0.0)


@pytest.mark.parametrize(
    ("name", "pressure", "inlet", "size", "bore"),
    [
        ("Propane", 20e5, {"Q": 1}, 6, 0.15408),
        ("n-Butane", 36e5, {"Q": 1}, 6, 0.15408),
        ("Ethane", 100e5, {"T": 315}, 12, 0.30318),
        ("Ethylene", 150e5, {"T": 305}, 16, 0.381),
    ],
)
def test_the_outlet_keeps_the_sources_enthalpy(name, pressure, inlet, size, bore):
    judged = named(name, pressure, inlet, type="bellows", outlet=[pipe(size, 40)])
    ((key, value),) = inlet.items()
    flux = judged.fact("rated_flow") / (math.pi / 4 * bore**2)
    heads = friction_factor(flux * bore / 2e-5, 0.046e-3 / bore) * 40 / bore
    expected = slow_pipe(name, PropsSI("H", "P", pressure, key, value, name), flux, heads)
    assert judged("back-pressure").value + ATMOSPHERE == approx(expected, rel=0.02)


def test_a_dense_gas_that_condenses_is_two_phase_in_its_outlet():
    judged = named("Ethylene", 150e5, {"T": 305})
    assert PropsSI("Q", "P", ATMOSPHERE, "H", PropsSI("H", "P", 150e5, "T", 305, "Ethylene"), "Ethylene") < 0.9
    assert judged("momentum").limit == 50_000


@pytest.mark.parametrize(("kelvin", "status"), [(313, "review"), (280, "review"), (420, "pass")])
def test_carbon_dioxide_that_could_freeze_clears_no_back_pressure(kelvin, status):
    verdict = named("CO2", 100e5 if kelvin > 300 else 60e5, {"T": kelvin}, type="bellows")("back-pressure")
    assert (verdict.status, "freeze" in verdict.reason) == (status, status == "review")


def test_a_real_fluid_and_a_gas_by_properties_share_a_header():
    def back_pressure(fluid):
        scenarios = [{"fluid": fluid, "temperature": "400 K"}, {}]
        devices = [
            valve(scenario | {"event": "trip"}, tag=tag, type="bellows", discharges_to="H")
            for tag, scenario in zip("AB", scenarios, strict=True)
        ]
        header = {"tag": "H", **pipe(6, 100), "discharges_to": "atmosphere"}
        return judge({"devices": devices, "headers": [header]})("back-pressure", "B").value

    # Let down to 3 bara, propane from 12 bara and 400 K is at 392 K, with Z = 0.98.
    as_let_down = {"phase": "gas", "molar_mass": 44.1, "k": 1.1, "z": 0.96}
    assert back_pressure("propane") == approx(back_pressure(as_let_down), rel=0.015)


def test_a_flash_that_fails_is_a_review_with_its_cause_and_spoils_no_other_record():
    # This vapour is colder than the triple point before it reaches the throat.
    cold = valve({"fluid": "CO2", "temperature": None, "quality": 1}, tag="COLD", **set_for(6e5))
    judged = judge({"devices": [cold, valve({"fluid": "CO2"})]})
    verdict = judged("capacity", "COLD")
    assert (verdict.status, verdict.limit) == ("review", None)
    assert "The flash of CarbonDioxide finds no state" in verdict.reason
    assert judged("capacity", "PSV-1").status == "pass"


def test_a_rupture_disk_passes_a_dense_gas_as_a_nozzle_would_without_friction():
    disk = {"type": "rupture-disk", "size": "2 in", "kr": 0, "entrance_k": 0, "blowdown": None}
    judged = named("Ethane", 200e5, {"T": 400}, **disk, inlet=[pipe(2, 0)], outlet=[])
    assert judged.fact("rated_flow") == approx(54_353 * math.pi / 4 * 0.05248**2, rel=0.02)
