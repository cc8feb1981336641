"""The stress in the low side, entered peaks, the forces on the relief piping, and what is told beside them."""

import math

import pytest

from rules.errors import BadInput
from rules.physics.constants import PSI
from tests.rules.judged import changed, judge
from tests.rules.rupture.cooler import COOLER, DISK, DISK_AREA, GAS, OIL, VALVE, WATER, disk_of, rupture

HOOP = (24.375 / 2 + 0.6 * 0.25) / (0.85 * 0.25)
TABLE = {"100 degF": "70 ksi", "500 degF": "62 ksi"}


def studied(peak, **changes):
    return rupture(**{"peak_pressure": peak, "tubes": None, "relieved_by": None} | changes)


@pytest.mark.parametrize(
    ("psig", "status", "outcome"), [(410, "pass", "holds"), (411, "pass", "may-deform"), (805, "fail", "may-fail")]
)
def test_an_entered_peak_stands_alone(psig, status, outcome):
    judged = studied(f"{psig} psig")
    verdict = judged("shell-stress")
    assert (verdict.status, verdict.outcome, verdict.value) == (status, outcome, pytest.approx(psig * PSI * HOOP))
    assert judged("shell-pressure").value == pytest.approx(psig * PSI)
    assert judged.all("recorded-value") == []


def test_a_shell_is_not_said_to_hold_above_what_it_is_known_to_take():
    assert studied("300 psig", shell__test_pressure=None)("shell-stress").outcome == "may-deform"
    assert studied("280 psig", shell__test_pressure=None)("shell-stress").outcome == "holds"


def test_a_measured_wall_replaces_the_allowance():
    verdict = studied("400 psig", shell__measured_wall="0.2 in", shell__corrosion_allowance=None)("shell-stress")
    assert verdict.value == pytest.approx(400 * PSI * (24.375 / 2 + 0.05 + 0.6 * 0.2) / (0.85 * 0.2))


def test_a_measured_wall_far_above_the_new_one_is_refused():
    with pytest.raises(BadInput, match="measured_wall"):
        studied("400 psig", shell__measured_wall="2.5 in")


@pytest.mark.parametrize("key", ["wall", "corrosion_allowance", "joint_efficiency", "tensile_strength"])
def test_strength_has_no_defaults(key):
    verdict = studied("400 psig", **{f"shell__{key}": None})("shell-stress")
    assert (verdict.status, verdict.missing) == ("incomplete", [f"shell.{key}"])


@pytest.mark.parametrize(("tubes", "ksi"), [("50 degF", 70), ("300 degF", 66), ("500 degF", 62)])
def test_the_strength_is_taken_at_the_hotter_side(tubes, ksi):
    verdict = studied("400 psig", shell__tensile_strength=TABLE, tubes={"temperature": tubes})("shell-stress")
    assert verdict.limit == pytest.approx(2 / 3 * ksi * 1000 * PSI)


def test_a_table_needs_a_temperature_within_it():
    assert studied("400 psig", shell__tensile_strength=TABLE)("shell-stress").missing == ["shell.metal_temperature"]
    too_hot = studied("400 psig", shell__tensile_strength=TABLE, shell__metal_temperature="501 degF")
    assert too_hot("shell-stress").status == "review"


def test_a_computed_surge_replaces_a_lower_entered_peak():
    judged = rupture(DISK, peak_pressure="300 psig")
    assert judged("shell-stress").value == pytest.approx(judged("tube-surge").value * HOOP)
    assert judged("shell-pressure").status == "review"
    recorded = judged("recorded-value", where="peak_pressure")
    assert (recorded.status, recorded.value) == ("review", pytest.approx(1 - 300 * PSI / judged.fact("venting_peak")))
    assert rupture(DISK, peak_pressure="760 psig")("recorded-value").status == "pass"


def test_an_entered_peak_does_not_clear_a_shell_that_fails_by_calculation():
    verdict = rupture(disk_of("1 in"), peak_pressure="500 psig")("shell-stress")
    assert (verdict.status, verdict.outcome) == ("review", "may-fail")


def test_the_surge_alone_can_fail_but_not_pass():
    assert rupture(relieved_by=None, tubes__fluid="hydrogen")("shell-stress").status == "fail"
    assert rupture(relieved_by=None)("shell-stress").status == "incomplete"
    assert rupture(relieved_by=None, peak_pressure="300 psig")("recorded-value").status == "review"
    assert rupture(relieved_by=None, peak_pressure="500 psig").all("recorded-value") == []


def test_a_thin_record_is_incomplete():
    verdicts = judge({"exchangers": [{"tag": "E"}]}).verdicts
    assert {v.rule: v.status for v in verdicts} == dict.fromkeys(
        ("tube-surge", "shell-pressure", "shell-stress"), "incomplete"
    )


