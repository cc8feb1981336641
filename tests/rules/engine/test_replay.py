import copy

import pytest

from rules.engine.definitions import Graph
from rules.judging.agreement import LAST_DIGITS, Comparison
from rules.judging.replay import replay
from tests.rules.valves.samples import judged_valve, pipe


@pytest.fixture
def evidence():
    judged = judged_valve(inlet=[pipe(2, 3)])
    assert judged("inlet-loss").status == "fail"
    parts = judged.judge.definitions, judged.judge.profile, {}, judged.records, list(judged.results.values())
    return dict(zip(("definitions", "profile", "site", "records", "results"), copy.deepcopy(parts), strict=True))


def row(evidence):
    return next(row for row in evidence["results"][0]["verdicts"] if row[2] == "inlet-loss")


def facts(evidence):
    return next(sheet for sheet in evidence["results"][0]["sheets"] if sheet["subject"] == "relief")["facts"]


def as_older_release(evidence):
    """As if today's rules were later versions of these."""
    for rule in evidence["definitions"]["rules"].values():
        rule["version"] = 0
    for verdict in evidence["results"][0]["verdicts"]:
        verdict[3] = 0


def test_sound_evidence_is_recomputed(evidence):
    count = len(evidence["results"][0]["verdicts"])
    assert replay(**evidence) == replay(**evidence, is_brief=True) == (count, count, [], [], {})


def test_an_older_version_is_replayed_by_its_logged_formula(evidence):
    as_older_release(evidence)
    replayed = replay(**evidence)
    assert (replayed.faults, replayed.recomputed) == ([], 0)
    assert "inlet-loss" in replayed.by_logged_formula


FORGERIES = {
    "status": lambda evidence: row(evidence).__setitem__(4, "pass"),
    "value": lambda evidence: row(evidence).__setitem__(7, 1.0),
    "fact": lambda evidence: facts(evidence).update(flowing_density=99.0),
    "record": lambda evidence: evidence["records"][0]["inlet"][0].update(length=0.1),
    "profile": lambda evidence: evidence["profile"]["values"].update(inlet_loss_share=0.14),
    "formula": lambda evidence: evidence["definitions"]["facts"]["entrance_k"].update(formula=["const", 0.0]),
    "malformed": lambda evidence: evidence["results"][0].update(sheets=7),
    "code": lambda evidence: evidence["profile"]["values"].update(inlet_loss_share="__import__('os')"),
}


@pytest.mark.parametrize("older", [False, True])
@pytest.mark.parametrize("forgery", FORGERIES)
def test_altered_evidence_does_not_replay(evidence, forgery, older):
    if older:
        as_older_release(evidence)
    FORGERIES[forgery](evidence)
    assert replay(**evidence).faults
    assert replay(**evidence, is_brief=True).faults


def test_a_verdict_that_is_left_out_is_noticed(evidence):
    evidence["results"][0]["verdicts"].remove(row(evidence))
    assert replay(**evidence).faults == ["PSV-1 / design / inlet-loss: this verdict is left out."]


def test_a_known_version_with_other_formulas_is_noticed(evidence):
    catalogue = evidence["definitions"]
    catalogue["settings"]["inlet_loss_share"]["standard"] = 0.05
    for rule in catalogue["rules"].values():
        rule["fingerprint"] = Graph(catalogue).fingerprint(rule)
    assert "The formulas of inlet-loss are not those of its version 2." in replay(**evidence).faults


def test_a_solvers_answer_that_was_altered_is_noticed(evidence):
    facts(evidence)["valve_parts"]["make"] = "another"
    assert replay(**evidence).faults


def with_another_formula(evidence, fact, formula):
    """As if an older release had worked a fact out otherwise, in older versions of the rules above it."""
    catalogue = evidence["definitions"]
    catalogue["facts"][fact]["formula"] = formula
    older = {
        name for name, rule in catalogue["rules"].items() if Graph(catalogue).fingerprint(rule) != rule["fingerprint"]
    }
    for name in older:
        catalogue["rules"][name] |= {
            "version": 0,
            "fingerprint": Graph(catalogue).fingerprint(catalogue["rules"][name]),
        }
    return older


def test_an_older_rule_that_logged_a_load_but_gave_no_verdict_still_replays(evidence):
    older = with_another_formula(evidence, "design_force", ["const", 1234.0])
    assert older == {"reaction-force"}
    assert "reaction-force" not in {row[2] for row in evidence["results"][0]["verdicts"]}
    assert facts(evidence)["design_force"] != 1234.0
    facts(evidence)["design_force"] = 1234.0
    assert replay(**evidence).faults == []


def test_one_older_rule_does_not_excuse_the_solvers_beneath_the_others(evidence):
    evidence["definitions"]["rules"]["inlet-loss"]["version"] = row(evidence)[3] = 0
    assert replay(**evidence).faults == []
    facts(evidence)["valve_parts"]["make"] = "another"
    assert replay(**evidence).faults


def test_a_choice_that_only_older_rules_knew_still_replays(evidence):
    as_older_release(evidence)
    for name, setting in evidence["definitions"]["settings"].items():
        if setting["choices"]:
            evidence["profile"]["values"][name] = "withdrawn"
    replayed = replay(**evidence)
    assert replayed.verdicts == sum(len(result["verdicts"]) for result in evidence["results"])
    assert not [fault for fault in replayed.faults if "malformed" in fault]


def test_a_result_needs_exactly_one_record(evidence):
    phantom = {"tag": "PSV-2", "kind": "device", "sheets": [], "verdicts": []}
    assert replay(**evidence | {"results": [phantom]}).faults == ["PSV-2 has a result, but no record."]
    assert "twice" in replay(**evidence | {"records": evidence["records"] * 2}).faults[0]


def header_result(valve, flow, mach, status):
    known = {"loads": [{"tag": valve, "scenario": "fire"}], "flow": flow}
    sheet = {"subject": "header", "scenario": "single relief", "where": "", "facts": known}
    verdict = ["single relief", "", "mach", 1, status, "", "", mach, 0.5, "1", [], 0]
    return {"tag": "MAIN", "sheets": [sheet], "verdicts": [verdict]}


@pytest.mark.parametrize(
    ("fresh", "agrees"),
    [
        (("PSV-2", 7.0, 0.5 + 1e-12, "pass"), True),
        (("PSV-1", 3.0, 0.5 + 1e-8, "fail"), True),
        (("PSV-1", 7.0, 0.5, "pass"), False),
        (("PSV-1", 3.0, 0.5, "fail"), False),
        (("PSV-1", 3.0, 0.51, "fail"), False),
    ],
)
def test_only_last_digits_may_tip_the_worst_relief_or_a_value_on_its_limit(fresh, agrees):
    comparison = Comparison({"mach"}, {"loads", "flow"}, LAST_DIGITS)
    differences = list(comparison.differences(header_result("PSV-1", 3.0, 0.5, "pass"), header_result(*fresh)))
    assert (not differences) == agrees
