"""Carucci and Mueller's stations, the examples of IEC 60534-8-3, and the table of recovery factors."""

import sys

import pytest
from fluids.control_valve import control_valve_noise_g_2011
from fluids.fittings import Cv_to_Kv

from validation.stability import fact
from validation.table import published
from validation.vibration import IEC_VALVE, damaging_ratio, noise_examples, stations


def beyond(tolerance, level, column):
    return {each.row["case"] for each in stations() if abs(getattr(each, level) - float(each.row[column])) > tolerance}


def test_the_plain_level_meets_all_but_the_combined_and_the_inconsistent_stations():
    assert beyond(0.5, "plain", "level_db") == {"A", "B2", "F", "H", "18", "25", "27"}


def test_the_corrected_level_meets_34_of_36_stations_before_its_cap():
    assert len(stations()) == 36
    assert beyond(1.2, "staged", "corrected_level_db") == {"B2", "25"}


def test_the_corrected_level_never_holds_more_than_two_percent_of_the_jets_power():
    for each in stations():
        assert each.corrected == pytest.approx(min(each.staged, each.energy + 3.0103), abs=1e-4)
    assert any(each.corrected < each.staged - 2 for each in stations())


def test_the_energy_level_is_on_the_safe_side_of_every_single_source():
    assert all(each.energy >= float(each.row["energy_level_db"]) for each in stations() if each.row["case"] != "A")


def test_the_energy_level_exceeds_the_published_by_no_more_than_the_efficiency_explains():
    """Where the published jet is that of an ideal gas within 3 %: 1 % for 0.67 % is 1.74 dB, and 3 % is 0.26 dB."""
    ideal = {"D", "E", "H", "4", "5", "9", "12", "13", "14", "19", "20", "21", "27"}
    assert not ideal & beyond(2.0, "energy", "energy_level_db")


def standards_working(row):
    """The intermediate results of the fluids library, which returns only the last."""
    working = {}

    def watch(frame, event, _):
        if event == "return" and frame.f_code is control_valve_noise_g_2011.__code__:
            working.update(frame.f_locals)

    before = sys.getprofile()
    sys.setprofile(watch)
    try:
        control_valve_noise_g_2011(
            m=float(row["flow_kg_s"]),
            P2=float(row["p2_kpa"]) * 1000,
            Kv=Cv_to_Kv(float(row["cv"])),
            d=float(row["valve_outlet_m"]),
            Di=float(row["pipe_id_m"]),
            t_pipe=0.008,
            rho_pipe=8000.0,
            **IEC_VALVE,
        )
    finally:
        sys.setprofile(before)
    return working


@pytest.mark.parametrize("number", range(6))
def test_an_iec_example_agrees_with_the_fluids_library_up_to_the_wall(number):
    row, result = noise_examples()[number]
    working = standards_working(row)
    assert working["LpAe1m"] == pytest.approx(float(row["noise_dba"]), abs=1e-3)
    assert fact(result, "flow_regime") == working["regime"] == int(row["regime"])
    assert fact(result, "jet_efficiency") == pytest.approx(working["eta"], rel=1e-6)
    assert fact(result, "stream_power") == pytest.approx(working["Wm"], rel=1e-6)
    assert fact(result, "jet_diameter") == pytest.approx(working["Dj"], rel=1e-6)
    # The standard rounds 3.183e9 to 3.2e9, and adds a term for the flow in the pipe.
    assert fact(result, "inside_noise") == pytest.approx(working["L_pi"] - working["Lg"], abs=0.03)
    if working["regime"] <= 3:
        assert fact(result, "peak_frequency") == pytest.approx(working["fp"], rel=1e-6)
    # The two editions' spectra and walls differ. The manual states this bound.
    assert fact(result, "noise") == pytest.approx(float(row["noise_dba"]), abs=3.5)


def test_the_iec_examples_cover_all_five_regimes():
    assert {fact(result, "flow_regime") for _, result in noise_examples()} == {1, 2, 3, 4, 5}


@pytest.mark.parametrize("row", published("control-valve-recovery.csv"), ids=lambda row: row["body"])
def test_a_damaging_ratio_is_the_published_one(row):
    # The table rounds to a tenth, except that it cuts 1.86 to 1.8.
    assert -0.05 <= damaging_ratio(row["recovery_factor"]) - float(row["damaging_ratio"]) <= 0.061
