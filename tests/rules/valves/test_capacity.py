import math

import pytest
from CoolProp.CoolProp import PropsSI
from fluids.safety_valve import API520_B, API520_A_g, API520_A_l, API520_A_steam
from pytest import approx

from tests.rules.judged import judge
from tests.rules.valves.samples import ATMOSPHERE, FREE, J_AREA, MIXTURE, P1, PSI, WATER, judged_valve, pipe, valve


def capacity(scenario=None, **changes):
    return judged_valve(FREE | (scenario or {}), **changes)("capacity").limit


@pytest.mark.parametrize("back", [0, 3, 7, 9.5])
@pytest.mark.parametrize("k", [1.0, 1.1, 1.67])
def test_gas_agrees_with_fluids_whether_critical_or_not(back, k):
    fluid = {"phase": "gas", "molar_mass": 44, "k": k, "z": 0.9}
    flow = capacity({"fluid": fluid, "built_up_back_pressure": f"{back} bar"}, type="pilot")
    area = API520_A_g(flow, 300, 0.9, 44, max(k, 1.00001), P1, back * 1e5 + ATMOSPHERE)
    assert area == approx(J_AREA, rel=1e-3)


@pytest.mark.parametrize(("fire", "overpressure"), [(False, 0.10), (True, 0.21)])
def test_a_bellows_is_derated_by_the_curve_for_its_overpressure(fire, overpressure):
    flow = capacity({"built_up_back_pressure": "45 %", "fire": fire}, type="bellows")
    correction = API520_B(10e5 + ATMOSPHERE, 4.5e5 + ATMOSPHERE, overpressure)
    pressure = (1 + overpressure) * 10e5 + ATMOSPHERE
    assert API520_A_g(flow, 300, 1, 28.0134, 1.4, pressure, Kb=correction) == approx(J_AREA, rel=1e-3)


@pytest.mark.parametrize(("required", "status"), [(0.1, "review"), (2.0, "review"), (2.4, "fail")])
def test_beyond_the_bellows_curve_only_a_load_above_the_full_capacity_fails(required, status):
    # The orifice passes 2.23 kg/s, and 0.695 of that at the curve's end.
    opposed = {"built_up_back_pressure": "55 %", "required_flow": f"{required} kg/s"}
    verdict = judged_valve(opposed, type="bellows")("capacity")
    assert (verdict.status, verdict.limit) == (status, approx(0.695 * 2.23, rel=5e-3))


@pytest.mark.parametrize(("required", "status"), [(1.7, "pass"), (1.9, "review"), (4.0, "fail")])
def test_a_tank_does_not_pass_on_the_3_psi_of_a_pressure_vessel(required, status):
    # Water: 0.65·A·√(2ρΔP) is 1.79 kg/s at 0.055 bar, and 3.87 kg/s at 0.05 bar + 3 psi.
    water = FREE | {"fluid": WATER, "required_flow": f"{required} kg/s"}
    verdict = judged_valve(water, set_pressure="0.05 barg", mawp="0.05 barg")("capacity")
    assert (verdict.status, verdict.limit) == (status, approx(3.87, rel=2e-3))


@pytest.mark.parametrize(("barg", "kelvin"), [(10, 470), (10, 600), (60, 750), (130, 800)])
def test_steam_agrees_with_fluids(barg, kelvin):
    setting = f"{barg} barg"
    flow = capacity({"fluid": "steam", "temperature": f"{kelvin} K"}, set_pressure=setting, mawp=setting)
    assert API520_A_steam(flow, kelvin, 1.1e5 * barg + ATMOSPHERE) == approx(J_AREA, rel=1e-6)


@pytest.mark.parametrize("centipoise", [1, 400, 20000])
@pytest.mark.parametrize(("kind", "back"), [("conventional", 0.5), ("bellows", 3)])
def test_liquid_agrees_with_fluids(centipoise, kind, back):
    fluid = WATER | {"density": "900 kg/m3", "viscosity": f"{centipoise} cP"}
    flow = capacity({"fluid": fluid, "built_up_back_pressure": f"{back} bar"}, type=kind)
    area = API520_A_l(flow, 900, P1, back * 1e5 + ATMOSPHERE, 0.1, mu=centipoise / 1000)
    assert area == approx(J_AREA, rel=1e-3)


@pytest.mark.parametrize("omega", [0.2, 1.0, 1.482, 5, 30])
def test_two_phase_flow_meets_the_fit_for_the_critical_ratio_in_api_520(omega):
    ratio = (1 + (1.0446 - 0.0093431 * omega**0.5) * omega**-0.56261) ** (-0.70356 + 0.014685 * math.log(omega))
    expected = 0.85 * J_AREA * ratio * math.sqrt(P1 * 100 / omega)
    assert capacity({"fluid": MIXTURE | {"omega": omega}}) == approx(expected, rel=2e-3)


