"""The tests of relief devices."""

import datetime
from typing import Any

from checker import api
from checker.service.access.roles import ENGINEER, READ
from checker.service.api.answers import Verdict
from checker.service.api.conventions import Answer, Order, Page, Paging, Tags, api_routes
from checker.service.errors import looking_up
from checker.service.web.client import CurrentClient
from checker.service.web.long_routes import Long

routes = api_routes("Tests")


class NewTest(Order):
    """A test or overhaul of a device."""

    tag: str
    date: datetime.date
    by: str
    """The tester."""
    work: str
    result: str
    as_received_pressure: str | None = None
    """With its unit, such as `10.2 barg`."""


class RecordedTest(Answer):
    """The run that judged the test, and the verdicts of `test-due` and `pop-test`."""

    tag: str
    date: datetime.date
    run: int
    verdicts: list[Verdict]


@routes.post("/tests", ENGINEER, status_code=201, response_model=RecordedTest, long=Long("change", "Recording a test"))
def record_test(client: CurrentClient, order: NewTest) -> Any:
    """Records a test without a proposal, and checks the device."""
    recorded = api.record_test(
        client.site,
        order.tag,
        day=order.date,
        tester=order.by,
        work=order.work,
        result=order.result,
        as_received=order.as_received_pressure,
    )
    return recorded._asdict() | {"verdicts": [verdict.as_json() for verdict in recorded.verdicts]}


@routes.get("/tests/due", READ, response_model=Page[api.TestDue])
def tests_due(
    client: CurrentClient,
    window: Paging,
    tag: Tags = None,
    plant_unit: str | None = None,
    until: datetime.date | None = None,
) -> Any:
    """When each device's next test falls due, the most pressing first."""
    with looking_up():
        tags = tuple(tag) if tag else None
        return window.of(
            client.service.until_next_write(api.list_tests_due, tags=tags, plant_unit=plant_unit, by=until)
        )
