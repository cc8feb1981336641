"""Judging a change without applying it."""

import json
import tempfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checker import api
from rules.engine.verdict import Verdict
from rules.judging.moves import Move
from tests.checker.changing.plant import (
    BACK_PRESSURE,
    INLET_LOSS,
    LONG_INLET,
    accept,
    assess,
    big_load,
    flared,
    network,
    scenario,
)
from tests.checker.registers import header, line, save, upload, valve


def effects(assessment):
    return {move.verdict.key: move.effect for move in assessment.moves}


def test_a_new_load_fails_a_neighbour_and_nothing_is_stored(site):
    api.import_files(site, network())
    size, assessment = site.ledger.size, assess(site, big_load())
    assert effects(assessment)[BACK_PRESSURE] == "new finding"
    assert (assessment.added, assessment.neighbours) == (["PSV-9"], ["FLARE", "PSV-1", "PSV-2"])
    assert assessment.does_harm
    assert site.ledger.size == size


def test_a_valve_that_moves_is_judged_with_its_old_and_its_new_neighbours(site):
    others = big_load(), flared("PSV-5", discharges_to="OTHER")
    api.import_files(site, upload(flared(), *others, headers=[header(), header("OTHER")]))
    found = effects(assess(site, big_load(discharges_to="OTHER")))
    assert found[BACK_PRESSURE] == "closed"
    assert found["PSV-5", *BACK_PRESSURE[1:]] == "new finding"


def test_a_removal_relieves_the_neighbours_and_ends_its_own_verdicts(site):
    api.import_files(site, network(big_load()))
    assessment = assess(site, retired=["PSV-9"])
    assert effects(assessment)[BACK_PRESSURE] == "closed"
    assert {move.after for move in assessment.moves if move.verdict.tag == "PSV-9"} == {None}
    assert not any(move.is_harm for move in assessment.moves)


def test_another_atmosphere_reaches_every_record(site):
    api.import_files(site, network())
    assessment = assess(site, atmosphere="80 kPa")
    assert {move.verdict.tag for move in assessment.moves} == {"FLARE", "PSV-1", "PSV-2", "PSV-3"}
    assert [field.path for field in assessment.fields[""]] == ["atmosphere"]


def test_a_file_that_repeats_the_register_counts_only_for_what_differs(site):
    api.import_files(site, network())
    assessment = assess(site, flared(), flared("PSV-2"), valve("PSV-3", blowdown="9 %"), headers=[header()])
    assert assessment.fields == {"PSV-3": [("blowdown", "8 %", "9 %")]}
    assert list(assessment.revisions) == ["PSV-3"]
    assert assess(site, flared()).is_empty


def test_the_profile_is_that_of_the_latest_run(site):
    assert assess(site, valve()).profile["name"] == "standard"
    api.check(site, network(), profile="norsok")
    assert assess(site, valve()).profile["name"] == "norsok"
    assert "differs from the one in use" in api.assess_change(site, api.Change(), profile="standard").notices[0]


def test_it_warns_of_a_record_that_would_go_unchecked(site):
    api.import_files(site, upload(lines=[line()]))
    assert "No rule gives a verdict on L-1" in assess(site, lines=[line(scenarios=[])]).notices[0]


def test_it_names_the_acceptances_that_would_lapse(site):
    api.check(site, upload(valve(inlet_length=LONG_INLET)))
    finding = accept(site, INLET_LOSS)
    assert assess(site, valve(inlet_length=LONG_INLET, description="Renamed")).lapsing == []
    assert [each["id"] for each in assess(site, valve(inlet_length="31 m")).lapsing] == [finding.id]
    assert assess(site, retired=["PSV-1"]).lapsing[0]["reason"] == "PSV-1 was retired."


def verdict(status, value=None, missing=()):
    return Verdict("PSV-1", "", "", "rule", 1, status, "", "", value, value and 10.0, "Pa", list(missing), 0)


@pytest.mark.parametrize(
    ("before", "after", "effect"),
    [
        (None, verdict("incomplete"), "new finding"),
        (verdict("exempt"), verdict("review", 11.0), "new finding"),
        (verdict("pass", 1.0), verdict("pass", 9.0), "within limits"),
        (verdict("fail", 11.0), verdict("fail", 12.0), "worse"),
        (verdict("fail", 12.0), verdict("fail", 11.0), "better"),
        (verdict("review", 12.0), verdict("fail", 11.0), "worse"),
        (verdict("fail", 12.0), verdict("review", 11.0), "better"),
        (verdict("fail", 12.0), verdict("incomplete"), "worse"),
        (verdict("fail", 12.0), verdict("review"), "worse"),
        (verdict("review", 12.0), verdict("review"), "worse"),
        (verdict("incomplete"), verdict("fail", 11.0), "worse"),
        (verdict("incomplete", missing="a"), verdict("incomplete", missing="ab"), "worse"),
        (verdict("incomplete", missing="ab"), verdict("incomplete", missing="a"), "better"),
        (verdict("fail", 12.0), None, "no longer checked"),
    ],
)
def test_what_a_move_means(before, after, effect):
    assert Move(before, after).effect == effect