def test_two_phase_flow_that_does_not_choke():
    ratio, omega = (9e5 + ATMOSPHERE) / P1, 2.0
    flux = math.sqrt(-2 * (omega * math.log(ratio) + (omega - 1) * (1 - ratio)) * P1 * 100) / (
        omega * (1 / ratio - 1) + 1
    )
    assert capacity({"fluid": MIXTURE, "built_up_back_pressure": "9 bar"}, type="pilot") == approx(0.85 * J_AREA * flux)


def test_a_liquid_that_flashes_chokes_at_its_vapour_pressure():
    vapour, density = PropsSI("P", "T", 423.15, "Q", 0, "Water"), PropsSI("D", "T", 423.15, "P", P1, "Water")
    expected = 0.65 * J_AREA * math.sqrt(2 * density * (P1 - vapour))
    assert capacity({"fluid": "water", "temperature": "150 degC"}) == approx(expected, rel=1e-3)
    entered = WATER | {"density": f"{density} kg/m3", "vapour_pressure": f"{vapour / 1e5} bara"}
    assert capacity({"fluid": entered}) == approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "scenario", "psig"),
    [
        ({"set_pressure": "80 psig"}, {}, 110),
        ({}, {"fire": True}, 121),
        ({"role": "additional"}, {}, 110),
        ({"set_pressure": "20 psig", "mawp": "20 psig"}, {}, 23),
        ({"set_pressure": "20 psig", "mawp": "20 psig", "role": "additional"}, {}, 23),
        ({"set_pressure": "80 psig", "mawp": None}, {}, 88),
    ],
)
def test_the_relieving_pressure(changes, scenario, psig):
    judged = judged_valve(scenario, **{"set_pressure": "100 psig", "mawp": "100 psig"} | changes)
    assert judged.fact("relieving_pressure") == approx(psig * PSI + ATMOSPHERE)


def test_only_an_inlet_loss_above_3_percent_is_taken_off():
    assert capacity({"inlet_loss": "3 %"}) == capacity()
    assert capacity({"inlet_loss": "8 %"}) == approx(capacity() * (P1 - 0.8e5) / P1)


def test_a_capacity_says_when_the_inlet_loss_is_unknown():
    assert judged_valve(inlet=None)("capacity").reason == "The inlet loss is not known, so none is taken off."
    assert judged_valve()("capacity").reason == ""


def test_a_fire_raises_the_capacity_but_not_the_flow_that_the_piping_is_judged_at():
    plain, fire = judged_valve(), judged_valve({"fire": True})
    assert fire("capacity").limit == approx(plain("capacity").limit * (12.1e5 + ATMOSPHERE) / P1)
    for rule in ("inlet-loss", "back-pressure", "force-balance"):
        assert fire(rule).value == plain(rule).value


def test_without_a_back_pressure_a_capacity_can_fail_but_not_pass():
    enough = judged_valve(outlet=None)("capacity")
    assert (enough.status, enough.missing, enough.limit) == ("incomplete", ["outlet"], approx(capacity()))
    assert judged_valve({"required_flow": "9 kg/s"}, outlet=None)("capacity").status == "fail"


def test_an_entered_rated_flow_is_the_capacity_only_without_an_area():
    assert capacity({"rated_flow": "9 kg/s"}) == capacity()
    assert capacity({"rated_flow": "9 kg/s"}, size=None) == 9
    assert capacity({"rated_flow": "9 kg/s", "fire": True}, size=None) == 9
    assert capacity({"rated_flow": "9 kg/s", "built_up_back_pressure": "10 bar"}, size=None, type="pilot") < 6


def test_devices_on_one_item_share_a_scenario_that_both_name():
    load = FREE | {"required_flow": "4 kg/s"}
    first = valve(load, protects="V-1")
    second = valve(load, protects="v-1", tag="PSV-2", role="additional", set_pressure="10.5 barg")
    judged = judge({"devices": [first, second]})
    both = 2 * capacity() * (11.6e5 + ATMOSPHERE) / P1
    assert [(v.status, v.value, v.limit) for v in judged.all("capacity")] == [("pass", 4, approx(both))] * 2
    second["scenarios"][0]["name"] = "another"
    assert [v.status for v in judge({"devices": [first, second]}).all("capacity")] == ["fail", "fail"]


