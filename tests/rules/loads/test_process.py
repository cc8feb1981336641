"""Loads from heat, valves, machines and broken tubes. Expected values are hand calculations, or CoolProp's."""

import math
import random

import pytest
from CoolProp.CoolProp import PropsSI

from tests.rules.loads.vessels import ATMOSPHERE, GAS, OIL, P1, capacity, load, relieved
from tests.rules.rupture.cooler import BREAK_AREA, COOLER

SHUT_IN = {"cause": "thermal-expansion", "fluid": "water", "temperature": "20 degC", "heat_input": "100 kW"}
LETDOWN = {"cause": "control-valve", "fluid": GAS, "temperature": "300 K", "source_pressure": "60 barg"}
LETDOWN |= {"flow_coefficient": 12, "xt": 0.7}
CURVE = {"0 m3/s": "120 m", "0.02 m3/s": "112 m", "0.04 m3/s": "96 m"}
PUMP = {"cause": "blocked-outlet", "fluid": OIL, "temperature": "300 K", "suction_pressure": "3 barg"}
COMPRESSOR = {"cause": "blocked-outlet", "fluid": GAS, "source_temperature": "300 K", "suction_pressure": "2 barg"}
COMPRESSOR |= {"swept_volume": "360 m3/h"}
P0 = 60e5 + ATMOSPHERE


def latent_heat(name):
    return PropsSI("H", "P", P1, "Q", 1, name) - PropsSI("H", "P", P1, "Q", 0, name)


def test_abnormal_heat_boils_the_liquid():
    heated = {"cause": "heat-input", "fluid": "water", "heat_input": "2 MW"}
    assert load(heated) == pytest.approx(2e6 / latent_heat("water"))
    assert load(heated | {"fluid": GAS, "temperature": "400 K", "latent_heat": "250 kJ/kg"}) == pytest.approx(8)


def test_a_named_liquid_expands_most_at_the_temperature_of_the_heat_source():
    alpha, cp = (PropsSI(key, "P", P1, "T", 363.15, "water") for key in ("isobaric_expansion_coefficient", "C"))
    judged = relieved(SHUT_IN | {"source_temperature": "90 degC"})
    assert judged("capacity").value == pytest.approx(alpha * 1e5 / cp, rel=1e-3)
    assert alpha == pytest.approx(4 * 1.8e-4, rel=0.05)
    assert judged.fact("fluid_state")["temperature"] == pytest.approx(363.15)
    assert "not to get hotter" in capacity(SHUT_IN).reason


def test_a_liquid_that_the_source_can_boil_relieves_its_vapour():
    judged = relieved(SHUT_IN | {"source_temperature": "250 degC"})
    assert (judged("capacity").value, judged.fact("phase")) == (pytest.approx(1e5 / latent_heat("water")), "gas")


def test_a_cold_liquid_without_a_source_temperature_must_also_pass_once_the_air_has_warmed_it():
    chilled = SHUT_IN | {"fluid": "propane", "temperature": "-30 degC"}
    alpha, cp = (PropsSI(key, "P", P1, "T", 243.15, "propane") for key in ("isobaric_expansion_coefficient", "C"))
    sound = capacity(chilled)
    assert (sound.status, sound.value) == ("pass", pytest.approx(alpha * 1e5 / cp, rel=1e-3))
    tight = chilled | {"heat_input": f"{0.95 * sound.limit * cp / alpha} W"}
    assert (capacity(tight).status, "not at 20 °C" in capacity(tight).reason) == ("review", True)
    assert capacity(tight | {"source_temperature": "-30 degC"}).status == "pass"
    cryogen = capacity(SHUT_IN | {"fluid": "nitrogen", "temperature": "80 K"})
    assert (cryogen.status, "air alone can boil" in cryogen.reason) == ("review", True)


def test_the_sun_heats_the_whole_outside():
    oil = OIL | {"expansion_coefficient": "0.001 1/K", "specific_heat": "2 kJ/kg/K"}
    line = {"type": "piping", "shape": "horizontal", "diameter": "0.2 m", "length": "100 m", "heads": "flat"}
    sunlit = SHUT_IN | {"fluid": oil, "heat_input": None, "heated_by_sun": True}
    assert load(sunlit, line) == pytest.approx(1040 * math.pi * (20 + 0.02) * 0.001 / 2000)


def test_gas_through_an_open_valve_and_its_bypass():
    density = P0 * 28 / (8314.46 * 300)
    choked = 2.4015e-5 * 2 / 3 * math.sqrt(0.7 * P0 * density)
    assert load(LETDOWN) == pytest.approx(12 * choked, rel=1e-5)
    credited = LETDOWN | {"bypass_flow_coefficient": 5, "outflow_credit": "1 kg/s"}
    assert load(credited) == pytest.approx(17 * choked - 1, rel=1e-5)
    assert load(LETDOWN | {"source_pressure": None}, {"highest_source_pressure": "60 barg"}) == load(LETDOWN)
    assert load(LETDOWN | {"source_pressure": "10.5 barg"}) == 0


