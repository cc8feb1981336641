"""A good signature does not make evidence true: its verdicts must follow from its records."""

import copy
import random

import orjson
import pytest

from checker import api
from checker.issuing import run_evidence
from checker.progress import silent
from checker.runs import workers
from checker.site import Site
from checker.verification import untrusted_replay, verdicts, verify_report
from checker.verification.home import agreement
from checker.verification.verdicts import replayed
from reports.evidence import FORMAT, BadEvidence, encoding, for_replay, from_json, to_json
from reports.signing import sign
from rules.engine.verdict import parsed, text_of
from rules.errors import BadInput
from rules.judging import Judge
from tests.checker.changing.plant import assess, big_load, network
from tests.checker.verification.sealed import check_plant, failed, said, sealed
from tests.reports.signers import blank_pdf


@pytest.fixture(scope="module")
def plant(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("home"), actor="engineer") as site:
        check_plant(site)
        yield site


@pytest.fixture
def evidence(plant):
    return from_json(to_json(run_evidence(plant)))


def by_an_auditor(plant, evidence):
    return verify_report(sealed(plant, evidence, logged=False), trust=[plant.identity.certificate])


def result_of(state):
    return next(result for result in state["results"] if result["tag"] == "PSV-3")


def inlet_loss(state):
    return next(row for row in result_of(state)["verdicts"] if row[2] == "inlet-loss")


def call_it_a_pass(state):
    inlet_loss(state)[4] = "pass"


def halve_the_value(state):
    inlet_loss(state)[7] /= 2


def drop_the_verdict(state):
    result_of(state)["verdicts"].remove(inlet_loss(state))


def drop_the_result(state):
    state["results"].remove(result_of(state))


def shorten_the_inlet(state):
    next(each for each in state["revisions"] if each["record"]["tag"] == "PSV-3")["record"]["inlet"][0]["length"] = 1.0


def drop_a_valve_from_the_flare(state):
    state["revisions"] = [each for each in state["revisions"] if each["record"]["tag"] != "PSV-1"]
    state["results"] = [each for each in state["results"] if each["tag"] != "PSV-1"]


def change_a_fact(state):
    next(s for s in result_of(state)["sheets"] if s["subject"] == "relief")["facts"]["set_pressure"] *= 2


def change_the_formula(state):
    state["definitions"]["rules"]["inlet-loss"]["checks"][0]["limit"] = ["const", 1e9]


def change_the_profile(state):
    values = state["profile"]["values"]
    values |= {name: 0.05 for name, value in values.items() if value == 0.03}


FORGERIES = [
    call_it_a_pass,
    halve_the_value,
    drop_the_verdict,
    drop_the_result,
    shorten_the_inlet,
    drop_a_valve_from_the_flare,
    change_a_fact,
    change_the_formula,
    change_the_profile,
]


@pytest.fixture
def as_large(monkeypatch):
    monkeypatch.setattr(encoding, "MOST_PARSED", 1)


def test_a_large_reports_results_are_compared_as_text(plant, evidence, as_large):
    results = for_replay(to_json(evidence))["states"]["current"]["results"]
    assert not any(isinstance(result, dict) for result in results[:-1])
    assert list(map(parsed, results)) == evidence["states"]["current"]["results"]
    assert verify_report(sealed(plant, evidence), plant).exit_code == 0


@pytest.mark.parametrize("forge", FORGERIES)
def test_forged_evidence_of_a_large_site_fails_too(plant, evidence, as_large, forge):
    state = evidence["states"]["current"]
    # The last result is always parsed.
    state["results"].sort(key=lambda result: result["tag"] != "PSV-3")
    forge(state)
    assert failed(by_an_auditor(plant, evidence)) == ["verdicts_replayed"]


@pytest.mark.parametrize("damage", ["other verdicts first", "no JSON", "sheets that are no list"])
def test_a_result_that_is_left_as_text_hides_nothing(plant, evidence, as_large, damage):
    first = evidence["states"]["current"]["results"][0]
    true, rows = text_of(first), orjson.dumps(first["verdicts"])
    forged = {
        "other verdicts first": text_of(first | {"verdicts": []})[:-1] + b',"verdicts":%b}' % rows,
        "no JSON": true + b"]",
        "sheets that are no list": text_of(first | {"sheets": 0}),
    }[damage]
    pdf = sign(blank_pdf(), plant.identity, attachment=to_json(evidence).replace(true, forged))
    assert failed(verify_report(pdf, plant)) == ["verdicts_replayed", "ledger_agrees"]


@pytest.mark.parametrize("forge", FORGERIES)
def test_forged_evidence_fails_although_the_right_key_signed_it(plant, evidence, forge):
    assert inlet_loss(evidence["states"]["current"])[4] == "fail"
    forge(evidence["states"]["current"])
    found = by_an_auditor(plant, evidence)
    assert (failed(found), found.exit_code) == (["verdicts_replayed"], 1)


