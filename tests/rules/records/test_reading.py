import pytest
import yaml

from rules.records import RecordError, parse_record
from rules.records.parsing import read_record
from rules.records.scrutiny import Scrutiny


def typed(text):
    return yaml.load(f"{{tag: A, {text}}}", yaml.BaseLoader)


def faults(kind, text, **options):
    with pytest.raises(RecordError) as raised:
        parse_record(kind, typed(text), **options)
    return raised.value.faults


def in_spreadsheet(text):
    scrutiny = Scrutiny(spreadsheet=True)
    return read_record("device", typed(text), scrutiny), scrutiny


@pytest.mark.parametrize("kind", ["device", "line", "header", "exchanger"])
def test_only_the_tag_is_required(kind):
    assert parse_record(kind, {"tag": " 007\u00a0"}) == {"kind": kind, "tag": "007"}
    with pytest.raises(RecordError, match="tag: every record needs a tag"):
        parse_record(kind, {"tag": " ", "description": "a valve"})


def test_the_stored_form_is_si_and_holds_only_what_was_given():
    text = """set_pressure: 10 barg, mawp: 12 bara, blowdown: 7 %, kr: 2, protects: TBD, documents: [], spring: {},
        inlet: [{size: DN50, fittings: {Elbow 90 LR: 2}, material: CS}],
        scenarios: [{fluid: steam, fire: 'no', inlet_loss: 20 kPa}, {name: b, required_flow: 3600 kg/h}]"""
    assert parse_record("device", typed(text)) == {
        "kind": "device",
        "tag": "A",
        "set_pressure": {"gauge": 1e6},
        "mawp": {"absolute": 1.2e6},
        "blowdown": {"share": 0.07},
        "kr": 2,
        "unknown": ["protects"],
        "inlet": [{"size": "2 in", "fittings": {"elbow-90-lr": 2}, "material": "carbon-steel"}],
        "scenarios": [
            {"name": "scenario 1", "fluid": {"name": "steam"}, "fire": False, "inlet_loss": 2e4},
            {"name": "b", "required_flow": 1},
        ],
    }


@pytest.mark.parametrize(
    ("stored", "texts"),
    [
        ("conventional", ["Conv.", "CONVENTIONAL"]),
        ("bellows", ["Balanced Bellow", "Bal. Bellows", "BB"]),
        ("pilot", ["Pilot Operated", "POSV", "pilot-operated relief valve"]),
        ("modulating-pilot", ["Modulating Pilot"]),
        ("rupture-disk", ["RD", "Bursting Disc", "rupture_disk"]),
        ("thermal", ["TRV"]),
    ],
)
def test_device_types(stored, texts):
    assert {parse_record("device", {"tag": "A", "type": text})["type"] for text in texts} == {stored}


@pytest.mark.parametrize("text", ["Atm", "ATM", "Safe location", "Atmosphere", "atm. (safe location)"])
def test_destinations_in_the_open_air(text):
    assert parse_record("device", {"tag": "A", "discharges_to": text})["discharges_to"] == "atmosphere"


@pytest.mark.parametrize("text", ["N/A", "-", "none"])
def test_a_placeholder_does_not_tie_devices_together(text):
    assert "protects" not in parse_record("device", {"tag": "A", "protects": text})


def gas(text):
    return f"scenarios: [{{fluid: {{phase: gas, {text}}}}}]"


