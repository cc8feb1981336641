"""A site whose clock the test sets."""

from contextlib import contextmanager
from datetime import UTC, datetime

import pytest

from checker.site import Site
from rules.catalogue import definitions
from rules.errors import BadInput
from rules.judging import judge


class Calendar:
    def __init__(self):
        self.turn_to("2021-01-10")

    def turn_to(self, day):
        self.now = datetime.fromisoformat(f"{day}T12:00").replace(tzinfo=UTC)

    def __call__(self):
        return self.now


@pytest.fixture
def calendar():
    return Calendar()


@pytest.fixture
def site(home, calendar):
    with Site(home, actor="engineer", clock=calendar) as opened:
        yield opened


@pytest.fixture
def approver(site):
    return site.acting_as("approver")


@pytest.fixture
def refused(site):
    """Expects a refusal with these words, after which the ledger is as it was."""

    @contextmanager
    def expecting(words):
        size = site.ledger.size
        with pytest.raises(BadInput, match=words):
            yield
        assert site.ledger.size == size

    return expecting


@pytest.fixture
def revise_rule(monkeypatch):
    """Installs the next version of a rule."""

    def revise(name):
        rule = definitions()["rules"][name]
        monkeypatch.setitem(rule, "version", rule["version"] + 1)
        judge._programs.cache_clear()

    yield revise
    judge._programs.cache_clear()
