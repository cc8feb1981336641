import copy
import json
import os
import random
import signal
from functools import partial

import pytest

from checker.api import (
    BadInput,
    Site,
    check,
    import_files,
    read_records,
    read_run,
    retire,
    site_settings,
    verify_ledger,
)
from checker.runs import basis, checking, printing, workers
from checker.runs.latest_results import read_placings, stale_tags
from checker.runs.logged_run import latest_run_with, run_faults
from rules.catalogue import definitions
from rules.engine.verdict import verdicts_of
from rules.judging import Judge
from rules.profiles import make_profile
from tests.checker.registers import header, line, upload, valve

PLANT = upload(valve("A", discharges_to="FLARE"), valve("B", discharges_to="FLARE"), valve("C"), headers=[header()])


def verdicts_from_scratch(site, profile=None):
    results = Judge(profile, site_settings(site)).judge(read_records(site).values())
    return [verdict for result in sorted(results, key=lambda each: each["tag"]) for verdict in verdicts_of(result)]


def test_a_run_reads_back_as_it_was_judged(either_site):
    check(either_site, PLANT)
    run = read_run(either_site)
    assert (run.number, run.by, run.whole, run.tags) == (1, "engineer", True, ["A", "B", "C", "FLARE"])
    assert list(run.verdicts()) == [each for result in run.results() for each in verdicts_of(result)]
    assert list(run.verdicts()) == verdicts_from_scratch(either_site)
    assert sum(run.counts.values()) == len(list(run.verdicts()))
    assert run.profile == make_profile()


def test_an_unchanged_check_adds_one_entry(either_site):
    first = check(either_site, PLANT).run
    for files in ((), PLANT):
        size = either_site.ledger.size
        again = check(either_site, files).run
        assert (again.judged, again.manifest, either_site.ledger.size) == (0, first.manifest, size + 1)


def test_a_file_is_judged_with_all_that_it_affects_and_no_more(site):
    check(site, PLANT)
    run = check(site, upload(headers=[header(size="2 in")])).run
    assert (run.tags, run.whole) == (["A", "B", "FLARE"], False)
    assert ("A", "back-pressure") in {(each.tag, each.rule) for each in run.verdicts() if each.status != "pass"}
    assert check(site, upload(valve("A"))).run.tags == ["A", "B", "FLARE"]
    assert check(site, upload(valve("A"))).run.tags == ["A"]


def test_a_tag_is_judged_with_its_group_but_shown_alone(site):
    import_files(site, PLANT)
    run = check(site, tags=["A"]).run
    assert {verdict.tag for verdict in run.verdicts()} == {"A"}
    assert list(run.manifest) == run.group_tags(["A"]) == ["A", "B", "FLARE"]
    assert stale_tags(site) == {"C"}


def test_a_result_that_comes_out_the_same_is_not_stored_again(site):
    first = check(site, upload(valve(), lines=[line()])).run
    assert check(site, afresh=True).run.manifest == first.manifest
    renamed = check(site, upload(valve(description="Drum"))).run
    assert (renamed.judged, renamed.manifest["PSV-1"][1]) == (1, first.manifest["PSV-1"][1])


def test_reuse_never_gives_another_answer_than_judging_all_again(site):
    chance = random.Random(4)
    import_files(site, upload(headers=[header("H1"), header("H2", size="3 in")]))
    for _ in range(24):
        tag, profile = chance.choice("ABCD"), make_profile(chance.choice(["standard"] * 4 + ["norsok"]))
        if chance.random() < 0.2 and tag in read_records(site):
            retire(site, [tag])
        else:
            ties = {"discharges_to": ["H1", "H2", "atmosphere"], "protects": ["V-1", "V-2", None]}
            changed = valve(tag, **{key: chance.choice(options) for key, options in ties.items()})
            air = {"atmosphere": chance.choice(["1 bara", "0.9 bara"])} if chance.random() < 0.15 else {}
            import_files(site, upload(changed, **air))
        if chance.random() < 0.4:
            check(site, tags=[chance.choice(list(read_records(site)))], profile=profile)
        if chance.random() < 0.7:
            assert list(check(site, profile=profile).run.verdicts()) == verdicts_from_scratch(site, profile)
    assert verify_ledger(site.ledger).sound


def test_other_limits_under_one_name_or_other_software_end_the_reuse(site, monkeypatch):
    check(site, PLANT)
    strict = make_profile("standard", {"momentum_limit_gas": 1.0})
    assert check(site, profile=strict).run.counts["fail"] > 0
    assert check(site, profile=strict).run.judged == 0
    monkeypatch.setattr(basis, "software", lambda: {"reliefcheck": "next"})
    assert check(site, profile=strict).run.judged == 4


