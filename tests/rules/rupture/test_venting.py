"""The venting transient: its laws, its devices and the search for the smallest one."""

import math
from itertools import pairwise

import numpy as np
import pytest

from rules.judging.replay import replay
from rules.physics.constants import INCH, PSI
from rules.physics.pipe_flow import run_flow
from rules.physics.piping import with_disk
from rules.physics.rupture import transient, venting
from rules.physics.rupture.mixtures import mixtures_of
from rules.physics.rupture.outflow import outflows
from tests.rules.judged import changed, judge
from tests.rules.rupture.cooler import (
    ATMOSPHERE,
    BREAK_AREA,
    COOLER,
    DISK,
    FLARE,
    GAS,
    OIL,
    VALVE,
    WATER,
    disk_of,
    peak,
    rupture,
)

LIQUIDS = {"tubes__fluid": OIL, "shell__fluid": WATER}
SHORT = {"inlet__0__length": "0 m", "outlet": []}


@pytest.fixture(scope="module")
def cooler():
    return rupture(DISK)


def inputs(judged):
    return judged.fact("broken_tube"), judged.fact("low_vessel"), judged.fact("vents")


def devices_of(judged, passes_heat=False):
    broken, vessel, vents = inputs(judged)
    mixtures = mixtures_of(broken, vessel)[passes_heat]
    return mixtures, outflows(mixtures, vents)


@pytest.mark.parametrize("passes_heat", [False, True])
def test_the_mass_of_each_fluid_is_conserved(cooler, passes_heat):
    run = transient.Transient(*devices_of(cooler, passes_heat))
    moments = run.moments()
    times, shares = np.array([(moment.time, moment.share) for moment in moments]).T
    entering = np.array([run.inflow.flow(moment.pressure) for moment in moments])
    leaving = np.array([run.leaving(moment) for moment in moments])
    water = 996.9 * math.pi / 4 * (24.375**2 - 250 * 0.75**2) * 360 * INCH**3
    for end in (100, 250, len(moments)):
        held, share = run.mass(moments[end - 1]), shares[end - 1]
        water_out = np.trapezoid((leaving * (1 - shares))[:end], times[:end])
        gas_kept = np.trapezoid((entering - leaving * shares)[:end], times[:end])
        assert held * (1 - share) + water_out == pytest.approx(water, rel=1e-3)
        assert held * share == pytest.approx(gas_kept, rel=1e-3)


def test_a_tighter_tolerance_leaves_the_peak(cooler):
    tighter = venting.vent(*inputs(cooler), transient.TOLERANCE / 10)
    assert tighter["peak"] == pytest.approx(cooler("shell-pressure").value, rel=1e-6)


def test_the_last_digits_of_the_inputs_do_not_break_a_replay(cooler):
    broken, vessel, vents = inputs(cooler)
    nudged = venting.vent(changed(broken, area=broken["area"] * (1 + 1e-11)), vessel, vents)
    assert nudged["peak"] == pytest.approx(cooler.fact("venting_peak"), rel=1e-7)
    assert nudged["peak_exit_force"] == pytest.approx(cooler.fact("peak_exit_force"), rel=1e-7)
    judge = cooler.judge
    assert replay(judge.definitions, judge.profile, {}, cooler.records, list(cooler.results.values())).faults == []


@pytest.mark.parametrize("changes", [{}, {"tubes__fluid": GAS, "shell__fluid": GAS}])
def test_a_larger_disk_never_raises_the_peak(changes):
    peaks = [peak(disk_of(f"{inches} in"), **changes) for inches in (0.5, 1, 2, 3, 4, 6)]
    assert all(larger <= smaller * (1 + 1e-9) for smaller, larger in pairwise(peaks))
    assert 2500 * PSI > peaks[0] > peaks[-1] >= 1.05 * 255 * PSI * (1 - 1e-6)


def test_the_history_goes_past_both_peaks(cooler):
    history = cooler.fact("venting_history")
    assert 60 <= len(history["time"]) <= 100
    assert history["time"] == sorted(history["time"])
    for column, fact in (("pressure", "venting_peak"), ("exit_force", "peak_exit_force")):
        assert max(history[column]) == pytest.approx(cooler.fact(fact), rel=1e-3)
        assert history[column][-1] < 0.9 * max(history[column])
    assert history["outflow"][-1] == pytest.approx(history["inflow"][-1], rel=0.01)


@pytest.mark.parametrize("share", [0.0, 0.002, 0.1, 1.0])
def test_the_piping_passes_what_the_omega_method_gives(share):
    """An ideal gas at constant enthalpy in a liquid obeys the omega law exactly."""
    judged = rupture(DISK, tubes__fluid=GAS, shell__fluid=WATER)
    mixtures, (disk,) = devices_of(judged)
    pressure, vent = 40e5, disk.vent
    gas = share * mixtures.inflow.volume(pressure)
    volume = gas + (1 - share) / 1000
    medium = {"phase": "two-phase" if share else "liquid", "density": 1 / volume, "viscosity": 1e-3}
    medium |= {"omega": gas / volume, "pressure": pressure}
    runs = [(shape, 1) for shape in with_disk(vent["inlet"], 0.24, None) + vent["outlet"]]
    assert disk.flow(share, pressure) == pytest.approx(run_flow(medium, runs, pressure, ATMOSPHERE), rel=0.003)


