import pytest
from anyio.from_thread import start_blocking_portal
from argon2 import PasswordHasher, profiles
from starlette.testclient import TestClient

from checker.service.access import secrecy
from checker.service.web import long_routes
from checker.site import Site
from tests.checker.service.visiting import Clock, Team, Visitor


@pytest.fixture(autouse=True, scope="module")
def quick_hashes():
    """The real cost is seen by the tests that start `serve`."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(secrecy, "HASHER", PasswordHasher.from_parameters(profiles.CHEAPEST))
        yield


@pytest.fixture(autouse=True, scope="module")
def as_in_a_worker():
    """One event loop for all requests."""
    with start_blocking_portal() as portal, pytest.MonkeyPatch.context() as patch:
        patch.setattr(Visitor, "portal", portal)
        yield


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    """However busy the machine, no page becomes a job unless its test wants that."""
    monkeypatch.setattr(long_routes, "PATIENCE", 600)


@pytest.fixture
def clock():
    return Clock()


@pytest.fixture
def team(home, clock):
    """Accounts on an empty register. No job is done."""
    with Site(home, actor="keeper", clock=clock) as site:
        yield Team(site)


@pytest.fixture
def plant(team):
    """The same with a small plant, and with jobs being done."""
    with TestClient(team.app):
        yield team.add_plant()


@pytest.fixture
def either_team(home, db, clock):
    with Site(home, db, "keeper", clock=clock) as site:
        yield Team(site)