def test_a_known_version_with_another_formula_is_refused(site, monkeypatch):
    check(site, PLANT)
    changed, size = copy.deepcopy(definitions()), site.ledger.size
    changed["rules"]["inlet-loss"]["fingerprint"] = "another"
    monkeypatch.setattr(checking, "definitions", lambda: changed)
    with pytest.raises(BadInput, match=r"inlet-loss@\d+ with another formula"):
        check(site, upload(valve("NEW")))
    assert site.ledger.size == size
    changed["rules"]["inlet-loss"]["version"] += 1
    assert check(site).run.judged == 4


def test_an_old_run_and_an_old_standing_stay_as_they_were(site):
    first = check(site, PLANT).run
    verdicts, placings = list(first.verdicts()), read_placings(site)
    check(site, upload(valve("A", "9 m"), valve("C", discharges_to="FLARE")))
    old = read_run(site, until=first.entry)
    assert (old.number, list(old.verdicts())) == (1, verdicts)
    assert old.group_tags(["B"]) == ["A", "B", "FLARE"]
    assert old.group_tags(["C"]) == ["C"]
    assert read_placings(site, until=first.entry) == placings != read_placings(site)
    check(site, upload(valve("D")))
    assert (latest_run_with(site, ["A"]).number, latest_run_with(site, ["A", "D"])) == (2, None)
    with pytest.raises(BadInput, match="no run 9; the latest is 3"):
        read_run(site, 9)


def test_evidence_is_compared_with_its_run(site):
    run = check(site, PLANT).run
    state = {name: getattr(run, name) for name in ("site", "profile", "definitions")} | {
        "run": {"number": 1, "by": run.by, "at": run.at},
        "results": list(run.results(["A"])),
        "revisions": [revision.as_evidence() for revision in run.revisions()],
    }
    assert run_faults(site, state) == []
    forgeries = {
        "no run 2": lambda forged: forged["run"].update(number=2),
        "another author": lambda forged: forged["run"].update(by="approver"),
        "another profile": lambda forged: forged["profile"].update(name="lenient"),
        "result for A": lambda forged: forged["results"][0]["verdicts"].pop(),
        "record B": lambda forged: forged["revisions"][1]["record"].pop("mawp"),
    }
    for fault, forge in forgeries.items():
        forge(forged := copy.deepcopy(state))
        assert fault in run_faults(site, forged)[0]


def only_in_a_worker(parent, function, *arguments):
    assert os.getpid() != parent
    return function(*arguments)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_several_processes_give_the_same_results_and_the_same_json(site, monkeypatch, method):
    """Windows and macOS can only spawn. A worker that fails leaves its share to this process, which is refused it."""
    monkeypatch.setattr(workers, "START_METHOD", method)
    monkeypatch.setattr(checking, "BATCH", 2)
    monkeypatch.setattr(printing, "BATCH", 1)
    monkeypatch.setattr(printing, "BATCHES_HELD", 8)
    devices = [valve(f"PSV-{number}", f"{number + 1} m") for number in range(9)]
    with monkeypatch.context() as patch:
        patch.setattr(checking, "pack", partial(only_in_a_worker, os.getpid(), checking.pack))
        run = check(site, upload(*devices, headers=[header()]), processes=2).run
    assert list(run.verdicts()) == verdicts_from_scratch(site)
    expected = [run.trace(result).as_json(verdict) for result in run.results() for verdict in verdicts_of(result)]
    assert json.loads(b"".join(printing.json_pieces(run, 2)))["verdicts"] == expected


def test_the_share_of_a_worker_that_dies_is_still_done():
    parent = os.getpid()

    def square(number):
        if number == 3 and os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return number**2

    assert list(workers.work_through(square, range(7), 2)) == [0, 1, 4, 9, 16, 25, 36]


def test_the_ledger_takes_under_300_bytes_a_verdict(home):
    chance = random.Random(1)
    devices = [
        valve(f"PSV-{number}", f"{chance.uniform(0.2, 3):.2f} m", set_pressure=f"{chance.uniform(3, 10):.2f} barg")
        for number in range(500)
    ]
    with Site(home) as site:
        verdicts = sum(check(site, upload(*devices)).run.counts.values())
        size = (home / "ledger.db").stat().st_size
        check(site)
    assert size < 300 * verdicts
    assert (home / "ledger.db").stat().st_size < 1.01 * size
