"""Protection and the cause checklist. What is expected follows from the method's sentences."""

import pytest

from checker.intake import IntakeError, read_bytes
from rules.engine.verdict import verdicts_of
from rules.errors import BadInput
from rules.judging import Judge, groups
from rules.physics.causes import CAUSES, cause_in_name
from rules.profiles.company import load_profile
from tests.rules.judged import Judged, judge

WHY = "Reviewed in study 12"
AIR = {"phase": "gas", "molar_mass": 29, "k": 1.4, "z": 1}


def item(tag="V-1", but=None, **keys):
    """`but` lists the causes that are left open; without it, none is excluded."""
    excluded = {} if but is None else {"not_credible": {cause: WHY for cause in CAUSES if cause not in but}}
    return {"tag": tag, "mawp": "10 barg", **excluded, **keys}


def valve(tag="PSV-1", *scenarios, **keys):
    return {"tag": tag, "type": "conventional", "set_pressure": "10 barg", "scenarios": list(scenarios), **keys}


def plant(items, devices=()):
    return judge({"equipment": list(items), "devices": list(devices)})


@pytest.mark.parametrize(
    ("equipment", "devices", "status"),
    [
        (item(), [], "fail"),
        (item(), [valve(protects=" v-1")], "pass"),
        (item(relieved_by=["PSV-1"]), [valve()], "pass"),
        (item(), [valve(protects="V-10")], "fail"),
        (item(), [valve(protects="V-1", role="spare")], "fail"),
        (item(but=[]), [], "pass"),
        (item(but=["vacuum"]), [], "fail"),
        (item(but=[], fire_zone="A"), [], "review"),
    ],
)
def test_an_item_needs_a_device_in_service_unless_every_cause_is_excluded(equipment, devices, status):
    assert plant([equipment], devices)("protection").status == status


@pytest.mark.parametrize(
    ("scenario", "role", "status"),
    [
        ({"cause": "fire"}, "primary", "pass"),
        ({"fire": True}, "primary", "pass"),
        ({"name": "Pool fire"}, "primary", "pass"),
        ({"name": "Fire", "cause": "overfill"}, "primary", "incomplete"),
        ({"name": "Non-fire case"}, "primary", "incomplete"),
        ({"cause": "fire"}, "spare", "incomplete"),
    ],
)
def test_a_scenario_answers_its_cause(scenario, role, status):
    verdict = plant([item(but=["fire"])], [valve("PSV-1", scenario, protects="V-1", role=role)])("causes")
    assert verdict.status == status
    assert verdict.missing == ["not_credible.fire"] * (status != "pass")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("Blocked outlet", "blocked-outlet"),
        ("CV failure, FV-12", "control-valve"),
        ("Fire water pump trip", ""),
        ("Fire and blocked outlet", ""),
        ("Vacuum column upset", ""),
        ("Case 3", ""),
        ("FCV-101 fails open", "control-valve"),
        ("Regulator fail", "control-valve"),
        ("Control valve fails closed", ""),
        ("Thermal", "thermal-expansion"),
        ("Thermal oxidizer trip", ""),
        ("Loss of electrical power", "power-failure"),
    ],
)
def test_a_name_answers_only_what_it_plainly_says(name, cause):
    assert cause_in_name(name) == cause


def test_open_causes_are_named_once():
    verdict = plant([item(but=["fire", "overfill"])])("causes")
    assert verdict.reason == "Enter the answers to the cause checklist. Not yet answered: overfilling, external fire."
    assert verdict.missing == ["not_credible.overfill", "not_credible.fire"]


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ({"highest_source_pressure": "10 barg"}, "pass"),
        ({"highest_source_pressure": "10.1 barg"}, "review"),
        ({"highest_source_pressure": "30 barg", "mawp": None}, "incomplete"),
        ({"fire_zone": "A"}, "review"),
        ({"fire_zone": "A", "but": ["overfill"]}, "review"),
    ],
)
def test_an_exclusion_that_the_record_contradicts_is_reviewed(keys, status):
    assert plant([item(**{"but": []} | keys)])("causes").status == status


def test_vacuum_is_said_not_to_be_judged():
    verdict = plant([item(but=["vacuum"])], [valve("PSV-1", {"cause": "vacuum"}, protects="V-1")])("causes")
    assert "no rule judges vacuum" in verdict.reason


@pytest.mark.parametrize(
    "mark", ["x", "no", "yes", "Credible, see study", "5000 kg/h", "PSV-12", "Covered by PSV-12", "Sized in study 4"]
)
def test_a_mark_is_no_reason(mark):
    with pytest.raises(IntakeError, match="is no reason"):
        plant([item(not_credible={"fire": mark})])


def test_being_sized_for_vacuum_is_a_reason():
    reasons = dict.fromkeys(CAUSES, WHY) | {"vacuum": "Sized for full vacuum"}
    assert plant([item(not_credible=reasons)])("causes").status == "pass"


