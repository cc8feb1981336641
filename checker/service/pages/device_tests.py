"""A device's tests, the form that records one, and what falls due across the site."""

from starlette.responses import Response

from checker import api
from checker.device_tests.recording import TEST_RULES
from checker.runs.latest_results import plant_units
from checker.service.access.roles import ENGINEER, READ
from checker.service.current_record import read_current_record
from checker.service.pages.paging import PageNumber, listing
from checker.service.web.answers import attempt, page, redirect
from checker.service.web.client import CurrentClient
from checker.service.web.long_routes import Long
from checker.service.web.routing import Routes
from checker.service.web.templating import address
from rules.records import as_typed

routes = Routes()


@routes.get("/tests", READ)
def tests_due(client: CurrentClient, number: PageNumber = 1, unit: str = "") -> Response:
    """Every device whose tests are kept, the most pressing first."""
    found = client.service.until_next_write(api.list_tests_due, plant_unit=unit or None)
    units = client.service.until_next_write(plant_units)
    return page(client, "findings/tests-due", listing=listing(found, number), plant_units=units)


@routes.get("/equipment/tests", READ)
def of_device(client: CurrentClient, tag: str) -> Response:
    """A device's tests, latest first."""
    found = read_current_record(client.service, tag, client.units)
    tests = sorted(as_typed(found.revision.record).get("tests", ()), key=lambda test: test.get("date", ""))
    return page(
        client,
        "equipment/tests",
        equipment=found,
        tag=found.standing.tag,
        tab="tests",
        tests=tests[::-1],
        verdicts=[verdict for verdict in found.verdicts if verdict.rule in TEST_RULES],
        documents=api.list_documents(client.site, tags=[tag]),
    )


@routes.post("/equipment/tests", ENGINEER, uploads=True, long=Long("change", "Recording a test"))
def record_test(client: CurrentClient) -> Response:
    """Records a test, with its certificate."""
    tag = client.text("tag")

    def act() -> Response:
        recorded = api.record_test(
            client.site,
            tag,
            day=client.day("date", "the date of the test"),
            tester=client.text("tester"),
            work=client.text("work"),
            result=client.text("result"),
            as_received=client.text("as_received"),
            documents=client.files("files")["files"],
        )
        return redirect(client, address("/equipment/tests", tag=tag), f"The test of {recorded.date} is recorded.")

    return attempt(client, act, lambda: of_device(client, tag))
