import math

import pytest
from fluids import friction_factor
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from rules.physics.pipe_flow import pipe_state, stagnation_loss
from tests.rules.judged import judge
from tests.rules.valves.samples import ATMOSPHERE, MIXTURE, WATER, judged_valve, pipe, valve

SHAPE = {"diameter": 0.1, "length": 30.0, "roughness": 4.6e-5, "loss_k": 1.0, "laminar_k": 0.0}
AREA = math.pi / 4 * 0.1**2
GAS = {"phase": "gas", "molar_mass": 20.0, "k": 1.3, "z": 0.95, "viscosity": 1.5e-5, "temperature": 350.0}
RT = 0.95 * 8314.46 * 350 / 20


def gas_volume(pressure, flux):
    """From the gas law and constant stagnation enthalpy."""
    return brentq(lambda v: 1.3 / 0.3 * (pressure * v - RT) + (flux * v) ** 2 / 2, 1e-6, 1e3, xtol=1e-15)


def integrated(volume, flux, start, viscosity):
    """The exit pressure, by integrating the momentum balance downstream."""
    heads = friction_factor(flux * 0.1 / viscosity, 4.6e-4) * 300 + 1

    def slope(_, pressure):
        (p,) = pressure
        stretching = (volume(p * (1 + 1e-6)) - volume(p * (1 - 1e-6))) / (2e-6 * p)
        return [-(flux**2) * volume(p) / 2 / (1 + flux**2 * stretching)]

    return solve_ivp(slope, (0, heads), [start], rtol=1e-9, atol=1e-6).y[0, -1]


@pytest.mark.parametrize("flow", [0.2, 1.0, 2.0])
def test_gas_agrees_with_an_integration_of_the_momentum_balance(flow):
    start, flux = pipe_state(GAS, flow, SHAPE, 1.2e5)["inlet_pressure"], flow / AREA
    assert integrated(lambda p: gas_volume(p, flux), flux, start, 1.5e-5) == approx(1.2e5, rel=1e-5)


@pytest.mark.parametrize("omega", [0.3, 1.0, 1.00001, 8.0])
@pytest.mark.parametrize("flow", [0.5, 2.0])
def test_a_mixture_agrees_with_that_integration(omega, flow):
    medium = {"phase": "two-phase", "density": 150.0, "omega": omega, "pressure": 12e5, "viscosity": 1e-3}
    start = pipe_state(medium, flow, SHAPE, 1.2e5)["inlet_pressure"]
    assert integrated(lambda p: (omega * (12e5 / p - 1) + 1) / 150, flow / AREA, start, 1e-3) == approx(1.2e5, rel=1e-5)


def test_a_choked_gas_pipe_meets_the_fanno_table():
    # At k = 1.4 and Mach 0.5, fL*/D = 1.0691 and P/P* = 2.1381.
    state = pipe_state(GAS | {"k": 1.4}, 20.0, SHAPE | {"length": 0.0, "loss_k": 1.0691}, 1e5)
    assert state["choked"]
    assert state["inlet_pressure"] / state["exit_pressure"] == approx(2.1381, rel=1e-4)
    assert 20 / AREA / state["exit_density"] == approx(state["exit_sound_speed"])


def test_an_inlet_that_chokes_loses_what_the_fanno_table_gives():
    # From Mach 0.5 to choking, the stagnation pressure falls by a factor of 1.3398.
    loss, chokes = stagnation_loss(GAS | {"k": 1.4}, [99 / AREA], [SHAPE | {"length": 0.0, "loss_k": 1.0691}], 10e5)
    assert (chokes, loss) == (True, approx(10e5 * (1 - 1 / 1.3398), rel=1e-3))


@pytest.mark.parametrize("entrance_k", [0.5, 0.01])
def test_an_inlet_that_chokes_fails_and_lets_nothing_that_rests_on_it_pass(entrance_k):
    judged = judged_valve(
        {"required_flow": "0.1 kg/s"}, inlet=[pipe(1, 0)], entrance_k=entrance_k, opening_time="50 ms"
    )
    assert judged("inlet-loss").status == "fail"
    assert "chokes" in judged("inlet-loss").reason
    assert "pass" not in {judged(rule).status for rule in ("capacity", "force-balance", "stability")}


def test_laminar_liquid_follows_poiseuille():
    oil = {"fluid": WATER | {"viscosity": "500 cP"}, "rated_flow": "2 kg/s"}
    judged = judged_valve(oil, inlet=[{"inside_diameter": "50 mm", "length": "4 m"}], entrance_k=0)
    assert judged("inlet-loss").value == approx(128 * 0.5 * 4 * 0.002 / (math.pi * 0.05**4))


def test_fittings_add_their_velocity_heads():
    plain, bent = judged_valve(), judged_valve(inlet__0__fittings={"elbow-90-lr": 2})
    head = plain.fact("rated_flow") ** 2 / (2 * plain.fact("flowing_density") * plain.fact("inlet_area") ** 2)
    # Crane gives 14·fT = 0.25 for each, and Darby 0.29.
    assert (bent("inlet-loss").value - plain("inlet-loss").value) / head == approx(2 * 0.29, abs=0.02)


