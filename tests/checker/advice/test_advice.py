import json
import re
import subprocess
import sys

import pytest
import yaml
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx

from checker.advice import advise_on, remedy_file
from checker.advice.remarks import as_remark
from checker.advice.trials import Trials
from checker.intake import read_bytes
from rules.engine.verdict import OPEN_STATUSES
from rules.judging.moves import moves_between
from tests.rules.judged import Judged, judge
from tests.rules.valves.samples import NITROGEN, pipe, valve

HEADER = {"tag": "FH", **pipe(8, 150), "outlet_pressure": "0 barg"}
LONG_INLET = valve(inlet=[pipe(2, 3)])


def advised(judged, rule=None, tag=None, effort=None):
    return advise_on(judged.all(rule, tag), judged.records, judged.judge.profile, {}, "si", effort)


def one(record, rule, **settings):
    (advice,) = advised(judge({"devices": [record]}, **settings), rule)
    return advice


def applied(judged, remedy):
    """The register after the remedy's file has been read, as a user would apply it."""
    records = judged.records + read_bytes([("remedy.yaml", remedy_file(remedy))]).records
    return Judged(list({record["tag"]: record for record in records}.values()), judged.judge)


@st.composite
def networks(draw):
    def device(tag):
        scenario = {"required_flow": f"{draw(st.integers(5, 40)) / 10} kg/s", "event": "trip"}
        if draw(st.booleans()):
            scenario["inlet_loss"] = "4 %"
        return valve(
            scenario,
            tag=tag,
            type=draw(st.sampled_from(["conventional", "bellows"])),
            inlet=[pipe(draw(st.sampled_from([2, 3])), draw(st.integers(3, 40)) / 10)],
            outlet=[pipe(draw(st.sampled_from([3, 4, 6])), draw(st.integers(1, 20)))],
            discharges_to=draw(st.sampled_from(["FH", "FH", "atmosphere"])),
            support_rating="1 kN",
        )

    header = (
        HEADER
        | pipe(draw(st.sampled_from([4, 6, 10])), 60)
        | {"outlet_pressure": f"{draw(st.integers(0, 1)) / 5} barg"}
    )
    return {"headers": [header], "devices": [device("A"), device("B")]}


@settings(max_examples=8, derandomize=True, deadline=None, database=None, phases=[Phase.generate])
@given(networks())
def test_every_remedy_passes_when_applied_and_says_all_that_it_breaks(network):
    judged = judge(network)
    findings = [verdict for verdict in judged.verdicts if verdict.status in OPEN_STATUSES]
    remedies = [
        (advice.verdict, remedy)
        for advice in advise_on(findings, judged.records, judged.judge.profile, {}, "si", None)
        for remedy in advice.remedies
    ]
    assert remedies
    for verdict, remedy in remedies:
        after = applied(judged, remedy)
        assert after(verdict.rule, verdict.tag, verdict.scenario, verdict.where).status == "pass", remedy.title
        moves = moves_between(judged.results.values(), after.results.values())
        brought = [move.verdict for move in moves if move.effect == "new finding"]
        assert [each.key for each in brought] == [move.verdict.key for move in remedy.breaks]
        assert "code" not in [each.as_json()["severity"] for each in brought]


def test_each_kind_of_change_is_the_least_that_passes():
    # The velocity head is 4 % of the set pressure, so f·L/D + K may reach 0.76: 1.5 m of pipe.
    titles = [remedy.title for remedy in one(valve(inlet=[pipe(2, 2)], entrance_k=0.2), "inlet-loss").remedies]
    assert titles[:2] == ["Widen the inlet to 3 in", "Shorten the inlet to 1.4 m"]


@pytest.mark.parametrize(
    ("record", "rule", "title"),
    [
        (valve({"required_flow": "4 kg/s"}), "capacity", "Fit a 3L4 valve"),
        (valve({"built_up_back_pressure": "20 %"}), "back-pressure", "Fit a balanced bellows valve"),
        (valve(superimposed_back_pressure="1 barg"), "set-pressure", "Set it cold at 900 kPa(g)"),
        (valve(set_pressure="11 barg"), "set-pressure", "Lower the set pressure to 1000 kPa(g)"),
        (valve({"built_up_back_pressure": "9 %"}, blowdown="1 %"), "force-balance", "Raise the blowdown to 3 %"),
        (
            valve({"rated_flow": "1 kg/s"}),
            "recorded-value",
            'Replace the entered rated flow for "design" by the computed one',
        ),
    ],
)
def test_remedies_by_rule(record, rule, title):
    assert title in [remedy.title for remedy in one(record, rule).remedies]