def balance(area):
    """The gauge pressure at which water leaves through an ideal area as fast as oil enters."""
    return 2500 * PSI / (1 + (area / BREAK_AREA) ** 2 * 800 / 1000)


def test_liquid_through_a_disk_by_hand():
    area = math.pi / 4 * 0.02664**2 / math.sqrt(1 + 0.5 + 0.24)
    assert peak(disk_of("1 in", **SHORT), **LIQUIDS) == pytest.approx(balance(area), rel=0.002)


@pytest.mark.parametrize(
    ("entered", "coefficient"),
    [
        ({}, 0.65),
        ({"discharge_coefficient": 0.5}, 0.5),
        ({"discharge_coefficient": 0.975}, 0.65),
        ({"discharge_coefficient": 0.78}, 0.65),
        ({"orifice_area": "0.873 in2"}, 0.65),
        ({"upstream_disk": True}, 0.9 * 0.65),
    ],
)
def test_liquid_through_a_valve_by_hand(entered, coefficient):
    valve = changed(VALVE, size="H", entrance_k=0, **SHORT, **entered)
    assert peak(valve, **LIQUIDS) == pytest.approx(balance(coefficient * 0.785 * INCH**2), rel=0.002)


def test_a_rising_outlet_and_a_flare_tip_by_hand():
    area = math.pi / 4 * 0.02664**2 / math.sqrt(1 + 0.5 + 0.24)
    level = disk_of("1 in", **SHORT)
    ratio = (area / BREAK_AREA) ** 2 * 800 / 1000
    # The break and the disk share what the column of water leaves of the source's pressure.
    rising = changed(level, outlet=[{"size": "24 in", "schedule": 40, "length": "30 m", "rise": "30 m"}])
    head = 1000 * 9.80665 * 30
    assert peak(rising, **LIQUIDS) == pytest.approx(balance(area) + head * ratio / (1 + ratio), rel=0.004)

    def through(**tip):
        flare = FLARE | {"size": "24 in", "length": "1 m"} | tip
        exchanger = changed(COOLER | {"relieved_by": ["D"]}, **LIQUIDS)
        register = {"exchangers": [exchanger], "devices": [changed(level, discharges_to="H")], "headers": [flare]}
        return judge(register)("shell-pressure").value

    # For water, 10 bar at 20 kg/s is an orifice of 447 mm², in series with the disk.
    in_series = (area**-2 + 2 * 1000 * 1e6 / 20**2) ** -0.5
    assert through(pressure_drop="10 bar", at_flow="20 kg/s") == pytest.approx(balance(in_series), rel=0.004)


def test_gas_into_gas_rises_from_the_operating_pressure_to_a_steady_flow():
    valve = changed(VALVE, entrance_k=0, inlet__0__size="4 in", **SHORT)
    judged = rupture(valve, tubes__fluid=GAS, shell__fluid=GAS)
    # Both nozzles choke at one temperature. The fluxes are those of k = 1.4 in the break and of k = 1 in the valve.
    steady = (2500 * PSI + ATMOSPHERE) * BREAK_AREA * 0.6847 / (0.975 * 1.287 * INCH**2 * math.exp(-0.5))
    pressures = judged.fact("venting_history")["pressure"]
    assert (pressures[0], pressures[-1]) == pytest.approx((110 * PSI, steady - ATMOSPHERE), rel=0.003)
    assert judged("shell-stress").status == "pass"


def test_a_large_valve_recloses_and_a_large_disk_stays_open():
    valve = rupture(changed(VALVE, size="4P6", inlet__0__size="4 in"), **LIQUIDS)
    assert valve("shell-pressure").value == pytest.approx(1.1 * 255 * PSI)
    assert "opens and recloses" in valve("shell-pressure").reason
    assert valve.fact("venting_history")["pressure"][-1] > 255 * PSI
    disk = rupture(disk_of("4 in", burst_tolerance=None), **LIQUIDS)
    assert disk("shell-pressure").value == pytest.approx(1.1 * 255 * PSI)
    assert disk.fact("venting_history")["pressure"][-1] < 110 * PSI


def test_a_second_disk_bursts_when_the_pressure_reaches_it(cooler):
    assert peak(DISK, changed(DISK, tag="D2")) < 0.75 * cooler.fact("venting_peak")
    assert peak(DISK, changed(DISK, tag="D2", set_pressure="680 psig")) == pytest.approx(1.05 * 680 * PSI)
    assert peak(DISK, changed(DISK, tag="D2", set_pressure="900 psig")) == pytest.approx(cooler.fact("venting_peak"))