def test_the_command_prints_the_contracts_json(cli, tmp_path):
    cli("import", save(tmp_path / "old.json", valve()))
    printed = json.loads(
        cli("moc", save(tmp_path / "new.json", valve(inlet_length=LONG_INLET)), "--json", code=1).stdout
    )
    assert list(printed) == ["changes"]
    moved = next(each for each in printed["changes"] if each["rule"] == "inlet-loss")
    assert list(moved) == ["tag", "scenario", "where", "rule", "before", "after"]
    for side, file in (("before", "old.json"), ("after", "new.json")):
        assert moved[side] in json.loads(cli("check", tmp_path / file, "--json").stdout)["verdicts"]


def test_the_command_passes_a_change_that_leaves_a_finding_no_worse(cli, tmp_path):
    cli("import", save(tmp_path / "old.json", valve(inlet_length=LONG_INLET)))
    assert "no verdict moved" in cli("moc", tmp_path / "old.json").stdout.lower()
    assert "better" in cli("moc", save(tmp_path / "new.json", valve(inlet_length="29.9 m"))).stdout
    assert "worse" in cli("moc", save(tmp_path / "new.json", valve(inlet_length="30.1 m")), code=1).stdout


def test_the_command_refuses_what_cannot_be(cli, site, tmp_path):
    api.import_files(site, network())
    size, stray = site.ledger.size, save(tmp_path / "stray.json", flared(discharges_to="NOWHERE"))
    assert "stray.json" in cli("moc", stray, code=2).stderr
    assert "PSV-1: discharges_to" in cli("moc", "--remove", "FLARE", code=2).stderr
    assert "Did you mean" in cli("moc", "--remove", "PSV-33", code=2).stderr
    assert "both" in cli("moc", save(tmp_path / "one.json", flared()), "--remove", "PSV-1", code=2).stderr
    assert "must end in .pdf" in cli("moc", tmp_path / "one.json", "--pdf", tmp_path / "change.doc", code=2).stderr
    assert "Give a file" in cli("moc", code=2).stderr
    assert site.ledger.size == size


def test_the_command_signs_a_report_in_a_new_home(cli, tmp_path):
    cli("moc", save(tmp_path / "new.json", valve()), "--pdf", tmp_path / "change.pdf")
    assert json.loads(cli("verify", tmp_path / "change.pdf", "--json").stdout)["ledger_agrees"]


VALVES = st.fixed_dictionaries(
    {
        "inlet_length": st.sampled_from(["0.4 m", "5 m", LONG_INLET]),
        "type": st.sampled_from(["conventional", "bellows", None]),
        "discharges_to": st.sampled_from(["atmosphere", "H-1", "H-2", "H-3"]),
        "protects": st.sampled_from([None, "V-1", "V-2"]),
        "mounted_on": st.sampled_from([None, "L-1"]),
        "scenarios": st.lists(
            st.sampled_from([scenario(), scenario("trip", "9000 kg/h", event="power"), scenario("fire", event="fire")]),
            unique_by=lambda each: each["name"],
        ),
    }
)
TAGS = st.sampled_from(["PSV-1", "PSV-2", "PSV-3", "PSV-4"])
SURROUNDINGS = st.sampled_from(
    [
        {},
        {"atmosphere": "90 kPa"},
        {"headers": [header("H-1", size="4 in")]},
        {"headers": [header("H-2", discharges_to="H-3")]},
        {"lines": [line(size="8 in")]},
    ]
)


def said(site):
    """What a full check says, worked out afresh."""
    verdicts = api.check(site, afresh=True).run.verdicts()
    return {each.key: each for each in verdicts}


def rounded(verdict):
    numbers = (None if number is None else f"{number:.8e}" for number in (verdict.value, verdict.limit))
    return verdict.status, verdict.outcome, sorted(verdict.missing), *numbers


@settings(derandomize=True, max_examples=20, deadline=None, database=None)
@given(
    st.dictionaries(TAGS, VALVES, min_size=2), st.dictionaries(TAGS, VALVES, max_size=2), st.sets(TAGS), SURROUNDINGS
)
def test_it_finds_exactly_the_differences_between_two_full_checks(stored, edited, leaving, surroundings):
    headers = [header("H-1"), header("H-2", discharges_to="H-1"), header("H-3", size="6 in")]
    devices, retired = [valve(tag, **keys) for tag, keys in edited.items()], leaving & stored.keys() - edited.keys()
    with tempfile.TemporaryDirectory() as home, api.Site(home) as site:
        api.import_files(
            site, upload(*(valve(t, **keys) for t, keys in stored.items()), headers=headers, lines=[line()])
        )
        moves = assess(site, *devices, retired=retired, **surroundings).moves
        before = said(site)
        if devices or surroundings:
            api.import_files(site, upload(*devices, **surroundings))
        api.retire(site, retired)
        after = said(site)
    pairs = {key: (before.get(key), after.get(key)) for key in before | after}
    differences = {key: pair for key, pair in pairs.items() if None in pair or rounded(pair[0]) != rounded(pair[1])}
    assert {move.verdict.key: tuple(move) for move in moves} == differences
