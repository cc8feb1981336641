"""What a record must show before its area, coefficient, stamp or fluid is credited."""

import math

import pytest
from pytest import approx

from tests.rules.judged import judge
from tests.rules.valves.samples import (
    ATMOSPHERE,
    FREE,
    J_AREA,
    NITROGEN,
    P1,
    WATER,
    gas_flow,
    judged_valve,
    pipe,
    valve,
)

GAS = gas_flow(P1)
LIQUID = 0.65 * J_AREA * math.sqrt(2 * 1000 * 11e5)
REAL_AREA = f"{1.16 * J_AREA * 1e6} mm2"


def capacity(load=1.0, scenario=None, **changes):
    return judged_valve(FREE | {"required_flow": f"{load} kg/s"} | (scenario or {}), **changes)("capacity")


def test_a_devices_coefficient_is_the_gas_one_where_phases_differ():
    both = valve(FREE, discharge_coefficient=0.8775)
    both["scenarios"].append(both["scenarios"][0] | {"name": "overfill", "fluid": WATER})
    gas, liquid = judge({"devices": [both]}).all("capacity")
    assert (gas.limit, liquid.limit) == approx((0.9 * GAS, 0.9 * LIQUID), rel=1e-3)
    assert "taken as the gas's" in liquid.reason


@pytest.mark.parametrize(("coefficient", "status"), [(0.73, "pass"), (0.85, "pass"), (0.86, "review")])
def test_a_liquids_coefficient_counts_up_to_085(coefficient, status):
    entered = {"discharge_coefficient": coefficient}
    for verdict in (capacity(1, {"fluid": WATER}, **entered), capacity(1, {"fluid": WATER} | entered)):
        assert (verdict.status, verdict.limit) == (status, approx(LIQUID * coefficient / 0.65, rel=1e-3))


def test_a_real_area_counts_only_with_its_own_coefficient():
    alone = capacity(orifice_area=REAL_AREA)
    assert alone.limit == approx(GAS) and "orifice letter's area is used" in alone.reason
    assert capacity(orifice_area=REAL_AREA, discharge_coefficient=0.86).limit == approx(GAS * 1.16 * 0.86 / 0.975)
    assert capacity(orifice_area=f"{0.5 * J_AREA * 1e6} mm2").limit == approx(GAS / 2)


@pytest.mark.parametrize(("share", "status"), [(0.99, "pass"), (1.01, "review"), (1.17, "fail")])
def test_a_real_area_gains_nothing_sure_from_apis_own_coefficient_typed_in(share, status):
    assert capacity(share * GAS, orifice_area=REAL_AREA, discharge_coefficient=0.975).status == status


@pytest.mark.parametrize(("share", "status"), [(0.89, "pass"), (0.91, "review"), (1.01, "fail")])
def test_an_area_without_letter_or_coefficient_needs_a_tenth_in_hand(share, status):
    assert capacity(share * GAS, size="2x3", orifice_area="1.287 in2").status == status


@pytest.mark.parametrize(("times", "status"), [(1.39, "pass"), (1.41, "review")])
def test_an_area_of_another_letter_is_doubted(times, status):
    assert capacity(orifice_area=f"{times * J_AREA * 1e6} mm2", discharge_coefficient=0.8).status == status


@pytest.mark.parametrize(("stamp", "credited"), [(0.8, 0.8), (1.2, 1.0)])
@pytest.mark.parametrize(("fire", "pressure"), [(False, P1), (True, 12.1e5 + ATMOSPHERE)])
def test_the_lower_of_stamp_and_area_is_brought_to_the_relieving_pressure(stamp, credited, fire, pressure):
    found = capacity(1, {"rated_flow": f"{stamp * GAS} kg/s", "fire": fire})
    assert found.limit == approx(credited * gas_flow(pressure))


@pytest.mark.parametrize(("changes", "factor"), [({}, 0.9), ({"combination_factor": 0.98}, 0.98)])
def test_a_disk_under_the_valve_cuts_the_capacity_but_not_the_rated_flow(changes, factor):
    plain, combined = judged_valve(), judged_valve(upstream_disk=True, **changes)
    assert combined("capacity").limit == approx(factor * plain("capacity").limit)
    assert combined("inlet-loss").value == plain("inlet-loss").value


