"""`reliefcheck report`."""

from pathlib import Path
from typing import TYPE_CHECKING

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
@units_option
@pass_site
def report(site: "Site", output: Path, run: int | None, tags: tuple[str, ...], units: str) -> None:
    """Write a logged run as a report, and log that it was issued. Nothing is judged again.

    A dossier has every calculation sheet of its record, from the latest run that holds it.

    \b
      reliefcheck report -o site.pdf
      reliefcheck report -o psv-101.pdf --tag PSV-101 --units us
    """
    from checker.issuing import write_report
    from reports.coverage import notices
    from reports.shown_state import reading_of
    from reports.wording import counted

    issued = write_report(site, output, run=run, tags=tags, units=units, progress=ProgressLine())
    reading = reading_of(issued.evidence, units)
    for notice in notices(reading, issued.evidence["sections"]):
        warn(notice)
    signed = f"signed, {counted(issued.pages, 'page')}" if issued.form == "pdf" else "not signed"
    say(f"Wrote {output}: run {reading.run_number}, {signed}.")