def test_a_thin_wall_gets_a_heavier_schedule():
    letdown = {"name": "letdown", "flow": "45 kg/s", "fluid": NITROGEN, "pressure": "4 bara", "temperature": "250 K"}
    letdown |= {"upstream_pressure": "40 bara", "upstream_temperature": "300 K"}
    line = {"tag": "L", "service": "process", "size": "20 in", "schedule": "10", "scenarios": [letdown]}
    (advice,) = advised(judge({"lines": [line]}), "sound-power")
    # 169.9 dB needs D/t under 30: schedule 40 has 32, and schedule 80 has 17.
    assert [remedy.title for remedy in advice.remedies] == ["Use schedule 80 for L"]


def test_a_remedy_drops_the_study_that_it_outdates():
    remedy = one(valve({"inlet_loss": "6 %"}, inlet=[pipe(2, 3)]), "inlet-loss").remedies[0]
    assert "inlet_loss" not in remedy.records[0]["scenarios"][0]


def test_a_lower_setting_drops_the_flow_that_was_rated_at_the_higher():
    remedy = one(valve({"rated_flow": "2.2 kg/s"}, set_pressure="11 barg"), "set-pressure").remedies[-1]
    assert remedy.title.startswith("Lower the set pressure")
    assert "rated_flow" not in remedy.records[0]["scenarios"][0]


def test_a_remedy_invents_no_length():
    record = valve({"inlet_loss": "6 %"}, inlet=[pipe(3, 1), {"size": "2 in", "schedule": "40"}])
    assert one(record, "inlet-loss").remedies == []


def test_the_channel_is_renewed_where_the_shell_is_the_source():
    strength = {"tensile_strength": "450 MPa", "joint_efficiency": 1, "corrosion_allowance": "0 mm"}
    channel = {"inside_diameter": "1 m", "wall": "8 mm"}
    exchanger = {"tag": "E", "peak_pressure": "80 barg", "shell": {"pressure": "100 barg", "wall": "40 mm"}}
    exchanger["tubes"] = {"pressure": "5 barg", "channel": channel, **strength}
    # 80 bar on a radius of 0.5 m needs 13.5 mm to stay within 300 MPa.
    (advice,) = advised(judge({"exchangers": [exchanger]}), "shell-stress")
    assert [remedy.title for remedy in advice.remedies] == ["Renew the channel with a wall of 16 mm"]


def test_the_range_of_a_missing_input_ends_where_the_verdict_turns():
    found = one(valve(inlet__0__length=None), "inlet-loss").passing_range
    ((shortest, longest),) = found.spans
    assert (found.path, shortest) == ("inlet.1.length", found.searched[0])
    statuses = [
        judge({"devices": [valve(inlet__0__length=f"{longest * f} m")]})("inlet-loss").status for f in (1, 1.01)
    ]
    assert statuses == ["pass", "fail"]


def test_a_missing_outlet_becomes_a_range_of_back_pressure():
    found = one(valve(outlet=None), "back-pressure").passing_range
    assert (found.path, found.spans[0][1]) == ("scenarios.1.built_up_back_pressure", approx(1e5, rel=2e-3))


def test_a_missing_blowdown_has_a_least_value_or_none_that_passes():
    record = valve({"built_up_back_pressure": "12 %"}, blowdown=None)
    losses = judge({"devices": [record]})("force-balance").value
    assert one(record, "force-balance").passing_range.spans[0][0] == approx(losses / 10e5 - 0.1, rel=2e-3)
    assert one(valve({"built_up_back_pressure": "60 %"}, blowdown=None), "force-balance").passing_range.spans == []


def test_a_pass_that_hangs_on_an_estimate_names_it():
    near = one(valve(inlet=[pipe(3, 0.9)]), "critical-length").sensitivity
    assert (near.to_measure, near.worst.status) == (["opening time", "speed of sound"], "review")
    assert one(valve(), "critical-length").sensitivity.to_measure == []
    measured = valve({"sound_speed": "350 m/s"}, inlet=[pipe(3, 0.9)], opening_time="10 ms")
    assert one(measured, "critical-length").sensitivity is None


