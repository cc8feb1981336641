"""A fire on a wetted vessel and on a gas-filled one. Expected values are by hand unless a library is named."""

import math
import random

import pytest
from CoolProp.CoolProp import PropsSI
from fluids.geometry import TANK

from tests.rules.judged import judge
from tests.rules.loads.vessels import (
    DRUM,
    FIRE,
    GAS,
    OIL,
    P1_FIRE,
    TOWER,
    VALVE,
    VESSEL,
    capacity,
    in_a_fire_at,
    load,
    relieved,
)

AREA = {"wetted_area": "40 m2"}
HEAT = 70_900 * 40**0.82
NAMED = {"cause": "fire", "fluid": "propane"}
AIR = {"cause": "fire", "fluid": {"phase": "gas", "molar_mass": 28.96, "k": 1.4}}
RECEIVER = {"liquid_level": "0 m", "exposed_area": "12 m2", "operating_pressure": "6 barg"}
RECEIVER |= {"operating_temperature": "35 degC"}


def area(item):
    return relieved(FIRE, item).fact("wetted_area", "PSV")


@pytest.mark.parametrize(
    ("item", "expected"),
    [
        (DRUM, 70.67),
        (TOWER, 36.51),
        (TOWER | {"skirt": True}, 36.51 - 1.084 * 4),
        (DRUM | {"liquid_level": "3 m"}, math.pi * 30 + 2 * 1.084 * 9),
        (DRUM | {"liquid_level": None, "elevation": None, "heads": None}, math.pi * 30 + math.pi * 9),
        (TOWER | {"elevation": "8 m"}, 0),
        (TOWER | {"heads": "flat", "length": "4 m", "liquid_level": "4 m"}, math.pi * 8 + 2 * math.pi),
        ({"shape": "sphere", "diameter": "16 m", "liquid_level": "14 m", "elevation": "9 m"}, math.pi * 16 * 8),
        ({"shape": "sphere", "diameter": "6 m", "liquid_level": "5 m", "elevation": "1 m"}, math.pi * 6 * 5),
    ],
)
def test_wetted_area(item, expected):
    assert area(item) == pytest.approx(expected, rel=3e-4)


@pytest.mark.parametrize("shape", ["horizontal", "vertical"])
@pytest.mark.parametrize(
    ("heads", "sides"),
    [
        ("hemispherical", {"sideA": "spherical", "sideA_a": 1.0}),
        ("ellipsoidal", {"sideA": "ellipsoidal", "sideA_a": 0.5}),
        ("torispherical", {"sideA": "torispherical", "sideA_f": 1.0, "sideA_k": 0.06}),
        ("flat", {}),
    ],
)
def test_wetted_area_is_that_of_the_fluids_library(shape, heads, sides):
    both = sides | {key.replace("A", "B"): value for key, value in sides.items()}
    tank = TANK(D=2, L=3, horizontal=shape == "horizontal", **both)
    for level in (share * tank.h_max for share in (0.04, 0.6, 0.97)):
        item = {"shape": shape, "heads": heads, "diameter": "2 m", "length": "3 m", "liquid_level": f"{level} m"}
        assert area(item) == pytest.approx(tank.SA_from_h(level), rel=1e-4)


def test_a_higher_level_or_a_lower_elevation_never_lowers_the_load():
    chance = random.Random(14)
    for _ in range(40):
        diameter, length = chance.uniform(0.5, 6), chance.uniform(1, 15)
        shape = chance.choice(["horizontal", "vertical", "sphere"])
        item = {"shape": shape, "diameter": f"{diameter} m", "length": f"{length} m", "skirt": chance.random() < 0.3}
        item["heads"] = chance.choice(["ellipsoidal", "hemispherical", "torispherical", "flat"])
        low, high = sorted(chance.uniform(0.01, diameter + length * (shape == "vertical")) for _ in range(2))
        near, far = sorted(chance.uniform(0, 9) for _ in range(2))
        least, fuller, lower = (
            load(FIRE, item | {"liquid_level": f"{level} m", "elevation": f"{elevation} m"})
            for level, elevation in ((low, far), (high, far), (low, near))
        )
        assert min(fuller, lower) >= least * (1 - 1e-9), item