def test_a_larger_cv_or_source_pressure_never_lowers_the_load():
    chance = random.Random(14)
    for _ in range(30):
        liquid = OIL | {"vapour_pressure": f"{chance.uniform(0.1, 9)} bara", "critical_pressure": "40 bara"}
        valve = LETDOWN | {"fluid": chance.choice([GAS, liquid]), "xt": round(chance.uniform(0.14, 0.92), 2)}
        valve["recovery_factor"] = chance.choice([None, 0.55, 0.9])
        (small, large), (low, high) = (sorted(chance.uniform(1, 200) for _ in range(2)) for _ in range(2))
        least, wider, harder = (
            load(valve | {"flow_coefficient": cv, "source_pressure": f"{pressure} barg"})
            for cv, pressure in ((small, low), (large, low), (small, high))
        )
        assert min(wider, harder) >= least, valve


def test_the_default_xt_is_named_only_where_the_valve_fails():
    unknown = LETDOWN | {"xt": None}
    assert "xT" not in capacity(unknown).reason
    verdict = capacity(unknown | {"flow_coefficient": 200})
    assert (verdict.status, "No xT is entered" in verdict.reason) == ("fail", True)


def test_a_named_fluid_reaches_the_relieving_pressure_at_constant_enthalpy():
    cooled = relieved(LETDOWN | {"fluid": "methane"})
    enthalpy = PropsSI("H", "P", P0, "T", 300, "methane")
    assert cooled.fact("temperature") == pytest.approx(PropsSI("T", "P", P1, "H", enthalpy, "methane"))
    flashed = relieved(LETDOWN | {"fluid": "water", "temperature": "250 degC"})
    enthalpy, density = (PropsSI(key, "P", P0, "T", 523.15, "water") for key in "HD")
    assert flashed.fact("fluid_state")["quality"] == pytest.approx(PropsSI("Q", "P", P1, "H", enthalpy, "water"))
    assert flashed("capacity").value == pytest.approx(2.4015e-5 * 12 * math.sqrt((P0 - P1) * density))


def test_wet_steam_earns_no_credit_for_choking_as_a_liquid():
    saturated = LETDOWN | {"fluid": "water", "temperature": None, "recovery_factor": 0.9}
    wet, boiling = (load(saturated | {"quality": quality}) for quality in (0.95, 0))
    assert wet >= load(saturated | {"quality": 1})
    drop = 0.81 * P0 * (1 - 0.96 + 0.28 * math.sqrt(P0 / PropsSI("Pcrit", "water")))
    assert boiling == pytest.approx(2.4015e-5 * 12 * math.sqrt(drop * PropsSI("D", "P", P0, "Q", 0, "water")))


def test_blow_by_is_the_gas_alone():
    blowby = LETDOWN | {"cause": "gas-blowby"}
    assert (capacity(blowby).status, load(blowby)) == ("pass", load(LETDOWN))
    assert capacity(blowby | {"can_overfill": True}).status == "review"
    assert capacity(blowby | {"fluid": OIL}).status == "review"


def test_a_centrifugal_pump_gives_its_curve_at_the_relieving_head():
    assert load(PUMP | {"pump_curve": CURVE}) == pytest.approx(26.03, rel=5e-4)
    assert load(PUMP | {"pump_curve": CURVE, "suction_pressure": "0 barg"}) == 0
    beyond = capacity(PUMP | {"pump_curve": CURVE, "suction_pressure": "6 barg"})
    assert (beyond.status, beyond.value) == ("review", pytest.approx(32))
    assert capacity(PUMP | {"pump_curve": CURVE, "fluid": GAS}).status == "review"


def test_a_pump_without_a_curve_passes_only_if_it_cannot_reach_the_mawp():
    # 7 bar are 89.2 m of this oil: 1.26 times 70 m is within that, and 1.39 times is not.
    rated = PUMP | {"rated_head": "70 m"}
    assert (capacity(rated).status, load(rated)) == ("pass", 0)
    assert capacity(rated | {"variable_speed": True}).missing == ["scenarios.1.pump_curve"]
    assert capacity(rated | {"rated_head": "71 m"}).status == "incomplete"


def test_a_displacement_machine_gives_its_swept_volume():
    assert load(PUMP | {"swept_volume": "36 m3/h"}) == pytest.approx(8)
    judged, suction = relieved(COMPRESSOR), 2e5 + ATMOSPHERE
    assert judged("capacity").value == pytest.approx(0.1 * suction * 28 / (8314.46 * 300), rel=1e-5)
    assert judged.fact("temperature") == pytest.approx(300 * (P1 / suction) ** (0.4 / 1.4))
    assert relieved(COMPRESSOR | {"aftercooler": True, "temperature": "320 K"}).fact("temperature") == 320
    for fluid in (GAS, "nitrogen"):
        no_suction = COMPRESSOR | {"fluid": fluid, "source_temperature": None, "temperature": "420 K"}
        assert capacity(no_suction).missing == ["scenarios.1.source_temperature"]


