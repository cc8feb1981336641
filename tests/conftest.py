"""Fixtures for all tests: a new site, the command line on it, and a throwaway PostgreSQL server."""

import gc
import sys

import pytest
from click.testing import CliRunner

from checker.cli import main
from checker.runs.workers import SELDOM
from checker.site import Site
from tests.postgresql import Cluster

SETTINGS = ("RELIEFCHECK_HOME", "RELIEFCHECK_DB", "RELIEFCHECK_UNITS", "RELIEFCHECK_SIGNER_PASSWORD")
LONG_FILES = (
    "test_revalidating.py",
    "test_manual.py",
    "test_story.py",
    "test_venting.py",
    "test_reporting.py",
    "test_toy_kind.py",
    "test_verdicts.py",
    "test_properties.py",
    "test_serve.py",
    "test_pdf.py",
    "test_package.py",
)


def pytest_configure(config):
    """Garbage is sought as seldom as in a command, and xdist hands the files out in the order of their collection."""
    gc.set_threshold(*SELDOM)
    config.option.loadscopereorder = False


def pytest_collection_modifyitems(items):
    """The long files go first, so that the workers end together."""
    places = {name: place for place, name in enumerate(LONG_FILES)}
    items.sort(key=lambda item: places.get(item.path.name, len(places)))


@pytest.fixture(scope="session")
def collect_if_grown():
    """A full search for garbage takes up to a second, so it waits until the heap has grown by half."""
    after_last = sys.getallocatedblocks()

    def collect():
        nonlocal after_last
        if sys.getallocatedblocks() > 1.5 * after_last:
            gc.collect()
            after_last = sys.getallocatedblocks()

    return collect


@pytest.fixture(autouse=True, scope="module")
def bounded_memory(collect_if_grown):
    collect_if_grown()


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
    yield (address := cluster.new_database())
    cluster.drop_database(address)


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request):
    """What to give as `--db`, once for each kind of database."""
    return request.getfixturevalue("postgresql") if request.param == "postgresql" else None


@pytest.fixture
def either_site(home, db):
    """An empty site, once on each kind of database."""
    with Site(home, db, "engineer") as opened:
        yield opened
