"""`reliefcheck moc`, `propose` and `retire`: the ways into the register besides an import."""

import sys
from collections.abc import Callable, Sequence
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from checker.cli.changing.options import DAY, reason_option, trial_profile_option, write_pdf
from checker.cli.frame import pass_site
from checker.cli.options import (
    check_pdf,
    files_argument,
    json_option,
    keep_approved_option,
    mapping_option,
    pdf_option,
    units_option,
)
from checker.cli.terminal import ProgressLine, say, say_json, say_table, warn
from reports.wording import counted, listed, situation

if TYPE_CHECKING:
    from checker.changes.assessment import Assessment, Change
    from checker.site import Site

MOST_FIELDS = 40
MOST_MOVES = 12

all_option = click.option("--all", "show_all", is_flag=True, help="List every field and verdict, however many.")


def change_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The arguments that describe a change, and how to show it."""
    files = files_argument()
    remove = click.option("--remove", multiple=True, metavar="TAG", help="Retire this record or item. May be repeated.")
    for option in (
        mapping_option,
        keep_approved_option,
        units_option,
        all_option,
        json_option,
        pdf_option,
        trial_profile_option,
        remove,
        files,
    ):
        command = option(command)
    return command


@click.command()
@change_options
@pass_site
def moc(
    site: "Site", profile: str | None, pdf: Path | None, as_json: bool, show_all: bool, units: str, **change: Any
) -> None:
    """Show what a change would do, to its neighbours too. The register stays as it is.

    The files hold the new and the changed records, each whole. Exits with 1 if the change brings a fail, review or
    incomplete, makes one worse, or drops a scenario, a run of pipe or an item's protection.

    \b
      reliefcheck moc longer-inlet.yaml --pdf change.pdf
      reliefcheck moc --remove PSV-102
    """
    from checker.changes.assessment import assess_change

    check_pdf(pdf)
    assessment = assess_change(site, _read_change(site, **change), profile=profile, progress=ProgressLine())
    if as_json:
        say_json(assessment.as_json())
        warn_of(assessment, assessment.dropped)
    else:
        say_assessment(assessment, units, show_all)
        say("Nothing was applied." + " `reliefcheck propose` saves it for approval." * (not assessment.is_empty))
    if pdf:
        from checker.issuing.of_change import change_evidence

        write_pdf(site, change_evidence(site, assessment, units=units), pdf, units, err=as_json)
    sys.exit(int(assessment.does_harm))


@click.command()
@click.option("--title", required=True, metavar="TEXT", help="The change in a line.")
@click.option("--basis", required=True, metavar="TEXT", help="The technical basis for it.")
@click.option("--impact", required=True, metavar="TEXT", help="Its impact on safety and health.")
@click.option("--procedures", required=True, metavar="TEXT", help="The changes to operating procedures.")
@click.option("--period", default="", metavar="TEXT", help="The time period for it. Needed without --until.")
@click.option("--until", "ends", type=DAY, help="The last day of a temporary change.")
@click.option("--authorisation", "--authorization", required=True, metavar="TEXT", help="Whose approval it needs.")
@click.option("--moc-number", default="", metavar="TEXT", help="Its number in the site's own MOC system.")
@change_options
@pass_site
def propose(
    site: "Site",
    title: str,
    moc_number: str,
    ends: date | None,
    profile: str | None,
    pdf: Path | None,
    as_json: bool,
    show_all: bool,
    units: str,
    **given: Any,
) -> None:
    """Judge a change and save it as a numbered proposal, for somebody else to approve or reject.

    \b
      reliefcheck propose wider-inlet.yaml --title "Wider inlet for PSV-303" \\
        --basis "Inlet loss is over 3 %" --impact "Less risk of chatter" \\
        --procedures None --period Permanent --authorisation "Plant manager"
    """
    from checker.changes import deciding
    from checker.changes.proposals import CONSIDERATIONS, read_assessment

    check_pdf(pdf)
    considerations = {name: given.pop(name) for name in CONSIDERATIONS}
    change = _read_change(site, **given)
    proposal = deciding.propose(
        site,
        change,
        title=title,
        considerations=considerations,
        ends=ends,
        profile=profile,
        moc_number=moc_number,
        progress=ProgressLine(),
    )
    assessment = read_assessment(site, proposal)
    if as_json:
        say_json(proposal.as_json() | assessment.as_json())
        warn_of(assessment, assessment.dropped)
    else:
        say_assessment(assessment, units, show_all)
        say(f"Saved as proposal {proposal.number}. Somebody else can now approve or reject it.")
    if pdf:
        from checker.issuing.of_change import proposal_evidence

        write_pdf(site, proposal_evidence(site, proposal.number, units), pdf, units, err=as_json)


@click.command()
@click.argument("tags", nargs=-1, required=True, metavar="TAG...")
@reason_option
@pass_site
def retire(site: "Site", tags: tuple[str, ...], reason: str) -> None:
    """Take equipment out of service without a proposal. Its history stays.

    To see the effect first, or to have it approved, use `moc --remove` or `propose --remove`.

    \b
      reliefcheck retire PSV-102 --reason "Compressor removed"
    """
    from checker.register import amending
    from checker.steps import required_text

    amendment = amending.retire(site, tags, required_text(reason, "the reason for retiring it"))
    say(f"Retired without a proposal: {listed(amendment.retired)}.")
    if amendment.affected:
        say(f"That affects {listed(amendment.affected)}. Run `reliefcheck check`.")


def say_assessment(assessment: "Assessment", units: str, show_all: bool) -> None:
    """Prints the fields that change and the verdicts that move."""
    from reports.moves import extent_in_words, moves_in_words

    retired, neighbours = assessment.change.retired, assessment.neighbours
    say(extent_in_words(assessment.added, assessment.changed, retired, bool(assessment.change.settings)))
    fields = [
        (tag or "(site)", path, before or "(not given)", after or "(not given)")
        for tag, changes in assessment.fields.items()
        for path, before, after in changes
    ]
    _say_rows(("Tag", "Field", "Before", "After"), fields if show_all else fields[:MOST_FIELDS], len(fields), "field")
    # However long the table, no move of a finding is left out of it.
    most = None if show_all else max(MOST_MOVES, sum(move.concerns_finding for move in assessment.moves))
    headings = ("Effect", "Tag", "Rule", "Case", "Was", "Before", "Status", "After")
    _say_rows(headings, _move_rows(assessment, units, most), len(assessment.moves), "verdict")
    say()
    if neighbours:
        say(f"Judged with {counted(len(neighbours), 'neighbour')} (*): {listed(neighbours, 8)}.")
    for sentence in assessment.dropped:
        say(sentence)
    say(f"{moves_in_words(assessment.moves)} Profile {assessment.profile['name']}.")
    warn_of(assessment)


def warn_of(assessment: "Assessment", more: Sequence[str] = ()) -> None:
    """Prints the notices, and the acceptances that would lapse."""
    for notice in (*more, *assessment.notices):
        warn(f"Note: {notice}")
    for each in assessment.lapsing:
        tag, *_, rule = each["key"]
        warn(f"Note: it ends the acceptance of {each['id']} ({tag}, {rule}). {each['reason']}")


def _move_rows(assessment: "Assessment", units: str, most: int | None) -> list[tuple[str, ...]]:
    from reports.moves import figures

    neighbours = set(assessment.neighbours)
    return [
        (
            move.effect if move.concerns_finding else "",
            move.verdict.tag + " *" * (move.verdict.tag in neighbours),
            move.verdict.rule,
            situation(move.verdict),
            *(cell for side in move for cell in (side.status if side else "-", figures(side, units))),
        )
        for move in assessment.moves[:most]
    ]


def _say_rows(headings: tuple[str, ...], rows: list[Any], total: int, noun: str) -> None:
    if rows:
        say()
        say_table(headings, rows)
    if total > len(rows):
        say(f"... and {counted(total - len(rows), f'more {noun}')}; --all lists them.")


def _read_change(
    site: "Site", files: tuple[Path, ...], remove: tuple[str, ...], mapping: Path | None, keep_approved: bool
) -> "Change":
    from checker.changes.assessment import change_from
    from checker.register.importing import read_intake

    if not (files or remove):
        raise click.UsageError("Give a file with the new or changed records, or --remove TAG.")
    intake = read_intake(site, files, mapping=mapping, progress=ProgressLine()) if files else None
    for notice in intake.notices if intake else ():
        warn(f"Note: {notice}")
    return change_from(site, intake, remove, keep_approved=keep_approved)
