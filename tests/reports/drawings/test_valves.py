"""What a ruler measures in a valve's drawings is what was logged."""

import pytest
from pytest import approx

from reports.drawings import figures_for
from tests.checker.registers import valve
from tests.reports.drawings.shapes import drawn
from tests.rules.judged import changed, judge

PSI = 6894.757
PIPES = [{"size": "4 in", "schedule": "40", "length": "3 m"}, {"size": "2 in", "schedule": "40", "length": "1 m"}]


@pytest.fixture(scope="module")
def judged():
    return judge({"devices": [valve(inlet=PIPES)]})


@pytest.mark.parametrize(("system", "unit"), [("si", 1e3), ("us", PSI)])
def test_the_pressure_falls_from_ten_per_cent_over_set_to_the_atmosphere(judged, system, unit):
    drawing = drawn(judged, "PSV-1", "Piping", system)
    wide, narrow = judged.facts("pipe_loss")
    start = 1.1 * 950e3
    inlet = [start, start - wide, start - wide - narrow]
    assert [height * unit for height in drawing.heights("inlet pressure")] == approx(inlet, abs=100)
    outlet = [judged("back-pressure").value, 0]
    assert [height * unit for height in drawing.heights("outlet pressure")] == approx(outlet, abs=100)
    assert sorted({round(height * unit, -3) for height in drawing.heights("level")}) == [95e3, 950e3]


def test_bores_are_in_proportion(judged):
    wide, narrow = (float(pipe.get("height")) for pipe in drawn(judged, "PSV-1", "Piping").shapes("inlet"))
    assert wide / narrow == approx(4.026 / 2.067, rel=0.01)


def test_entered_losses_are_drawn_in_place_of_the_computed_ones():
    entered = changed(
        valve(inlet=PIPES), scenarios__0__inlet_loss="1 bar", scenarios__0__built_up_back_pressure="2 bar"
    )
    drawing = drawn(judge({"devices": [entered]}), "PSV-1", "Piping")
    assert drawing.heights("inlet pressure") == approx([1045, 945], abs=0.1)
    assert drawing.heights("outlet pressure") == approx([200], abs=0.1)


@pytest.mark.parametrize(("bar", "rule"), [("Closing", "force-balance"), ("Opening", "force-balance-opening")])
def test_the_parts_of_a_bar_add_up_to_the_verdict(judged, bar, rule):
    drawing = drawn(judged, "PSV-1", "Force balance")
    scale = drawing.scale("x")
    edges = [scale(x) for loss in ("wave", "friction", "back pressure") for x, _ in drawing.points(f"{bar} {loss}")]
    assert edges[2::2] == approx(edges[1:-1:2], abs=0.02)
    assert [edges[0], edges[-1]] == approx([0, judged(rule).value / 1e3], abs=0.02)
    assert edges[1] == approx(judged.fact(f"{bar.lower()}_wave_loss") / 1e3, abs=0.02)
    assert scale(drawing.points("limit")[0][0]) == approx(0.18 * 950, abs=0.02)


@pytest.mark.parametrize(
    ("length", "band"),
    [
        ("0.5 m", "No coupling"),
        ("1.5 m", "Strong coupling"),
        ("5 m", "High-frequency cycling"),
        ("400 m", "Low-frequency cycling"),
    ],
)
def test_the_inlet_ends_in_the_band_of_its_verdict(length, band):
    judged = judge({"devices": [valve(inlet_length=length, opening_time="10 ms")]})
    assert judged("critical-length").outcome == band.lower().replace(" ", "-")
    drawing = drawn(judged, "PSV-1", "Inlet length")
    (left, _), (right, _) = drawing.points(band)
    assert left < drawing.points("inlet length")[1][0] < right


def test_the_bands_of_the_spectrum_add_up_to_the_noise(judged):
    drawing = drawn(judged, "PSV-1", "Noise")
    scale = drawing.scale("y")
    bars = [bar for bar in drawing.elements if bar.get("data-role", "").endswith(" Hz")]
    power = sum(10 ** (scale(float(bar.get("y"))) / 10) for bar in bars)
    # The log holds each band to the nearest decibel, which is up to 12 % of its power.
    assert power == approx(10 ** (judged("noise").value / 10), rel=0.12)
    assert drawing.heights("level")[::2] == approx([judged("noise").value, 115], abs=0.02)


def test_an_unknown_pressure_is_left_out_and_said_to_be():
    judged = judge({"devices": [changed(valve(), scenarios__0__fluid=None)]})
    assert [figure.title for figure in figures_for("PSV-1", judged.results)] == ["Piping: blocked outlet"]
    drawing = drawn(judged, "PSV-1", "Piping")
    assert not drawing.shapes("inlet pressure")
    assert "not known" in drawing.figure.caption


def test_a_bare_tag_has_no_drawing():
    assert figures_for("X", judge({"devices": [{"tag": "X"}]}).results) == []