@pytest.mark.parametrize(
    ("credits", "factor"),
    [
        ({}, 1),
        ({"drainage": True}, 43_200 / 70_900),
        ({"environment_factor": 0.03}, 0.03),
        ({"piping_area": "4 m2"}, 1.1**0.82),
        ({"insulation_thickness": "50 mm", "insulation_conductivity": "0.2 W/m/K"}, 1),
        (
            {"insulation_thickness": "50 mm", "insulation_conductivity": "0.2 W/m/K", "fireproof_insulation": True},
            4 * 777 / 66_300,
        ),
        (
            {
                "insulation_thickness": "1 in",
                "insulation_conductivity": "4 Btu.in/h/ft2/degF",
                "fireproof_insulation": True,
            },
            22.713 * 777 / 66_300,
        ),
        ({"insulation_thickness": "1 mm", "insulation_conductivity": "2 W/m/K", "fireproof_insulation": True}, 1),
    ],
)
def test_a_credit_counts_only_where_it_is_entered(credits, factor):
    assert load(FIRE, AREA | credits) == pytest.approx(factor * HEAT / 300e3, rel=1e-4)


def test_the_heats_of_items_behind_one_device_add_and_not_their_areas():
    second = VESSEL | AREA | {"tag": "W", "relieved_by": ["PSV"]}
    assert load(FIRE, AREA, more=[second]) == pytest.approx(2 * HEAT / 300e3)
    dry = VESSEL | RECEIVER | {"tag": "W", "relieved_by": ["PSV"]}
    assert load(FIRE, AREA, more=[dry]) == pytest.approx(HEAT / 300e3 + load(FIRE, RECEIVER))


def test_an_entered_heat_cannot_lower_that_of_the_wetted_area():
    assert load(FIRE | {"heat_input": "100 kW"}) == pytest.approx(100 / 300)
    assert load(FIRE | {"heat_input": "100 kW"}, AREA) == pytest.approx(HEAT / 300e3)


@pytest.mark.parametrize("stated", [{}, {"temperature": "20 degC"}, {"fluid": {"name": "propane", "phase": "liquid"}}])
def test_a_named_liquid_relieves_as_its_saturated_vapour(stated):
    judged = relieved(NAMED | stated, AREA)
    liquid, vapour = (PropsSI("H", "P", P1_FIRE, "Q", quality, "propane") for quality in (0, 1))
    assert judged("capacity").value == pytest.approx(HEAT / (vapour - liquid))
    assert judged("capacity").status == "pass"
    state = judged.fact("relieving_state")
    assert (state["phase"], state["temperature"]) == (
        "gas",
        pytest.approx(PropsSI("T", "P", P1_FIRE, "Q", 1, "propane")),
    )


def test_a_hotter_temperature_that_is_entered_stays():
    assert relieved(NAMED | {"temperature": "400 K"}, AREA).fact("temperature") == pytest.approx(400)


def test_a_mixture_of_one_component_is_the_pure_fluid():
    pure, mixed = (capacity(NAMED | {"fluid": fluid}, AREA) for fluid in ("propane", {"composition": {"propane": 1}}))
    assert (mixed.value, mixed.limit) == pytest.approx((pure.value, pure.limit))


def test_a_mixture_relieves_the_vapour_of_its_governing_step():
    lpg = NAMED | {"fluid": {"composition": {"propane": 0.5, "n-butane": 0.5}}}
    judged = relieved(lpg, AREA, pressure=in_a_fire_at(2e6))
    assert judged("capacity").value == pytest.approx(HEAT / 235.4e3, rel=1e-3)
    state = judged.fact("relieving_state")
    assert (state["temperature"], state["molar_mass"]) == pytest.approx((375.8, 54.33), rel=1e-3)


def test_near_the_critical_point_the_floor_gives_way_to_a_heavy_fluid():
    judged = relieved(NAMED | {"fluid": "n-decane"}, AREA, pressure=in_a_fire_at(0.99 * PropsSI("Pcrit", "n-Decane")))
    assert judged.fact("latent_heat") == pytest.approx(89.7e3, rel=2e-3)
    assert (judged("capacity").status, "near its critical point" in judged("capacity").reason) == ("review", True)


