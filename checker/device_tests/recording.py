"""Recording a test. It changes nothing in the plant, so it needs no proposal."""

from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any, NamedTuple

from checker.changes.data_entry import enter_records
from checker.documents.attachments import attach_document
from checker.register.revisions import read_records, require_tags
from checker.register.settings import atmosphere_in, site_settings
from checker.runs.latest_results import read_placings, verdicts_at
from checker.site import Site
from checker.steps import Refused, moment_of, required_text
from rules.engine.verdict import Verdict
from rules.errors import BadInput
from rules.phrases import capitalised
from rules.records import RecordError, parse_record
from rules.records.labels import label_of

TEST_RULES = ("test-due", "pop-test")


class RecordedTest(NamedTuple):
    """The run that judged the device with its new test, and what the rules on tests found."""

    tag: str
    date: date
    run: int
    verdicts: list[Verdict]


def record_test(
    site: Site,
    tag: str,
    *,
    day: date,
    tester: str,
    work: str,
    result: str,
    as_received: str | None = None,
    documents: Iterable[tuple[str, bytes]] = (),
) -> RecordedTest:
    """Adds a test to a device, attaches the documents to it and checks the device, or does nothing.

    `as_received` is the pressure at which it opened before any cleaning, with its unit, such as `10.2 barg`.
    """
    # The site's own date may be a day ahead of UTC.
    if day > moment_of(site).day + timedelta(days=1):
        raise BadInput(f"The date of the test, {day}, is in the future. Nothing was stored.")
    typed = {
        "date": day.isoformat(),
        "by": required_text(tester, "the tester's name"),
        "work": required_text(work, "the work that was done"),
        "result": required_text(result, "the result"),
    }
    if as_received and as_received.strip():
        typed["as_received_pressure"] = as_received
    with site.writing():
        require_tags(site, [tag])
        device = read_records(site, [tag])[tag]
        if device["kind"] != "device":
            raise BadInput(f"{tag} is no relief device, so it has no tests. Nothing was stored.")
        test, earlier = _parsed(site, tag, typed), device.get("tests", [])
        if test in earlier:
            raise Refused(f"{tag} already has this test of {day}. Nothing was stored.")
        enter_records(site, [device | {"tests": [*earlier, test]}], f"the test of {day} by {test['by']}")
        for name, content in documents:
            attach_document(site, name, content, tag=tag, test=day)
        placing = read_placings(site, [tag])[tag]
        verdicts = [verdict for verdict in verdicts_at(site, [placing]) if verdict.rule in TEST_RULES]
    return RecordedTest(tag, day, placing.run, verdicts)


def _parsed(site: Site, tag: str, typed: dict[str, str]) -> dict[str, Any]:
    try:
        record = parse_record("device", {"tag": tag, "tests": [typed]}, atmosphere_in(site_settings(site)))
    except RecordError as error:
        faults = (f"{_label(path)}: {message}." for path, message in error.faults)
        raise BadInput(" ".join([*faults, "Nothing was stored."])) from error
    test: dict[str, Any] = record["tests"][0]
    if lacking := [name for name in typed if name not in test]:
        raise BadInput(f"{_label(f'tests.1.{lacking[0]}')}: “{typed[lacking[0]]}” says nothing. Nothing was stored.")
    return test


def _label(path: str) -> str:
    return capitalised(label_of(path, kind="device").removesuffix(" of test 1"))