IMPOSSIBLE = [
    ("device", "set_presure: 1 barg", "set_presure", "did you mean set_pressure"),
    ("device", "inlet: [{lenght: 1 m}]", "inlet.1.lenght", "did you mean length"),
    ("device", "required_flow: 1 kg/s", "required_flow", "scenarios.1.required_flow"),
    ("device", "type: Open Bonnet", "type", "not a device type"),
    ("device", "set_pressure: 150 psi", "set_pressure", "gauge or absolute"),
    ("device", "set_pressure: 0 barg", "set_pressure", "above the atmosphere"),
    ("device", "set_pressure: 1 bara", "set_pressure", "above the atmosphere"),
    ("device", "set_pressure: [1 barg]", "set_pressure", "one value"),
    ("device", "superimposed_back_pressure: -2 barg", "superimposed_back_pressure", "vacuum"),
    ("device", "superimposed_back_pressure: 0-1.7 barg", "superimposed_back_pressure", "range"),
    ("device", "blowdown: 100 %", "blowdown", "under 100 %"),
    ("device", "blowdown: -1 %", "blowdown", "zero or more"),
    ("device", "set_pressure: 5 barg, blowdown: 5 bar", "blowdown", "less than the set pressure"),
    ("device", "opening_time: 0 ms", "opening_time", "above zero"),
    ("device", "discharge_coefficient: 97.5", "discharge_coefficient", "at most 1"),
    ("device", "outlets: 1.5", "outlets", "whole number"),
    ("device", "type: RD, size: 2J3", "size", "a disk's is nominal"),
    ("device", "spring: {wire_diameter: 2 in, coil_diameter: 1 in}", "spring.wire_diameter", "thinner"),
    ("device", "inlet: {length: 1 m}", "inlet", "a list is expected"),
    ("device", "inlet: [2 in]", "inlet.1", "keys with their values"),
    ("device", "inlet: [{}, {length: -1 m}]", "inlet.2.length", "zero or more"),
    ("device", "inlet: [{name: a}], outlet: [{name: A}]", "outlet.1.name", "already a pipe"),
    ("device", "scenarios: [{name: fire}, {name: Fire}]", "scenarios.2.name", "already a scenario"),
    ("device", "scenarios: [{fire: maybe}]", "scenarios.1.fire", "yes or no"),
    ("device", "scenarios: [{rated_flow: 0 kg/h}]", "scenarios.1.rated_flow", "above zero"),
    ("device", "scenarios: [{required_flow: -1 gpm}]", "scenarios.1.required_flow", "zero or more"),
    ("device", "scenarios: [{temperature: -300 degC}]", "scenarios.1.temperature", "absolute zero"),
    ("device", "scenarios: [{quality: 1.2}]", "scenarios.1.quality", "from 0 to 1"),
    ("device", "scenarios: [{fluid: steam, quality: 1, temperature: 700 K}]", "scenarios.1.quality", "not both"),
    ("device", "scenarios: [{fluid: {name: water, phase: liquid}, quality: 1}]", "scenarios.1.quality", "liquid"),
    ("device", gas("k: 18"), "scenarios.1.fluid.k", "impossible"),
    ("device", gas("k: .nan"), "scenarios.1.fluid.k", "number"),
    ("device", gas("z: 0"), "scenarios.1.fluid.z", "impossible"),
    ("device", gas("z: 95"), "scenarios.1.fluid.z", "impossible"),
    ("device", gas("molar_mass: 0.028"), "scenarios.1.fluid.molar_mass", "impossible"),
    ("device", gas("density: 5 kg/m3"), "scenarios.1.fluid.density", "a gas fluid has no density"),
    ("device", gas("name: air, k: 1.3"), "scenarios.1.fluid.name", "not both"),
    ("line", "size: 3 in, schedule: 20", "schedule", "no schedule 20 in 3 in"),
    ("line", "schedule: 45", "schedule", "not a pipe schedule"),
    ("line", "size: 2 in, inside_diameter: 52 m", "inside_diameter", "cannot be the bore"),
    ("line", "size: 2 in, wall: 2 in", "wall", "no bore"),
    ("line", "size: 2 in 0 mm WT", "wall", "above zero"),
    ("line", "size: 2 in sch 80, schedule: 40", "size", "not a nominal size"),
    ("line", "inside_diameter: 0 mm", "inside_diameter", "above zero"),
    ("line", "inside_diameter: 50 mm, roughness: 0.046 m", "roughness", "fill the bore"),
    ("line", "fittings: {elbow-90-lrr: 1}", "fittings", "did you mean elbow-90-lr"),
    ("line", "fittings: {tee-run: -1}", "fittings", "impossible"),
    ("line", "scenarios: [{pressure: 0 bara}]", "scenarios.1.pressure", "vacuum"),
    ("line", "scenarios: [{pressure: 5 barg, upstream_pressure: 5 bara}]", "scenarios.1.upstream_pressure", "below"),
    ("header", "discharges_to: atmosphere, outlet_pressure: 0.1 barg", "outlet_pressure", "not both"),
    ("exchanger", "tubes: {outside_diameter: 1 in, count: 100}, shell: {inside_diameter: 10 in}", "tubes.count", "fit"),
    ("exchanger", "tubes: {outside_diameter: 20 mm, wall: 10 mm}", "tubes.wall", "no bore"),
    ("exchanger", "tubes: {length: 3 m, stub: 4 m}", "tubes.stub", "length"),
    ("exchanger", "tubes: {count: 0}", "tubes.count", "above zero"),
    ("exchanger", "shell: {wall: 3 mm, corrosion_allowance: 3 mm}", "shell.wall", "corrosion allowance"),
    ("exchanger", "shell: {design_pressure: 9 barg, test_pressure: 8 barg}", "shell.test_pressure", "below"),
    ("exchanger", "shell: {joint_efficiency: 85}", "shell.joint_efficiency", "at most 1"),
    ("exchanger", "shell: {tensile_strength: {0 degC: 9 ksi, 32 degF: 8 ksi}}", "shell.tensile_strength", "only once"),
    ("exchanger", "relieved_by: [B, B]", "relieved_by", "already a device"),
]


