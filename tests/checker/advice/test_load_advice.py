"""Advice on a capacity whose load is computed."""

from pytest import approx

from tests.checker.advice.test_advice import advised
from tests.checker.advice.test_remedies import remedies_that_pass, said
from tests.rules.judged import judge
from tests.rules.valves.samples import WATER, pipe, valve

DRUM = {"tag": "V-1", "type": "vessel", "mawp": "10 barg", "shape": "horizontal", "diameter": "2 m", "length": "6 m"}
DRUM["liquid_level"] = "1.5 m"
OPEN_VALVE = {"required_flow": None, "cause": "control-valve", "source_pressure": "60 barg"}


def in_fire(usage, **item):
    """A drum whose fire load is this fraction of its valve's capacity."""

    def register(latent_heat):
        scenario = {"required_flow": None, "cause": "fire", "latent_heat": f"{latent_heat} kJ/kg"}
        return {"devices": [valve(scenario, protects="V-1")], "equipment": [DRUM | item]}

    return register(500 * judge(register(500))("capacity").usage / usage)


def behind_valve(usage, **keys):
    """The same for a control valve that fails open, with a bypass of `bypass` times its Cv."""

    def register(cv):
        bypass = {"bypass_flow_coefficient": keys["bypass"] * cv} if "bypass" in keys else {}
        return {"devices": [valve(OPEN_VALVE | {"flow_coefficient": cv} | bypass)]}

    return register(10 * usage / judge(register(10))("capacity").usage)


def capacity(register):
    (advice,) = advised(judge(register), "capacity")
    return advice


def test_a_fire_load_is_lowered_by_drainage_or_by_insulation():
    # Drainage leaves 43,200/70,900 of the heat.
    drainage = "Provide drainage and prompt fire-fighting at V-1"
    insulation = "Give V-1 fireproof insulation with an environment factor of {}"
    assert {drainage, insulation.format(0.3)} < set(remedies_that_pass(in_fire(1.5, drainage=False), "capacity"))
    found = remedies_that_pass(in_fire(4, drainage=False), "capacity")
    assert insulation.format(0.15) in found and drainage not in found


def test_drainage_that_is_not_on_record_is_asked_for_and_not_offered():
    advice = capacity(in_fire(1.2))
    assert advice.obstacles[0].missing == ["V-1: drainage"]
    assert "Provide drainage" not in said(advice) and "Enter the drainage of V-1." in said(advice)


def test_a_bypass_is_locked_shut_or_the_trim_made_smaller():
    found = remedies_that_pass(behind_valve(1.2, bypass=0.5), "capacity")
    assert "Lock the control valve's bypass shut" in found and any("with a trim of Cv" in title for title in found)


def test_a_finding_that_rests_on_the_default_xt_asks_for_it():
    assert capacity(behind_valve(1.1)).obstacles[0].missing == ["scenarios.1.xt"]


def test_a_pass_is_not_sure_while_piping_or_a_bypass_could_take_it_away():
    fire = capacity(in_fire(0.95)).sensitivity
    assert fire.to_measure == ["wetted area of the piping"] and fire.worst.usage >= 0.95 * 1.15**0.82 - 1e-6
    stated = capacity(in_fire(0.95, piping_area="0.1 m2")).sensitivity
    assert not (stated and stated.to_measure)
    assert capacity(behind_valve(0.6)).sensitivity.to_measure == ["Cv of any bypass"]


def test_an_entered_load_that_is_too_low_is_replaced():
    register = behind_valve(0.8)
    register["devices"][0]["scenarios"][0]["required_flow"] = "0.5 kg/s"
    expected = ['Replace the entered required flow for "design" by the computed one']
    assert remedies_that_pass(register, "recorded-value") == expected


def test_a_missing_latent_heat_has_a_least_value():
    register = in_fire(1.0)
    least = float(register["devices"][0]["scenarios"][0].pop("latent_heat").split()[0]) * 1000
    assert capacity(register).passing_range.spans[0][0] == approx(least, rel=2e-3)


def test_a_liquids_back_pressure_is_tried_with_an_outlet_that_rises():
    record = valve({"fluid": WATER}, set_pressure="2 barg", mawp="2 barg", outlet=[pipe(6, 5)])
    (advice,) = advised(judge({"devices": [record]}), "back-pressure")
    assert advice.sensitivity.to_measure == ["rise of the outlet"]
    assert advice.sensitivity.worst.value == approx(advice.verdict.value + 1000 * 9.80665 * 3, rel=0.05)
