"""`reliefcheck check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.frame import pass_site
from checker.cli.importing import tell_import
from checker.cli.options import (
    FILE,
    check_pdf,
    json_option,
    mapping_option,
    pdf_option,
    profile_option,
    skip_bad_option,
    units_option,
)
from checker.cli.terminal import ProgressLine, say, warn
from reports.wording import counted, listed, skipped_notice

if TYPE_CHECKING:
    from checker.runs.checking import Checked
    from checker.site import Site

SHORT_TABLE = 20


@click.command()
@click.argument("files", nargs=-1, type=FILE, metavar="[FILE]...")
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Judge only this record. May be repeated.")
@profile_option
@click.option("--strict", is_flag=True, help="Exit with 1 on a fail, review or incomplete that nobody has accepted.")
@pdf_option
@json_option
@click.option("--all", "show_all", is_flag=True, help="List every verdict, not only the worst findings.")
@units_option
@skip_bad_option
@mapping_option
@click.option("--afresh", is_flag=True, help="Work out unchanged records again, instead of reusing their results.")
@pass_site
def check(
    site: "Site",
    files: tuple[Path, ...],
    tags: tuple[str, ...],
    strict: bool,
    pdf: Path | None,
    as_json: bool,
    show_all: bool,
    units: str,
    **options: Any,
) -> None:
    """Take in the files, judge their records with their neighbours, and log the run.

    With no file, judge the whole register.

    \b
      reliefcheck check register.yaml --pdf report.pdf
      reliefcheck check --tag PSV-101 --units us
    """
    from checker.findings.acceptances import has_unaccepted_findings
    from checker.runs import checking
    from checker.runs.printing import json_pieces
    from checker.runs.workers import usable_cores

    check_pdf(pdf)
    progress = ProgressLine()
    checked = checking.check(
        site, files, tags=tags, progress=progress, processes=usable_cores(), may_be_empty=not strict, **options
    )
    if checked.imported:
        tell_import(checked.imported, warn)
    if as_json:
        for piece in json_pieces(checked.run, usable_cores()):
            click.echo(piece, nl=False)
    else:
        _print_table(site, checked, units, show_all or bool(tags))
    if checked.run.skipped:
        warn(f"Warning: {skipped_notice(checked.run.skipped)} See `reliefcheck skipped`.")
    if pdf:
        from checker.issuing import write_report

        write_report(site, pdf, run=checked.run.number, units=units, progress=progress)
        say(f"Signed report: {pdf}", err=as_json)
    if not checked.run.records and not checked.imported:
        warn(f"The register in {site.database.name} is empty. Give a file to check, or the right --home.")
    if strict and has_unaccepted_findings(site, checked.placings):
        sys.exit(1)


def _print_table(site: "Site", checked: "Checked", units: str, show_all: bool) -> None:
    from checker.cli.verdicts import counts_in_words, say_verdicts
    from checker.findings.acceptances import acceptances_in_force
    from checker.runs.latest_results import worst_verdicts
    from rules.engine.verdict import OPEN_STATUSES

    run = checked.run
    findings = sum(run.counts[status] for status in OPEN_STATUSES)
    shown = worst_verdicts(site, checked.placings, None if show_all else min(findings, SHORT_TABLE))
    if shown:
        say_verdicts(shown, units)
        if findings > len(shown):
            say(f"... and {counted(findings - len(shown), 'more finding')}; --all lists every verdict.")
        say()
    scope = f"Run {run.number}, profile {run.profile_name}, {counted(run.records, 'record')}"
    say(f"{scope}: {counts_in_words(run.counts)}.")
    if accepted := len(acceptances_in_force(site, {placing.tag for placing in checked.placings})):
        say(f"Accepted, which changes no verdict: {counted(accepted, 'finding')}; see `reliefcheck findings`.")
    if run.unchecked:
        say(f"Unchecked, with no verdict: {listed(run.unchecked)}.")
    if findings:
        say("`reliefcheck explain TAG RULE` shows a calculation.")
    if run.counts["incomplete"]:
        say("`reliefcheck missing` shows what to collect next.")