def test_a_narrower_pipe_adds_its_gain_in_velocity_head_and_a_wider_one_returns_nothing():
    water = {"fluid": WATER, "rated_flow": "10 kg/s"}
    wide, narrow = ({"inside_diameter": f"{bore} mm", "length": "0 m"} for bore in (100, 50))
    gain = 10**2 / (2 * 1000) * (16 - 1) / AREA**2
    assert judged_valve(water, outlet=[wide, narrow])("back-pressure").value == approx(gain)
    assert judged_valve(water, outlet=[narrow, wide])("back-pressure").value == approx(0, abs=1e-6)


def test_two_outlets_each_carry_half():
    one, two = judged_valve({"rated_flow": "1 kg/s"}), judged_valve({"rated_flow": "2 kg/s"}, outlets=2)
    assert two("mach").value == approx(one("mach").value)


def test_a_mixture_chokes_at_the_exit():
    judged = judged_valve({"fluid": MIXTURE}, outlet=[pipe(2, 3)])
    flux = judged.fact("rated_flow") / (math.pi / 4 * 0.05248**2)
    assert judged("mach").value == approx(1)
    assert judged.fact("pipe_state")["exit_pressure"] == approx(
        flux * math.sqrt(2 * (11e5 + ATMOSPHERE) / 100), rel=1e-3
    )


@pytest.mark.parametrize(
    ("kind", "built_up", "superimposed", "status"),
    [
        ("conventional", 10, 5, "pass"),
        ("conventional", 10.1, 0, "fail"),
        ("thermal", 11, 0, "fail"),
        ("bellows", 20, 1, "pass"),
        ("bellows", 20, 1.1, "review"),
        ("bellows", 50, 0, "review"),
        ("bellows", 51, 0, "fail"),
        ("pilot", 60, 0, "exempt"),
        (None, 1, 0, "incomplete"),
    ],
)
def test_back_pressure_by_type(kind, built_up, superimposed, status):
    scenario = {"built_up_back_pressure": f"{built_up} %"}
    assert (
        judged_valve(scenario, type=kind, superimposed_back_pressure=f"{superimposed} barg")("back-pressure").status
        == status
    )


def test_a_modulating_pilot_is_judged_at_its_required_flow():
    assert (
        judged_valve(type="modulating-pilot")("inlet-loss").value
        == judged_valve({"rated_flow": "1.5 kg/s"})("inlet-loss").value
    )


def test_an_unknown_destination_is_not_taken_for_the_atmosphere():
    verdict = judged_valve(discharges_to=None)("back-pressure")
    assert (verdict.status, verdict.missing) == ("incomplete", ["discharges_to"])


@pytest.mark.parametrize("key", ["rated_flow", "inlet_loss", "built_up_back_pressure"])
@pytest.mark.parametrize(("share", "status"), [(0.9, "pass"), (0.85, "review"), (2, "pass")])
def test_a_recorded_value_that_is_too_kind(key, share, status):
    entered = f"{share * judged_valve().fact(key)!r} {'kg/s' if key == 'rated_flow' else 'Pa'}"
    verdict = judged_valve({key: entered})("recorded-value")
    assert (verdict.where, verdict.status, verdict.value) == (key, status, approx(1 - share))


def test_a_recorded_value_that_cannot_be_computed_has_no_verdict():
    assert judged_valve({"inlet_loss": "1 %"}, inlet=None).all("recorded-value") == []


def test_the_norsok_profile_raises_the_momentum_limit_but_not_in_process_lines():
    flowing = {"name": "design", "flow": "1 kg/s", "fluid": MIXTURE, "pressure": "5 bara"}
    lines = [
        {"tag": service, "service": service, **pipe(4, 1), "scenarios": [flowing]} for service in ("process", "header")
    ]
    register = {"lines": lines, "devices": [valve()]}
    assert {v.tag: v.limit for v in judge(register).all("momentum")} == {"process": 5e4, "header": 5e4, "PSV-1": 1e5}
    assert {v.tag: v.limit for v in judge(register, "norsok").all("momentum")} == {
        "process": 5e4,
        "header": 2e5,
        "PSV-1": 2e5,
    }


@pytest.mark.parametrize("fluid", ["nitrogen", WATER, MIXTURE])
def test_a_modulating_pilot_with_no_required_flow_loses_nothing(fluid):
    inlet = [pipe(3, 2, fittings={"elbow-90-lr": 2})]
    judged = judged_valve({"required_flow": "0 kg/s", "fluid": fluid}, type="modulating-pilot", inlet=inlet)
    assert (judged("inlet-loss").status, judged("inlet-loss").value, judged("momentum").value) == ("pass", 0, 0)


def test_an_inlet_that_chokes_at_a_millionth_of_the_flow_still_fails():
    verdict = judged_valve({"rated_flow": "5000 kg/s"}, inlet=[pipe(0.5, 2000)])("inlet-loss")
    # At f·L/D near 4,000 the Fanno table leaves about 2 % of the stagnation pressure.
    assert (verdict.status, verdict.value) == ("fail", approx(0.98 * (11e5 + ATMOSPHERE), rel=0.01))
