"""The three levels of a letdown and their limits, worked by hand."""

import math

import pytest
from scipy.integrate import quad

from tests.rules.vibration.letdowns import SOURCE, line, network, pipe, valve

WATER = {"phase": "liquid", "density": "1000 kg/m3"}
SOUND_RULES = {"sound-power", "sound-power-diameter", "sound-power-energy", "noise", "damaging-pressure-ratio"}


def db(level):
    return pytest.approx(level, abs=2e-3)


def sound_rules(judged):
    return {verdict.rule for verdict in judged.verdicts} & SOUND_RULES


def test_a_gas_letdown_is_held_to_eisingers_line():
    verdict = line()("sound-power")
    assert (verdict.status, verdict.value, verdict.limit) == ("pass", db(SOURCE), db(173.6 - 0.125 * 30))


def test_a_profile_may_choose_the_original_line():
    assert line({"sound_power_line": "original"})("sound-power").limit == db(184.6 - 0.215 * 30)


def test_a_level_over_the_line_fails():
    verdict = line(flow="100 kg/s")("sound-power")
    assert (verdict.status, verdict.value) == ("fail", db(SOURCE + 20))


def test_each_phase_gets_its_own_rules():
    mixture = {"phase": "two-phase", "density": "50 kg/m3", "omega": 1}
    assert sound_rules(line()) == {"sound-power", "sound-power-diameter", "noise"}
    assert sound_rules(line(fluid=mixture)) == {"sound-power-energy"}
    assert sound_rules(line(fluid=WATER)) == {"sound-power-energy", "damaging-pressure-ratio"}
    assert "sound-power-energy" in sound_rules(line({"energy_method_for_gas": True}))


def test_a_line_without_a_letdown_gets_no_sound_verdict():
    keys = ("upstream_pressure", "upstream_temperature", "recovery_factor", "flow_coefficient", "passages")
    plain = dict.fromkeys(keys)
    assert sound_rules(line(**plain, sonic_branch=False)) == set()
    assert line(**plain, sonic_branch=True)("sound-power").status == "incomplete"


@pytest.mark.parametrize("idle", [{"flow": "0 kg/s"}, {"pressure": "20 bara"}])
def test_a_letdown_that_does_no_work_is_silent(idle):
    judged = line({"energy_method_for_gas": True}, **idle)
    assert [judged(rule).value for rule in ("sound-power", "sound-power-diameter", "sound-power-energy")] == [0, 0, 0]
    assert judged("noise").status == "pass"


def test_the_corrected_level_is_that_of_the_louder_stage():
    # 20 bar chokes at 10.566 bar. On to 2 bar: 36·log(1 − 2/10.566) + 158.1. To 8 bar the first stage is louder.
    assert line()("sound-power-diameter").value == db(154.819)
    assert line(pressure="8 bara")("sound-power-diameter").value == db(36 * math.log10(1 - 0.52828) + 158.1)
    assert line(pressure="15 bara")("sound-power-diameter").value == db(36 * math.log10(0.25) + 158.1)


def test_the_corrected_level_is_capped_by_the_jets_power():
    # u² = 2·1.4/2.4 × 8314.46 × 10 = 97002, so 2 % of 100 kg/s is 97.0 kW.
    verdict = line(flow="100 kg/s")("sound-power-diameter")
    assert (verdict.status, verdict.value, verdict.limit) == ("review", db(169.868), db(192.8 - 9.8 * math.log(12)))


@pytest.mark.parametrize(("size", "judged"), [(8, False), (10, True), (36, True), (42, False)])
def test_the_diameter_line_holds_from_10_to_36_inches(size, judged):
    assert bool(line(size=f"{size} in", inside_diameter=None).all("sound-power-diameter")) is judged


@pytest.mark.parametrize(("bore", "size"), [(0.254, 10), (0.305, 12), (0.3366, 14), (0.406, 16), (0.914, 36)])
def test_a_bore_stands_for_the_nearest_nominal_size(bore, size):
    assert line(inside_diameter=f"{bore} m")("sound-power-diameter").limit == db(192.8 - 9.8 * math.log(size))


@pytest.mark.parametrize(("wall", "status"), [(5.4, "review"), (5.5, "pass"), (11.2, "pass"), (11.3, "review")])
def test_the_diameter_line_holds_for_the_walls_it_was_drawn_for(wall, status):
    assert line(wall=f"{wall} mm")("sound-power-diameter").status == status