@pytest.mark.parametrize("tag", ["FLARE", "LATERAL", "PSV-1", "PSV-3", "L-1"])
def test_the_dossier_of_one_record_replays_alone(plant, tag):
    found = by_an_auditor(plant, run_evidence(plant, tags=[tag]))
    assert found.exit_code == 0
    assert found.about["replay"]["recomputed"] == found.about["replay"]["verdicts"] > 0


@pytest.mark.parametrize("forged", ["before", "after"])
def test_both_states_of_a_change_are_replayed(plant, evidence, forged):
    state = evidence["states"]["current"] | {"run": None}
    change = evidence | {"kind": "change", "states": {"before": state, "after": copy.deepcopy(state)}}
    assert by_an_auditor(plant, change).exit_code == 0
    call_it_a_pass(change["states"][forged])
    assert f"{forged.capitalize()} the change: PSV-3" in said(by_an_auditor(plant, change), "verdicts_replayed")


def test_a_rule_of_another_version_is_replayed_by_its_logged_formula_and_named(plant, evidence):
    state = evidence["states"]["current"]
    state["definitions"]["rules"]["inlet-loss"]["version"] = 0
    for row in (row for result in state["results"] for row in result["verdicts"] if row[2] == "inlet-loss"):
        row[3] = 0
    found = by_an_auditor(plant, evidence)
    assert (found.exit_code, found.about["replay"]["by_logged_formula"]) == (0, ["inlet-loss"])
    assert "3 verdicts replayed by the formula that the report logged" in said(found, "verdicts_replayed")
    call_it_a_pass(state)
    assert by_an_auditor(plant, evidence).exit_code == 1


def test_a_rule_that_the_report_did_not_apply_is_named(plant, evidence):
    state = evidence["states"]["current"]
    del state["definitions"]["rules"]["inlet-loss"]
    for result in state["results"]:
        result["verdicts"] = [row for row in result["verdicts"] if row[2] != "inlet-loss"]
    assert "did not apply: inlet-loss" in said(by_an_auditor(plant, evidence), "verdicts_replayed")


@pytest.mark.parametrize(
    ("release", "drift", "holds"), [(None, 1.001, False), ("0.1", 1.001, True), ("0.1", 1.2, False)]
)
def test_another_release_of_a_library_may_move_the_numbers_a_little(evidence, monkeypatch, release, drift, holds):
    state, judge_group = evidence["states"]["current"], Judge.judge_group
    state["software"] |= {"CoolProp": release} if release else {}

    def drifting(judge, records):
        results = judge_group(judge, records)
        for row in (row for result in results for row in result["verdicts"] if row[2] == "inlet-loss"):
            row[7] *= drift
        return results

    monkeypatch.setattr(Judge, "judge_group", drifting)
    answer, _ = replayed(evidence, silent)
    assert answer.holds is holds
    assert ("judged with CoolProp 0.1" in " ".join(answer.details)) is holds


def test_the_ledger_knows_which_releases_judged_a_run(plant, evidence):
    evidence["states"]["current"]["software"]["CoolProp"] = "0.1"
    assert failed(verify_report(sealed(plant, evidence), plant)) == ["ledger_agrees"]


@pytest.mark.parametrize("kind", ["revalidation", "dossier", "other"])
def test_no_kind_of_report_may_leave_out_a_result(evidence, kind):
    drop_the_result(evidence["states"]["current"])
    assert replayed(evidence | {"kind": kind}, silent)[0].holds is False


@pytest.fixture(scope="module")
def harmful_change(tmp_path_factory):
    """Its evidence as JSON text."""
    with Site(tmp_path_factory.mktemp("home"), actor="engineer") as site:
        api.check(site, network())
        return to_json(api.change_evidence(site, assess(site, big_load())))


@pytest.mark.parametrize("hidden", ["PSV-1", "PSV-9"])
def test_a_change_report_cannot_hide_what_it_adds_or_a_neighbour_that_it_hurts(harmful_change, hidden):
    change = from_json(harmful_change)
    assert replayed(change, silent)[0].holds
    for state in change["states"].values():
        state["results"] = [result for result in state["results"] if result["tag"] != hidden]
    answer, _ = replayed(change, silent)
    assert (answer.holds, hidden in answer.details[0]) == (False, True)


def test_a_strangers_forgery_is_found_within_the_limits(plant, evidence):
    call_it_a_pass(evidence["states"]["current"])
    assert failed(verify_report(sealed(plant, evidence, logged=False))) == ["signer_trusted", "verdicts_replayed"]


