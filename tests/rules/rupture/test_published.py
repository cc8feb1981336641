"""Melhem's ethylene cooler, beyond the verdicts in its published case."""

import pytest

from rules.physics.constants import INCH, PSI
from validation import tube_rupture
from validation.tube_rupture import EXIT_FORCE, EXIT_PRESSURE, STUB, break_flow, cooler, exit_of


def test_flow_through_the_break():
    assert break_flow() == pytest.approx(tube_rupture.NOZZLE_FLOW, rel=0.10)
    assert break_flow(STUB) == pytest.approx(tube_rupture.PIPE_FLOW, rel=0.15)


def test_wave_and_load():
    facts = cooler()
    assert facts["surge_wave_speed"] == pytest.approx(1029, rel=0.015)
    assert facts["wave_area"] == pytest.approx(320 * INCH**2, rel=0.005)
    assert facts["surge_duration"] == pytest.approx(8.9e-3, rel=0.015)
    assert facts["surge_load"] / (facts["reflected_surge"] - 110 * PSI) == pytest.approx(441e3 / (310 * PSI), rel=0.005)


def test_with_pipe_flow_and_heat_the_venting_is_the_papers():
    facts, found = cooler("ethylene", None, STUB), exit_of(STUB, True)
    assert facts["failure_pressure"] == pytest.approx(804 * PSI, rel=0.002)
    assert 410 * PSI < facts["liquid_only_peak"] < facts["venting_peak"] < facts["failure_pressure"]
    assert facts["peak_exit_force"] == found.force == pytest.approx(EXIT_FORCE, rel=0.07)
    assert found.pressure == pytest.approx(EXIT_PRESSURE, rel=0.10)


def test_the_peaks_are_those_of_an_independent_calculation():
    """A separate calculation by the same method gave 826 and 546 psig, and 753 with pipe flow."""
    assert cooler()["peak_at_one_temperature"] == cooler()["venting_peak"] == pytest.approx(826 * PSI, rel=0.01)
    assert cooler()["peak_without_heat"] == pytest.approx(546 * PSI, rel=0.01)
    assert cooler("ethylene", None, STUB)["venting_peak"] == pytest.approx(753 * PSI, rel=0.015)
