"""Noise beside a pipe, against the method worked band by band in decibels."""

import math
from math import log10, pi, sqrt

import pytest
from fluids.control_valve import A_weights_l_2015, fis_l_2015
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.physics.noise import A_WEIGHTS, band_shares, joint_spectrum
from tests.rules.vibration.letdowns import header, line, network, pipe, valve


def added(levels):
    return 10 * log10(sum(10 ** (level / 10) for level in levels))


def bands_by_hand(watts, fp, d, t, rho, c, x=1.0):
    inside = 10 * log10(3.183e9 * rho * c * watts / d**2)
    fr = 5000 / (pi * d)
    fo, fg = fr * c / (4 * 343), sqrt(3) * 343**2 / (5000 * pi * t)
    delta = 0 if d > 0.15 else 9.7 if d < 0.05 else 16 / (1000 * d - 46) ** 0.36
    for f, weight in zip(fis_l_2015, A_weights_l_2015, strict=True):
        band = inside - 7.9 - 10 * log10((1 + (f / (2 * fp)) ** 2) * (1 + (fp / (2 * f)) ** 4))
        gx = (fo / fr) ** (2 / 3) * (f / fo) ** 4 if f < fo else min(sqrt(f / fr), 1)
        gy = min(max(f, fo) / fg, 1)
        wall = 10 * log10(7.6e-7 * (c / (t * f)) ** 2 * gx / (1 + rho * c / (415 * gy))) - delta
        yield band + wall - 10 * log10((2 * x + 2 * t + d) / (d + 2 * t)) + weight


def watts(level):
    return 10 ** (level / 10 - 12)


def test_the_a_weighting_is_that_of_the_standard():
    assert dict(zip(fis_l_2015, A_weights_l_2015, strict=True)) == A_WEIGHTS


@pytest.mark.parametrize(("bore", "wall"), [(0.04, 0.004), (0.05, 0.009), (0.15, 0.003), (0.3, 0.01), (0.9, 0.006)])
@pytest.mark.parametrize("distance", [1.0, 15.0])
def test_the_noise_and_its_logged_bands_are_those_worked_by_hand(bore, wall, distance):
    judged = line({"noise_distance": distance}, inside_diameter=f"{bore} m", wall=f"{wall} m")
    # 20 to 2 bar at FL = 0.9 is regime 4: the jet expands 10 × 0.61791/0.52828 times, to Mach 2.2574.
    mach, c, rho = 2.2574, sqrt(1.4 * 83144.6), 2e5 / 83144.6
    power = 10**-3.8 * mach**2 / 2 * sqrt(2) ** (6.6 * 0.81) * 10 * 97002 / 2
    peak = 0.4 * c / (1.25 * 0.0046 * sqrt(200 * 0.9 / 4) * sqrt(mach**2 - 1))
    bands = list(bands_by_hand(power, peak, bore, wall, rho, c, distance))
    noise = judged("noise").value
    assert noise == pytest.approx(added(bands), abs=0.005)
    assert [noise - below for below in judged.fact("wall_passage")["bands"]] == pytest.approx(bands, abs=0.51)


@settings(derandomize=True, max_examples=50)
@given(st.lists(st.tuples(st.floats(100, 180), st.floats(50, 2000)), min_size=1, max_size=5))
def test_the_bands_sum_to_the_overall_level(sources):
    """For peaks whose spectrum lies within hearing. The method's 7.9 is rounded to a tenth of a decibel."""
    spectrum = joint_spectrum(*zip(*sources, strict=True))
    assert 10 * log10(math.fsum(band_shares(spectrum))) == pytest.approx(0, abs=0.05)


def test_in_a_header_each_source_keeps_its_own_spectrum():
    valves = [valve("A", [pipe(0.3, 0)], "H", size="6R8"), valve("B", [pipe(0.3, 25)], "H", size="1D2")]
    judged = network(valves, [header("H", 0.5, 10)])
    state = judged.fact("pipe_state", "H")
    bands = []
    for tag, lost in (("A", 3), ("B", 5 + 3)):
        source = watts(judged.fact("source_jet_level", tag) - lost), judged.fact("peak_frequency", tag)
        bands += bands_by_hand(*source, 0.5, 0.01, state["inlet_density"], state["inlet_sound_speed"])
    assert judged("noise", "H").value == pytest.approx(added(bands), abs=1e-3)


def test_a_relief_valves_jet_is_as_wide_as_its_orifice():
    judged = network([valve("A", [pipe(0.3, 1)])])
    assert judged.fact("jet_diameter") == pytest.approx(0.0254 * sqrt(4 * 3.6 / pi), rel=1e-3)


@pytest.mark.parametrize("changes", [{"size": None}, {"size": "4 in", "type": "rupture-disk"}])
def test_without_an_orifice_the_jet_is_as_wide_as_the_flow_needs(changes):
    flux = 0.68473 * 2113250 / sqrt(83144.6)
    judged = network([valve("A", [pipe(0.3, 1)], **changes)])
    assert judged.fact("jet_diameter") == pytest.approx(sqrt(4 * 10 / (pi * flux)), rel=1e-4)


def test_a_subsonic_jet_without_a_cv_is_as_wide_as_the_flow_needs():
    flux = 20e5 * sqrt(7 * (0.8 ** (2 / 1.4) - 0.8 ** (2.4 / 1.4)) / 83144.6)
    judged = line(pressure="16 bara", recovery_factor=1, flow_coefficient=None, passages=None)
    assert judged.fact("jet_diameter") == pytest.approx(sqrt(4 * 10 / (pi * flux)), rel=1e-4)


def test_an_angled_jet_puts_a_quarter_of_its_sound_into_the_pipe():
    valves = [valve("A", [pipe(0.3, 1)])]
    assert line()("noise").value - line(angled_jet=True)("noise").value == pytest.approx(10 * log10(4))
    angled = network(valves, relief_jet_is_angled=True)
    assert network(valves)("noise").value - angled("noise").value == pytest.approx(10 * log10(4))


def test_the_limit_is_the_sites():
    assert (line()("noise").limit, line(flow="1 kg/s")("noise").status) == (115, "pass")
    assert line({"noise_limit": 85.0}, flow="1 kg/s")("noise").status == "review"


def test_the_recovery_factor_must_be_entered():
    assert line(recovery_factor=None)("noise").missing == ["scenarios.1.recovery_factor"]


def test_an_unknown_trim_passes_only_where_no_trim_could_exceed_the_limit():
    unknown = {"flow_coefficient": None, "passages": None, "flow": "30 kg/s"}
    estimate = line(**unknown)("noise").value
    loudest = max(line(flow="30 kg/s", passages=2**power)("noise").value for power in range(10))
    assert loudest > estimate + 1
    doubtful = line({"noise_limit": loudest - 0.5}, **unknown)("noise")
    assert (doubtful.status, doubtful.missing) == (
        "incomplete",
        ["scenarios.1.flow_coefficient", "scenarios.1.passages"],
    )
    assert line({"noise_limit": loudest + 0.5}, **unknown)("noise").status == "pass"
    assert line({"noise_limit": estimate - 0.5}, **unknown)("noise").status == "review"