def test_a_strangers_endless_evidence_is_given_up_and_never_verified(plant, evidence, monkeypatch):
    monkeypatch.setattr(untrusted_replay, "MOST_SECONDS", 1)
    state = evidence["states"]["current"]
    # Some 10¹⁰ steps: every sheet works a wide formula out.
    state["definitions"]["facts"]["wide"] = state["definitions"]["facts"]["inlet_loss"] | {
        "key": "",
        "formula": ["max", *[["const", 1]] * 200_000],
    }
    result = result_of(state)
    result["sheets"] += [result["sheets"][0] | {"facts": {"wide": 1}}] * 30_000
    found = verify_report(sealed(plant, evidence, logged=False))
    assert (found.exit_code, found.answers["verdicts_replayed"]) == (3, (None, [untrusted_replay.TOO_MUCH]))


def test_evidence_from_a_later_program_asks_for_an_upgrade(plant, evidence):
    with pytest.raises(BadInput, match="Install a newer"):
        by_an_auditor(plant, evidence | {"format": FORMAT + 1})


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"null",
        b"{}",
        b'{"format": true}',
        b'{"format": 1}',
        b"\xff\xfe",
        b"[" * 100_000,
        b"[" + b"[]," * 9_000_000,
    ],
    ids=lambda data: repr(data[:16]),
)
def test_an_attachment_that_is_no_evidence_is_an_alteration(plant, data):
    found = verify_report(sign(blank_pdf(), plant.identity, attachment=data), plant)
    assert failed(found) == ["verdicts_replayed"]


def test_evidence_with_nothing_to_replay_is_refused(plant, evidence):
    assert by_an_auditor(plant, evidence | {"states": {}}).exit_code == 1


@pytest.mark.parametrize("tag", [None, {}, ["PSV-1"]])
def test_a_record_without_a_proper_tag_is_an_alteration(plant, evidence, tag):
    evidence["states"]["current"]["revisions"][0]["record"]["tag"] = tag
    assert failed(verify_report(sealed(plant, evidence, logged=False), plant)) == ["verdicts_replayed"]


def test_nothing_in_the_evidence_is_run_as_code(plant, evidence, tmp_path):
    trap = tmp_path / "ran"
    code = f"__import__('pathlib').Path({str(trap)!r}).touch()"
    state = evidence["states"]["current"]
    check = state["definitions"]["rules"]["inlet-loss"]["checks"][0]
    for tree in (["const", code], ["call", "eval", ["const", code]], ["fact", code], [code], ["setting", code]):
        check["limit"] = tree
        assert not replayed(evidence, silent)[0].holds
    state["definitions"] = run_evidence(plant)["states"]["current"]["definitions"]
    state["profile"]["values"] = dict.fromkeys(state["profile"]["values"], code)
    assert not replayed(evidence, silent)[0].holds
    assert not trap.exists()


ODD = [None, True, -1, 0, 2**63, 1e308, -1e-308, "", "x" * 999, "\0", [], [[]], [None], {}, {"unknown": 1}, ["pow"]]


def mutated(evidence, chance):
    """A copy in which one value, at the end of a random walk, is replaced or removed."""
    changed = orjson.loads(orjson.dumps(evidence))
    holder = chance.choice([changed, changed["checkpoint"], *[changed["states"]["current"]] * 6])
    while True:
        key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (holder[key] and isinstance(holder[key], dict | list) and chance.random() < 0.9):
            break
        holder = holder[key]
    if chance.random() < 0.2:
        del holder[key]
    else:
        holder[key] = chance.choice(ODD)
    return changed


def verdicts_in(evidence):
    return [[row[:5] for row in result["verdicts"]] for result in evidence["states"]["current"]["results"]]


def test_fuzzed_evidence_never_crashes_and_never_passes_with_other_verdicts(plant):
    evidence, chance, outcomes = run_evidence(plant, tags=["PSV-1"]), random.Random(9), set()
    for _ in range(40):
        try:
            changed = from_json(orjson.dumps(mutated(evidence, chance)))
        except BadEvidence:
            outcomes.add("malformed")
            continue
        holds = replayed(changed, silent)[0].holds
        outcomes.add(holds)
        assert not holds or all(verdicts in verdicts_in(evidence) for verdicts in verdicts_in(changed))
        assert agreement(changed, "", plant, silent).holds is False
    assert outcomes == {"malformed", True, False}


def test_spawned_workers_replay_as_this_process_does(evidence, monkeypatch):
    monkeypatch.setattr(workers, "START_METHOD", "spawn")
    monkeypatch.setattr(workers, "LEAST_BATCHES_EACH", 1)
    monkeypatch.setattr(verdicts, "LEAST_TO_SHARE", 1)
    call_it_a_pass(evidence["states"]["current"])
    alone = replayed(evidence, silent)
    assert not alone[0].holds
    monkeypatch.setattr(Judge, "judge_group", None)
    assert replayed(evidence, silent, processes=2) == alone


def test_changing_evidence_leaves_the_logged_rules_alone(plant):
    del run_evidence(plant)["states"]["current"]["definitions"]["rules"]["inlet-loss"]
    assert "inlet-loss" in api.read_run(plant).definitions["rules"]
