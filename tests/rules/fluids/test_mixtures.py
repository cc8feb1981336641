"""Mixtures by composition. Figures that the validation page lacks were calculated apart, with CoolProp or thermo."""

import pytest
import yaml
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from checker.intake import read_bytes
from rules.errors import BadInput, OutOfRange
from rules.physics import boiling, equilibrium
from rules.physics.fluid import state_of
from rules.physics.substances import components_of
from tests.rules.judged import judge
from tests.rules.valves.samples import J_AREA, judged_valve, valve
from validation.real_fluids import rated_flux

LEAN_GAS = {"methane": 90, "ethane": 5, "propane": 2, "n-butane": 0.5, "nitrogen": 1, "CO2": 1.5}
LPG = {"propane": 0.5, "n-butane": 0.5}
NGL = {"ethane": 0.1, "propane": 0.4, "isobutane": 0.15, "n-butane": 0.2, "n-pentane": 0.15}
SPIRIT = {"methanol": 0.4, "water": 0.6}


def mixed(composition, **scenario):
    return {"fluid": {"composition": composition}, **scenario}


def saturated(composition, quality):
    return mixed(composition, temperature=None, quality=quality)


def test_the_properties_of_a_lean_gas():
    state = state_of({"composition": LEAN_GAS}, 8e6, 300, None)
    assert (state["molar_mass"], state["z"], state["k"]) == approx((18.055, 0.8441, 1.283), rel=4e-4)


@pytest.mark.parametrize(
    ("scenario", "pressure", "by_coolprop", "by_thermo"),
    [
        (mixed(LEAN_GAS, temperature="300 K"), 8e6, 15_858, 16_117),
        (mixed(LEAN_GAS, temperature="240 K"), 8e6, 20_168, 20_656),
        (mixed(LPG, quality=0), 2e6, 10_678, 10_536),
        (mixed(LPG, quality=1), 2e6, 5_703, 5_705),
    ],
)
def test_mass_flux(scenario, pressure, by_coolprop, by_thermo):
    flux = rated_flux(pressure, **scenario)
    assert flux == approx(by_coolprop, rel=1e-3)
    assert flux == approx(by_thermo, rel=0.025)


@pytest.mark.parametrize(
    ("composition", "pressure", "first", "governing"),
    [
        (LPG, 2e6, (249.5e3, 355.2, 48.84), (235.4e3, 375.8, 54.33)),
        (NGL, 2.5e6, (222.6e3, 359.5, 45.91), (184.2e3, 407.0, 59.10)),
        (SPIRIT, 0.6e6, (1202e3, 407.4, 27.15), (1202e3, 407.4, 27.15)),
    ],
)
def test_latent_heat(composition, pressure, first, governing):
    components = components_of({"composition": composition})
    steps = boiling.boiling_step(components, pressure)[0], boiling.governing_step(components, pressure)
    for step, expected in zip(steps, (first, governing), strict=True):
        assert (step["latent_heat"], step["temperature"], step["molar_mass"]) == approx(expected, rel=5e-4)
        assert not step["doubt"]


def test_boiling_that_reaches_the_critical_point_is_judged_by_its_worst_step_so_far():
    # What is left tends to n-decane, whose critical pressure is 2.1 MPa.
    step = boiling.governing_step(components_of({"composition": {"propane": 0.7, "n-decane": 0.3}}), 3e6)
    assert "flash fails" in step["doubt"]
    assert 0 < step["boiled_off"] < 0.9


@pytest.mark.parametrize(("quality", "coefficient"), [(1, 0.975), (0.3, 0.85)])
def test_capacity_takes_the_coefficient_of_the_inlets_phase(quality, coefficient):
    judged = judged_valve(saturated(LPG, quality), type="pilot")
    assert judged("capacity").limit == approx(coefficient * J_AREA * judged.fact("rated_flux"))


def test_quality_is_by_mass():
    state = state_of({"composition": LPG}, 2e6, None, 0.3)
    flash = equilibrium.equilibrium(components_of({"composition": LPG}))
    flash.at_temperature(2e6, state["temperature"])
    liquid, vapour = flash.phase_densities()
    assert 1 / state["density"] == approx(0.3 / vapour + 0.7 / liquid, rel=1e-4)