def test_the_energy_level_of_a_gas_is_shown_and_judged_on_request():
    judged = line()
    shown = {step.name: step.value for step in judged.trace("L").shown(judged("sound-power"))}
    verdict = line({"energy_method_for_gas": True})("sound-power-energy")
    assert shown["energy_level"] == verdict.value == db(156.858)
    assert verdict.limit == db(167.5 - 0.338 * 30)


def test_a_liquids_jet_is_quiet_unless_it_flashes():
    # u² = 2 × 18 bar/1000 kg/m³, so 10 kg/s carry 18 kW.
    assert line(fluid=WATER)("sound-power-energy").value == db(10 * math.log10(18e3 * 1e-8) + 120)
    hot = line(fluid=WATER | {"vapour_pressure": "5 bara"})
    assert hot("sound-power-energy").value == db(10 * math.log10(18e3 * 0.01) + 120)


def test_a_mixture_with_an_omega_of_one_chokes_as_an_isothermal_gas():
    # P·v is constant, and the jet reaches √(P·v) = √(2 bar/20 kg/m³) = 100 m/s.
    judged = line(fluid={"phase": "two-phase", "density": "20 kg/m3", "omega": 1})
    assert judged.fact("jet_velocity") == pytest.approx(100)
    assert judged("sound-power-energy").value == db(10 * math.log10(0.01 * 10 * 100**2 / 2) + 120)


@pytest.mark.parametrize(("omega", "upstream"), [(0.4, 2.5), (0.4, 20), (1.5, 2.5), (1.5, 5), (1.5, 20), (10, 20)])
def test_a_mixtures_jet_is_that_of_the_largest_flux_by_integration(omega, upstream):
    def volume(pressure):
        return max((omega * (2e5 / pressure - 1) + 1) / 20, 1 / 500)

    def velocity(throat):
        knee = 2e5 * omega / (omega - 1 + 20 / 500)
        return math.sqrt(2 * quad(volume, throat, upstream * 1e5, points=[min(max(knee, throat), upstream * 1e5)])[0])

    throats = [2e5 * (upstream / 2) ** (step / 1000) for step in range(1000)]
    throat = max(throats, key=lambda pressure: velocity(pressure) / volume(pressure))
    judged = line(
        fluid={"phase": "two-phase", "density": "20 kg/m3", "omega": omega}, upstream_pressure=f"{upstream} bara"
    )
    assert judged.fact("jet_velocity") == pytest.approx(velocity(throat), rel=0.01)


@pytest.mark.parametrize("flow", ["1 kg/s", "200 kg/s"])
@pytest.mark.parametrize("rule", sorted(SOUND_RULES - {"damaging-pressure-ratio"}))
def test_another_material_than_steel_needs_a_review_on_either_side_of_the_limit(rule, flow):
    verdict = line({"energy_method_for_gas": True}, material="aluminium", flow=flow)(rule)
    assert verdict.status == "review"
    assert "steel" in verdict.reason


def test_stainless_steel_is_steel():
    assert line(material="SS")("sound-power").status == "pass"


@pytest.mark.parametrize(
    "key", ["wall", "inside_diameter", "flow", "fluid", "pressure", "upstream_pressure", "upstream_temperature"]
)
def test_a_missing_input_leaves_every_sound_rule_incomplete(key):
    judged = line({"energy_method_for_gas": True}, **{key: None})
    for rule in SOUND_RULES - {"damaging-pressure-ratio"}:
        assert judged(rule).status == "incomplete"
        assert key == "inside_diameter" or any(path.endswith(key) for path in judged(rule).missing)


def test_a_valve_sounds_at_its_rated_flow_even_in_a_fire():
    assert network([valve("A", [pipe(0.3, 1)], scenarios__0__fire=True)])("sound-power").value == db(SOURCE)


def test_a_modulating_pilot_sounds_at_its_required_flow():
    judged = network([valve("A", [pipe(0.3, 1)], type="modulating-pilot")])
    assert judged("sound-power").value == db(SOURCE + 20 * math.log10(0.4))


def test_a_back_pressure_above_the_relieving_pressure_is_not_taken_for_silence():
    judged = network([valve("A", [pipe(0.3, 1)], scenarios__0__built_up_back_pressure="25 bar")])
    assert [judged(rule).status for rule in ("sound-power", "sound-power-diameter", "noise")] == ["review"] * 3
