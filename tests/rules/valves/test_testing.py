"""The rules on a device's tests."""

import pytest
from pytest import approx

from rules.judging.replay import replay
from tests.rules.judged import changed, judge
from tests.rules.valves.samples import PSI, valve

TEST = {"date": "2020-02-29", "by": "Valve shop", "work": "Pop test", "result": "Passed"}
POPPED = TEST | {"as_received_pressure": "10.1 barg"}


def judged(*tests, day="2024-06-01", demanded=False, **changes):
    device = valve(**changes) | ({"tests": list(tests)} if tests else {})
    return judge({"devices": [device]}, day=day, tests_demanded=demanded)


def popped_at(pressure, **changes):
    return judged(TEST | {"as_received_pressure": pressure}, **changes)("pop-test")


@pytest.mark.parametrize(
    ("interval", "day", "status"),
    [
        ({}, "2025-02-28", "pass"),
        ({}, "2025-03-01", "fail"),
        ({"test_interval": "36 months"}, "2023-03-01", "fail"),
        ({"test_interval": "10 years"}, "2030-02-28", "pass"),
        ({"test_interval": "121 months"}, "2024-06-01", "review"),
        ({"test_interval": "11 years"}, "2031-03-01", "fail"),
        ({}, "2020-02-28", "pass"),
        ({}, "2020-02-27", "review"),
    ],
)
def test_a_test_holds_from_its_date_to_the_end_of_its_interval(interval, day, status):
    assert judged(TEST, day=day, **interval)("test-due").status == status


def test_the_result_is_the_same_on_every_day_until_it_falls_due():
    assert judged(POPPED, day="2021-01-01").results == judged(POPPED, day="2025-02-28").results
    assert judged(POPPED, day="2025-03-01").results == judged(POPPED, day="2040-01-01").results


@pytest.mark.parametrize(("logged_day", "is_sound"), [("2024-06-01", True), ("2025-03-01", False)])
def test_a_replay_takes_the_logged_day(logged_day, is_sound):
    run = judged(POPPED)
    found = replay(run.judge.definitions, run.judge.profile, {"day": logged_day}, run.records, [*run.results.values()])
    assert (found.faults == []) == is_sound


def test_without_a_day_nothing_passes():
    assert judged(TEST, day=None)("test-due").status == "review"


def test_the_rules_apply_where_tests_are_kept_or_demanded():
    assert judged().all("test-due") == judged().all("pop-test") == []
    for kept in (judged(demanded=True), judged(test_interval="3 years")):
        assert [(kept(rule).status, kept(rule).missing) for rule in ("test-due", "pop-test")] == [
            ("incomplete", ["tests"])
        ] * 2


@pytest.mark.parametrize("key", TEST)
def test_a_test_needs_its_date_tester_work_and_result(key):
    verdict = judged(TEST | {"date": "2015-01-01"}, changed(TEST, **{key: None}))("test-due")
    assert (verdict.status, verdict.missing) == ("incomplete", [f"tests.2.{key}"])


def test_the_latest_test_counts_in_any_order():
    old = POPPED | {"date": "2012-01-01", "as_received_pressure": "16 barg"}
    for tests in ((old, POPPED), (POPPED, old)):
        assert {judged(*tests)(rule).status for rule in ("test-due", "pop-test")} == {"pass"}


def test_a_second_pop_on_the_same_day_does_not_hide_the_first():
    stuck = TEST | {"as_received_pressure": "16 barg"}
    assert judged(stuck, POPPED)("pop-test").status == judged(POPPED, stuck)("pop-test").status == "fail"


@pytest.mark.parametrize(
    ("code", "psig", "tolerance"),
    [("asme-viii", 70, 2), ("asme-viii", 500, 15), ("asme-i", 300, 9), ("asme-i", 500, 10), ("asme-i", 1500, 15)],
)
def test_the_tolerance_of_the_setting(code, psig, tolerance):
    setting = f"{psig} psig"
    verdict = popped_at(f"{psig - tolerance} psig", set_pressure=setting, mawp=setting, code=code)
    assert (verdict.status, verdict.limit) == ("pass", approx(tolerance * PSI))


@pytest.mark.parametrize(
    ("barg", "changes", "status", "outcome"),
    [
        (9.6, {}, "review", "low"),
        (11.0, {}, "review", "high"),
        (11.1, {}, "fail", "high"),
        (11.1, {"scenario": {"fire": True}}, "review", "high"),
        (11.1, {"scenarios": None}, "fail", "high"),
        (10.7, {"code": "asme-i"}, "fail", "high"),
        (13.0, {"mawp": "20 barg"}, "review", "failed-to-open"),
        (15.0, {"mawp": "20 barg"}, "fail", "stuck"),
        (9.1, {"cold_set_pressure": "9 barg", "superimposed_back_pressure": "1 barg"}, "pass", ""),
        (10.1, {"cold_set_pressure": "9 barg", "superimposed_back_pressure": "1 barg"}, "fail", "high"),
    ],
)
def test_a_pop_fails_where_the_valve_would_have_opened_too_late(barg, changes, status, outcome):
    verdict = popped_at(f"{barg} barg", **changes)
    assert (verdict.status, verdict.outcome) == (status, outcome)


def test_a_test_without_an_as_received_pop_is_reviewed_unless_of_a_disk():
    assert judged(TEST)("pop-test").status == "review"
    assert judged(TEST, type="rupture-disk", size="2 in").all("pop-test") == []


@pytest.mark.parametrize(
    ("result", "status"), [("Nozzle fouled", "review"), ("FAIL", "review"), ("No fouling", "pass")]
)
def test_trouble_in_the_result_calls_a_long_interval_into_question(result, status):
    found = judged(POPPED | {"result": result}, test_interval="8 years")
    assert found("pop-test").status == found("test-due").status == status


@pytest.mark.parametrize(
    ("status", "results"),
    [
        ("review", "Did not open|Didn't lift|Not OK|Unsatisfactory|No|Pass/fail: fail|No fouling, but stuck"),
        ("review", "Would not reseat and failed|Failed: no spare parts|No lift or stuck"),
        ("pass", "No signs of fouling|Not fouled or plugged|Free of fouling|Fouling: none|Pass/fail: pass"),
        ("pass", "No corrosion or fouling|Passed without failure|Non-fouling service, no leaks"),
    ],
)
def test_a_result_is_read_with_its_negations(status, results):
    found = {result: judged(POPPED | {"result": result})("pop-test").status for result in results.split("|")}
    assert found == dict.fromkeys(found, status)


@pytest.mark.parametrize(("barg", "status"), [(10.5, "pass"), (13, "review")])
def test_a_failure_to_open_calls_a_long_interval_into_question_whatever_the_result_says(barg, status):
    overhauled = TEST | {"as_received_pressure": f"{barg} barg"}
    assert judged(overhauled, test_interval="10 years")("test-due").status == status