@pytest.mark.parametrize(("kind", "text", "path", "cause"), IMPOSSIBLE)
def test_an_impossible_value_is_one_fault_at_its_path(kind, text, path, cause):
    (fault,) = faults(kind, text)
    assert fault.path == path and cause in fault.message


def test_faults_in_one_value_do_not_hide_those_across_values():
    found = faults("line", "colour: red, length: 3, size: 3 in, schedule: 20, scenarios: [{name: a}, {name: a}]")
    assert {fault.path for fault in found} == {"colour", "length", "schedule", "scenarios.2.name"}


def test_the_atmosphere_is_the_sites():
    assert parse_record("device", typed("set_pressure: 1 bara"), atmosphere=80e3)["set_pressure"] == {"absolute": 1e5}
    assert faults("line", "scenarios: [{pressure: -0.9 barg}]", atmosphere=80e3)


@pytest.mark.parametrize("k", [0.95, 1.0, 1.8])
def test_an_odd_ratio_is_kept_with_a_notice(k):
    record, scrutiny = in_spreadsheet(gas(f"k: {k}"))
    assert record["scenarios"][0]["fluid"]["k"] == k
    assert [notice.path for notice in scrutiny.notices] == ["scenarios.1.fluid.k"]


@pytest.mark.parametrize(
    ("cell", "meaning", "notice"),
    [
        ("set_pressure: 4.5kg/cm2", "set_pressure: 4.5 kg/cm2g", "gauge"),
        ("mawp: 150 psi", "mawp: 150 psig", "gauge"),
        ("kr: N/A, role: primary", "role: primary", "missing"),
        ("size: 100", "size: 1E2", "1E2"),
        ("size: 1.00E+02", "size: 1E2", "1E2"),
        ("size: 150", "size: 1.5E2", "1.5E2"),
        ("superimposed_back_pressure: 0-1.7 barg", "superimposed_back_pressure: 1.7 barg", "high end"),
        ("superimposed_back_pressure: Atm", "superimposed_back_pressure: 0 barg", None),
        ("superimposed_back_pressure: Atm psig", "superimposed_back_pressure: 0 barg", None),
        ("scenarios: [{built_up_back_pressure: 2 barg}]", "scenarios: [{built_up_back_pressure: 2 bar}]", "rise"),
        ("scenarios: [{built_up_back_pressure: 5 to 8 %}]", "scenarios: [{built_up_back_pressure: 8 %}]", "high end"),
        ("scenarios: [{required_flow: 5 gpm}]", "scenarios: [{required_flow: TBD}]", "density"),
        (gas("name: fuel gas, molar_mass: 19"), gas("label: fuel gas, molar_mass: 19"), "properties are used"),
        (gas("name: steam, z: 1"), gas("name: steam"), "not used"),
        (gas("density: 5 kg/m3, k: 1.3"), gas("k: 1.3"), "not used"),
    ],
)
def test_the_trades_conventions_hold_only_in_a_spreadsheet(cell, meaning, notice):
    record, scrutiny = in_spreadsheet(cell)
    assert (record, scrutiny.faults) == (parse_record("device", typed(meaning)), [])
    assert [notice in found.message for found in scrutiny.notices] == [True] * bool(notice)
    assert faults("device", cell)


def test_no_other_bare_level_is_guessed_in_a_spreadsheet():
    _, scrutiny = in_spreadsheet("superimposed_back_pressure: 0-5 psi")
    assert "gauge or absolute" in scrutiny.faults[0].message


def test_a_molar_mass_and_a_ratio_mean_gas():
    record = parse_record("line", typed("scenarios: [{fluid: {molar_mass: 44, k: 1.13}}]"))
    assert record["scenarios"][0]["fluid"]["phase"] == "gas"