@settings(max_examples=12, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
@given(
    st.sampled_from(["propane", "ammonia", "n-butane", "water"]),
    st.integers(3, 25),
    st.sampled_from([{"quality": 1}, {"quality": 0.2}, {"temperature": "550 K"}, {"temperature": "275 K"}]),
    st.sampled_from([{}, {"argon": 0}]),
)
def test_a_mixture_of_one_component_is_the_pure_fluid(name, barg, state, absent):
    def verdicts(fluid):
        judged = judged_valve({"temperature": None, **state, "fluid": fluid}, set_pressure=f"{barg} barg", mawp=None)
        return [(verdict.key, verdict.status, verdict.value, verdict.limit) for verdict in judged.verdicts]

    assert verdicts({"composition": {name: 1, **absent}}) == verdicts(name)


def test_a_trace_of_another_component_changes_next_to_nothing():
    pure, traced = (
        judged_valve({"fluid": "propane", "temperature": "330 K"}),
        judged_valve(mixed({"propane": 0.9999, "ethane": 0.0001}, temperature="330 K")),
    )
    for rule in ("capacity", "inlet-loss", "back-pressure"):
        assert traced(rule).usage == approx(pure(rule).usage, rel=2e-3)


def test_a_liquid_within_10_k_of_being_all_vapour_must_state_its_phase():
    # At 12 bara the first boils from 305 to 308 K, and the second from 329 to 342 K.
    narrow = {"propane": 0.99, "ethane": 0.01}
    assert judged_valve(mixed(narrow, temperature="302 K"))("capacity").missing == ["scenarios.1.fluid.phase"]
    assert judged_valve(mixed(LPG, temperature="325 K")).fact("phase") == "liquid"


def test_a_missing_pair_takes_peng_robinson_with_a_notice():
    verdict = judged_valve(saturated({"propylene": 0.5, "n-octane": 0.5}, 1))("capacity")
    assert (verdict.status, "Peng-Robinson" in verdict.reason) == ("pass", True)


@pytest.mark.parametrize(
    ("scenario", "barg", "cause"),
    [
        (mixed({"methanol": 0.5, "toluene": 0.3, "propylene": 0.2}, temperature="500 K"), 10, "too far off"),
        (mixed({"water": 0.3, "n-hexane": 0.7}), 10, "two liquids"),
        (saturated({"water": 0.3, "n-hexane": 0.7}, 0.5), 10, "two liquids"),
        (saturated(LPG, 1), 60, "The flash of the mixture"),
        (saturated(LEAN_GAS, 0.5), 110, "The flash of the mixture"),
        (mixed(LPG, temperature="40 K"), 10, "outside its range"),
    ],
)
def test_a_mixture_that_cannot_be_trusted_is_a_review_and_spoils_no_other_record(scenario, barg, cause):
    doubted = valve(scenario, tag="DOUBTED", set_pressure=f"{barg} barg", mawp=None)
    judged = judge({"devices": [doubted, valve(saturated(LPG, 1))]})
    assert (judged("capacity", "DOUBTED").status, judged("capacity", "PSV-1").status) == ("review", "pass")
    assert cause in judged("capacity", "DOUBTED").reason


def test_a_flash_that_another_does_not_confirm_is_refused():
    flash = equilibrium.equilibrium(components_of({"composition": LPG}))
    with pytest.raises(OutOfRange, match="cannot be confirmed"):
        flash.confirm(flash.at_vapour_fraction(2e6, 0.5)._replace(temperature=400.0))


def test_an_isentrope_that_breaks_the_energy_balance_is_a_review(monkeypatch):
    at_entropy = equilibrium.MixtureEquilibrium.at_entropy

    def astray(self, *arguments):
        point = at_entropy(self, *arguments)
        return point._replace(density=1.05 * point.density)

    monkeypatch.setattr(equilibrium.MixtureEquilibrium, "at_entropy", astray)
    verdict = judged_valve(mixed(LPG, temperature="401.5 K"))("capacity")
    assert (verdict.status, "does not conserve energy" in verdict.reason) == ("review", True)


def test_equal_states_are_computed_once(monkeypatch):
    flashes, flash = [], equilibrium.Equilibrium._flash
    monkeypatch.setattr(equilibrium.Equilibrium, "_flash", lambda *given: flashes.append(1) or flash(*given))
    judged_valve(mixed(LPG, temperature="402.5 K"))
    first = len(flashes)
    judge({"devices": [valve(mixed({"C3": "50 %", "nC4": "50 %"}, temperature="402.5 K"), tag=tag) for tag in "AB"]})
    assert len(flashes) == first > 0


def stored(fluid, **scenario):
    register = yaml.safe_dump({"devices": [valve({"fluid": fluid, **scenario})]})
    return read_bytes([("register.yaml", register.encode())]).records[0]["scenarios"][0]


@pytest.mark.parametrize(
    "typed",
    [{"propane": "50 %", "n-butane": "50 mol%"}, {"propane": 50, "n-butane": 50}, "propane: 0.5; n-butane: 0.5"],
)
def test_ways_to_write_a_composition(typed):
    assert stored({"composition": typed})["fluid"] == {"composition": LPG}


def test_fractions_that_nearly_sum_to_one_are_normalised():
    assert components_of(stored({"composition": {"propane": 0.495, "n-butane": 0.495}})["fluid"]) == components_of(
        {"composition": LPG}
    )


def test_a_standard_volume_takes_the_mixtures_molar_mass():
    flow = stored({"composition": LEAN_GAS}, required_flow="3600 Nm3/h")["required_flow"]
    assert flow == approx(18.055 / 22.414, rel=1e-3)


@pytest.mark.parametrize(
    ("fluid", "message"),
    [
        (
            {"composition": {"methane": 0.9, "ethaen": 0.1}},
            "'ethaen' is not in the property library; did you mean Ethane",
        ),
        ({"composition": {"methane": 0.9, "C7+": 0.1}}, "'C7\\+' is not in the property library"),
        ({"composition": {"methane": 0.5, "ethane": 0.2}}, "sum to 0.7"),
        ({"composition": {"methane": "90 %", "ethane": 10}}, "sum to 10.9"),
        ({"composition": {"methane": 1.1, "ethane": -0.1}}, "impossible"),
        ({"composition": {"methane": "90 wt%", "ethane": "10 wt%"}}, "not a mole fraction"),
        ({"composition": {"CO2": 0.5, "carbon dioxide": 0.5}}, "one component"),
        ({"composition": LPG, "molar_mass": 51}, "not both"),
    ],
)
def test_a_composition_that_cannot_be_is_refused(fluid, message):
    with pytest.raises(BadInput, match=f"fluid.composition.*{message}"):
        stored(fluid)


@pytest.mark.parametrize("pressure", [98.42e5, 100.35e5, 100.7e5])
def test_a_false_dew_point_does_not_mislead_a_throttled_gas(pressure):
    # CoolProp gives this gas a dew point at these pressures, where it has none. So small a drop keeps P/ρ.
    fluid = equilibrium.equilibrium(components_of({"composition": LEAN_GAS}))
    source = fluid.at_temperature(101e5, 311.15)
    throttled = fluid.at_enthalpy(pressure, source.enthalpy, source)
    assert pressure / throttled.density == approx(101e5 / source.density, rel=5e-3)