def test_above_the_critical_pressure_the_step_that_needs_most_area_governs():
    judged = relieved(NAMED, AREA, pressure=in_a_fire_at(5.5e6))
    assert judged.fact("temperature") == pytest.approx(388, abs=1)
    assert judged.fact("latent_heat") == pytest.approx(182e3, rel=0.02)
    assert (judged("capacity").status, "above its critical" in judged("capacity").reason) == ("review", True)


@pytest.mark.parametrize(
    ("scenario", "item", "words"),
    [
        (FIRE, DRUM | {"fire_type": "jet"}, "jet fire"),
        (FIRE, DRUM | {"foaming": True}, "foaming"),
        (FIRE, DRUM | {"liquid_level": "3 m"}, "full of liquid"),
        (FIRE, DRUM | {"liquid_level": None}, "taken as full"),
        (FIRE | {"latent_heat": "90 kJ/kg"}, AREA, "under 115 kJ/kg"),
        (AIR | {"heat_input": "5 MW"}, RECEIVER, "gas-filled"),
        (FIRE, DRUM | AREA, "wetted area that is entered"),
        (FIRE | {"fluid": OIL}, DRUM, "properties of the vapour"),
        (NAMED | {"latent_heat": "600 kJ/kg"}, DRUM, "own latent heat"),
        (NAMED | {"quality": 0.1}, DRUM, "liquid leaves too"),
        (AIR, RECEIVER | {"operating_pressure": "2 barg"}, "overheats before"),
    ],
)
def test_what_the_method_does_not_cover_is_reviewed(scenario, item, words):
    verdict = capacity(scenario, item)
    assert (verdict.status, words in verdict.reason) == ("review", True)


def test_a_sound_drum_passes_and_says_what_is_left_out():
    verdict = capacity(FIRE, DRUM)
    assert (verdict.status, verdict.reason) == ("pass", "No wetted area is added for piping.")


@pytest.mark.parametrize(
    ("scenario", "item", "missing"),
    [
        (FIRE | {"latent_heat": None}, DRUM, ["scenarios.1.latent_heat"]),
        (FIRE, DRUM | {"length": None}, ["V: length"]),
        (FIRE, DRUM | {"fireproof_insulation": True, "insulation_thickness": "50 mm"}, ["V: insulation_conductivity"]),
        (AIR, RECEIVER | {"operating_temperature": None}, ["V: operating_temperature"]),
        (FIRE, DRUM | {"type": "tank"}, ["scenarios.1.required_flow"]),
    ],
)
def test_what_is_missing_is_named_on_its_own_record(scenario, item, missing):
    verdict = capacity(scenario, item)
    assert (verdict.status, verdict.missing) == ("incomplete", missing)


def test_no_load_is_computed_under_15_psig():
    verdict = capacity(FIRE, DRUM, pressure="14 psig")
    assert (verdict.status, "API 2000" in verdict.reason) == ("incomplete", True)


def test_gas_filled_vessel():
    judged = relieved(AIR, RECEIVER, pressure="7 barg")
    assert judged.fact("temperature") == pytest.approx(416.7, abs=0.05)
    assert judged("capacity").value == pytest.approx(0.3066, rel=5e-4)
    assert (judged("capacity").status, "overheating" in judged("capacity").reason) == ("pass", True)
    assert load(AIR, RECEIVER | {"operating_pressure": "3 barg"}, pressure="7 barg") == pytest.approx(0.0984, rel=1e-3)


@pytest.mark.parametrize(
    ("constant", "flow", "area", "pressure", "degree"),
    [
        (0.1406, 0.45359237 / 3600, 0.3048**2, 6894.757, 5 / 9),
        (0.2772, 1 / 3600, 1, 1e3, 1),
        (8.766, 1 / 3600, 1, 1e6, 1),
    ],
)
def test_the_gas_constant_is_the_published_one_in_other_units(constant, flow, area, pressure, degree):
    relieving = 1.21 * 7e5 + 101325
    heated = 308.15 * relieving / 701325
    rate = constant * 12 / area * math.sqrt(28.96 * relieving / pressure)
    rate *= ((866 - heated) / degree) ** 1.25 / (heated / degree) ** 1.1506
    assert load(AIR, RECEIVER, pressure="7 barg") == pytest.approx(rate * flow, rel=2e-4)


