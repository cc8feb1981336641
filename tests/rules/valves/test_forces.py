import math

import pytest
from CoolProp.CoolProp import PropsSI
from fluids.safety_valve import API520_A_l
from pytest import approx

from rules.physics.shock import shock_ratio
from tests.rules.judged import judge
from tests.rules.valves.samples import ATMOSPHERE, J_AREA, MIXTURE, WATER, judged_valve, pipe, valve

AREA = math.pi / 4 * 0.1**2
RUN = [{"inside_diameter": "100 mm", "wall": "6 mm", "length": "5 m"}]
FLARE = {"tag": "FH", **pipe(20, 10), "outlet_pressure": "0 barg"}


def force(scenario, **changes):
    register = {"devices": [valve(scenario, **{"outlet": RUN, "support_rating": "1 kN"} | changes)], "headers": [FLARE]}
    return judge(register)


def test_forces_are_always_computed_but_judged_only_against_a_rating():
    assert judged_valve().all("reaction-force") == []
    assert judged_valve().fact("steady_force") > 0
    assert judge({"devices": [valve()]}, support_rating_required=True)("reaction-force").missing == ["support_rating"]


def test_liquid_thrust_and_the_load_factor():
    water = {"fluid": WATER, "rated_flow": "20 kg/s"}
    assert force(water)("reaction-force").value == approx(2 * 22**2 / (1000 * AREA))
    dynamic = judge({"devices": [valve(water, outlet=RUN)]}, dynamic_load_factor=1.0)
    assert dynamic.fact("steady_force") == approx(22**2 / (1000 * AREA))


def test_a_closed_system_has_only_the_first_slug():
    assert force({"fluid": WATER, "rated_flow": "20 kg/s"}, discharges_to="FH")("reaction-force").value == approx(
        2 * 20**2 / (1000 * AREA)
    )
    assert force({}, discharges_to="FH")("reaction-force").value == 0
    assert force({}, discharges_to=None)("reaction-force").status == "incomplete"


def test_a_fire_raises_the_flow_with_the_pressure():
    ratio = (12.1e5 + ATMOSPHERE) / (11e5 + ATMOSPHERE)
    assert force({"rated_flow": "2 kg/s", "fire": True}).fact("thrust_flow") == approx(1.1 * 2 * ratio)
    water = {"rated_flow": "2 kg/s", "fire": True, "fluid": WATER}
    assert force(water, size=None).fact("thrust_flow") == approx(2.2 * math.sqrt(1.1))


def test_a_viscous_liquid_gains_more_in_a_fire_as_its_correction_eases():
    flow = force({"fire": True, "fluid": WATER | {"viscosity": "20000 cP"}}).fact("thrust_flow") / 1.1
    assert API520_A_l(flow, 1000, 12.1e5 + ATMOSPHERE, ATMOSPHERE, 0.21, mu=20) == approx(J_AREA, rel=2e-3)


@pytest.mark.parametrize("quality", [0, 0.1])
def test_steam_that_is_nearly_all_water_thrusts_as_the_mixture_that_it_is(quality):
    # At 2 bara and 10 % quality h = 726 kJ/kg, so B31.1's constants would give √(2·49e3/21) = 68 m/s.
    wet = {"temperature": None, "quality": quality, "rated_flow": "3 kg/s"}
    steam, water = (force(wet | {"fluid": name}, set_pressure="1 barg", mawp="1 barg") for name in ("steam", "water"))
    entropy = PropsSI("S", "P", 1.1e5 + ATMOSPHERE, "Q", quality, "water")
    thrust = 2 * 3.3**2 / (AREA * PropsSI("D", "P", ATMOSPHERE, "S", entropy, "water"))
    assert steam("reaction-force").value == water("reaction-force").value == approx(thrust, rel=0.15)


def test_a_choked_mixture_adds_its_exit_pressure():
    source, flux = 11e5 + ATMOSPHERE, 11 / AREA
    pressure = flux * math.sqrt(2 * source / 100)
    velocity = flux * (2 * (source / pressure - 1) + 1) / 100
    expected = 2 * (11 * velocity + (pressure - ATMOSPHERE) * AREA)
    assert force({"fluid": MIXTURE, "rated_flow": "10 kg/s"})("reaction-force").value == approx(expected)


def test_steam_that_does_not_choke_meets_its_energy_balance():
    judged = force({"fluid": "steam", "temperature": None, "quality": 1, "rated_flow": "0.5 kg/s"})
    velocity, enthalpy = judged.fact("open_end_velocity"), PropsSI("H", "P", 10e5 + ATMOSPHERE, "Q", 1, "Water")
    assert judged.fact("open_end_pressure") == ATMOSPHERE
    assert 4.33 * ATMOSPHERE * velocity * AREA / 0.55 + velocity**2 / 2 == approx(enthalpy - 1914e3)


def test_wet_steam_takes_its_own_constants():
    judged = force({"fluid": "steam", "temperature": None, "quality": 0.5, "rated_flow": "9 kg/s"})
    assert judged.fact("open_end_velocity") == approx(
        math.sqrt(2 * (PropsSI("H", "P", 10e5 + ATMOSPHERE, "Q", 0.5, "Water") - 677e3) / 21)
    )


DISK = {"type": "rupture-disk", "size": "4 in", "kr": 1.0, "blowdown": None, "inlet": [RUN[0] | {"length": "0 m"}]}


@pytest.mark.parametrize(("tolerance", "burst"), [(None, 11e5), ("5 %", 10.5e5)])
def test_a_disks_slug_starts_at_its_highest_burst_pressure(tolerance, burst):
    judged = force({"fluid": WATER}, **DISK, **({"burst_tolerance": tolerance} if tolerance else {}))
    flow = AREA * math.sqrt(2 * 1000 * burst / (1 + 0.5 + 1))
    assert judged.fact("slug_force") == approx(flow**2 / (1000 * AREA))
    assert judged.fact("slug_joint_pressure") == approx(judged.fact("slug_force") / AREA)


def test_the_shock_behind_a_disk_conserves_mass_and_momentum():
    judged = force({}, **DISK, discharges_to="FH")
    resting = ATMOSPHERE * 28.0134 / (8314.46 * 288.15)
    density, speed, velocity = (judged.fact(name) for name in ("shocked_density", "shock_speed", "shocked_velocity"))
    assert resting * speed == approx(density * (speed - velocity))
    assert (judged.fact("shock_ratio") - 1) * ATMOSPHERE == approx(resting * speed * velocity)
    assert judged("reaction-force").value == approx(2 * density * velocity * speed * AREA)


def test_the_shock_is_at_least_a_shock_tubes_and_at_most_the_sources():
    assert shock_ratio(1.4, 1.0, 10.0) == approx(2.848, rel=1e-3)
    assert shock_ratio(1.4, 50.0, 3.0) == 3.0
    # Behind a shock of ratio 4.5 (Mach 2), T/T1 = 1.6875 and u/c1 = 1.25, so T0/T1 = 2.
    assert shock_ratio(1.4, 2.0, 6.0) == approx(4.5)


@pytest.mark.parametrize(("time", "shares"), [("50 ms", [0.25, 0.75]), ("1 ms", [1, 1])])
def test_a_surge_loads_each_run_by_its_share_unless_the_valve_is_faster_than_the_wave(time, shares):
    inlet = [RUN[0] | {"length": f"{length} m"} for length in (1, 3)]
    judged = force({"fluid": WATER, "rated_flow": "5 kg/s", "sound_speed": "1000 m/s"}, inlet=inlet, opening_time=time)
    assert judged.facts("surge_force") == approx([1000 * 5 * share for share in shares])