def test_a_device_that_two_items_name_is_still_the_primary_one_of_each():
    items = [item(relieved_by=["PSV-1", "PSV-2"]), item("F-1", relieved_by=["PSV-1"])]
    devices = [valve(), valve("PSV-2", role="additional", set_pressure="10.5 barg")]
    assert plant(items, devices)("set-pressure", "PSV-2").status == "pass"


def test_a_reason_that_is_still_to_come_leaves_the_cause_open():
    judged = plant([item(not_credible=dict.fromkeys(CAUSES, WHY) | {"fire": "TBD", "vacuum": "N/A"})])
    assert judged("protection").status == "fail"
    assert judged("causes").missing == ["not_credible.fire", "not_credible.vacuum"]


def test_a_near_miss_of_a_tag_is_noticed():
    register = b"equipment: [{tag: V-101}]\ndevices: [{tag: A, protects: V101}, {tag: B, protects: v-101}]"
    assert read_bytes([("r.yaml", register)]).notices == [
        "r.yaml, line 2: A: protects: this is free text; to name the item, write 'V-101'"
    ]


def test_a_profile_excludes_a_cause_for_the_site_unless_the_record_contradicts_it(tmp_path):
    (path := tmp_path / "acme.toml").write_text('[not_credible]\n"External fire" = "No flammable liquid on site"\n')
    records = plant([item(but=["fire"]), item("V-2", but=["fire"], fire_zone="A")]).records
    judged = Judged(records, Judge(load_profile(path)))
    assert [judged("causes", tag).status for tag in ("V-1", "V-2")] == ["pass", "review"]
    assert judged.inputs(judged("causes", "V-1"))["exclude_fire"]["value"] == "No flammable liquid on site"


@pytest.mark.parametrize(
    ("line", "said"), [("fire = true", "say in quotes why"), ('fier = "No fuel"', "did you mean fire")]
)
def test_a_profile_must_name_the_cause_and_the_reason(tmp_path, line, said):
    (path := tmp_path / "acme.toml").write_text(f"[not_credible]\n{line}\n")
    with pytest.raises(BadInput, match=f"line 2.*{said}"):
        load_profile(path)


@pytest.mark.parametrize(
    ("own", "named", "neighbour", "limit"),
    [(None, 9, None, 9), (8, 9, None, 8), (12, 9, None, 9), (8, None, None, 8), (None, 9, 7, 7), (6, 9, 7, 6)],
)
def test_a_device_takes_the_lowest_mawp(own, named, neighbour, limit):
    items = [item(mawp=named and f"{named} barg")]
    items += [item("F-1", mawp=f"{neighbour} barg", relieved_by=["PSV-1"])] * bool(neighbour)
    verdict = plant(items, [valve(protects="V-1", mawp=own and f"{own} barg")])("set-pressure")
    assert verdict.limit == pytest.approx(limit * 1e5)
    assert ("the lowest is taken" in verdict.reason) == (len({own, named, neighbour} - {None}) > 1)


def test_a_neighbour_of_unknown_mawp_withholds_the_pass():
    judged = plant([item(), item("F-1", mawp=None, relieved_by=["PSV-1"])], [valve(protects="V-1", mawp="10 barg")])
    assert (judged("set-pressure").status, judged("set-pressure").missing) == ("incomplete", ["F-1: mawp"])


def test_devices_that_an_item_names_share_its_load():
    gas = {"name": "s", "required_flow": "1 kg/s", "fluid": AIR, "temperature": "20 degC"}
    pair = [valve(tag, gas, size="2J3", discharges_to="atmosphere") for tag in ("PSV-1", "PSV-2")]
    named = plant([item(relieved_by=["PSV-1", "PSV-2"])], pair)
    naming = plant([item()], [device | {"protects": "V-1"} for device in pair])
    alone = plant([item(relieved_by=["PSV-1"])], pair[:1])
    assert len(groups(named.records)) == 1
    assert named("capacity", "PSV-1").limit == naming("capacity", "PSV-1").limit
    assert named("capacity", "PSV-1").limit == pytest.approx(2 * alone("capacity").limit)


@pytest.mark.parametrize(("tie", "is_stored"), [("equipment:v-1", False), ("tag:V-1", True)])
def test_a_skipped_equipment_row_withholds_the_passes_of_its_devices(tie, is_stored):
    records = plant([item()] * is_stored, [valve(protects="V-1", mawp="10 barg")]).records
    results = Judge(site={"skipped": [{"name": "V-1", "ties": [tie]}]}).judge(records)
    assert [v.status for result in results for v in verdicts_of(result) if v.rule == "set-pressure"] == ["incomplete"]


def test_a_register_without_equipment_gets_neither_rule():
    judged = judge({"devices": [valve(protects="V-1", mawp="10 barg")]})
    assert judged.all("protection") == judged.all("causes") == []