def test_a_header_holds_back_the_devices_that_share_it():
    small = disk_of("1 in", discharges_to="H", **SHORT)
    both = rupture(small, changed(small, tag="D2"), **LIQUIDS)
    _, (first, _) = devices_of(both)
    header = first.vent["headers"]["H"]
    water = {"phase": "liquid", "density": 1000, "viscosity": 1e-3}
    together = run_flow(water, [(with_disk(first.vent["inlet"], 0.24, None)[0], 2), (header, 1)], 20e5, ATMOSPHERE)
    assert first.flow(0.0, 20e5) == pytest.approx(together / 2, rel=0.002)
    assert peak(small, **LIQUIDS) > peak(disk_of("1 in", **SHORT), **LIQUIDS)


def test_back_pressure_derates_a_bellows_and_puts_a_spring_valve_in_doubt():
    def behind(kind, outlet):
        valve = changed(VALVE, type=kind, size="3L4", outlet=[{"size": outlet, "schedule": 40, "length": "20 m"}])
        return rupture(valve, shell__test_pressure="1500 psig")("shell-pressure")

    assert behind("bellows", "4 in").value > behind("pilot", "4 in").value
    assert behind("pilot", "2 in").status == "pass"
    for verdict in (behind("conventional", "2 in"), behind("bellows", "2 in")):
        assert (verdict.status, "back pressure on D" in verdict.reason) == ("review", True)


def test_constant_back_pressure_delays_a_conventional_valve():
    valve = changed(VALVE, size="4P6", inlet__0__size="4 in", superimposed_back_pressure="20 psig")
    assert peak(changed(valve, type="conventional"), **LIQUIDS) == pytest.approx((1.1 * 255 + 20) * PSI)
    assert peak(changed(valve, type="bellows"), **LIQUIDS) == pytest.approx(1.1 * 255 * PSI)


def test_a_hot_liquid_that_flashes_on_its_way_out():
    hot = {"tubes__fluid": OIL, "shell__temperature": "160 degC", "shell__test_pressure": "1500 psig"}
    unnamed = WATER | {"density": "908 kg/m3", "vapour_pressure": "6.2 bara"}
    doubtful = rupture(disk_of("1 in"), shell__fluid=unnamed, **hot)("shell-pressure")
    assert (doubtful.status, "flashes" in doubtful.reason) == ("review", True)
    assert peak(disk_of("1 in"), shell__fluid={"name": "water", "phase": "liquid"}, **hot) > doubtful.value


def test_no_device_is_not_the_same_as_no_statement():
    assert peak(**LIQUIDS) == pytest.approx(2500 * PSI)
    assert peak(changed(DISK, set_pressure="2600 psig"), **LIQUIDS) == pytest.approx(2500 * PSI)
    silent = rupture(relieved_by=None, **LIQUIDS)
    for rule in ("shell-pressure", "shell-stress"):
        assert (silent(rule).status, silent(rule).missing) == ("incomplete", ["relieved_by"])


@pytest.mark.parametrize("key", ["kr", "set_pressure", "inlet", "outlet", "discharges_to", "type"])
def test_a_thin_device_leaves_the_peak_incomplete(key):
    verdict = rupture(changed(DISK, **{key: None}), **LIQUIDS)("shell-pressure")
    assert (verdict.status, verdict.missing) == ("incomplete", [f"D: {key}"])


@pytest.mark.parametrize("changes", [{}, {"peak_pressure": "300 psig"}])
def test_a_transient_that_does_not_converge_gives_review(monkeypatch, changes):
    monkeypatch.setattr(transient, "MOST_EVALUATIONS", 3)
    judged = rupture(DISK, **LIQUIDS, **changes)
    for rule in ("shell-pressure", "shell-stress"):
        assert (judged(rule).status, "did not converge" in judged(rule).reason) == ("review", True)


def test_the_smallest_disks_meet_their_limits_and_the_next_smaller_do_not(cooler):
    assert cooler.fact("smallest_device_for_test") == "6 in disk, with piping of its size"
    assert peak(disk_of("6 in", outlet__0__size="6 in")) <= 410 * PSI < peak(disk_of("4 in"))
    assert cooler.fact("smallest_device_for_strength") == "3 in disk, with piping of its size"
    assert peak(disk_of("3 in")) <= 804 * PSI < cooler.fact("venting_peak")


def test_the_smallest_valve_by_hand():
    assert balance(0.65 * 0.785 * INCH**2) > 410 * PSI > balance(0.65 * 1.287 * INCH**2)
    assert rupture(changed(VALVE, **SHORT), **LIQUIDS).fact("smallest_device_for_test") == "2J3 valve"


def test_no_size_helps_a_device_that_opens_above_the_limit():
    judged = rupture(changed(DISK, set_pressure="400 psig"), **LIQUIDS)
    assert judged.fact("smallest_device_for_test") == "none, unless it is set lower"


@pytest.mark.parametrize("device", [disk_of("6 in"), changed(VALVE, size="6Q8", inlet__0__size="6 in")])
def test_the_shell_bears_the_liquid_in_a_rising_inlet_before_its_device_opens(device):
    liquids = {"tubes__fluid": OIL, "shell__fluid": WATER}
    level, rising = (changed(device, inlet__0__length="20 m", inlet__0__rise=rise) for rise in ("0 m", "20 m"))
    assert peak(rising, **liquids) - peak(level, **liquids) == pytest.approx(1000 * 9.80665 * 20, rel=1e-3)