def test_a_machine_on_a_fluid_that_could_be_either_phase_must_say_which():
    propane = COMPRESSOR | {"fluid": "propane", "source_temperature": "280 K"}
    assert capacity(propane).missing == ["scenarios.1.fluid.phase"]
    pumped = load(propane | {"fluid": {"name": "propane", "phase": "liquid"}})
    assert pumped == pytest.approx(0.1 * PropsSI("D", "P", P1, "T", 280, "propane"))


def cooler(**tubes):
    """Without the shell's dimensions, so that no transient is worked."""
    return {"tag": "E", "tubes": COOLER["tubes"] | tubes, "shell": {"pressure": "5 barg"}, "relieved_by": ["PSV"]}


def test_a_broken_tube_takes_its_flow_and_its_fluid_from_the_exchanger():
    judged = relieved({"cause": "tube-rupture"}, exchangers=[cooler(temperature="110 degF")])
    assert judged("capacity").value == pytest.approx(107_600 * 0.45359237 / 3600, rel=2e-3)
    enthalpy = PropsSI("H", "P", 2500 * 6894.757 + ATMOSPHERE, "T", 316.483, "ethylene")
    assert judged.fact("fluid_state")["quality"] == pytest.approx(
        PropsSI("Q", "P", P1, "H", enthalpy, "ethylene"), abs=1e-3
    )


def test_the_exchanger_with_the_largest_flow_governs():
    weak, strong = cooler(fluid=GAS, pressure="30 barg"), cooler(fluid=GAS, pressure="60 barg") | {"tag": "F"}
    scenario = {"cause": "tube-rupture", "fluid": GAS, "temperature": "310.93 K"}
    flux = 0.684731 * P0 * math.sqrt(28 / (8314.46 * 310.93))
    assert load(scenario, exchangers=[weak, strong]) == pytest.approx(BREAK_AREA * flux, rel=1e-3)
    assert capacity(scenario | {"fluid": OIL}, exchangers=[strong]).status == "review"
    assert capacity(scenario | {"fluid": OIL}, exchangers=[cooler(fluid=OIL, pressure="60 barg")]).status == "pass"
    flashing = cooler(fluid="propane", pressure="60 barg")
    assert capacity(scenario | {"fluid": OIL}, exchangers=[flashing]).status == "review"


@pytest.mark.parametrize(("fluid", "within"), [(GAS, 1e-4), ("nitrogen", 0.03)])
def test_a_coil_needs_only_its_bore_and_its_source(fluid, within):
    coil = LETDOWN | {"cause": "tube-rupture", "fluid": fluid, "tube_bore": "20 mm", "flow_coefficient": None}
    flux = 0.684731 * P0 * math.sqrt(28 / (8314.46 * 300))
    assert load(coil) == pytest.approx(2 * 0.62 * math.pi * 1e-4 * flux, rel=within)


def test_a_broken_tube_that_passes_only_on_the_usual_coefficient_is_reviewed():
    coil = LETDOWN | {"cause": "tube-rupture", "tube_bore": "20 mm", "flow_coefficient": None}
    verdicts = [capacity(coil, size=size) for size in ("4M6", "4P6", "3K4")]
    assert [verdict.status for verdict in verdicts] == ["review", "pass", "fail"]
    assert verdicts[0].value < verdicts[0].limit < verdicts[0].value * 0.975 / 0.62


def test_a_source_pressure_above_the_exchangers_is_reviewed():
    scenario = {"cause": "tube-rupture", "fluid": GAS, "temperature": "300 K"}
    exchangers = [cooler(fluid=GAS, pressure="60 barg")]
    verdicts = [capacity(scenario | {"source_pressure": p}, exchangers=exchangers) for p in ("60 barg", "90 barg")]
    assert [verdict.status for verdict in verdicts] == ["pass", "review"]


def test_a_gas_by_properties_must_also_pass_as_hot_as_its_source():
    # At 600 K the valve passes √(300/600) of what it does at the scenario's 300 K.
    hot = LETDOWN | {"source_temperature": "600 K", "flow_coefficient": 10}
    tight, ample = (capacity(hot, size=size) for size in ("2J3", "3K4"))
    assert tight.value < tight.limit < math.sqrt(2) * tight.value < ample.limit
    assert (tight.status, ample.status) == ("review", "pass")


@pytest.mark.parametrize("flow", [None, "0.1 kg/s"])
def test_a_vacuum_scenario_is_not_judged(flow):
    verdict = capacity({"cause": "vacuum", "fluid": GAS, "temperature": "300 K", "required_flow": flow})
    assert (verdict.status, "Vacuum relief is not judged" in verdict.reason) == ("review", True)