def test_the_makers_factor_replaces_the_curve_also_beyond_its_end():
    opposed = {"built_up_back_pressure": "52 %", "back_pressure_factor": 0.8}
    verdict = capacity(1, opposed, type="bellows")
    assert (verdict.status, verdict.limit) == ("pass", approx(0.8 * GAS))


@pytest.mark.parametrize(("z", "share", "status"), [(0.6, 0.74, "pass"), (0.6, 0.76, "review"), (0.8, 0.99, "pass")])
def test_a_dense_gas_by_properties_is_sure_of_z_plus_015(z, share, status):
    assert capacity(share * GAS / math.sqrt(z), {"fluid": NITROGEN | {"z": z}}).status == status


@pytest.mark.parametrize(
    ("fluid", "temperature", "share", "missing"),
    [
        ({}, "99 degC", 0.5, []),
        ({}, "101 degC", 0.5, ["scenarios.1.fluid.vapour_pressure"]),
        ({}, "101 degC", 0.09, []),
        ({"vapour_pressure": "0.2 bara"}, "250 degC", 0.5, []),
        ({"density": "640 kg/m3"}, "20 degC", 0.5, ["scenarios.1.fluid.vapour_pressure"]),
        ({}, None, 0.5, ["scenarios.1.temperature"]),
    ],
)
def test_a_liquid_that_may_flash_needs_its_vapour_pressure(fluid, temperature, share, missing):
    verdict = capacity(share * LIQUID, {"fluid": WATER | fluid, "temperature": temperature})
    assert (verdict.status, verdict.missing) == ("incomplete" if missing else "pass", missing)


def test_an_entered_omega_gives_the_subcooled_method():
    # API 520's low subcooling, with a flash pressure of 11.9 bara: the flux is the largest along the expansion.
    omega, flash = 5.0, 11.9e5

    def flux(pressure):
        work = P1 - flash + omega * flash * math.log(flash / pressure) - (omega - 1) * (flash - pressure)
        return math.sqrt(2 * 600 * work) / (omega * (flash / pressure - 1) + 1)

    expected = 0.65 * J_AREA * max(flux(flash * step / 2000) for step in range(200, 2001))
    boiling = WATER | {"density": "600 kg/m3", "vapour_pressure": "11.9 bara", "omega": omega}
    assert capacity(1, {"fluid": boiling}).limit == approx(expected, rel=2e-3)


@pytest.mark.parametrize(("reynolds", "status"), [(81, "pass"), (79, "review")])
def test_the_viscosity_correction_ends_at_a_reynolds_number_of_80(reynolds, status):
    load = reynolds * 1.0 * math.sqrt(math.pi * J_AREA / 4)
    assert capacity(load, {"fluid": WATER | {"viscosity": "1000 cP"}}).status == status


def test_capacity_above_the_rated_flow_meets_the_back_pressure_of_that_flow():
    # Water through the orifice and a pipe in series: both losses go with the square of the flow.
    run = [pipe(3, 0, loss_k=20)]
    judged = judged_valve({"fluid": WATER, "inlet_loss": "0 %"}, type="pilot", set_pressure="4 barg", outlet=run)
    resistance = 1 / (0.65 * J_AREA) ** 2 + 20 / (math.pi / 4 * 0.07792**2) ** 2
    assert judged("capacity").limit == approx(math.sqrt(2 * 1000 * 11e5 / resistance), rel=3e-3)


def test_a_remote_sense_pilot_is_not_credited_without_its_inlet():
    verdict = judged_valve(type="remote-sense-pilot", inlet=None)("capacity")
    assert (verdict.status, verdict.missing) == ("incomplete", ["inlet"])


@pytest.mark.parametrize(
    ("size", "fluid", "is_exempt"), [("1E2", WATER, True), ("1.5F2", WATER, False), ("1D2", NITROGEN, False)]
)
def test_only_a_small_valve_on_liquid_is_a_thermal_one(size, fluid, is_exempt):
    judged = judged_valve({"fluid": fluid}, type="thermal", size=size)
    assert [judged(rule).status == "exempt" for rule in ("inlet-loss", "stability")] == [is_exempt] * 2
