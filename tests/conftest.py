"""Fixtures for all tests: a new site, the command line on it, and a throwaway PostgreSQL server."""

import pytest
from click.testing import CliRunner

from checker.cli import main
from checker.site import Site
from tests.postgresql import Cluster

SETTINGS = ("RELIEFCHECK_HOME", "RELIEFCHECK_DB", "RELIEFCHECK_UNITS", "RELIEFCHECK_SIGNER_PASSWORD")


@pytest.fixture(autouse=True, scope="session")
def own_environment():
    """A developer's own settings must never lead a test to a real ledger."""
    with pytest.MonkeyPatch.context() as patch:
        for name in SETTINGS:
            patch.delenv(name, raising=False)
        yield


@pytest.fixture
def home(tmp_path):
    return tmp_path / "home"


@pytest.fixture
def site(home):
    """An empty site on SQLite."""
    with Site(home, actor="engineer") as opened:
        yield opened


@pytest.fixture
def cli(home):
    """Runs a command in this process, on the home of `site`, and checks its exit code (`code=None`: any)."""

    def run(*arguments, code=0, by="engineer", db=None):
        before = ["--home", home, "--by", by, *(["--db", db] if db else [])]
        result = CliRunner().invoke(main, [str(each) for each in (*before, *arguments)], catch_exceptions=False)
        assert code in (None, result.exit_code), f"exit code {result.exit_code}:\n{result.output}"
        return result

    return run


@pytest.fixture(scope="session")
def cluster():
    with Cluster() as started:
        yield started


@pytest.fixture
def postgresql(cluster):
    """The address of an empty PostgreSQL database."""
    return cluster.new_database()


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request):
    """What to give as `--db`, once for each kind of database."""
    return request.getfixturevalue("postgresql") if request.param == "postgresql" else None


@pytest.fixture
def either_site(home, db):
    """An empty site, once on each kind of database."""
    with Site(home, db, "engineer") as opened:
        yield opened
