"""Melhem's ethylene cooler, beyond the verdicts in its published case."""

import pytest

from rules.engine.fact import FACTS
from rules.physics.constants import INCH, PSI
from validation import tube_rupture
from validation.tube_rupture import EXIT_FORCE, break_flow, cooler, exit_of


def test_flow_through_the_break():
    assert break_flow() == pytest.approx(tube_rupture.NOZZLE_FLOW, rel=0.10)
    assert break_flow(4 * INCH) == pytest.approx(tube_rupture.PIPE_FLOW, rel=0.15)


def test_wave_and_load():
    facts = cooler()
    assert facts["surge_wave_speed"] == pytest.approx(1029, rel=0.015)
    assert facts["wave_area"] == pytest.approx(320 * INCH**2, rel=0.005)
    assert facts["surge_duration"] == pytest.approx(8.9e-3, rel=0.015)
    assert facts["surge_load"] / (facts["reflected_surge"] - 110 * PSI) == pytest.approx(441e3 / (310 * PSI), rel=0.005)


def test_a_mixture_vents_at_a_higher_pressure_than_liquid_alone():
    facts = cooler()
    assert 410 * PSI < facts["liquid_only_peak"] < facts["venting_peak"] < facts["failure_pressure"]
    assert facts["failure_pressure"] == pytest.approx(804 * PSI, rel=0.002)


def test_the_published_exit_lies_between_a_cold_and_a_warmed_gas():
    cold, warm = exit_of(), exit_of(warmed=True)
    assert cold.force < EXIT_FORCE < warm.force
    assert cold.pressure < 30.2 * PSI < warm.pressure


def test_the_factor_kept_in_hand_is_the_gap_to_the_published_force():
    gap = EXIT_FORCE / cooler()["peak_exit_force"]
    assert gap <= FACTS["exit_force_shortfall"]["formula"][1] < gap + 0.01
