import pytest

from rules.records import RecordError, parse_record

AIR = {"phase": "gas", "molar_mass": "28.96", "k": "1.4"}
METHANE = {"phase": "gas", "molar_mass": "16.043", "k": "1.31"}
OIL = {"phase": "liquid", "density": "800 kg/m3"}


def kilograms_an_hour(flow, fluid, temperature="60 degF"):
    scenario = {"required_flow": flow, "fluid": fluid, "temperature": temperature}
    device = parse_record("device", {"tag": "A", "set_pressure": "10 barg", "scenarios": [scenario]})
    return 3600 * device["scenarios"][0]["required_flow"]


@pytest.mark.parametrize("flow", ["1000 SCFM", "60000 scfh", "1440 MSCFD", "1.44 MMSCFD", "1000 SCFM air"])
@pytest.mark.parametrize("fluid", [AIR, "air"])
def test_a_thousand_scfm_of_air_is_2077_kilograms_an_hour(flow, fluid):
    assert kilograms_an_hour(flow, fluid, "40 degC") == pytest.approx(2077, abs=0.6)


@pytest.mark.parametrize(("unit", "molar_volume"), [("Nm³/h", 22.414), ("nm3/h", 22.414), ("Sm3/h", 23.645)])
def test_cubic_metres_are_normal_at_0_and_standard_at_15_degrees(unit, molar_volume):
    assert kilograms_an_hour(f"1000 {unit}", METHANE) == pytest.approx(1000 / molar_volume * 16.043, rel=1e-4)


@pytest.mark.parametrize(
    ("flow", "cubic_metres_an_hour"),
    [("100 gpm", 22.7125), ("100 USGPM", 22.7125), ("5 m3/hr", 5), ("2400 bpd", 15.8987), ("100 L/min", 6)],
)
def test_a_liquid_volume_takes_the_density(flow, cubic_metres_an_hour):
    assert kilograms_an_hour(flow, OIL) == pytest.approx(800 * cubic_metres_an_hour, rel=1e-5)


def test_a_named_liquid_takes_its_own_density():
    # Steam tables: 998.2 kg/m³ at 20 °C and 1 bar, and 0.5 more at 12 bar.
    assert kilograms_an_hour("1 m3/h", "water", "20 degC") == pytest.approx(998.7, abs=0.1)


def test_an_air_equivalent_is_the_flow_of_the_gas_through_the_same_nozzle():
    # W is in proportion to C·√(M/T), with C = 356 for air and 348 for k = 1.31 (the table in API 520).
    expected = 2077.3 * 348 / 356 * (16.043 / 28.965 * 519.67 / 659.67) ** 0.5
    assert kilograms_an_hour("1000 SCFM air", METHANE, "200 degF") == pytest.approx(expected, rel=2e-3)
    assert kilograms_an_hour("1000 SCFM (air)", "methane", "200 degF") == pytest.approx(expected, rel=0.02)


def test_an_air_equivalent_is_smooth_at_a_ratio_of_one():
    flows = [kilograms_an_hour("10 SCFM air", METHANE | {"k": k}) for k in ("0.9999", "1", "1.0001")]
    assert flows == sorted(flows) == pytest.approx([flows[1]] * 3, rel=1e-4)


@pytest.mark.parametrize(
    ("flow", "fluid", "cause"),
    [
        ("100 gpm", {"phase": "liquid"}, "needs the fluid's density"),
        ("100 SCFM", None, "needs the fluid's molar_mass"),
        ("100 SCFM air", {"phase": "gas", "molar_mass": "44"}, "needs the fluid's k"),
        ("100 m3/h", METHANE, "standard conditions"),
        ("100 m3/h", "nitrogen", "standard conditions"),
        ("100 Nm3/h", OIL, "cannot measure a liquid"),
        ("100 Nm3/h", "fuel gas", "not in the property library"),
    ],
)
def test_a_volume_that_cannot_be_weighed_is_refused(flow, fluid, cause):
    with pytest.raises(RecordError, match=f"scenarios.1.required_flow: .*{cause}"):
        kilograms_an_hour(flow, fluid)
