"""`reliefcheck explain`."""

import shutil
from typing import TYPE_CHECKING

import click

from checker.cli.frame import pass_site
from checker.cli.options import units_option
from checker.cli.terminal import say, warn

if TYPE_CHECKING:
    from checker.site import Site


@click.command()
@click.argument("tag")
@click.argument("rule", required=False)
@click.option("--scenario", metavar="NAME", help="Only the verdicts of this scenario.")
@click.option("--run", type=click.IntRange(min=1), metavar="NUMBER", help="The run. [the latest that holds the tag]")
@units_option
@pass_site
def explain(site: "Site", tag: str, rule: str | None, scenario: str | None, run: int | None, units: str) -> None:
    """Print the calculation sheets behind a record's logged verdicts, or behind those of one rule.

    \b
      reliefcheck explain PSV-101 inlet-loss
      reliefcheck explain PSV-101 --scenario fire --units us
    """
    from checker.cli.verdicts import say_verdicts
    from checker.issuing import explaining
    from reports.calculation import as_text
    from reports.calculation.provenance import origin_of_record

    reading, sheets, notices = explaining.explain(site, tag, rule, scenario=scenario, run=run, units=units)
    for notice in notices:
        warn(notice)
    say(f"{tag} in run {reading.run_number}, profile {reading.state['profile']['name']}")
    say(origin_of_record(reading.revisions[tag]))
    if not sheets:
        say("Unchecked: no rule gave a verdict on this record.")
        return
    if len(sheets) > 1:
        say()
        say_verdicts(sorted((sheet.verdict for sheet in sheets), key=lambda verdict: verdict.severity), units)
    width = min(max(shutil.get_terminal_size((120, 0)).columns, 60), 120)
    for sheet in sheets:
        say(f"\n{'─' * width}\n{as_text(sheet, width)}")
    say("\nThe numbers in the formulas are in SI base units (Pa, m, kg, s, K), as they were computed.")
