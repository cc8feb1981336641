"""When each device's next test falls due."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from checker.register.revisions import read_records, require_tags
from checker.runs.profile_in_force import profile_in_force
from checker.site import Site
from checker.steps import moment_of
from rules.engine.entered import unknown_paths
from rules.judging import Record
from rules.judging.last_test import last_test
from rules.physics.days import add_months

SOON = 90
"""A test is `due` from this many days before its last day."""
STATES = ("overdue", "not known", "due", "current")


@dataclass(frozen=True)
class TestDue:
    """A device whose tests are kept."""

    __test__ = False

    tag: str
    plant_unit: str
    description: str
    state: str
    """One of `STATES`. It is `not known` where the date of the last test, or the interval, is not."""
    last_test: date | None
    result: str
    months: int | None
    """The interval."""
    due: date | None
    """The last day for the next test."""
    days_left: int | None


def list_tests_due(
    site: Site, *, tags: Collection[str] | None = None, plant_unit: str | None = None, by: date | None = None
) -> list[TestDue]:
    """The devices that the rule `test-due` judges, the most pressing first; with `by`, those due by that day."""
    with site.reading():
        require_tags(site, tags or ())
        records, settings, today = read_records(site, tags), profile_in_force(site)["values"], moment_of(site).day
    found = [
        _line(record, int(settings["test_interval_months"]), today)
        for record in records.values()
        if record["kind"] == "device"
        and (settings["tests_demanded"] or {"tests", "test_interval"} & {*record, *record.get("unknown", ())})
        and plant_unit in (None, record.get("plant_unit", ""))
    ]
    wanted = (line for line in found if not (by and line.due and line.due > by))
    return sorted(wanted, key=lambda line: (STATES.index(line.state), line.due or date.min, line.tag))


def _line(record: Record, usual_months: int, today: date) -> TestDue:
    test = record["tests"][position - 1] if (position := last_test(record)) else {}
    months = None if "test_interval" in unknown_paths(record) else record.get("test_interval", usual_months)
    last = date.fromisoformat(test["date"]) if "date" in test else None
    due = date.fromisoformat(add_months(test["date"], months)) if last and months else None
    left = (due - today).days if due else None
    state = "not known" if left is None else "overdue" if left < 0 else "due" if left <= SOON else "current"
    about = record["tag"], record.get("plant_unit", ""), record.get("description", "")
    return TestDue(*about, state, last, test.get("result", ""), months, due, left)