def test_the_real_flow_and_an_assumed_blowdown_are_varied():
    close = one(valve(inlet=[pipe(2, 0)], entrance_k=0.7), "inlet-loss")
    assert close.sensitivity.to_measure == ["real flow"]
    assert close.sensitivity.worst.value == approx(close.verdict.value / 0.81)
    assumed = one(valve({"built_up_back_pressure": "12 %"}, blowdown=None), "force-balance", blowdown=0.1)
    assert assumed.sensitivity.to_measure == ["blowdown"]


def test_a_search_that_runs_out_of_effort_says_so():
    (advice,) = advised(judge({"devices": [LONG_INLET]}), "inlet-loss", effort=2)
    assert "cut short" in as_remark(advice, "si")["lines"][-1]
    assert one(LONG_INLET, "inlet-loss").is_whole


@pytest.fixture
def checked(cli, tmp_path):
    register = tmp_path / "register.yaml"
    register.write_text(yaml.safe_dump({"devices": [LONG_INLET, valve(tag="NEAR", inlet=[pipe(3, 0.9)])]}))
    cli("check", register)


@pytest.mark.usefixtures("checked")
def test_a_remedy_is_written_as_a_file_for_moc(cli, tmp_path):
    assert "1. Widen the inlet to 3 in" in cli("remedy", "PSV-1", "inlet-loss", "-o", tmp_path / "fix.yaml").output
    changes = json.loads(cli("moc", tmp_path / "fix.yaml", "--json", code=None).stdout)["changes"]
    assert [(c["before"]["status"], c["after"]["status"]) for c in changes if c["rule"] == "inlet-loss"] == [
        ("fail", "pass")
    ]
    assert "no remedy 9" in cli("remedy", "PSV-1", "inlet-loss", "-o", tmp_path / "no.yaml", "--pick", 9, code=2).output
    assert not (tmp_path / "no.yaml").exists()


@pytest.mark.usefixtures("checked")
def test_advice_shows_in_explain_dossiers_and_change_reports(cli, tmp_path):
    assert "Widen the inlet to 3 in" in cli("explain", "PSV-1", "inlet-loss").output
    assert "Measure the opening time and speed of sound." in " ".join(cli("explain", "NEAR").output.split())
    cli("report", "--tag", "NEAR", "-o", tmp_path / "dossier.html")
    assert "Passes that rest on an estimate" in (tmp_path / "dossier.html").read_text()
    change = tmp_path / "change.yaml"
    change.write_text(
        yaml.safe_dump({"devices": [LONG_INLET | {"tag": "NEW"}, valve(tag="CLOSE", inlet=[pipe(3, 0.9)])]})
    )
    cli("moc", change, "--pdf", tmp_path / "change.pdf", code=1)
    text = subprocess.run(
        ["pdftotext", tmp_path / "change.pdf", "-"], capture_output=True, text=True, check=True
    ).stdout
    assert "Widen the inlet to 3 in" in text
    assert "Passes that rest on an estimate" in text


def test_advice_on_a_named_fluid_needs_neither_coolprop_nor_scipy(cli, home, tmp_path):
    register = tmp_path / "register.yaml"
    register.write_text(
        yaml.safe_dump(
            {"devices": [valve({"fluid": "steam", "temperature": "500 K", "fire": True}, inlet=[pipe(2, 3)])]}
        )
    )
    cli("check", register)
    afresh = re.findall(r"\d\. (.*? limit)", cli("remedy", "PSV-1", "inlet-loss").output)
    program = "import sys; sys.modules['CoolProp'] = sys.modules['scipy'] = None; from checker.cli import main; main()"
    done = subprocess.run(
        [sys.executable, "-c", program, "--home", home, "explain", "PSV-1"], capture_output=True, text=True, check=True
    )
    explained = " ".join(done.stdout.split())
    assert afresh
    assert [remedy for remedy in afresh if remedy not in explained] == []


@pytest.mark.parametrize("name", ["design", "Loss of power"])
def test_a_trial_keeps_the_devices_that_share_the_header_or_the_event(name):
    devices = [valve({"name": name, "required_flow": "0.5 kg/s"}, tag=tag, discharges_to="FH") for tag in "ABC"]
    judged = judge({"devices": devices, "headers": [HEADER]})
    verdict = judged("back-pressure", "C")
    assert Trials(judged.judge, judged.records).verdict(verdict, {}).value == verdict.value