def test_the_channel_takes_the_load_where_the_shell_is_the_source():
    strength = {key: COOLER["shell"][key] for key in ("tensile_strength", "joint_efficiency", "corrosion_allowance")}
    tubes = COOLER["tubes"] | strength | {"fluid": WATER, "pressure": "110 psig", "test_pressure": "600 psig"}
    shell = {"fluid": OIL, "pressure": "2500 psig", "temperature": "100 degF", "tensile_strength": "999 ksi"}
    unknown = rupture(DISK, tubes=tubes, shell=shell)
    for rule in ("tube-surge", "shell-pressure", "shell-stress"):
        assert (unknown(rule).status, "tubes.channel" in unknown(rule).missing) == ("incomplete", True)
    channel = {"inside_diameter": "0.5 m", "wall": "10 mm", "length": "1 m"}
    judged = rupture(DISK, tubes=tubes | {"channel": channel}, shell=shell)
    assert judged.fact("wave_area") == pytest.approx(0.9 * math.pi / 16)
    assert judged("tube-surge").limit == pytest.approx(600 * PSI)
    assert judged("shell-stress").value == pytest.approx(1.05 * 255 * PSI * 0.256 / (0.85 * 0.01))
    assert judged("shell-stress").limit == pytest.approx(2 / 3 * 70e3 * PSI)


def test_frequencies_and_the_ten_thirteenths_rule_excuse_nothing():
    judged = rupture(DISK, tubes__design_pressure="400 psig")
    assert judged.fact("break_frequency") == 9e-4
    assert judged.fact("leak_frequency_1_mm") == pytest.approx(9e-4 * (0.532 * 25.4) ** 1.42)
    assert (judged.fact("meets_ten_thirteenths"), judged("shell-pressure").status) == (True, "review")


def test_prompts():
    def prompts(**changes):
        return " ".join(rupture(relieved_by=None, **changes).fact("rupture_prompts"))

    assert all(words in prompts(tubes__fluid=OIL) for words in ("same pressure", "react", "utility"))
    assert "Mach" in prompts(tubes__fluid=GAS, tubes__flow="1300 kg/s")
    assert "Mach" not in prompts(tubes__fluid=GAS, tubes__flow="1100 kg/s")


@pytest.mark.parametrize(("rating", "status"), [("20 kN", "fail"), ("21 kN", "pass")])
def test_the_supports_must_take_twice_the_exit_force(rating, status):
    judged = rupture(changed(DISK, support_rating=rating))
    verdict = judged("reaction-force", "D", "tube rupture")
    assert (verdict.status, verdict.value) == (status, pytest.approx(2 * judged.fact("peak_exit_force")))


def test_forces_are_listed_without_a_rating():
    judged = rupture(changed(DISK, outlets=2), tubes__fluid=OIL, shell__fluid=WATER)
    assert judged.all("reaction-force") == []
    # The first water leaves at the bursting pressure, and each run carries half of it.
    flow = judged.fact("venting_history")["outflow"][0]
    assert judged.fact("rupture_exit_force") == pytest.approx((flow / 2) ** 2 / (1000 * 0.018646), rel=0.005)


def test_a_closed_system_has_only_the_first_slug():
    disk = changed(DISK, discharges_to="H", support_rating="50 kN", inlet__0__length="0 m")
    judged = rupture(disk, shell__fluid=WATER)
    flow = DISK_AREA * math.sqrt(2 * 1000 * 1.05 * 255 * PSI / 1.74)
    assert judged("reaction-force").value == pytest.approx(2 * flow**2 / (1000 * 0.008213), rel=0.002)
    assert judged.facts("rupture_slug_impulse") == pytest.approx([flow * 3.048, flow * 18.288], rel=0.002)


def test_the_first_slug_through_a_valve():
    judged = rupture(VALVE, tubes__fluid=OIL, shell__fluid=WATER)
    flow = 0.65 * 1.287 * 0.0254**2 * math.sqrt(2 * 1000 * 1.1 * 255 * PSI)
    assert judged.fact("rupture_first_flow") == pytest.approx(flow)


def test_gas_sends_a_shock_into_a_closed_pipe():
    judged = rupture(changed(DISK, discharges_to="H", support_rating="50 kN"), tubes__fluid=GAS, shell__fluid=GAS)
    assert judged("reaction-force").value == pytest.approx(2 * judged.fact("rupture_shock_force"))
    assert judged.facts("rupture_slug_force") == []


def test_a_named_gas_on_the_low_side_drives_the_shock_as_the_real_fluid():
    """Nitrogen at a few bar is all but ideal, and warms as the break compresses it, so its shock is the stronger."""
    disk = changed(DISK, discharges_to="H", support_rating="50 kN")
    judged = rupture(disk, tubes__fluid=GAS, shell__fluid="nitrogen")
    real, ideal, taken = (judged.fact(f"rupture_{kind}shock_ratio") for kind in ("real_", "ideal_", ""))
    assert taken == real > ideal
