"""Judging only what a change reaches gives what judging everything gives."""

import copy
import random

import pytest

from benchmarks.refinery import refinery
from checker import api
from checker.changes import assessment as assessing
from checker.site import Site
from rules.judging import Judge
from rules.judging.replay import replay
from tests.checker.changing.plant import assess, big_load, flared, network
from tests.checker.registers import GAS, header, line, upload, valve


def crowded():
    """A flare with events, fire zones, single reliefs, shared loads, a spare, a line and gaps in its data."""
    register, chance = refinery(10), random.Random(1)
    trunk = [header("H-1"), header("H-2", discharges_to="H-1"), header("H-3", discharges_to="H-2")]
    headers = [*trunk, header("H-4", discharges_to="H-1", size="8 in")]
    devices = register["devices"]
    for device in devices:
        device["discharges_to"] = chance.choice(headers)["tag"]
        for scenario in device["scenarios"]:
            scenario |= {"fluid": GAS, "temperature": "350 K"}
        device["scenarios"][2]["latent_heat"] = "300 kJ/kg"
    devices += [devices[0] | {"tag": "PSV-0B", "role": "additional"}, devices[1] | {"tag": "PSV-1B", "role": "spare"}]
    devices[2]["mounted_on"] = "L-1"
    return {"devices": devices, "equipment": register["equipment"], "headers": headers, "lines": [line()]}


def edits(register):
    """Keywords of `assess`, for each way in which a change can reach others."""
    devices = register["devices"]

    def with_scenario(place, position, **keys):
        device = copy.deepcopy(devices[place])
        device["scenarios"][position] |= keys
        return {"devices": [device]}

    for place in (1, 3):
        yield with_scenario(place, 0, required_flow="1 kg/h")
        yield {"devices": [devices[place] | {"size": "8T10", "type": "conventional"}]}
        yield {"retired": [devices[place + 4]["tag"]]}
    yield with_scenario(3, 1, required_flow="90000 kg/h")
    yield with_scenario(4, 0, event="power failure")
    yield with_scenario(5, 1, fluid=None)
    yield {"devices": [devices[6] | {"scenarios": devices[6]["scenarios"][:0:-1]}]}
    yield {"devices": [devices[6] | {"scenarios": []}]}
    yield {"devices": [devices[7] | {"discharges_to": "atmosphere"}, devices[8] | {"discharges_to": "H-4"}]}
    yield {"devices": [devices[9] | {"protects": "V-0"}]}
    yield {"devices": [devices[-1] | {"role": "primary"}]}
    yield {"devices": [big_load("PSV-99", discharges_to="H-3")]}
    yield {"headers": [register["headers"][1] | {"size": "6 in"}]}
    yield {"headers": [register["headers"][3] | {"discharges_to": "H-3"}]}
    yield {"equipment": [register["equipment"][3] | {"diameter": "4 m", "mawp": "2 barg", "fire_zone": "Zone 9"}]}
    yield {"lines": [line(size="2 in")]}


REGISTER = crowded()


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("rejudging") / "home") as site:
        api.check(site, upload(*REGISTER["devices"], **{k: v for k, v in REGISTER.items() if k != "devices"}))
        yield site


@pytest.fixture
def whole_groups(monkeypatch):
    """The sizes of the groups that are judged in full."""
    sizes, judge_group = [], Judge.judge_group
    monkeypatch.setattr(Judge, "judge_group", lambda self, group: sizes.append(len(group)) or judge_group(self, group))
    return sizes


@pytest.mark.parametrize("place", range(len(list(edits(REGISTER)))))
def test_it_equals_judging_everything(checked, place, monkeypatch, whole_groups):
    keys = list(edits(REGISTER))[place]
    devices = keys.pop("devices", ())
    quick = assess(checked, *devices, **keys)
    assert not whole_groups
    before = api.read_records(checked)
    after = before | {record["tag"]: record for record in quick.change.records}
    records = [record for tag, record in after.items() if tag not in quick.change.retired]
    monkeypatch.setattr(Judge, "may_withhold", lambda *_: True)
    if place == 1:
        monkeypatch.setattr(assessing, "current_results", lambda *_: {})
    for own, full in zip(
        quick.as_json()["changes"], assess(checked, *devices, **keys).as_json()["changes"], strict=True
    ):
        # Where a calculation now stops short, an input that it read before may still be listed.
        if own["after"] and full["after"]:
            own["after"]["inputs"] = {name: own["after"]["inputs"].get(name) for name in full["after"]["inputs"]}
        assert own == full
    assert whole_groups
    if place % 8 == 1:
        site = quick.site_before
        assert replay(quick.definitions, quick.profile, site, records, quick.results["after"]).faults == []


def test_a_check_that_no_longer_holds_is_not_reused(site, whole_groups):
    api.check(site, network())
    assess(site, big_load())
    assert len(whole_groups) == 2
    for spoil in (
        lambda: api.import_files(site, upload(flared("PSV-2", blowdown="9 %"))),
        lambda: api.check(site, profile="norsok"),
    ):
        spoil()
        whole_groups.clear()
        api.assess_change(site, api.Change(retired=["PSV-1"]), profile="standard")
        assert whole_groups == [3, 2]


def test_passes_that_wait_on_a_skipped_row_stay_withheld(site):
    api.check(site, network(flared("PSV-7", set_pressure="9 bananas")), skip_bad=True)
    moved = assess(site, flared("PSV-4"), valve("PSV-5")).moves
    (own,) = (move.after for move in moved if (move.verdict.tag, move.verdict.rule) == ("PSV-4", "back-pressure"))
    assert own.missing == ["PSV-7: skipped row"]