def test_scenarios_without_a_name_share_no_load():
    # Each orifice passes 2.23 kg/s.
    pair = [valve(FREE | {"name": None, "required_flow": "3 kg/s"}, tag=tag, protects="V-1") for tag in "AB"]
    verdict = judge({"devices": pair})("capacity", "A")
    assert (verdict.status, verdict.limit) == ("fail", approx(2.23, rel=5e-3))


def test_a_sharing_device_without_data_withholds_the_pass():
    other = valve(protects="V-1", tag="PSV-2", outlet=None)
    verdict = judge({"devices": [valve(protects="V-1"), other]})("capacity", "PSV-1")
    assert (verdict.status, verdict.missing) == ("incomplete", ["PSV-2: outlet"])


def test_a_supplemental_valve_gets_no_credit_where_it_is_not_open():
    supplemental = {"role": "supplemental", "set_pressure": "11 barg"}
    assert judged_valve(**supplemental)("capacity").status == "fail"
    assert judged_valve({"fire": True}, **supplemental)("capacity").status == "pass"


def test_a_device_without_a_scenario_is_incomplete():
    verdict = judged_valve(scenarios=None)("capacity")
    assert (verdict.status, verdict.scenario, verdict.missing) == ("incomplete", "", ["scenarios"])


DISK = {
    "type": "rupture-disk",
    "size": "2 in",
    "kr": 1.5,
    "blowdown": None,
    "inlet": [pipe(2, 0)],
    "outlet": [pipe(2, 0)],
}


def test_a_disk_passes_nine_tenths_of_its_pipings_flow():
    judged = judged_valve({"fluid": WATER}, **DISK)
    expected = 0.9 * math.pi / 4 * 0.05248**2 * math.sqrt(2 * 1000 * 11e5 / (1 + 0.5 + 1.5))
    assert judged("capacity").limit == approx(expected, rel=1e-3)
    assert not {"inlet-loss", "back-pressure", "stability", "force-balance"} & {v.rule for v in judged.verdicts}


@pytest.mark.parametrize("outlet", [None, [pipe(2, 0)]])
def test_a_disk_flows_against_an_entered_back_pressure(outlet):
    judged = judged_valve({"fluid": WATER, "built_up_back_pressure": "6 bar"}, **DISK | {"outlet": outlet})
    expected = 0.9 * math.pi / 4 * 0.05248**2 * math.sqrt(2 * 1000 * 5e5 / (1 + 0.5 + 1.5))
    assert (judged("capacity").status, judged("capacity").limit) == ("pass", approx(expected, rel=1e-3))


def test_a_kind_entered_back_pressure_does_not_hide_a_disks_outlet():
    throttled = DISK | {"outlet": [pipe(2, 0, loss_k=9)]}
    judged = judged_valve({"fluid": WATER, "built_up_back_pressure": "0 bar"}, **throttled)
    expected = 0.9 * math.pi / 4 * 0.05248**2 * math.sqrt(2 * 1000 * 11e5 / (1 + 0.5 + 1.5 + 9))
    assert judged("capacity").limit == approx(expected, rel=1e-3)


def test_a_small_disk_in_a_large_pipe_is_limited_by_its_own_bore():
    wide = judged_valve({"fluid": WATER}, **DISK | {"inlet": [pipe(6, 0)], "outlet": [pipe(6, 0)]})
    assert wide("capacity").limit == approx(0.9 * math.pi / 4 * 0.05248**2 * math.sqrt(2 * 1000 * 11e5 / 2.5), rel=5e-3)


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"set_pressure": "10.5 barg", "role": "additional"}, "incomplete"),
        ({"set_pressure": "10.6 barg", "role": "additional"}, "fail"),
        ({"set_pressure": "11 barg", "role": "supplemental", "protects": "V-1"}, "fail"),
        ({"superimposed_back_pressure": "1 barg"}, "review"),
        ({"superimposed_back_pressure": "1 barg", "type": "bellows"}, "pass"),
        ({"superimposed_back_pressure": "1 barg", "type": None}, "incomplete"),
        ({"superimposed_back_pressure": "1 barg", "cold_set_pressure": "9 barg"}, "pass"),
        ({"superimposed_back_pressure": "1 barg", "cold_set_pressure": "9.5 barg"}, "fail"),
        ({"set_pressure": "11 barg", "cold_set_pressure": "10 barg"}, "fail"),
        ({"cold_set_pressure": "10.2 barg"}, "review"),
        ({"mawp": None}, "incomplete"),
    ],
)
def test_set_pressure(changes, status):
    assert judged_valve(**changes)("set-pressure").status == status
