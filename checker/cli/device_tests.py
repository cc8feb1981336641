"""`reliefcheck record-test` and `tests-due`."""

from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.options import DAY
from checker.cli.documents import content_of
from checker.cli.frame import pass_site
from checker.cli.options import FILE, json_option
from checker.cli.terminal import say, say_json, say_table

if TYPE_CHECKING:
    from checker.site import Site


@click.command()
@click.argument("tag")
@click.option("--date", "day", type=DAY, required=True, help="The day of the test.")
@click.option("--tester", required=True, metavar="NAME", help="Who did it.")
@click.option("--work", required=True, metavar="TEXT", help="What was done.")
@click.option("--result", required=True, metavar="TEXT", help="What was found.")
@click.option("--as-received", metavar="PRESSURE", help="Where it opened before any cleaning, such as '10.2 barg'.")
@click.option("--attach", "files", type=FILE, multiple=True, metavar="FILE", help="Its certificate. May be repeated.")
@json_option
@pass_site
def record_test(site: "Site", tag: str, files: tuple[Path, ...], as_json: bool, **test: Any) -> None:
    """Record a test of a relief device, and judge it. It needs no proposal.

    \b
      reliefcheck record-test PSV-101 --date 2024-05-14 --tester "Valve shop" \\
        --work "Pop test and overhaul" --result Passed --as-received "10.1 barg"
    """
    from checker.device_tests import recording

    recorded = recording.record_test(site, tag, documents=[(file.name, content_of(file)) for file in files], **test)
    if as_json:
        verdicts = [verdict.as_json() for verdict in recorded.verdicts]
        say_json({"tag": tag, "date": recorded.date, "run": recorded.run, "verdicts": verdicts})
    else:
        say(f"The test of {recorded.date} is recorded on {tag}, and judged in run {recorded.run}.")
        say_table(("Status", "Rule", "Note"), ((each.status, each.rule, each.reason) for each in recorded.verdicts))


@click.command()
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Only this device. May be repeated.")
@click.option("--plant-unit", metavar="NAME", help="Only this plant unit's devices.")
@click.option("--until", "by", type=DAY, help="Only what is due by this day, or has no date.")
@json_option
@pass_site
def tests_due(site: "Site", tags: tuple[str, ...], plant_unit: str | None, by: date | None, as_json: bool) -> None:
    """List when each device's next test falls due, the most pressing first.

    \b
      reliefcheck tests-due --until 2031-06-30
    """
    from checker.device_tests.schedule import list_tests_due
    from rules.records.dates import write_interval

    found = list_tests_due(site, tags=tags or None, plant_unit=plant_unit, by=by)
    if as_json:
        say_json({"tests_due": list(map(asdict, found))})
    elif found:
        rows = (
            (
                each.state,
                each.tag,
                each.plant_unit,
                each.last_test or "",
                write_interval(each.months) if each.months else "",
                each.due or "",
                "" if each.days_left is None else each.days_left,
            )
            for each in found
        )
        say_table(
            ("State", "Tag", "Plant unit", "Last test", "Interval", "Due", "Days left"), rows, right=("Days left",)
        )
    elif by:
        say(f"No test is due by {by}.")
    else:
        say("No device here has a test or a test interval. `reliefcheck record-test` records a test.")
