"""`reliefcheck revalidation` and `as-of`."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.options import (
    DAY,
    NUMBER,
    as_of_option,
    list_unless_step,
    reason_option,
    write_pdf,
)
from checker.cli.frame import pass_site
from checker.cli.options import FILE, check_pdf, json_option, pdf_option, units_option
from checker.cli.terminal import ProgressLine, say, say_json, say_table
from reports.wording import counted, listed, moment, skipped_notice
from rules.engine.verdict import STATUSES
from rules.errors import BadInput

if TYPE_CHECKING:
    from checker.revalidation.past import PastState
    from checker.revalidation.schedule import Due
    from checker.revalidation.signing import Review
    from checker.site import Site

unit_option = click.option("--unit", "plant_unit", metavar="NAME", help="A plant unit. [the whole site]")
run_option = click.option("--run", type=NUMBER, metavar="NUMBER", help="The run. [the latest that covers it]")
MOST_FINDINGS = 40


@click.group(invoke_without_command=True)
@as_of_option
@json_option
@click.pass_context
def revalidation(context: click.Context, /, **options: Any) -> None:
    """Show which plant units are due for revalidation, or sign one off.

    \b
      reliefcheck revalidation
      reliefcheck revalidation sign --reason "Five-yearly review" --pdf revalidation.pdf
    """
    list_unless_step(context, _list, options)


@revalidation.command()
@unit_option
@run_option
@json_option
@pass_site
def preview(site: "Site", plant_unit: str | None, run: int | None, as_json: bool) -> None:
    """Show what a sign-off would cover, and what stands in its way."""
    from checker.revalidation.signing import review_signoff

    review = review_signoff(site, plant_unit=plant_unit, run=run)
    if as_json:
        say_json(review.as_json())
        return
    _say_review(review, None)
    say(f"To sign off for {review.plant_unit or 'the site'}: {counted(len(review.tags), 'record')}, {review.summary}.")
    if review.stale:
        say(f"It needs a check first. {' '.join(review.stale)} `revalidation sign --check` runs one.")
    for sentence in review.barred:
        say(sentence)


@revalidation.command()
@unit_option
@run_option
@click.option("--check", "checks", is_flag=True, help="First check the register under the profile in force.")
@click.option("--reason", required=True, metavar="TEXT", help="What was reviewed, and why. The report quotes it.")
@pdf_option
@units_option
@pass_site
def sign(site: "Site", checks: bool, reason: str, pdf: Path | None, units: str, **scope: Any) -> None:
    """Sign off the site or a plant unit against a run that is current."""
    from checker.revalidation.signing import review_signoff, sign_off
    from checker.runs.checking import check
    from checker.runs.profile_in_force import profile_in_force

    check_pdf(pdf)
    with site.writing():
        if checks:
            check(site, profile=profile_in_force(site), progress=ProgressLine())
        review = review_signoff(site, **scope)
        signoff = sign_off(site, reason, **scope)
    _say_review(review, MOST_FINDINGS)
    extent = f"{signoff.plant_unit or 'the site'}, {counted(signoff.records, 'record')}"
    say(f"Revalidation {signoff.number}: {extent}, signed off against run {signoff.run}, with {review.summary}.")
    if pdf:
        from checker.issuing.of_revalidation import revalidation_evidence

        write_pdf(site, revalidation_evidence(site, signoff.number, units), pdf, units)


@revalidation.command()
@click.argument("number", type=NUMBER, required=False)
@click.option("-o", "--output", type=FILE, required=True, metavar="OUT", help="A signed .pdf, or .html.")
@units_option
@pass_site
def report(site: "Site", number: int | None, output: Path, units: str) -> None:
    """Write the report of a revalidation, the latest by default."""
    from checker.issuing import check_destination, write_issued
    from checker.issuing.of_revalidation import revalidation_evidence

    check_destination(output)
    if output.suffix.lower() == ".xlsx":
        raise BadInput("A revalidation report is a .pdf or an .html file. `reliefcheck report` writes a workbook.")
    issued = write_issued(site, revalidation_evidence(site, number, units), output, units, ProgressLine())
    say(f"Wrote {output}: {'signed' if issued.form == 'pdf' else 'not signed'}.")


@revalidation.command()
@click.argument("years", type=int)
@unit_option
@reason_option
@pass_site
def interval(site: "Site", years: int, plant_unit: str | None, reason: str) -> None:
    """Set the years between revalidations, five until it is set."""
    from checker.revalidation.schedule import set_interval

    set_interval(site, years, reason, plant_unit=plant_unit)
    say(f"{plant_unit or 'The site'} is revalidated every {counted(years, 'year')}.")


@click.command("as-of")
@click.argument("day", type=DAY, metavar="DATE")
@click.option("--tag", "tags", multiple=True, metavar="TAG", help="Show this record in full. May be repeated.")
@units_option
@json_option
@pass_site
def as_of(site: "Site", day: date, tags: tuple[str, ...], units: str, as_json: bool) -> None:
    """Show how the site stood at the end of a day, in UTC. Nothing is judged again.

    \b
      reliefcheck as-of 2027-06-30 --tag PSV-303
    """
    from checker.cli.changing.findings import say_findings
    from checker.cli.changing.proposals import say_proposals
    from checker.cli.verdicts import counts_in_words
    from checker.revalidation.past import state_as_of

    state = state_as_of(site, day, tags or None)
    if as_json:
        say_json(state.as_json())
        return
    counts = Counter(verdict.status for verdict in state.verdicts)
    standing = counts_in_words({status: counts[status] for status in STATUSES})
    say(f"At the end of {day}: {counted(len(state.revisions), 'record')} in service, with {standing}.")
    if state.not_judged:
        say(f"Not yet judged in that revision: {listed(state.not_judged)}.")
    if tags:
        _say_records(state, units)
    if state.findings:
        say()
        say_findings(state.findings)
    if state.proposals:
        say()
        say_proposals(state.proposals)
    if state.revalidations and not tags:
        say()
        _say_due(state.revalidations)
    if state.run:
        say(f"\nThe latest run by then: `reliefcheck report --run {state.run} -o OUT.pdf`.")


def _say_review(review: "Review", most: int | None) -> None:
    from checker.cli.changing.findings import say_findings

    if review.findings:
        say_findings(review.findings, most)
    if review.unchecked:
        say(f"Unchecked, with no verdict: {listed(review.unchecked)}.")
    if review.skipped:
        say(skipped_notice(review.skipped))


def _say_records(state: "PastState", units: str) -> None:
    from checker.cli.verdicts import say_verdicts
    from checker.register.differences import field_changes

    for tag, revision in state.revisions.items():
        say(f"\n{tag}, revision {revision.number}, {moment(revision.at)}, {revision.by}")
        say_table(
            ("Field", "Value"), ((path, text) for path, _, text in field_changes(None, revision.record)), indent=2
        )
    say()
    say_verdicts(state.verdicts, units)


def _say_due(lines: Iterable["Due"]) -> None:
    def row(line: "Due") -> tuple[object, ...]:
        last = f"{line.last.day}, {line.last.by}, revalidation {line.last.number}" if line.last else ""
        return line.plant_unit or "(none)", line.records, line.standing, line.due or "", line.years, last

    headings = ("Plant unit", "Records", "State", "Due", "Years", "Last signed off")
    say_table(headings, map(row, lines), right=("Records", "Years"))


def _list(site: "Site", as_of: date | None, as_json: bool) -> None:
    from checker.revalidation.schedule import revalidations_due

    lines = revalidations_due(site, as_of=as_of)
    if as_json:
        say_json({"units": lines})
    elif lines:
        _say_due(lines)
    else:
        say("The register is empty, so nothing is due.")
