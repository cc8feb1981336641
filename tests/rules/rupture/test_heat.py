"""Heat between the two fluids: the energy balance, which transient governs, and where the method ends."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from rules.physics.constants import PSI
from rules.physics.rupture.mixtures import mixtures_of
from rules.physics.rupture.transient import TOLERANCE
from rules.physics.rupture.venting import Course
from tests.rules.judged import changed
from tests.rules.rupture.cooler import ATMOSPHERE, DISK, GAS, OIL, WATER, disk_of, rupture

STRONG = {"shell__test_pressure": "2000 psig", "shell__wall": "1 in"}


def warmed(judged):
    _, mixtures = mixtures_of(judged.fact("broken_tube"), judged.fact("low_vessel"))
    return mixtures, Course(mixtures, judged.fact("vents"), TOLERANCE).moments


def test_energy_and_volume_balance_by_coolprop():
    """dU/dt = m_in·h0 − m_out·h, with every state taken afresh from CoolProp at the transient's P and T.

    The water keeps its density at the operating pressure, as the method has it.
    """
    judged = rupture(DISK)
    mixtures, moments = warmed(judged)
    volume, h0 = judged.fact("free_volume"), judged.fact("tubes_state")["enthalpy"]
    moments = [moment for moment in moments if moment.share < 0.3]
    _, pressures, shares, _, entered, left = np.array([moment[:6] for moment in moments]).T
    temperatures = np.array([mixtures.temperature(m.share, m.pressure, m.heat) for m in moments])
    gas, water = (
        {key: PropsSI(key, "P", pressures, "T", temperatures, name) for key in "HD"} for name in ("ethylene", "water")
    )
    enthalpies = shares * gas["H"] + (1 - shares) * water["H"]
    masses = volume / (shares / gas["D"] + (1 - shares) / judged.fact("shell_density"))
    assert masses == pytest.approx(masses[0] + entered - left, rel=0.005)
    energies = masses * enthalpies - pressures * volume
    heat_taken_up = entered[-1] * (gas["H"][-1] - h0)
    gained = h0 * entered[-1] - np.trapezoid(enthalpies, left)
    assert energies[-1] - energies[0] == pytest.approx(gained, abs=0.05 * heat_taken_up)
    assert temperatures[-1] < temperatures[0] - 8


def test_a_gas_that_fills_a_shut_vessel_warms_it_by_the_work_of_filling():
    """For an ideal gas, dU = h0·dm gives V·dP = k·R·T0·dm."""
    judged = rupture(changed(DISK, set_pressure="900 psig"), tubes__fluid=GAS, shell__fluid=GAS)
    _, moments = warmed(judged)
    shut = [moment for moment in moments if not moment.burst][-1]
    rise = 1.4 * 8314.46 / 28 * (100 + 459.67) / 1.8 * shut.entered / judged.fact("free_volume")
    assert shut.pressure - 110 * PSI - ATMOSPHERE == pytest.approx(rise, rel=0.005)


def test_a_hot_gas_is_judged_without_the_cooling():
    judged = rupture(DISK, tubes__fluid=GAS, tubes__temperature="120 degC")
    assert judged.fact("peak_at_one_temperature") < judged.fact("peak_without_heat") == judged("shell-pressure").value


def test_a_liquid_with_no_specific_heat_keeps_its_temperature_which_is_the_safe_side():
    stated, unstated = (rupture(DISK, shell__fluid=WATER | more) for more in ({"specific_heat": "4.18 kJ/kg/K"}, {}))
    assert stated("shell-pressure").value == pytest.approx(826 * PSI, rel=0.01)
    assert unstated("shell-pressure").value > 1.01 * stated("shell-pressure").value
    assert rupture(DISK, shell__fluid=WATER, shell__temperature=None)("shell-pressure").missing == ["shell.temperature"]


def test_a_liquefied_gas_boils_in_warm_water_up_to_its_vapour_pressure():
    judged = rupture(DISK, tubes__fluid="propane", tubes__pressure="900 psig", shell__temperature="340 K")
    assert judged.fact("peak_without_heat") == pytest.approx(1.05 * 255 * PSI)
    assert judged("shell-pressure").value + ATMOSPHERE == pytest.approx(
        PropsSI("P", "T", 340, "Q", 0, "propane"), rel=0.03
    )


@pytest.mark.parametrize(
    ("changes", "word"),
    [
        ({"tubes__fluid": OIL, "tubes__temperature": "250 degC"}, "boil"),
        ({"tubes__fluid": "methane", "tubes__temperature": "120 K", "shell__temperature": "3 degC"}, "freeze"),
        ({"tubes__fluid": {"phase": "two-phase", "density": "300 kg/m3", "omega": 2}}, "two-phase source"),
    ],
)
def test_heat_beyond_the_method_withholds_every_pass(changes, word):
    judged = rupture(changed(DISK, support_rating="500 kN"), **STRONG, **changes)
    for rule in ("shell-pressure", "shell-stress", "reaction-force"):
        assert (judged(rule).status, word in judged(rule).reason) == ("review", True)


def test_where_the_nozzle_fails_the_shell_pipe_flow_is_worked_too():
    saved = rupture(DISK, tubes__stub="4 in")
    assert (saved("shell-stress").status, "would be within" in saved("shell-stress").reason) == ("fail", True)
    assert saved.fact("pipe_flow_peak") == pytest.approx(753 * PSI, rel=0.015)
    assert "pipe flow through the break too" in rupture(disk_of("1 in"), tubes__stub="4 in")("shell-stress").reason
    assert "length and stub" in rupture(DISK)("shell-stress").reason
    assert rupture(disk_of("3 in"), tubes__stub="4 in").facts("pipe_flow_peak") == []


def test_a_source_with_a_trace_of_another_component_equals_the_pure_fluid():
    chilled = {"shell__minimum_metal_temperature": "-29 degC"}
    traced, pure = (
        rupture(DISK, tubes__fluid=fluid, **chilled)
        for fluid in ({"composition": {"methane": 0.9999, "ethane": 0.0001}}, "methane")
    )
    for rule in ("tube-surge", "shell-pressure", "shell-stress", "rupture-chill"):
        assert traced(rule).usage == pytest.approx(pure(rule).usage, rel=1e-3)
    wet = rupture(DISK, tubes__fluid={"composition": {"methane": 0.9999, "water": 0.0001}})("tube-surge")
    assert (wet.status, "two liquids" in wet.reason) == ("review", True)


def test_liquid_carbon_dioxide_is_followed_down_to_its_melting_line():
    source = {"tubes__fluid": "CO2", "tubes__temperature": "20 degC", "tubes__pressure": "100 barg"}
    judged = rupture(disk_of("3 in"), **source)
    assert judged.fact("peak_without_heat") < judged.fact("peak_at_one_temperature") < 100e5


def test_a_mixture_is_looked_up_on_the_low_side():
    mixed, named = (rupture(shell__fluid=fluid) for fluid in ({"composition": {"water": 1}}, "water"))
    assert mixed("tube-surge").value == pytest.approx(named("tube-surge").value)
