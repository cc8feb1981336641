import copy

import pytest

from rules.engine.definitions import Graph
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
    return evidence["results"][0]["sheets"][1]["facts"]


def as_older_release(evidence):
    """As if today's rules were later versions of these."""
    for rule in evidence["definitions"]["rules"].values():
        rule["version"] = 0
    for verdict in evidence["results"][0]["verdicts"]:
        verdict[3] = 0


def test_sound_evidence_is_recomputed(evidence):
    count = len(evidence["results"][0]["verdicts"])
    assert replay(**evidence) == (count, count, [], [])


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


def test_a_verdict_that_is_left_out_is_noticed(evidence):
    evidence["results"][0]["verdicts"].remove(row(evidence))
    assert replay(**evidence).faults == ["PSV-1 / design / inlet-loss: this verdict is left out."]


def test_a_known_version_with_other_formulas_is_noticed(evidence):
    catalogue = evidence["definitions"]
    catalogue["settings"]["inlet_loss_share"]["standard"] = 0.05
    for rule in catalogue["rules"].values():
        rule["fingerprint"] = Graph(catalogue).fingerprint(rule)
    assert "The formulas of inlet-loss are not those of its version 1." in replay(**evidence).faults


def test_a_solvers_answer_that_was_altered_is_noticed(evidence):
    facts(evidence)["valve_parts"]["make"] = "another"
    assert replay(**evidence).faults
