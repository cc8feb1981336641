"""`reliefcheck report` and `reliefcheck countersign`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.frame import pass_site
from checker.cli.options import FILE, units_option
from checker.cli.terminal import ProgressLine, say, warn

if TYPE_CHECKING:
    from checker.site import Site


@click.command()
@click.option("-o", "--output", type=FILE, required=True, metavar="OUT", help="A signed .pdf, or .html or .xlsx.")
@click.option("--run", type=click.IntRange(min=1), metavar="NUMBER", help="The run to show. [the latest]")
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Write this record's dossier. May be repeated.")
@click.option("--unit", "plant_unit", metavar="NAME", help="Report on one plant unit. [the whole site]")
@click.option(
    "--sheets",
    type=click.Choice(["worst", "all", "none"]),
    help="Which calculation sheets to add. [worst; in a dossier, the main ones]",
)
@click.option("--document-number", metavar="TEXT", help="Your own number for it. [as last given for this scope]")
@click.option("--revision", metavar="TEXT", help="Its revision. [the next, if its content has changed]")
@units_option
@pass_site
def report(site: "Site", /, output: Path, units: str, **options: Any) -> None:
    """Write a logged run as a report, and log that it was issued. Nothing is judged again.

    The site report is the design basis of every device. A dossier has the data sheet and the calculations of one
    record, from the latest run that holds it.

    \b
      reliefcheck report -o site.pdf
      reliefcheck report -o crude.pdf --unit Crude --document-number 10-PR-001
      reliefcheck report -o psv-101.pdf --tag PSV-101 --units us
    """
    from checker.issuing import write_report
    from reports.coverage import notices
    from reports.document.title_block import reference_of
    from reports.shown_state import reading_of
    from reports.wording import counted

    issued = write_report(site, output, units=units, progress=ProgressLine(), **options)
    reading = reading_of(issued.evidence, units)
    for notice in notices(reading, issued.evidence["sections"]):
        warn(notice)
    signed = f"signed, {counted(issued.pages, 'page')}" if issued.form == "pdf" else "not signed"
    say(f"Wrote {output}: run {reading.run_number}, {signed}. It is {reference_of(issued.evidence)}.")


@click.command()
@click.argument("step", type=click.Choice(["checked", "approved"]))
@click.option("--run", type=click.IntRange(min=1), metavar="NUMBER", help="The run that you reviewed. [the latest]")
@click.option("--unit", "plant_unit", metavar="NAME", help="Only this plant unit. [all that the run holds]")
@click.option("--reason", required=True, metavar="TEXT", help="What you reviewed.")
@pass_site
def countersign(site: "Site", step: str, run: int | None, plant_unit: str | None, reason: str) -> None:
    """Log that you have checked or approved a run. Its reports then name you.

    Whoever ran it has prepared it, and can do neither.

    \b
      reliefcheck --by "A. Checker" countersign checked --reason "Inputs compared with the drawings"
    """
    from checker.issuing import countersigning

    given = countersigning.countersign(site, step, reason, run=run, plant_unit=plant_unit)
    scope = f" for {given.plant_unit}" if given.plant_unit else ""
    say(f"Run {given.run} is {step}{scope} by {given.by}. Issue its report again to show that.")
