"""The plots of a tube rupture, from a log that is written here."""

from pytest import approx

from reports.drawings import figures_for
from tests.reports.drawings.shapes import Drawing

PSI = 6894.757293
STRENGTH = {"low_design_pressure": 285 * PSI, "low_test_pressure": 410 * PSI, "failure_pressure": 804 * PSI}
HISTORY = {"time": [0.0, 17.0, 60.0], "pressure": [450 * PSI, 546 * PSI, 400 * PSI], "exit_force": [800.0, 6e3, 4e3]}


def drawings(system="us", **facts):
    sheet = {"subject": "exchanger", "scenario": "tube rupture", "where": "", "facts": STRENGTH | facts, "links": {}}
    result = {"tag": "E-1", "kind": "exchanger", "sheets": [sheet], "verdicts": []}
    return list(map(Drawing, figures_for("E-1", {"E-1": result}, system)))


def test_the_pressure_runs_between_the_design_test_and_failure_lines():
    pressure, _ = drawings(venting_history=HISTORY, reflected_surge=443 * PSI)
    assert pressure.heights("history") == approx([450, 546, 400], abs=0.1)
    assert [pressure.scale("x")(x) for x, _ in pressure.points("history")] == approx([0, 17, 60], abs=0.01)
    assert pressure.heights("level")[::2] == approx([285, 410, 804], abs=0.1)
    assert pressure.heights("peak") + pressure.heights("surge")[:1] == approx([546, 443], abs=0.1)
    assert {"Design 285 psig", "Test 410 psig", "Failure 804 psig", "Peak 546 psig"} <= set(pressure.texts)
    assert len({line.get("stroke-dasharray") for line in pressure.shapes("level")}) == 3


def test_the_exit_force_is_in_the_readers_units():
    assert drawings("si", venting_history=HISTORY)[1].heights("history") == approx([0.8, 6, 4], abs=0.001)
    assert drawings("us", venting_history=HISTORY)[1].heights("peak") == approx([6000 / 4.44822], abs=0.2)


def test_a_closed_system_has_no_exit_force():
    assert len(drawings(venting_history=HISTORY | {"exit_force": [0.0] * 3})) == 1


def test_with_no_relief_the_peak_is_a_line_above_the_failure_line():
    (pressure,) = drawings(venting_history={key: [] for key in HISTORY}, venting_peak=2500 * PSI, shell_is_source=True)
    assert pressure.heights("level")[::2] == approx([285, 410, 804, 2500], abs=0.2)
    assert "Pressure in the channel, psig" in pressure.texts


def test_strength_alone_draws_nothing():
    assert drawings(venting_history={"unknown": {"missing": ["tubes.fluid"], "causes": []}}) == []