def test_a_gas_filled_vessel_defaults_to_its_whole_wall_and_the_set_pressure():
    item = TOWER | {"liquid_level": "0 m", "operating_temperature": "300 K"}
    judged = relieved({"cause": "fire", "fluid": "nitrogen"}, item)
    assert judged.fact("exposed_area") == pytest.approx(math.pi * 24 + 2 * 1.084 * 4, rel=1e-4)
    assert judged.fact("temperature") == pytest.approx(300 * P1_FIRE / 1101325)


def test_a_guessed_level_does_not_turn_an_entered_gas_into_a_boiling_liquid():
    entered = {"cause": "fire", "fluid": "nitrogen", "required_flow": "1 kg/s"}
    assert capacity(entered).missing == ["scenarios.1.temperature"]
    assert capacity(entered | {"fluid": "propane"}, AREA).status == "pass"
    assert relieved(entered | {"fluid": GAS, "temperature": "300 K"}, RECEIVER).fact("temperature") == 300


def test_a_low_level_is_reviewed_only_if_the_dry_wall_would_need_a_larger_valve():
    # The wetted 0.9 m² boil off 0.22 kg/s, and the whole 84 m² of wall would drive out 2.7 kg/s.
    verdicts = [capacity(FIRE, TOWER | {"liquid_level": "0.1 m"}, size=size) for size in ("1.5H3", "4L6")]
    assert verdicts[0].value < verdicts[0].limit < 2.7 < verdicts[1].limit
    assert [verdict.status for verdict in verdicts] == ["review", "pass"]
    assert "nearly all the wall is dry" in verdicts[0].reason


def test_a_level_of_zero_is_gas_filled_whatever_area_is_entered():
    verdict = capacity(AIR, RECEIVER | {"exposed_area": None, "wetted_area": "12 m2"}, pressure="7 barg")
    assert (verdict.status, verdict.value) == ("review", pytest.approx(0.3066, rel=5e-4))


@pytest.mark.parametrize(("on_item", "on_device"), [(None, "6 barg"), ("3 barg", "6 barg"), ("6 barg", "3 barg")])
def test_the_gas_starts_at_the_highest_operating_pressure_of_the_item_or_its_device(on_item, on_device):
    found = load(AIR, RECEIVER | {"operating_pressure": on_item}, pressure="7 barg", operating_pressure=on_device)
    assert found == pytest.approx(0.3066, rel=5e-4)


def test_an_item_that_no_fire_reaches_needs_no_dimensions():
    spared = {"not_credible": {"fire": "It stands on an open grating, 12 m up"}}
    neighbour = {"tag": "F", "mawp": "10 barg", "relieved_by": ["PSV"]}
    for scenario, item in ((FIRE, DRUM), (AIR, RECEIVER)):
        alone, beside = capacity(scenario, item), capacity(scenario, item, more=[neighbour | spared])
        assert (beside.status, beside.value) == ("pass", alone.value)
    assert capacity(FIRE, DRUM, more=[neighbour]).status == "incomplete"
    assert capacity(FIRE, spared).status == "incomplete"


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [(AREA, None, "pass"), ({}, None, "review"), (AREA, AREA, "review")],
    ids=["one has all", "one's load is unknown", "each has another"],
)
def test_a_shared_load_must_be_that_of_all_the_items_behind_the_devices(first, second, status):
    devices = [VALVE | {"tag": tag, "scenarios": [FIRE | {"name": "s"}]} for tag in "AB"]
    items = [VESSEL | AREA]
    for device, keys in zip("AB", (first, second), strict=True):
        items += [] if keys is None else [VESSEL | keys | {"tag": f"F-{device}", "relieved_by": [device]}]
    verdicts = judge({"devices": devices, "equipment": items}).all("capacity")
    assert [verdict.status for verdict in verdicts] == [status, status]
