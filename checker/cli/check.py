"""`reliefcheck check`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.frame import pass_site
from checker.cli.importing import tell_import
from checker.cli.options import (
    check_pdf,
    files_argument,
    json_option,
    keep_approved_option,
    mapping_option,
    pdf_option,
    skip_bad_option,
    units_option,
)
from checker.cli.terminal import ProgressLine, say, warn
from reports.wording import counted, listed, skipped_notice

if TYPE_CHECKING:
    from collections.abc import Container

    from checker.findings.acceptances import Key
    from checker.runs.checking import Checked
    from checker.site import Site

MOST_SHOWN, MOST_SEARCHED = 12, 5


@click.command()
@files_argument()
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Judge only this record. May be repeated.")
@click.option(
    "--profile", metavar="NAME|FILE", help="standard, norsok, or a TOML file. [standard, or as `policy` sets]"
)
@click.option("--strict", is_flag=True, help="Exit with 1 on a fail, review or incomplete that nobody has accepted.")
@pdf_option
@json_option
@click.option("--all", "show_all", is_flag=True, help="List every concern and every verdict.")
@units_option
@skip_bad_option
@keep_approved_option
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
        _print_run(site, checked, units, show_all or bool(tags))
    if checked.notice:
        warn(f"Note: {checked.notice}")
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


def _print_concerns(site: "Site", checked: "Checked", accepted: "Container[Key]", units: str, most: int | None) -> str:
    """Prints the gravest that are not wholly accepted, and returns their count in words."""
    from checker.cli.verdicts import say_concern
    from checker.concerns.best_remedy import best_remedies
    from checker.runs.latest_results import open_verdicts
    from reports.sentences import concerns_in_words, summary, usual_remedy
    from rules.engine.grading import Grading
    from rules.judging.concerns import group_findings

    run, rules = checked.run, checked.run.definitions["rules"]
    grouped = group_findings(open_verdicts(site, checked.placings), Grading(rules))
    concerns = [each for each in grouped if not all(verdict.key in accepted for verdict in each.verdicts)]
    shown = concerns[:most]
    records = {revision.tag: revision.record for revision in run.revisions({concern.tag for concern in shown})}
    remedies = best_remedies(shown[:MOST_SEARCHED], lambda tag: run, units)
    for concern in shown:
        say_concern(concern, summary(concern, records, units), remedies.get(concern.id) or usual_remedy(concern, rules))
    if len(concerns) > len(shown):
        say(f"... and {counted(len(concerns) - len(shown), 'more concern')}; `reliefcheck concerns` lists them.\n")
    return concerns_in_words(concerns) if concerns else ""


def _print_run(site: "Site", checked: "Checked", units: str, show_all: bool) -> None:
    from checker.cli.verdicts import counts_in_words, say_verdicts
    from checker.findings.acceptances import acceptances_of
    from checker.runs.latest_results import verdicts_at

    run, accepted = checked.run, acceptances_of(site, checked.placings)
    concerns = _print_concerns(site, checked, accepted, units, None if show_all else MOST_SHOWN)
    if show_all:
        say_verdicts(sorted(verdicts_at(site, checked.placings), key=lambda verdict: verdict.severity), units)
        say()
    if concerns:
        say(f"{concerns}.")
    scope = f"Run {run.number}, profile {run.profile_name}, {counted(run.records, 'record')}"
    say(f"{scope}: {counts_in_words(run.counts)}.")
    if accepted:
        say(f"Accepted, which changes no verdict: {counted(len(accepted), 'finding')}; see `reliefcheck findings`.")
    if run.unchecked:
        say(f"Unchecked, with no verdict: {listed(run.unchecked)}.")
    if concerns:
        say("`reliefcheck explain TAG RULE` shows a calculation.")
    if run.counts["incomplete"]:
        say("`reliefcheck missing` shows what to collect next.")
