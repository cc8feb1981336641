"""Writers that are killed, that race, or that lose their disk or their server."""

import itertools
import multiprocessing
import os
import resource
import signal
import sys

import pytest
from sqlalchemy import Engine, event

from checker.api import Site, check, list_runs, read_records, verify_ledger
from checker.ledger.errors import LedgerUnavailable, NoLedger
from tests.checker.registers import upload, valve

FORK = multiprocessing.get_context("fork")
REFUSED = 2


@pytest.fixture(autouse=True, scope="module")
def _warm(tmp_path_factory):
    """Loads all that a check needs once, and not in each forked writer."""
    with Site(tmp_path_factory.mktemp("warm")) as site:
        check(site, pair("warm"))


def pair(name):
    return upload(valve(f"{name}-a"), valve(f"{name}-b"))


def start(work, *arguments):
    process = FORK.Process(target=work, args=arguments)
    process.start()
    return process


def finish(process):
    process.join(120)
    process.kill()
    return process.exitcode


def whole_checks(home, db):
    """How many checks the ledger holds. It must verify, and hold each with both its records or not at all."""
    with Site(home, db) as site:
        found, runs, tags = verify_ledger(site.ledger), list_runs(site), read_records(site)
        assert found.sound, found.faults
        assert [run.number for run in runs] == list(range(len(runs), 0, -1))
        assert sorted(tag for run in runs for tag in run.tags) == sorted(tags)
        assert len(tags) == 2 * len(runs)
        return len(runs)


def check_pair(home, db, name):
    with Site(home, db) as site:
        check(site, pair(name))


def check_until_killed(home, db, point):
    """Dies before or after its nth statement that changes anything."""
    passed = itertools.count(1)

    def die_in_turn(connection, cursor, statement, *_):
        is_change = statement.lstrip().startswith(("INSERT", "COMMIT", "CREATE", "PRAGMA wal_checkpoint"))
        if is_change and next(passed) == point:
            os.kill(os.getpid(), signal.SIGKILL)

    event.listen(Engine, "before_cursor_execute", die_in_turn)
    check_pair(home, db, f"killed-{point}")


def test_a_writer_killed_at_any_point_leaves_whole_checks_only(home, db):
    check_pair(home, db, "first")
    for point in itertools.count(1):
        code = finish(start(check_until_killed, home, db, point))
        held = whole_checks(home, db)
        if code == 0:
            break
        assert code == -signal.SIGKILL
    assert point > 10
    check_pair(home, db, "next")
    assert whole_checks(home, db) == held + 1


@pytest.mark.parametrize("point", [2, 14, 28])
def test_a_home_whose_first_writer_was_killed_is_fit_for_the_next(home, db, point):
    assert finish(start(check_until_killed, home, db, point)) == -signal.SIGKILL
    check_pair(home, db, "next")
    assert whole_checks(home, db) == 1


def test_eight_writers_racing_from_first_use_lose_nothing_and_leave_one_chain(home, db):
    barrier = FORK.Barrier(8)

    def race(writer):
        barrier.wait()
        for turn in range(2):
            check_pair(home, db, f"{writer}-{turn}")

    assert [finish(process) for process in [start(race, writer) for writer in range(8)]] == [0] * 8
    assert whole_checks(home, db) == 16
    assert len(list(home.glob("*.key"))) == 1


@pytest.mark.parametrize("room", [0, 40_000, 70_000])
def test_a_full_disk_stores_nothing_and_says_so(home, room):
    def check_without_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        with Site(home) as site, pytest.raises(LedgerUnavailable, match="make room"):
            check(site, upload(*(valve(f"PSV-{number}", f"{number + 1} m") for number in range(60))))
        sys.exit(REFUSED)

    check_pair(home, None, "first")
    assert finish(start(check_without_room)) == REFUSED
    assert whole_checks(home, None) == 1
    check_pair(home, None, "next")
    assert whole_checks(home, None) == 2


def test_a_first_check_that_fails_does_not_look_like_an_emptied_ledger(site):
    with pytest.raises(ZeroDivisionError):
        check(site, pair("failed"), progress=lambda *_: 1 / 0)
    with pytest.raises(NoLedger):
        verify_ledger(site.ledger)


def test_a_server_stopped_in_mid_run_loses_nothing_else_and_the_same_site_goes_on(home, postgresql, cluster):
    def stop_once_results_are_stored(stage, done, total):
        if stage == "Judging" and done:
            cluster.stop()

    with Site(home, postgresql) as site:
        check(site, pair("first"))
        try:
            with pytest.raises(LedgerUnavailable, match="run the command again"):
                check(site, pair("lost"), progress=stop_once_results_are_stored)
            with pytest.raises(LedgerUnavailable):
                check(site, pair("refused"))
        finally:
            cluster.start()
        check(site, pair("next"))
    assert whole_checks(home, postgresql) == 2
